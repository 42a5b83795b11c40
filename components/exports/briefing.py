"""The briefing: one HTML file with no script and no outside part, laid out for A4 and Letter."""

import base64
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from components import documents
from components.exports import svg
from components.exports.contents import Contents, Reader, page_link
from components.exports.text import grouped
from components.reports import report_view
from components.templating import render
from components.version import VERSION
from engine import limits
from engine.result import Action, Chart, Map, Report, Table

_WIDTH = 690  # pixels between the margins of A4, the narrower paper
_MOST_ROWS = 60


def write(contents: Contents, reader: Reader) -> bytes:
    shareable = len(contents.link) <= limits.SHAREABLE_LINK_CHARACTERS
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
        link=reader.site + page_link(contents.link) if shareable else "",
        file="" if shareable else base64.b64encode(documents.as_json(contents.file)).decode(),
        version=VERSION,
    )
    return grouped(page, reader.indian).encode()


def _blocks(report: Report) -> Iterator[dict[str, Any]]:
    """Charts that follow each other stand in pairs, as on the page. Buttons and folded detail are left out."""
    blocks = [
        _shortened(block) if isinstance(block, Table) else block
        for block in report.blocks
        if not isinstance(block, Action) and not (isinstance(block, Table) and block.folded)
    ]
    views = report_view(Report("", [*blocks]), tables=False)["blocks"]
    for _, run in groupby(zip(blocks, views, strict=True), lambda pair: isinstance(pair[0], Chart | Map)):
        neighbours = list(run)
        half = len(neighbours) > 1
        for block, view in neighbours:
            if not isinstance(block, Chart | Map):
                yield view
                continue
            height = ((260, 180) if isinstance(block, Chart) else (340, 250))[half]
            drawing = svg.drawing(block, _WIDTH // 2 - 9 if half else _WIDTH, height, view["summary"])
            yield view | {"half": half, "drawing": drawing, "legend": svg.legend(block) if view["legend"] else []}


def _shortened(table: Table) -> Table:
    if len(table.rows) <= _MOST_ROWS:
        return table
    caption = f"The first {_MOST_ROWS} of {len(table.rows):,} rows; the workbook has them all. {table.caption}"
    return replace(table, rows=table.rows[:_MOST_ROWS], caption=caption)
