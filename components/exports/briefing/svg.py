"""Charts and maps as SVG, for a briefing that needs no script."""

import math
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import contourpy
import numpy as np
from markupsafe import Markup

from components.exports.briefing.scales import Scale, round_step
from components.present import charts
from engine.results.result import DATE, Array, Chart, Contour, Line, Rule

INK, LIMIT = "#16202e", "#b42318"
_GRID, _LIGHT, _DARK = "#e3e7ec", np.array([244, 249, 253]), np.array([34, 114, 174])
_HALO = "stroke:#fff;stroke-width:3px;paint-order:stroke"  # keeps a label readable where a curve crosses it
_CHARACTER = 5.9  # the width of one, at the size that the briefing's style gives
_MARKERS = dict(
    zip(
        charts.MARKS,
        ("h0", "m0-2 2 2-2 2-2-2z", "m-1.5-1.5h3v3h-3z", "m0-2 2 3.5h-4z", "m-3-3 6 6m0-6-6 6"),
        strict=True,
    )
)
_DASHES = {"solid": "none", "dash": "6 4", "dot": "2 2.5", "dashdot": "8 2.5 2 2.5"}


def _tag(name: str, inner: str = "", **attributes: Any) -> Markup:
    """Everything that goes in is escaped."""
    written = (
        Markup(' {}="{}"').format(key.replace("_", "-"), f"{value:.1f}" if isinstance(value, float) else value)
        for key, value in attributes.items()
    )
    return Markup("<{0}{1}>{2}</{0}>").format(name, Markup().join(written), inner)


def text(words: str, x: float, y: float, anchor: str = "middle", **more: Any) -> Markup:
    return _tag("text", words, x=x, y=y, text_anchor=anchor, **more)


def _path(x: Array, y: Array) -> str:
    """NaN breaks the line. No commas: the briefing regroups digits around them."""
    steps, move = [], "M"
    for across, up in zip(x.tolist(), y.tolist(), strict=True):
        drawn = math.isfinite(across + up)
        if drawn:
            steps.append(f"{move}{across:.1f} {up:.1f}".replace(".0", "") + "h0" * (move == "M"))
        move = "L" if drawn else "M"
    return "".join(steps)


def _stroke(path: str, ink: str, width: float = 1, dashes: str = "none", **more: Any) -> Markup:
    return _tag("path", d=path, fill="none", stroke=ink, stroke_width=width, stroke_dasharray=dashes, **more)


def box(left: float, top: float, right: float, bottom: float, fill: str, **more: Any) -> Markup:
    return _tag("path", d=f"M{left:.1f} {top:.1f}H{right:.1f}V{bottom:.1f}H{left:.1f}z", fill=fill, **more)


def _svg(parts: Any, width: int, height: int, **more: Any) -> Markup:
    return _tag("svg", Markup().join(parts), viewBox=f"0 0 {width} {height}", **more)


def picture(parts: Iterable[Markup], width: int, height: int, summary: str) -> Markup:
    return _svg([_tag("title", summary), *parts], width, height, role="img")


def _labels(chart: Chart) -> list[str]:
    return list(dict.fromkeys(label for line in chart.lines for label in line.x.tolist()))


def height_of(block: Chart | Contour, usual: int) -> int:
    if isinstance(block, Contour) or block.x.kind != "text":
        return usual
    return 44 + len(_labels(block)) * max(26, 10 * len(block.lines) + 6)


def drawing(block: Chart | Contour, width: int, height: int, summary: str, dates: Scale | None = None) -> Markup:
    """`dates` is an x scale, already placed, that a chart shares with the drawings under it."""
    if isinstance(block, Contour):
        parts = _map(block, width, height)
    elif block.x.kind == "text":
        parts = _bars(block, _labels(block), width, height)
    else:
        parts = _chart(block, width, height, dates)
    return picture(parts, width, height, f"{block.title}. {summary}")


def legend(block: Chart | Contour) -> list[tuple[Markup, str]]:
    """A swatch and a name for everything drawn."""
    if isinstance(block, Contour):
        keys = [(_here(11, 5), "This scenario")]
        if block.threshold and charts.crosses_threshold(block):
            keys.append((_stroke("M0 5H22", LIMIT, 2), block.threshold.label))
    else:
        keys = [(_swatch(block, line), line.name) for line in block.lines]
        for band in block.bands:
            # A narrow band lies on the wider ones of its colour, and so looks darker.
            widths = [np.nansum(other.high - other.low) for other in block.bands if other.colour == band.colour]
            layers = sum(width >= np.nansum(band.high - band.low) for width in widths)
            keys.append((box(0, 0, 22, 10, charts.band_colour(band), opacity=f"{1 - 0.8**layers:.2f}"), band.name))
    return [(_svg([swatch], 22, 10, aria_hidden="true"), name) for swatch, name in keys]


def _swatch(chart: Chart, line: Line) -> Markup:
    if line.style == "bars" or chart.x.kind == "text":
        return box(4, 0, 18, 10, charts.line_colour(line))
    across = np.array([11.0] if line.style in ("points", "reported") else [0.0, 11.0, 22.0])
    return _line(chart, line, across, np.full(len(across), 5.0))


def _line(chart: Chart, line: Line, x: Array, y: Array) -> Markup:
    ink, shape = charts.line_colour(line), charts.mark(chart, line)

    def marks(which: slice, size: float, opacity: float = 1) -> Markup:
        points = zip(x[which], y[which], strict=True)
        path = "".join(f"M{a:.1f} {b:.1f}{_MARKERS[shape]}" for a, b in points if math.isfinite(a + b))
        return _stroke(path, ink, size * (2 if shape == "circle" else 1), stroke_linecap="round", opacity=opacity)

    if line.style == "reported":
        return marks(slice(None), 1.25 if len(line.y) > 30 else 2.75, 0.7)
    if line.style == "points":
        return marks(slice(None), 2.75)
    width, dashes = 1.4 if line.style == "baseline" else 2, _DASHES[charts.dash(chart, line)]
    stroke = _stroke(_path(x, y), ink, width, dashes, stroke_linejoin="round")
    gap = max(len(x) // charts.MARKS_ON_A_LINE, 2)
    return stroke + marks(slice(gap // 2, None, gap), 2.75) if shape else stroke


def _axes(
    x: Scale, y: Scale, width: int, height: int, *, grid: bool, placed: bool = False
) -> tuple[Scale, Scale, list[Markup]]:
    """The scales placed within `width` and `height`, and their ticks and titles."""
    ticks = y.ticks(4 if height < 200 else 6)
    titles = [] if placed else textwrap.wrap(y.quantity.heading, int((height - 20) / _CHARACTER))
    left = (
        x.start
        if placed
        else 12.0 * len(titles) + 8 + _CHARACTER * max((len(label) for _, label in ticks), default=0) + 4
    )
    named = x.quantity != DATE
    x = x if placed else replace(x, start=left, end=width - 16.0)
    y = replace(y, start=height - (34.0 if named else 20.0), end=15.0)
    parts = [x_axis(x, y.start, named)]
    for value, label in ticks:
        place = y.within(value)
        parts.append(text(label, left - 5, place + 3.5, "end"))
        parts.append(_stroke(f"M{left - 3:.1f} {place:.1f}H{x.end if grid else left:.1f}", _GRID))
    for index, title in enumerate(titles):
        parts.append(text(title, -(y.start + y.end) / 2, 10 + 12 * index, transform="rotate(-90)"))
    return x, y, parts


def x_axis(x: Scale, foot: float, named: bool) -> Markup:
    parts = [_stroke(f"M{x.start:.1f} {foot:.1f}H{x.end:.1f}", "#8a95a4")]
    for value, label in x.ticks(max(3, int((x.end - x.start) / 62))):
        place = x.within(value)
        parts += [_stroke(f"M{place:.1f} {foot:.1f}v3", "#8a95a4"), text(label, place, foot + 14)]
    return Markup().join([*parts, text(x.quantity.heading, (x.start + x.end) / 2, foot + 29) if named else ""])


def _chart(chart: Chart, width: int, height: int, dates: Scale | None) -> Iterator[Markup]:
    across: list[Any] = [line.x for line in chart.lines] + [band.x for band in chart.bands]
    up: list[Any] = [line.y for line in chart.lines] + [edge for band in chart.bands for edge in (band.low, band.high)]
    for rule in chart.rules:
        (up if rule.axis == "y" else across).append(rule.at)
    x = dates or Scale.over(chart.x, across, chart.log_x)
    y = Scale.over(charts.y_quantity(chart), up, chart.log_y, from_zero=True)
    columns = [line for line in chart.lines if line.style == "bars"]
    if columns and not x.log:
        margin = (x.high - x.low) / max(len(line.x) for line in columns)
        x = replace(x, low=x.low - margin, high=x.high + margin)
    x, y, axes = _axes(x, y, width, height, grid=True, placed=bool(dates))
    yield from axes
    labelled, free_from = set(), 0.0
    for period in chart.periods:
        start, end = x.within(period.start), x.within(period.end)
        yield box(start, y.end, end, y.start, "#5a7396", opacity="0.13")
        if period.label not in labelled and end > start >= free_from:
            labelled.add(period.label)
            free_from = start + _CHARACTER * len(period.label)
            yield text(period.label, min(start, start + width - free_from), y.end - 4, "start")
    for band in chart.bands:
        places, low, high = x.place(band.x), np.nan_to_num(y.place(band.low), nan=y.start), y.place(band.high)
        kept = np.isfinite(places + high + band.low)
        outline = _path(np.r_[places[kept], places[kept][::-1]], np.r_[low[kept], high[kept][::-1]])
        yield _tag("path", d=outline, fill=charts.band_colour(band), opacity=0.2)
    for turn, line in enumerate(columns):
        thick = 0.8 * (x.end - x.start) / (len(line.x) + 2) / len(columns)
        tops = zip(x.place(line.x) + thick * (turn + 0.5 - len(columns) / 2), y.place(line.y), strict=True)
        path = "".join(f"M{a:.1f} {y.within(0):.1f}V{b:.1f}" for a, b in tops if math.isfinite(a + b))
        yield _stroke(path, charts.line_colour(line), max(thick, 0.5))
    for line in sorted(chart.lines, key=lambda line: line.style not in ("baseline", "reported")):
        if line.style != "bars":
            yield _line(chart, line, x.place(line.x), y.place(line.y))
    for turn, rule in enumerate(chart.rules):
        yield _rule(rule, x, y, sum(other.axis == "x" for other in chart.rules[:turn]))


def _rule(rule: Rule, x: Scale, y: Scale, earlier: int) -> Markup:
    if rule.axis == "y":
        at = y.within(rule.at)
        label = text(rule.label, x.end, at - 3, "end", style=f"fill:{LIMIT};{_HALO}")
        return _stroke(f"M{x.start:.1f} {at:.1f}H{x.end:.1f}", LIMIT, 1, "2 2") + label
    at = x.within(rule.at)
    fits = at + _CHARACTER * len(rule.label) < x.end
    label = text(rule.label, at + (3 if fits else -3), y.end + 10 + 12 * earlier, "start" if fits else "end")
    return _stroke(f"M{at:.1f} {y.start:.1f}V{y.end:.1f}", INK, 1, "2 2") + label


def _bars(chart: Chart, labels: list[str], width: int, height: int) -> Iterator[Markup]:
    left = min(0.42 * width, 12 + _CHARACTER * max(map(len, labels), default=0))
    scale = Scale.over(chart.y, [line.y for line in chart.lines], chart.log_y, from_zero=True)
    scale, foot = replace(scale, start=left, end=width - 16.0), height - 36.0
    yield x_axis(scale, foot, named=True)
    for value, _ in scale.ticks(max(3, int((scale.end - left) / 62))):
        yield _stroke(f"M{scale.within(value):.1f} 4V{foot:.1f}", _GRID)
    row = (foot - 6) / max(len(labels), 1)
    for index, label in enumerate(labels):
        lines = textwrap.wrap(label, int(left / _CHARACTER), max_lines=2, placeholder="…")
        for count, words in enumerate(lines):
            yield text(words, left - 6, 4 + row * (index + 0.5) + 9 - 5.5 * len(lines) + 11 * count, "end")
    thick = (row - 8) / max(len(chart.lines), 1)
    for turn, line in enumerate(chart.lines):
        for label, value in zip(line.x.tolist(), line.y.tolist(), strict=True):
            top = 8 + row * labels.index(label) + thick * turn
            if math.isfinite(value):
                yield box(scale.within(0), top, scale.within(value), top + thick - 1, charts.line_colour(line))


def _here(x: float, y: float) -> Markup:
    return _tag("path", d=f"M{x:.1f} {y:.1f}m0-6 6 6-6 6-6-6z", fill=INK, stroke="#fff", stroke_width=1.5)


def _map(drawn: Contour, width: int, height: int) -> Iterator[Markup]:
    shades = Scale.over(drawn.quantity, [drawn.values])
    step = round_step(shades.high - shades.low, 9)
    levels = step * np.arange(math.floor(shades.low / step), math.ceil(shades.high / step) + 1)
    labels = [shades.label(level) for level in levels]
    key = width - 18 - _CHARACTER * max(map(len, labels))
    sides = (Scale.over(side.quantity, [side.values], side.log) for side in (drawn.x, drawn.y))
    x, y, axes = _axes(next(sides), next(sides), int(key) + 4, height, grid=False)
    yield from axes
    if min(drawn.values.shape) < 2:
        return
    across, up = (
        np.nan_to_num(scale.place(side.values), nan=scale.start) for scale, side in ((x, drawn.x), (y, drawn.y))
    )
    tracer = contourpy.contour_generator(across, up, drawn.values, fill_type="OuterOffset", line_type="Separate")
    rungs = np.linspace(y.start, y.end, len(levels))
    for index, (low, high) in enumerate(pairwise(levels)):
        shade = "#" + bytes((_LIGHT + (_DARK - _LIGHT) * index / max(len(levels) - 2, 1)).astype(np.uint8)).hex()
        shapes: Any = tracer.filled(low if index else low - step, high if index < len(levels) - 2 else high + step)
        rings = (points[a:b] for points, ends in zip(*shapes, strict=True) for a, b in pairwise(ends))
        edge: dict[str, Any] = {"stroke": "#8fa3b8", "stroke_width": 0.4}
        yield _tag("path", d="".join(_path(*ring.T) + "z" for ring in rings), fill=shade, fill_rule="evenodd", **edge)
        yield box(key, rungs[index + 1], key + 10, rungs[index], shade, **edge)
    yield from (text(label, key + 14, rung + 3.5, "start") for label, rung in zip(labels, rungs, strict=True))
    if drawn.threshold and charts.crosses_threshold(drawn):
        lines: Any = tracer.lines(float(drawn.threshold.at))  # type: ignore[arg-type]
        yield _stroke("".join(_path(*line.T) for line in lines), LIMIT, 2)
    yield _here(x.within(drawn.x.here), y.within(drawn.y.here))
