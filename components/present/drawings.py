"""Timelines, heat maps and maps as the page's own components take them."""

from collections.abc import Sequence
from dataclasses import is_dataclass
from datetime import date
from functools import singledispatch
from itertools import takewhile
from typing import Any

import numpy as np

from engine.base import prose
from engine.results.drawings import BubbleMap, HeatMap, Timeline
from engine.results.result import Block, Chart, Drawing

View = dict[str, Any]

# White words can be read on each. A bar is named beside it, so colour need not tell it apart.
BAR_COLOURS = ("#12263f", "#0b62b4", "#2f6f8f", "#9a4a00", "#8a3f70", "#2b7a66", "#6b6b2a", "#515d6e", "#7a4fa3")


def bar_colour(index: int) -> str:
    return BAR_COLOURS[index % len(BAR_COLOURS)]


def _plain(part: Any) -> Any:
    """As `asdict`, without its slow copy of the tables that a choice would set."""
    if is_dataclass(part):
        return {name: _plain(value) for name, value in vars(part).items()}
    return [_plain(item) for item in part] if isinstance(part, list) else part


@singledispatch
def view(drawing: Drawing) -> View:
    raise TypeError(f"a {type(drawing).__name__} has no presenter")


@view.register
def _timeline(timeline: Timeline) -> View:
    """`from` and `to` are the ends of the drawing, which a chart above it may widen."""
    bars = [_plain(bar) | {"colour": bar_colour(bar.colour)} for bar in timeline.bars]
    offers = [vars(offer) for offer in timeline.offers]
    ends = {"from": timeline.first, "to": timeline.last}
    return {"kind": "timeline", **vars(timeline), **ends, "bars": bars, "offers": offers}


@view.register
def _heat_map(heat: HeatMap) -> View:
    shown = _shaded(heat)
    years = len(heat.weeks) > 53  # a date may then fall in either of two
    for place, end in zip(shown["places"], heat.ends, strict=True):
        place["end"] = prose.day(end, year=years) if isinstance(end, date) else heat.end.written(end)
    return shown | {"kind": "heat", "end": heat.end.heading, "marked": heat.marked, "other": _plain(heat.other)}


@view.register
def _bubble_map(drawn: BubbleMap) -> View:
    shown = _shaded(drawn)
    columns = drawn.latitudes.tolist(), drawn.longitudes.tolist(), drawn.populations.tolist()
    for place, latitude, longitude, population in zip(shown["places"], *columns, strict=True):
        place |= {"latitude": latitude, "longitude": longitude, "population": population}
    most = max((flow.people for flow in drawn.flows), default=1)
    flows = [{"origin": f.origin, "destination": f.destination, "weight": f.people / most} for f in drawn.flows]
    return shown | {"kind": "bubbles", "flows": flows, "week": drawn.week}


def _shaded(drawn: HeatMap | BubbleMap) -> View:
    """Each place's weeks as one digit each: the step of colour, or "-" where the value is unknown."""
    steps = np.where(np.isnan(drawn.values), ord("-"), ord("0") + np.digitize(drawn.values, drawn.shades.levels))
    rows = zip(drawn.places, steps.astype(np.uint8), strict=True)
    return {
        "places": [{**vars(place), "steps": row.tobytes().decode()} for place, row in rows],
        "weeks": drawn.weeks.astype(str).tolist(),
        "quantity": drawn.shades.quantity.heading,
        "labels": drawn.shades.labels,
    }


def align_timelines(blocks: Sequence[Block], views: list[View]) -> None:
    """Gives a chart and the timelines that follow it the same dates."""
    for index, chart in enumerate(blocks):
        following = list(takewhile(lambda shown: shown["kind"] == "timeline", views[index + 1 :]))
        if not (following and isinstance(chart, Chart) and chart.x.kind == "date"):
            continue
        dates = [shown[end] for shown in following for end in ("from", "to")]
        dates += [line.x[end].item() for line in chart.lines if len(line.x) for end in (0, -1)]
        for shown in (views[index], *following):
            shown |= {"aligned": True, "from": min(dates), "to": max(dates)}
        layout = views[index]["figure"]["layout"]
        layout["xaxis"] |= {"range": [min(dates).isoformat(), max(dates).isoformat()], "fixedrange": True}
        layout["yaxis"] |= {"title": {"text": ""}, "ticklabelstandoff": 5}  # the chart's own title says it
        for note in layout["annotations"]:
            if note.get("yref") == "paper":  # the title and the legend take the room above the plot
                note["yanchor"] = "top"
