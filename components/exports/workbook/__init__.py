"""The Excel workbook: summary, charts, tables, series and inputs. A sheet with nothing to hold is left out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from components.exports.contents import Contents, Reader
from components.exports.text import grouped, unit
from components.exports.workbook import charts, inputs
from components.exports.workbook.sheets import Book, Sheet, written
from components.present.tables import table_of
from components.present.urls import is_shareable
from components.version import VERSION
from engine.base import limits, prose
from engine.results.against_baseline import Outcome
from engine.results.drawings import HeatMap, Timeline
from engine.results.result import Block, Chart, Contour, Drawing, Note, Table
from engine.runtime.workload import heavy
from engine.tasks.side_by_side import OUTCOME

_SHADING = {"type": "2_color_scale", "min_color": "#FFFFFF", "max_color": "#F0A868"}


def write(contents: Contents, reader: Reader) -> bytes:
    with heavy():
        return written(lambda book: _fill(book, contents, reader))


def _fill(book: Book, contents: Contents, reader: Reader) -> None:
    blocks = [block for _, report in contents.sections for block in report.blocks]
    _summary(book, contents, reader)
    charts.write(book, [block for block in blocks if isinstance(block, Chart | Timeline)])
    _tables(book, blocks, reader)
    _series(Sheet(book, "Series"), contents)
    inputs.write(book, contents.file)
    book.book.set_properties({"title": contents.heading})


def _series(sheet: Sheet, contents: Contents) -> None:
    columns, rows = contents.series()
    room = limits.WORKBOOK_CELLS // sum(len(run.time) for run in contents.runs.values())
    if len(columns) > room:
        sheet.add([f"Only the first {room:,} of {len(columns):,} columns fit here. The CSV export has them all."])
    sheet.add_table(columns[:room], rows, frozen=True)


def _tables(book: Book, blocks: Sequence[Block], reader: Reader) -> None:
    shown = [block for block in blocks if isinstance(block, Table | Contour | Drawing)]
    tables = [_grid(block) if isinstance(block, Contour) else table_of(block) for block in shown]
    # A comparison writes its outcomes as text, for reading; the summary has them as numbers.
    kept = [pair for pair in zip(shown, tables, strict=True) if pair[1].rows and pair[1].columns[0] != OUTCOME]
    if not kept:
        return
    sheet = Sheet(book, "Tables", [44])
    for block, table in kept:
        sheet.add([grouped(table.title, reader.indian)], style="title")
        if table.caption:
            sheet.add([grouped(table.caption, reader.indian)])
        rows = table.rows
        if all(column.kind == "text" for column in table.columns):
            rows = [[grouped(str(cell), reader.indian) for cell in row] for row in rows]
        first, last = sheet.row + 1, len(table.columns) - 1
        sheet.add_table(table.columns, rows, table.totals, frozen=False)
        if isinstance(block, Contour | HeatMap):
            sheet.sheet.conditional_format(first, last + 1 - block.values.shape[1], sheet.row - 1, last, _SHADING)
        sheet.add()


def _grid(contour: Contour) -> Table:
    """Laid out as it is drawn, so that shading its cells gives the map."""
    across, up = contour.x.quantity, contour.y.quantity
    exact = replace(across, digits=6)
    columns = [replace(contour.quantity, label=exact.written(at), unit="") for at in contour.x.values.tolist()]
    cells = np.where(np.isfinite(contour.values), contour.values, None).tolist()  # type: ignore[call-overload]
    rows = [[at, *values] for at, values in zip(contour.y.values.tolist(), cells, strict=True)]
    caption = f"{contour.quantity.heading}, by “{up.heading}” (down) and “{across.heading}” (across). {contour.caption}"
    return Table(contour.title, [up, *columns], rows[::-1], caption=caption.strip())


def _summary(book: Book, contents: Contents, reader: Reader) -> None:
    answer, compared = contents.answer, contents.compared
    sheet = Sheet(book, "Summary", [52, 16, 18, 18, 18])
    sheet.sheet.fit_to_pages(1, 0)

    def say(*lines: str, style: str = "text") -> None:
        for line in filter(None, dict.fromkeys(lines)):
            sheet.add_text(grouped(line, reader.indian), style)

    sheet.add([contents.heading], style="title")
    say(answer.sentence, style="lead")
    say(contents.baseline_text, answer.caveat, *answer.warnings)
    if compared.is_uncertain:
        say("A figure that is not called a median or an end of a range is of one central run, and so is each series.")
    keys = list(dict.fromkeys(key for profile in compared.profiles.values() for key in profile.figures))
    main = sorted(
        (outcome for outcome in compared.outcomes if outcome.key in keys and any(outcome.values.values())),
        key=lambda at: keys.index(at.key),
    )
    _outcomes(sheet, "Figure", main, contents)
    for _, report in contents.sections:
        say(report.reading, *report.warnings, *(block.text for block in report.blocks if isinstance(block, Note)))
    say(*contents.profile.limits, contents.model.about.citation)
    sheet.add()
    link = reader.site + contents.link
    too_long = not is_shareable(contents.link)
    sheet.add(["Link", "Too large for a link: open this workbook in EpiRoute." if too_long else link])
    sheet.add(["Made with", f"EpiRoute {VERSION}, on {prose.day(reader.today)}"])
    sheet.sheet.print_area(0, 0, sheet.row, 3 * len(compared.runs) - 1)  # or the link's length would set the scale
    if rest := [outcome for outcome in compared.outcomes if outcome not in main]:
        _outcomes(sheet, "Every other figure", rest, contents)


def _outcomes(sheet: Sheet, title: str, outcomes: list[Outcome], contents: Contents) -> None:
    names = list(contents.compared.runs)
    others = [name for name in names if name != contents.compared.baseline]
    changes = [f"{name}: {what}" for name in others for what in ("difference", "relative difference (%)")]
    sheet.add()
    sheet.add_header([title, "Unit", *names, *changes, "Name in the API"])
    for outcome in outcomes:
        quantity = outcome.quantity
        gaps = [gap for name in others for gap in (outcome.difference(name), outcome.relative(name))]
        kinds = ["", "", *[quantity.kind] * len(names), *[quantity.kind, "share"] * len(others), ""]
        units = "difference in days" if quantity.kind == "date" else unit(quantity)
        sheet.add([quantity.label, units, *outcome.values.values(), *gaps, outcome.key], kinds)
    sheet.add()
