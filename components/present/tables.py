"""The table behind every chart, and tables as text."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from engine.base.prose import Value
from engine.results.result import Block, Chart, Contour, Drawing, Table


def tables_of(blocks: Iterable[Block]) -> list[Table]:
    return [table_of(block) for block in blocks if isinstance(block, Chart | Contour | Drawing | Table)]


def table_of(block: Chart | Contour | Drawing | Table) -> Table:
    if isinstance(block, Table):
        return block
    if isinstance(block, Drawing):
        return block.table()
    if isinstance(block, Contour):
        rows = [
            [across, up, _cell(value)]
            for up, values in zip(block.y.values.tolist(), block.values.tolist(), strict=True)
            for across, value in zip(block.x.values.tolist(), values, strict=True)
        ]
        return Table(block.title, [block.x.quantity, block.y.quantity, block.quantity], rows, caption=block.caption)
    return _chart_table(block)


def _chart_table(chart: Chart) -> Table:
    curves = [(line.name, line.x, line.y) for line in chart.lines]
    for band in chart.bands:
        curves += [(f"{band.name}, low", band.x, band.low), (f"{band.name}, high", band.x, band.high)]
    # A curve may have several points at one x, as a cloud of options does; each gets its own row.
    cells: dict[tuple[Any, int], list[Value]] = {}
    for column, (_, positions, values) in enumerate(curves):
        repeats: dict[Any, int] = {}
        for position, value in zip(positions.tolist(), values.tolist(), strict=True):
            repeats[position] = repeats.get(position, 0) + 1
            cells.setdefault((position, repeats[position]), [None] * len(curves))[column] = _cell(value)
    order = list(cells) if chart.x.kind == "text" else sorted(cells)
    title = chart.title if chart.title == chart.y.heading else f"{chart.title}: {chart.y.heading}"
    columns = [chart.x, *(replace(chart.y, label=name, unit="") for name, _, _ in curves)]
    return Table(title, columns, [[key[0], *cells[key]] for key in order], caption=chart.caption)


def _cell(value: float) -> float | None:
    return value if math.isfinite(value) else None


def table_view(table: Table) -> dict[str, Any]:
    """A table with every cell written out, for a page or a briefing."""

    def written(row: list[Value]) -> list[str]:
        return [column.written(value) for column, value in zip(table.columns, row, strict=True)]

    return {
        "kind": "table",
        "title": table.title,
        "columns": [{"heading": column.heading, "numeric": column.kind != "text"} for column in table.columns],
        "rows": [written(row) for row in table.rows],
        "totals": table.totals and written(table.totals),
        "caption": table.caption,
        "actions": table.actions,
        "folded": table.folded,
    }
