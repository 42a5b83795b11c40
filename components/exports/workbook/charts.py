"""The sheet of charts: Excel's own, down the left, each drawn from cells to its right."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain
from typing import Any

import numpy as np

from components.exports.text import heading
from components.exports.workbook.sheets import Book, Sheet
from components.present import charts
from components.present.drawings import bar_colour
from components.present.tables import table_of
from engine.base import prose
from engine.base.prose import Value
from engine.results.drawings import Timeline
from engine.results.result import DATE, Chart, Line, Quantity, Table

_NAME = "Charts"
_WIDTH, _HEIGHT, _ROW, _BAR, _CHARACTER = 640, 280, 20, 24, 7  # pixels
_PAGE_ROWS = 45
_HEADER = 2  # the row of the columns' names, under the title and the caption
_DAY_ZERO = date(1899, 12, 30)
_DASHES = {"solid": "solid", "dash": "dash", "dot": "square_dot", "dashdot": "dash_dot"}
_FORMATS = {"people": "#,##0", "count": "#,##0", "share": "0%", "date": "d mmm yy"}
_GRID = {"visible": True, "line": {"color": "#E3E7EC"}}
_LIMIT = "#B42318"
Options = dict[str, Any]


@dataclass(frozen=True)
class _Cells:
    """A chart's table and its first column. Words reach a chart only through cells, so none is taken for a formula."""

    table: Table
    left: int

    def title(self) -> Options:
        return {"name": [_NAME, 0, self.left], "data": [self.table.title], "name_font": {"size": 12}}

    def series(self, column: int) -> Options:
        """With a copy of the values, for programs that preview a workbook without calculating it."""
        options: Options = {
            "name": [_NAME, _HEADER, self.left + column],
            "name_data": [self.table.columns[column].label],
        }
        for part, at in (("categories", 0), ("values", column)):
            options[part] = [_NAME, _HEADER + 1, self.left + at, _HEADER + len(self.table.rows), self.left + at]
            options[f"{part}_data"] = [_plain(row[at]) for row in self.table.rows]
        return options


def write(book: Book, drawn: Sequence[Chart | Timeline]) -> None:
    tables = [_spans(block) if isinstance(block, Timeline) else _points(block) for block in drawn]
    filled = [(block, table) for block, table in zip(drawn, tables, strict=True) if table.rows]
    if not filled:
        return
    sheet, left, top, breaks = Sheet(book, _NAME, [_WIDTH // _CHARACTER + 2]), 1, 0, [0]
    for block, table in filled:
        cells = _Cells(table, left)
        chart = _gantt(book, block, cells) if isinstance(block, Timeline) else _chart(book, block, cells)
        bars = len(table.rows) * (len(block.lines) if isinstance(block, Chart) else 1)
        height = 120 + _BAR * bars if table.columns[0].kind == "text" else _HEIGHT + 8 * len(table.columns)
        if top + height // _ROW > breaks[-1] + _PAGE_ROWS:
            breaks.append(top)
        chart.set_title(cells.title())
        chart.set_size({"width": _WIDTH, "height": height})
        sheet.sheet.insert_chart(top, 0, chart, {"description": table.title, "x_offset": 6, "y_offset": 6})
        left, top = left + len(table.columns) + 1, top + height // _ROW + 1
    sheet.sheet.set_portrait()
    sheet.sheet.print_area(0, 0, top, 0)
    sheet.sheet.set_h_pagebreaks(breaks[1:])
    sheet.sheet.set_margins(0.4, 0.4, 0.4, 0.4)
    _side_by_side(sheet, [table for _, table in filled])


def _side_by_side(sheet: Sheet, tables: list[Table]) -> None:
    def across(parts: Iterator[Sequence[Any]]) -> list[Any]:
        padded = (
            [*part, *[None] * (len(table.columns) + 1 - len(part))] for part, table in zip(parts, tables, strict=True)
        )
        return [None, *chain.from_iterable(padded)]

    sheet.add(across([table.title] for table in tables), style="title")
    sheet.add(across([table.caption] for table in tables))
    sheet.add_header(across([column.label for column in table.columns] for table in tables))
    kinds = across([column.kind for column in table.columns] for table in tables)
    for row in range(max(len(table.rows) for table in tables)):
        sheet.add(across(table.rows[row] if row < len(table.rows) else [] for table in tables), kinds)


def _plain(value: Value) -> Value:
    return (value - _DAY_ZERO).days if isinstance(value, date) else "" if value is None else value


def _limits(chart: Chart) -> list[tuple[str, date | float]]:
    return [(rule.label, rule.at) for rule in chart.rules if rule.axis == "y" and chart.x.kind != "text"]


def _points(chart: Chart) -> Table:
    """The chart's own table, and a column for each limit. What Excel cannot draw goes into the caption."""
    table, limits, written = table_of(chart), _limits(chart), chart.x.written
    marks = [f"{period.label}: {written(period.start)} to {written(period.end)}." for period in chart.periods]
    marks += [f"{rule.label}: {written(rule.at)}." for rule in chart.rules if rule.axis == "x"]
    columns = [replace(chart.x, label=heading(chart.x)), *table.columns[1:]]
    columns += [replace(chart.y, label=label) for label, _ in limits]
    rows = [[*row, *(level for _, level in limits)] for row in table.rows]
    return Table(chart.title, columns, rows, caption=" ".join([f"{heading(chart.y)}.", *marks, chart.caption]).strip())


def _chart(book: Book, chart: Chart, cells: _Cells) -> Any:
    is_bars = chart.x.kind == "text" or (not chart.bands and all(line.style == "bars" for line in chart.lines))
    kind = "bar" if chart.x.kind == "text" else "column" if is_bars and not _limits(chart) else "scatter"
    drawn = book.book.add_chart({"type": kind} | ({"subtype": "straight"} if kind == "scatter" else {}))
    looks = [_line(chart, line) if kind == "scatter" else _bar(charts.line_colour(line)) for line in chart.lines]
    for band in chart.bands:
        looks += [{"line": {"color": charts.band_colour(band), "width": 0.75, "transparency": 40}}] * 2
    looks += [{"line": {"color": _LIMIT, "width": 1.25, "dash_type": "round_dot"}}] * len(_limits(chart))
    for column, look in enumerate(looks, 1):
        drawn.add_series(cells.series(column) | look)
    # A blank is a gap in its curve, unless it only stands beside another curve's point.
    drawn.show_blanks_as("span" if all(np.isfinite(line.y).all() for line in chart.lines) else "gap")
    across, up = _axis(chart.x, chart.log_x), _axis(charts.y_quantity(chart), chart.log_y) | {"major_gridlines": _GRID}
    if kind == "bar":
        across, up = up | {"label_position": "high"}, across | {"reverse": True}
    elif kind == "scatter":
        across |= _ends(cells.table.rows[0][0], cells.table.rows[-1][0]) if chart.x.kind == "date" else {}
    drawn.set_x_axis(across)
    drawn.set_y_axis(up)
    low_edges = [len(chart.lines) + 2 * band for band in range(len(chart.bands))]
    drawn.set_legend({"position": "bottom", "none": len(looks) == 1, "delete_series": low_edges})
    return drawn


def _bar(ink: str) -> Options:
    return {"fill": {"color": ink}, "gap": 50}


def _line(chart: Chart, line: Line) -> Options:
    ink = charts.line_colour(line)
    if line.style in ("reported", "points", "bars"):
        marker = {"type": "circle", "size": 3 if len(line.y) > 30 else 6, "fill": {"color": ink}}
        return {"line": {"none": True}, "marker": marker | {"border": {"color": ink}}}
    return {"line": {"color": ink, "width": 2, "dash_type": _DASHES[charts.dash(chart, line)]}}


def _axis(quantity: Quantity, log: bool = False) -> Options:
    options: Options = {"label_position": "low", "num_format": _FORMATS.get(quantity.kind, "General")}
    if quantity.kind != "text" and quantity != DATE and "!" not in quantity.heading:  # "A!B1" would be a reference
        options |= {"name": heading(quantity), "name_font": {"size": 9, "bold": False}}
    return options | ({"log_base": 10} if log else {})


def _ends(first: Value, last: Value) -> Options:
    """Left to itself, Excel pads an axis of dates out to a round number."""
    return {"min": _plain(first), "max": _plain(last)} if first != last else {}


def _spans(timeline: Timeline) -> Table:
    rows: list[list[Value]] = [
        [f"{bar.label}: {bar.detail}", start, (bar.end - bar.start).days]
        for bar in timeline.bars
        for start in (bar.start, *bar.repeats)
    ]
    columns = [Quantity("Measure", "text"), Quantity("First day", "date"), Quantity("Days", "count")]
    return Table(timeline.title, columns, rows, caption=f"{prose.day(timeline.first)} to {prose.day(timeline.last)}.")


def _gantt(book: Book, timeline: Timeline, cells: _Cells) -> Any:
    """Each bar stands on an unseen one that reaches its first day."""
    drawn = book.book.add_chart({"type": "bar", "subtype": "stacked"})
    inks = [{"fill": {"color": bar_colour(bar.colour)}} for bar in timeline.bars for _ in (bar.start, *bar.repeats)]
    drawn.add_series(cells.series(1) | {"fill": {"none": True}, "gap": 50})
    drawn.add_series(cells.series(2) | {"points": inks})
    dates = _axis(DATE) | _ends(timeline.first, timeline.last)
    drawn.set_x_axis(dates | {"label_position": "high", "major_gridlines": _GRID})
    drawn.set_y_axis({"reverse": True})
    drawn.set_legend({"none": True})
    return drawn
