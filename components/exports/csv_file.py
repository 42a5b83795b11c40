"""Results as one tidy table: a header row, then rows of equal length."""

import codecs
import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from components.exports.contents import Contents
from components.exports.text import heading, is_formula
from components.present.tables import tables_of
from engine.results.result import Quantity, Report, Table
from engine.runtime.workload import heavy


def write(contents: Contents) -> bytes:
    rows: Iterable[list[Any]]
    if contents.analysis:
        rows = _stacked(tables_of(contents.analysis.blocks) or [_reading(contents.analysis)])
    else:
        columns, days = contents.series(keyed=True)
        rows = chain([[column.label for column in columns]], days)
    with heavy():
        return as_csv(rows)


def as_csv(rows: Iterable[list[Any]]) -> bytes:
    file = io.BytesIO()
    with io.TextIOWrapper(file, "utf-8", newline="", write_through=True) as text:
        # A spreadsheet would run text that looks like a formula.
        csv.writer(text).writerows([f"'{cell}" if is_formula(cell) else cell for cell in row] for row in rows)
        content = file.getvalue()
    # Excel needs the byte-order mark to read anything beyond ASCII; scripts are better off without it.
    return content if content.isascii() else codecs.BOM_UTF8 + content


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
