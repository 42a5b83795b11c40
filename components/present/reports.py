"""A report as a page or a briefing draws it: figures, legends, written tables and text summaries."""

import math
from dataclasses import asdict
from typing import Any

import numpy as np

from components.present import charts, drawings
from components.present.tables import table_of, table_view
from engine.analysis import contour
from engine.results.result import Action, Block, Chart, Contour, Drawing, Line, Note, Pick, Report, Table

View = dict[str, Any]


def report_view(report: Report, *, tables: bool = True) -> View:
    """`tables` adds each chart's table; a drag leaves them out while none is open."""
    views = [_block(block, tables) for block in report.blocks]
    drawings.align_timelines(report.blocks, views)
    return {"reading": report.reading, "warnings": report.warnings, "blocks": views}


def _block(block: Block, tables: bool) -> View:
    if isinstance(block, Table):
        return table_view(block)
    if isinstance(block, Drawing):
        return drawings.view(block) | {"title": block.title, "table": table_view(block.table()) if tables else None}
    if isinstance(block, Pick):
        return {"kind": "pick", **asdict(block)}
    if isinstance(block, Note | Action):
        return {"kind": type(block).__name__.lower(), **vars(block)}
    return {
        "kind": "chart",
        "title": block.title,
        "caption": block.caption,
        "figure": charts.figure(block),
        "table": table_view(table_of(block)) if tables else None,
        **(_about_map(block) if isinstance(block, Contour) else _about_chart(block)),
    }


def _about_map(drawn: Contour) -> View:
    legend = [{"name": "This scenario", "style": "here", "colour": "#16202e"}]
    if drawn.threshold and charts.crosses_threshold(drawn):
        legend.append({"name": drawn.threshold.label, "style": "solid", "colour": "#b42318"})
    moves = [drawn.x.input, drawn.y.input] if drawn.x.input and drawn.y.input else None
    return {"summary": contour.reading(drawn), "legend": legend, "moves": moves, "shape": "map"}


def _about_chart(chart: Chart) -> View:
    legend = [
        {"name": line.name, "style": _key_style(chart, line), "colour": charts.line_colour(line)}
        for line in chart.lines
    ]
    legend += [{"name": band.name, "style": "band", "colour": charts.band_colour(band)} for band in chart.bands]
    summary = " ".join(_line_summary(chart, line) for line in chart.lines[:6] if np.isfinite(line.y).any())
    bars = sum(len(line.x) for line in chart.lines) if chart.x.kind == "text" else 0
    if bars and len(chart.lines) > 1:  # bars side by side share their label's room
        bars = math.ceil(0.6 * bars)
    return {"summary": f"{chart.y.heading}. {summary}", "legend": legend if len(legend) > 1 else [], "bars": bars}


def _key_style(chart: Chart, line: Line) -> str:
    """The classes of its swatch in `assets/css/model.css`."""
    if chart.x.kind == "text":
        return f"bars hatch-{charts.turn_of(chart, line) % 4}"
    return f"{line.style} dash-{charts.dash(chart, line)} {charts.mark(chart, line)}".strip()


def _line_summary(chart: Chart, line: Line) -> str:
    def point(index: int) -> str:
        return f"{chart.y.written(float(line.y[index]))} at {chart.x.written(line.x[index].item())}"

    if line.style in ("points", "bars"):
        return f"{line.name}: highest {point(int(np.nanargmax(line.y)))}, lowest {point(int(np.nanargmin(line.y)))}."
    last = int(np.flatnonzero(np.isfinite(line.y))[-1])
    return f"{line.name}: highest {point(int(np.nanargmax(line.y)))}, last {point(last)}."
