"""Timelines and heat maps as SVG, on the dates of the chart above them."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np
from markupsafe import Markup

from components.exports.briefing import svg
from components.exports.briefing.measuring import WIDTH, clipped, width_of
from components.exports.briefing.parts import SMALL, Drawn
from components.exports.briefing.scales import Scale
from components.present.drawings import bar_colour
from engine.results.drawings import Bar, HeatMap, Timeline
from engine.results.result import DATE

_GUTTER, _END = 112.0, 76.0  # for names on the left, and dates on the right
_LANE, _AXIS = 14, 18
_OWN_LANES = 6  # with more bars, those of one name share a lane
_TRACK = "#f0f2f5"
_STEPS = ("#eef3f9", "#bcd4ea", "#f3c37a", "#e5853a", "#b42318")


def placed(dates: list[Any]) -> Scale:
    return replace(Scale.over(DATE, dates), start=_GUTTER, end=WIDTH - _END)


def lanes_of(timeline: Timeline) -> list[list[Bar]]:
    bars = [bar for bar in timeline.bars if bar.start < timeline.last and _stretches(bar)[-1][1] > timeline.first]
    lanes: dict[object, list[Bar]] = {}
    for index, bar in enumerate(sorted(bars, key=lambda bar: bar.start)):
        lanes.setdefault(index if len(bars) <= _OWN_LANES else bar.label, []).append(bar)
    return list(lanes.values())


def _stretches(bar: Bar) -> list[tuple[date, date]]:
    return [(start, start + (bar.end - bar.start)) for start in (bar.start, *bar.repeats)]


def _name(text: str, top: float) -> Markup:
    return svg.text(clipped(text, _GUTTER - 6, SMALL), 0, top + 10, "start")


def timeline(drawn: Timeline, dates: Scale, most: int, *, titled: bool) -> Drawn:
    lanes = lanes_of(drawn)[:most]
    parts = [part for row, bars in enumerate(lanes) for part in _lane(bars, dates, row * _LANE)]
    if not lanes:
        return Drawn(Markup(), 0, f"{drawn.title}: no measures")
    height, words = _LANE * len(lanes), "; ".join(bars[0].label for bars in lanes)
    return Drawn(svg.picture(parts, WIDTH, height, f"{drawn.title}: {words}."), height, drawn.title * titled)


def _lane(bars: list[Bar], x: Scale, top: float) -> Iterator[Markup]:
    yield _name(bars[0].label, top)
    yield svg.box(x.start, top + 1, x.end, top + _LANE - 1, _TRACK)
    places = [(x.within(start), x.within(end)) for bar in bars for start, end in _stretches(bar)]
    for left, right in places:
        yield svg.box(left, top + 1, max(right, left + 1), top + _LANE - 1, bar_colour(bars[0].colour))
    if len(bars) > 1:
        return
    left, right, words = places[0][0], places[-1][1], bars[0].detail
    rooms = {"after": WIDTH - right, "before": left - x.start, "inside": places[0][1] - left}
    side = next(
        (side for side, room in rooms.items() if room > width_of(words, SMALL) + 8), max(rooms, key=rooms.__getitem__)
    )
    words = clipped(words, rooms[side] - 8, SMALL)
    if side == "before":
        yield svg.text(words, left - 4, top + 10.5, "end")
    else:
        ink = {"style": "fill:#fff"} if side == "inside" else {}
        yield svg.text(words, (left if side == "inside" else right) + 4, top + 10.5, "start", **ink)


def heat_map(drawn: HeatMap, most: int) -> Drawn:
    weeks = drawn.weeks.tolist()
    x = placed([weeks[0], weeks[-1] + timedelta(7)])
    edges = [*x.place(drawn.weeks).tolist(), x.end]
    parts = [svg.text(clipped(drawn.end.heading, WIDTH / 2, SMALL), WIDTH, 9, "end")]
    at = _GUTTER + width_of(drawn.shades.quantity.heading, SMALL) + 8
    parts.append(svg.text(drawn.shades.quantity.heading, _GUTTER, 9, "start"))
    for ink, label in zip(_STEPS[1:], drawn.shades.labels, strict=False):
        parts += [svg.box(at, 1, at + 9, 10, ink), svg.text(label, at + 12, 9, "start")]
        at += width_of(label, SMALL) + 20
    for row, (place, values, end) in enumerate(zip(drawn.places[:most], drawn.values, drawn.ends, strict=False)):
        top = _LANE * (row + 1)
        parts.append(_name(place.name, top))
        for week in np.flatnonzero(np.isfinite(values)).tolist():
            ink = _STEPS[int(np.digitize(values[week], drawn.shades.levels))]
            parts.append(svg.box(edges[week], top + 1, edges[week + 1] - 1, top + _LANE - 1, ink))
        marked = {"style": f"fill:{svg.LIMIT}"} if row < drawn.marked else {}
        parts.append(svg.text(drawn.end.written(end), WIDTH, top + 10, "end", **marked))
    foot = _LANE * (min(len(drawn.places), most) + 1)
    parts.append(svg.x_axis(x, foot, named=False))
    return Drawn(svg.picture(parts, WIDTH, foot + _AXIS, drawn.title), foot + _AXIS)
