"""Results as one tidy table: a header row, then rows of equal length."""

import csv
import io
from collections import Counter
from collections.abc import Iterator
from typing import Any

from components.exports.contents import Contents
from components.exports.text import heading, is_formula
from components.tables import tables_of
from engine.result import Quantity, Report, Table


def write(contents: Contents) -> bytes:
    if contents.analysis:
        rows = list(_stacked(tables_of(contents.analysis.blocks) or [_reading(contents.analysis)]))
    else:
        series = contents.series(keyed=True)
        rows = [[column.label for column in series.columns], *series.rows]
    file = io.StringIO()
    # A spreadsheet would run text that looks like a formula.
    csv.writer(file).writerows([f"'{cell}" if is_formula(cell) else cell for cell in row] for row in rows)
    text = file.getvalue()
    # Excel needs the byte-order mark to read anything beyond ASCII; scripts are better off without it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _reading(report: Report) -> Table:
    """For an analysis that answers in words alone."""
    figures = report.summary.values()
    columns = [Quantity("Reading", "text"), *(figure.quantity for figure in figures)]
    return Table("Summary", columns, [[report.reading, *(figure.value for figure in figures)]])


def _stacked(tables: list[Table]) -> Iterator[list[Any]]:
    """Tables under one header. Those that have a heading in common share its column."""
    keys = [_column_keys(table) for table in tables]
    columns = list(dict.fromkeys(key for own in keys for key in own))
    yield ["Table", *(name if copy == 1 else f"{name} ({copy})" for name, copy in columns)]
    for table, own in zip(tables, keys, strict=True):
        for row in table.rows:
            yield [table.title, *map(dict(zip(own, row, strict=True)).get, columns)]


def _column_keys(table: Table) -> list[tuple[str, int]]:
    seen: Counter[str] = Counter()
    keys = []
    for column in table.columns:
        name = heading(column, share="0 to 1")
        seen[name] += 1
        keys.append((name, seen[name]))
    return keys
