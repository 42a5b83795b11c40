"""The Excel workbook: summary, series, tables, each chart's numbers, and the inputs."""

from dataclasses import replace

from components.exports import input_sheets
from components.exports.contents import Contents, Reader
from components.exports.sheets import Book, Sheet, written
from components.exports.text import grouped, unit
from components.present.tables import table_of
from components.present.urls import is_shareable
from components.version import VERSION
from engine.base import limits
from engine.results.result import Chart, Contour, Drawing, Note, Table
from engine.runtime.workload import heavy
from engine.tasks.side_by_side import CENTRAL_RUN, OUTCOME, has_bands


def write(contents: Contents, reader: Reader) -> bytes:
    with heavy():
        return written(lambda book: _fill(book, contents, reader))


def _fill(book: Book, contents: Contents, reader: Reader) -> None:
    blocks = [block for _, report in contents.sections for block in report.blocks]
    _summary(Sheet(book, "Summary", [52]), contents, reader)
    _series(Sheet(book, "Series"), contents)
    tables = Sheet(book, "Tables", [44])
    for table in blocks:
        # A comparison writes its outcomes as text, for reading; the summary has them as numbers.
        if isinstance(table, Table) and table.columns[0] is not OUTCOME:
            _titled(tables, table, reader)
    if not tables.row:
        tables.add(["There are no tables for these inputs."])
    input_sheets.write(book, contents.file)
    for number, chart in enumerate((block for block in blocks if isinstance(block, Chart | Contour | Drawing)), 1):
        _titled(Sheet(book, f"Chart {number}"), _with_units(chart), reader, frozen=True)
    book.book.set_properties({"title": contents.title or contents.model.question})


def _series(sheet: Sheet, contents: Contents) -> None:
    columns, rows = contents.series()
    room = limits.WORKBOOK_CELLS // sum(len(run.time) for run in contents.runs.values())
    if len(columns) > room:
        sheet.add([f"Only the first {room:,} of {len(columns):,} columns fit here. The CSV export has them all."])
    sheet.add_table(columns[:room], rows, frozen=True)


def _with_units(drawn: Chart | Contour | Drawing) -> Table:
    """A chart's columns are named after its curves, so each also says what it measures."""
    table = table_of(drawn)
    if not isinstance(drawn, Chart):
        return table
    return replace(table, columns=[drawn.x, *(replace(curve, unit=drawn.y.heading) for curve in table.columns[1:])])


def _titled(sheet: Sheet, table: Table, reader: Reader, *, frozen: bool = False) -> None:
    sheet.add([grouped(table.title, reader.indian)], style="title")
    if table.caption:
        sheet.add([grouped(table.caption, reader.indian)])
    if all(column.kind == "text" for column in table.columns):
        rows = [[grouped(str(cell), reader.indian) for cell in row] for row in table.rows]
        table = replace(table, rows=[[*row] for row in rows])
    sheet.add_table(table.columns, table.rows, table.totals, frozen=frozen)
    sheet.add()


def _summary(sheet: Sheet, contents: Contents, reader: Reader) -> None:
    answer, compared = contents.answer, contents.compared
    sheet.add([contents.model.question], style="title")
    for line in filter(None, (contents.title, answer.sentence, contents.baseline_text, answer.caveat)):
        sheet.add([grouped(line, reader.indian)])
    if has_bands(contents.sections[0][1]):
        sheet.add([f"{CENTRAL_RUN} The ranges are on the sheets of tables and charts."])
    sheet.add()
    others = [name for name in compared.runs if name != compared.baseline]
    changes = [f"{name}: {what}" for name in others for what in ("difference", "relative difference (%)")]
    sheet.add_header(["Figure", "Unit", *compared.runs, *changes, "Name in the API"])
    for outcome in compared.outcomes:
        quantity = outcome.quantity
        gaps = [gap for name in others for gap in (outcome.difference(name), outcome.relative(name))]
        kinds = ["", "", *[quantity.kind] * len(outcome.values), *[quantity.kind, "share"] * len(others), ""]
        units = "difference in days" if quantity.kind == "date" else unit(quantity)
        sheet.add([quantity.label, units, *outcome.values.values(), *gaps, outcome.key], kinds)
    sheet.add()
    notes = list(answer.warnings)
    for _, report in contents.sections:
        notes += [report.reading, *report.warnings, *(block.text for block in report.blocks if isinstance(block, Note))]
    for note in filter(None, dict.fromkeys([*notes, *contents.model.about.limits, contents.model.about.citation])):
        sheet.add([grouped(note, reader.indian)])
    sheet.add()
    link = reader.site + contents.link
    too_long = not is_shareable(contents.link)
    sheet.add(["Link", "Too large for a link: open this workbook in EpiRoute." if too_long else link])
    sheet.add(["Made with", f"EpiRoute {VERSION}"])
