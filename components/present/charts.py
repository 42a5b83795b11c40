"""Charts and maps as Plotly figures. Plain dicts: `go.Figure` would cost more than the simulation."""

import base64
import html
import textwrap
from datetime import date
from typing import Any

import numpy as np

from engine.results.result import DATE, Band, Chart, Contour, ContourAxis, Line, Points, Quantity, Rule

Figure = dict[str, Any]

# Okabe and Ito's colour-blind-safe set, darkened where a line would be faint on white.
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#a8528a", "#b07d00", "#3a9ad0", "#5b4fa8", "#6b6b2a")
_INK, _GREY, _GRID, _LIMIT = "#16202e", "#7b8594", "#eceff3", "#b42318"
_VEIL = "rgba(255,255,255,0.75)"  # keeps a label readable where a curve crosses it
_SHADES = [[0, "#f4f9fd"], [0.35, "#bcdaee"], [0.7, "#66a9d4"], [1, "#3584bf"]]
MARKS = ("circle", "diamond", "square", "triangle-up", "x")
MARKS_ON_A_LINE = 5
_DAY_MS = 86_400_000
_LABEL_ROW = 14  # pixels
_BAR_LABEL = 24  # characters on a line, which leave a phone room for the bars
_DATE_TICKS = [  # Plotly's own put the month before the day, and the year on every tick
    {"dtickrange": [None, 27 * _DAY_MS], "value": "%-d %b\n%Y"},
    {"dtickrange": [27 * _DAY_MS, "M11"], "value": "%b\n%Y"},
    {"dtickrange": ["M11", None], "value": "%Y"},
]


def colour(index: int) -> str:
    return PALETTE[index % len(PALETTE)]


def line_colour(line: Line) -> str:
    if line.style == "reported":  # darker, so that the dots stand out from their own curve
        return "#" + bytes(level * 6 // 10 for level in bytes.fromhex(colour(line.colour)[1:])).hex()
    return _GREY if line.style == "baseline" else colour(line.colour)


def band_colour(band: Band) -> str:
    return _GREY if band.colour is None else colour(band.colour)


def dash(chart: Chart, line: Line) -> str:
    """Dashed lines take turns between two patterns, so that colour is not all that tells them apart."""
    if line.style != "dashed":
        return "dash" if line.style == "baseline" else "solid"
    return ("dot", "dashdot")[turn_of(chart, line) % 2]


def mark(chart: Chart, line: Line) -> str:
    """The shape of its points. Where there are several solid lines, a few such points tell each apart."""
    if line.style == "points":
        return MARKS[line.colour % len(MARKS)]
    if line.style == "reported" or (line.style == "solid" and sum(o.style == "solid" for o in chart.lines) > 1):
        return MARKS[turn_of(chart, line) % len(MARKS)]
    return ""


def turn_of(chart: Chart, line: Line) -> int:
    return [other is line for other in chart.lines if other.style == line.style].index(True)


def as_text(text: str) -> str:
    """Plotly reads tags and %{fields} in labels, and users' names must stay text."""
    return html.escape(text, quote=False).replace("%{", "&#37;{")


def _wrapped(text: str, room: int) -> str:
    return "<br>".join(map(as_text, textwrap.wrap(text, room)))


def y_quantity(chart: Chart) -> Quantity:
    """Under the title "All regions: Deaths", the axis need only say "Deaths"."""
    return chart.y.in_brief() if chart.y.heading == chart.title else chart.y


def figure(block: Chart | Contour) -> Figure:
    drawn = _map(block) if isinstance(block, Contour) else _chart(block)
    # A zoom lasts while a lever moves, but does not pass to another chart that takes this one's place.
    layout = drawn["layout"]
    layout["uirevision"] = "|".join([as_text(block.title), *(layout[f"{a}axis"]["title"]["text"] for a in "xy")])
    return drawn


def _floats(values: Points) -> Figure:
    """float32 is for drawing only; tables and exports keep every digit."""
    packed = {"dtype": "f4", "bdata": base64.b64encode(np.clip(values, -1e38, 1e38).astype("<f4").tobytes()).decode()}
    return packed | {"shape": ",".join(map(str, values.shape))} if values.ndim > 1 else packed


def _listed(points: Points) -> list[Any]:
    return (points.astype(str) if points.dtype.kind == "M" else points).tolist()


def _positions(points: Points) -> Figure:
    if len(points) > 2 and points.dtype.kind in "Mif":
        gaps = np.diff(points).astype(float)
        if gaps[0] > 0 and (gaps == gaps[0]).all():
            return {"x0": _listed(points[:1])[0], "dx": float(gaps[0]) * (_DAY_MS if points.dtype.kind == "M" else 1)}
    return {"x": _listed(points)}


def _at(value: date | float) -> str | float:
    return value.isoformat() if isinstance(value, date) else float(value)


def _hover(quantity: Quantity, name: str) -> str:
    digits = quantity.digits
    formats = {"date": "|%-d %b %Y", "text": "", "count": ":,.0f", "share": f":.{digits}~p"}
    return f"%{{{name}{formats.get(quantity.kind, f':,.{digits}~r')}}}" + "%" * (quantity.kind == "percent")


def _named_hover(quantity: Quantity, name: str) -> str:
    return f"{_wrapped(quantity.heading, 32)}: <b>{_hover(quantity, name)}</b>"


def _ticks(quantity: Quantity) -> Figure:
    formats: dict[str, Figure] = {
        "date": {"hoverformat": "%-d %b %Y", "tickformatstops": _DATE_TICKS},
        "share": {"tickformat": "~p"},
        "percent": {"ticksuffix": "%"},
        "people": {"tickformat": ",~r"},
        "count": {"tickformat": ",~r"},
    }
    return formats.get(quantity.kind, {"exponentformat": "e", "minexponent": 7, "separatethousands": True})


def _axis(quantity: Quantity, log: bool = False, room: int = 44) -> Figure:
    """`room` is how many characters fit on one line of the title."""
    kind = "log" if log else {"date": "date", "text": "category"}.get(quantity.kind, "linear")
    named = quantity.kind != "text" and quantity != DATE
    title = _wrapped(quantity.heading, room) if named else ""
    return {
        "type": kind,
        "title": {"text": title, "font": {"size": 12 if title else 1}, "standoff": 8 if title else 0},
        "automargin": True,
        "gridcolor": _GRID,
        "zerolinecolor": "#c9d0d9",
        **_ticks(quantity),
        **({"minorloglabels": "complete", "nticks": 3} if log else {}),  # with more, Plotly labels every digit
    }


def _layout(x: Figure, y: Figure, **rest: Any) -> Figure:
    return {
        "xaxis": x,
        "yaxis": y,
        "font": {"family": "system-ui, 'Noto Sans', sans-serif", "size": 11, "color": "#4a5568"},
        "margin": {"l": 8, "r": 12, "t": 20, "b": 8},
        "paper_bgcolor": "#fff",
        "plot_bgcolor": "#fff",
        "showlegend": False,  # the page draws its own, which wraps on a phone
        "hoverlabel": {"bgcolor": "#fff", "namelength": -1, "font": {"color": _INK}},
        **rest,
    }


def _chart(chart: Chart) -> Figure:
    if chart.x.kind == "text":
        return _bars(chart)
    scattered = any(line.style == "points" or line.actions for line in chart.lines)
    traces = [trace for band in chart.bands for trace in _band(band, chart.y)]
    # The baseline and reports go beneath the scenario.
    for line in sorted(chart.lines, key=lambda line: line.style not in ("baseline", "reported")):
        traces.append(_trace(line, chart, scattered))
    shapes, notes = [], []
    for index, period in enumerate(chart.periods):
        start, end = _at(period.start), _at(period.end)
        shapes.append({
            "type": "rect", "yref": "paper", "x0": start, "x1": end, "y0": 0, "y1": 1,
            "fillcolor": "rgba(90,115,150,0.13)", "line": {"width": 0}, "layer": "below",
        })  # fmt: skip
        if all(earlier.label != period.label for earlier in chart.periods[:index]):
            notes.append(_note(period.label, x=start, y=1, yref="paper", xanchor="left"))
    rows = int(bool(notes))  # of labels over the plot, where no curve can cross them
    for rule in chart.rules:
        shape, note = _rule(rule, chart, rows)
        rows += rule.axis == "x"
        shapes.append(shape)
        notes.append(note)
    x = _axis(chart.x, chart.log_x) | {"showgrid": False, "zeroline": False, "showline": True, "linecolor": "#c9d0d9"}
    # Curves zoom sideways only, so that a lever never pushes one out of the top.
    y = _axis(y_quantity(chart), chart.log_y, room=27) | {"rangemode": "tozero", "fixedrange": not scattered}
    layout = _layout(x, y, shapes=shapes, annotations=notes, hovermode="closest" if scattered else "x unified")
    layout["margin"]["t"] += _LABEL_ROW * max(rows - 1, 0)
    return {"data": traces, "layout": layout}


def _trace(line: Line, chart: Chart, scattered: bool) -> Figure:
    hover = _hover(chart.y, "y")
    if scattered:
        hover = f"{_named_hover(chart.x, 'x')}<br>{_named_hover(chart.y, 'y')}"
    trace = {"type": "scatter", "name": as_text(line.name), **_positions(line.x), "y": _floats(line.y)}
    if line.labels:
        trace["hovertext"] = ["<br>".join(map(as_text, label.splitlines())) for label in line.labels]
        hover += "<br>%{hovertext}"
    if line.actions:
        trace["customdata"] = line.actions
    trace["hovertemplate"] = hover
    ink = line_colour(line)
    if line.style == "bars":
        return trace | {"type": "bar", "marker": {"color": ink}}
    marker: Figure = {"color": ink, "size": 8 if len(line.y) > 1 else 13, "symbol": mark(chart, line)}
    if line.style == "reported":
        marker |= {"size": 3.5 if len(line.y) > 30 else 7, "opacity": 0.7}
    if line.style in ("reported", "points"):
        return trace | {"mode": "markers", "marker": marker}
    trace["line"] = {"color": ink, "width": 1.6 if line.style == "baseline" else 2.4, "dash": dash(chart, line)}
    if marker["symbol"]:
        return trace | {"mode": "lines+markers", "marker": marker | {"maxdisplayed": MARKS_ON_A_LINE}}
    return trace | {"mode": "lines"}


def _band(band: Band, quantity: Quantity) -> list[Figure]:
    red, green, blue = bytes.fromhex(band_colour(band)[1:])
    edge = {"type": "scatter", "mode": "lines", "line": {"width": 0}, "hovertemplate": _hover(quantity, "y")}
    edge |= _positions(band.x)
    fill = {"fill": "tonexty", "fillcolor": f"rgba({red},{green},{blue},0.18)"}
    return [
        edge | {"name": as_text(f"{band.name}, low"), "y": _floats(band.low), "showlegend": False},
        edge | {"name": as_text(f"{band.name}, high"), "y": _floats(band.high), **fill},
    ]


def _note(text: str, ink: str = "#4a5568", **place: Any) -> Figure:
    return {"text": as_text(text), "showarrow": False, "yanchor": "bottom", "font": {"color": ink}, **place}


def _rule(rule: Rule, chart: Chart, row: int) -> tuple[Figure, Figure]:
    at = _at(rule.at)
    on_log = chart.log_y if rule.axis == "y" else chart.log_x
    # On a log axis Plotly places shapes by value, but annotations by its logarithm.
    label_at = float(np.log10(max(at, 1e-300))) if on_log and isinstance(at, float) else at
    if rule.axis == "y":
        shape = {"xref": "paper", "x0": 0, "x1": 1, "y0": at, "y1": at}
        note = _note(rule.label, _LIMIT, x=1, xref="paper", xanchor="right", y=label_at, bgcolor=_VEIL, borderpad=0)
    else:
        shape = {"yref": "paper", "y0": 0, "y1": 1, "x0": at, "x1": at}
        note = _note(rule.label, x=label_at, y=1, yref="paper", xanchor="center", yshift=_LABEL_ROW * row)
    return {"type": "line", "line": {"color": note["font"]["color"], "width": 1.2, "dash": "dot"}, **shape}, note


def _bars(chart: Chart) -> Figure:
    patterns = ("", "/", ".", "x")
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": as_text(line.name),
            "y": [_wrapped(label, max(_BAR_LABEL, len(label) // 2 + 5)) for label in line.x.tolist()],
            "x": _floats(line.y),
            "marker": {"color": line_colour(line), "pattern": {"shape": patterns[turn_of(chart, line) % 4]}},
            "hovertemplate": f"%{{y}}: {_hover(chart.y, 'x')}",
        }
        for line in chart.lines
    ]
    labels = _axis(chart.x) | {"autorange": "reversed", "showgrid": False, "ticklabelstandoff": 6}
    return {"data": traces, "layout": _layout(_axis(chart.y, chart.log_y), labels, hovermode="closest")}


def _map(contour: Contour) -> Figure:
    grid = {"type": "contour", "x": _listed(contour.x.values), "y": _listed(contour.y.values)}
    grid["z"] = _floats(contour.values)  # type: ignore[assignment]
    hover = map(_named_hover, (contour.x.quantity, contour.y.quantity, contour.quantity), "xyz")
    traces = [
        grid | {
            "colorscale": _SHADES,
            "ncontours": 12,
            "line": {"width": 0.5, "color": "rgba(22,32,46,0.35)"},
            "contours": {"showlabels": contour.quantity.kind == "number", "labelfont": {"size": 10, "color": _INK}},
            "colorbar": {"thickness": 10, "outlinewidth": 0, "xpad": 4, **_ticks(contour.quantity)},
            "hovertemplate": "<br>".join(hover) + "<extra></extra>",
            "hoverongaps": False,
        }
    ]  # fmt: skip
    if contour.threshold and crosses_threshold(contour):
        level = contour.threshold.at
        traces.append(grid | {
            "name": as_text(contour.threshold.label),
            "contours": {"coloring": "none", "start": level, "end": level, "size": 1},
            "line": {"color": _LIMIT, "width": 2.5},
            "showscale": False,
            "hoverinfo": "skip",
        })  # fmt: skip
    traces.append({
        "type": "scatter", "mode": "markers", "name": "This scenario", "hoverinfo": "skip", "cliponaxis": False,
        "x": [_here(contour.x)], "y": [_here(contour.y)],
        "marker": {"size": 12, "color": _INK, "symbol": "diamond", "line": {"color": "#fff", "width": 2}},
    })  # fmt: skip
    x, y = (_axis(side.quantity, side.log) | {"showgrid": False, "zeroline": False} for side in (contour.x, contour.y))
    return {"data": traces, "layout": _layout(x, y, hovermode="closest")}


def _here(side: ContourAxis) -> str | float:
    """A log axis has no zero, so a lever at zero is marked at its edge."""
    return float(side.values[0]) if side.log and side.here == 0 else _at(side.here)


def crosses_threshold(contour: Contour) -> bool:
    return bool(contour.threshold and np.nanmin(contour.values) < contour.threshold.at < np.nanmax(contour.values))
