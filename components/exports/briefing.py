"""The briefing: one HTML file with no script and no outside part, laid out for A4 and Letter."""

import base64
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from components.exports import svg
from components.exports.contents import Contents, Reader
from components.exports.text import grouped
from components.present import documents
from components.present.reports import report_view
from components.present.templating import render
from components.present.urls import is_shareable
from components.version import VERSION
from engine.results.result import Action, Block, Chart, Contour, Drawing, Pick, Report, Table

_WIDTH = 690  # pixels between the margins of A4, the narrower paper
_MOST_ROWS = 60
_MOST_COLUMNS = 10  # beside the first


def write(contents: Contents, reader: Reader) -> bytes:
    shareable = is_shareable(contents.link)
    answer = contents.answer
    page = render(
        "briefing.html",
        model=contents.model,
        title=contents.title,
        answer=answer,
        baseline=contents.baseline_text,
        sections=[
            {
                "title": title,
                "reading": report.reading,
                "warnings": [warning for warning in report.warnings if warning not in answer.warnings],
                "blocks": list(_blocks(report)),
            }
            for title, report in contents.sections
        ],
        link=reader.site + contents.link if shareable else "",
        file="" if shareable else base64.b64encode(documents.as_json(contents.file)).decode(),
        version=VERSION,
    )
    return grouped(page, reader.indian).encode()


def _blocks(report: Report) -> Iterator[dict[str, Any]]:
    """Charts that follow each other stand in pairs, as on the page. Buttons and folded detail are left out."""
    blocks: list[Block] = []
    for block in report.blocks:
        if isinstance(block, Table):
            blocks += [] if block.folded else _narrowed(_shortened(block))
        elif isinstance(block, Drawing):
            blocks += _as_table(block)
        elif not isinstance(block, Action | Pick):
            blocks.append(block)
    views = report_view(Report("", blocks), tables=False)["blocks"]
    for _, run in groupby(zip(blocks, views, strict=True), lambda pair: isinstance(pair[0], Chart | Contour)):
        neighbours = list(run)
        half = len(neighbours) > 1
        for block, view in neighbours:
            if not isinstance(block, Chart | Contour):
                yield view
                continue
            height = ((260, 180) if isinstance(block, Chart) else (340, 250))[half]
            drawing = svg.drawing(block, _WIDTH // 2 - 9 if half else _WIDTH, height, view["summary"])
            yield view | {"half": half, "drawing": drawing, "legend": svg.legend(block) if view["legend"] else []}


def _as_table(drawing: Drawing) -> list[Table]:
    """Without the columns for each week, which the workbook has."""
    table = drawing.table()
    first = next(_narrowed(_shortened(table)))
    if len(first.columns) < len(table.columns):
        first = replace(first, columns=first.columns[:2], rows=[row[:2] for row in first.rows])
    return [first] if table.rows else []


def _shortened(table: Table) -> Table:
    if len(table.rows) <= _MOST_ROWS:
        return table
    caption = f"The first {_MOST_ROWS} of {len(table.rows):,} rows; the workbook has them all. {table.caption}"
    return replace(table, rows=table.rows[:_MOST_ROWS], caption=caption)


def _narrowed(table: Table) -> Iterator[Table]:
    """A table too wide for the paper, in parts that each repeat its first column."""
    starts = range(1, max(len(table.columns), 2), _MOST_COLUMNS)
    lines: list[Any] = [table.columns, table.totals, *table.rows]
    for start in starts:
        columns, totals, *rows = (cells and [cells[0], *cells[start : start + _MOST_COLUMNS]] for cells in lines)
        title = table.title if start == 1 else f"{table.title}, continued"
        yield Table(title, columns, rows, totals, table.caption if start == starts[-1] else "")
