"""What the reader understood of one series, and the controls that correct it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from string import ascii_uppercase
from typing import Self

from components.present.reports import report_view
from components.present.tables import table_view
from components.web.pages.your_data.messages import Message
from engine.base import prose
from engine.base.errors import InputError
from engine.base.prose import Value
from engine.calibration.inputs import CASES, DEATHS, MEASURES
from engine.calibration.reading import Reading
from engine.calibration.window import MOST_WEEKS
from engine.readers.cells.grid import Sheet, cell
from engine.readers.series.choices import ANSWERS, CUMULATIVE, MISSING, PEOPLE, Choices, QuestionError
from engine.readers.series.data_file import DataFile
from engine.readers.series.reported import ReportedSeries
from engine.results.result import DATE, Block, Chart, Line, Note, Period, Quantity, Report, Table

_LABELS = {
    "sheet": "Sheet", "measure": "What is counted", "column": "Column of counts", "kind": "The numbers are",
    "date_column": "Column of dates", "day_order": "Order of dates", "week_dates": "Each date is",
    "rows": "Each row is", "covers": "Each number covers", "absent": "Dates without a row are",
    "duplicates": "Repeated dates", "year": "Year of the first date", "decimal": "Numbers are written",
    "header_row": "Header row (0 for none)", "layout": "Layout", "separator": "Between cells", "encoding": "Encoding",
}  # fmt: skip
_FOLDED = ("decimal", "header_row", "layout", "separator", "encoding")
_TYPED = ("year", "header_row")
_OF_THE_COLUMN = ("sheet", "column", "kind", "covers", "duplicates", "decimal")  # the rest is shared within one table
_ENCODINGS = {
    "utf-8": "UTF-8", "utf-16": "UTF-16", "cp1252": "Western", "cp1250": "Central European", "cp1254": "Turkish",
    "cp1251": "Cyrillic", "cp1253": "Greek", "cp1256": "Arabic", "cp932": "Japanese", "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional", "cp949": "Korean",
}  # fmt: skip
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 12, 14
_MOST_CHARTED = 8000  # dates; over twenty years of days


@dataclass(frozen=True)
class Attempt:
    """One series, or the reason that there is none. With neither, the file does not have it."""

    file: DataFile
    choices: Choices
    series: ReportedSeries | None = None
    fault: InputError | None = None
    beside: "Attempt | None" = None  # the first series, when this is the second

    @classmethod
    def of(cls, file: DataFile, choices: Choices) -> Self:
        try:
            return cls(file, choices, file.series(choices))
        except InputError as fault:
            return cls(file, choices, fault=fault)

    @property
    def measure(self) -> str:
        return self.choices.measure or (self.series and self.series.measure) or ""

    @property
    def shares_table(self) -> bool:
        if not (self.beside and self.beside.series and self.beside.file is self.file):
            return False
        return (self.series.sheet if self.series else self.choices.sheet) in (None, self.beside.series.sheet)


def understood(attempt: Attempt, reading: Reading | None, *, ask: bool) -> Message:
    series, fault = attempt.series, attempt.fault
    question = None
    # Regions are chosen for all series at once, so a region that one file lacks is a problem and no question.
    if isinstance(fault, QuestionError) and fault.input != "region":
        options = list(fault.labels.items()) or None
        question = {"name": fault.input, "heading": fault.heading, "label": fault.question, "options": options}
    problem = fault.question if isinstance(fault, QuestionError) else fault.message if fault else ""
    sheets = _sheets(attempt)
    name = series.sheet if series else attempt.choices.sheet
    sheet = next((sheet for sheet in sheets if sheet.name == name), sheets[0] if sheets else None)
    return {
        "measure": attempt.measure,
        "question": question if ask else None,
        "problem": problem if ask and not question else "",
        "controls": _controls(attempt, sheets, sheet) if sheet else [],
        "view": series and report_view(_report(series, reading)),
        "preview": None if attempt.shares_table else _preview(attempt, sheet),
    }


def _sheets(attempt: Attempt) -> list[Sheet]:
    for choices in (attempt.choices, None):  # a wrong encoding must not take away the control that mends it
        try:
            return attempt.file.sheets(choices)
        except InputError:
            continue
    return []


def _controls(attempt: Attempt, sheets: list[Sheet], sheet: Sheet) -> list[Message]:
    series = attempt.series
    options: dict[str, Mapping[str, str]] = {**ANSWERS, "encoding": _ENCODINGS}
    options["sheet"] = _as_named(sheet.name for sheet in sheets)
    values = {"sheet": sheet.name, "separator": sheet.separator, "encoding": sheet.encoding}
    if series:
        options |= {"column": _as_named(_columns(series)), "date_column": _as_named(series.date_columns)}
        values |= {name: getattr(series, name) for name in _LABELS if hasattr(series, name)}
        values |= {"absent": series.absent or (MISSING if series.has_gaps else None)}
        values |= {"kind": None, "decimal": None} if series.rows == PEOPLE else {}
    elif attempt.beside and attempt.beside.series and not attempt.fault:
        first = attempt.beside.series
        others = _as_named(name for name in _columns(first) if name != first.column)
        offered = others and attempt.measure == DEATHS and first.rows != PEOPLE
        return [_control("column", "", others) | {"label": "Read deaths from the column"}] if offered else []
    else:
        values |= {"header_row": "", "layout": ""}
        if attempt.fault and attempt.fault.input in ANSWERS and not isinstance(attempt.fault, QuestionError):
            values[attempt.fault.input] = ""  # a refusal that a choice lifts
    values |= {name: value for name, value in vars(attempt.choices).items() if name in _LABELS and value is not None}
    names = [name for name in _LABELS if values.get(name) is not None and (name != "sheet" or len(sheets) > 1)]
    if attempt.beside:
        names = [name for name in names if name != "measure" and (name in _OF_THE_COLUMN or not attempt.shares_table)]
    found = [_control(name, values[name], options.get(name, {})) for name in names]
    for heading, value in series.where if series else attempt.choices.where:
        among = _as_named(series.where_options.get(heading, ()) if series else ())
        found.append(_control("where", value, among) | {"heading": heading, "label": f"Rows by “{heading}”"})
    return found


def _control(name: str, value: object, options: Mapping[str, str]) -> Message:
    listed = None if name in _TYPED else list(options.items())
    return {"name": name, "label": _LABELS.get(name), "value": value, "options": listed, "folded": name in _FOLDED}


def _as_named(names: Iterable[str]) -> dict[str, str]:
    return {name: name for name in names}


def _columns(series: ReportedSeries) -> list[str]:
    """Without the values of a status column, which has a control of its own."""
    statuses = {value for values in series.where_options.values() for value in values}
    return [name for name in series.columns if name == series.column or name not in statuses]


def _report(series: ReportedSeries, reading: Reading | None) -> Report:
    first, last = (prose.day(day.item()) for day in series.dates[[0, -1]])
    cumulative, what = series.kind == CUMULATIVE, series.measure or "counts"
    step = "" if series.step == "irregular" else f"{series.step} "
    sentence = (
        f"{prose.plural(len(series.dates), step + 'figure')} from {first} to {last}, "
        f"{'ending at' if cumulative else 'adding up to'} {prose.number(series.total, 15)}."
    )
    period = {"daily": " per day", "weekly": " per week"}.get(series.step, "")
    heading = f"Running total of {what}" if cumulative else f"New {what}{period}"
    recent = slice(-_MOST_CHARTED, None)
    dates, values = series.dates[recent], series.values[recent]
    line = Line(
        "As read", dates, values, "solid" if cumulative else "bars", colour=MEASURES.index(series.measure or CASES)
    )
    periods = []
    if reading and what in reading.totals:
        start = reading.counts(1).ends[-MOST_WEEKS:][0] - 6
        periods = [Period("To be fitted", start.item(), reading.last_date)]
    chart = Chart(f"{what.capitalize()} as read", DATE, Quantity(heading, "count"), [line], periods=periods)
    return Report(sentence, [chart, _left_out(series)], warnings=list(series.warnings))


def _left_out(series: ReportedSeries) -> Block:
    if not series.left_out:
        return Note("No row was left out as unreadable.")
    rows: list[list[Value]] = [
        [
            entry.reason[:1].upper() + entry.reason[1:],
            prose.count(entry.count),
            ("Row " if entry.count == 1 else "Rows ")
            + ", ".join(map(str, entry.rows[:5]))
            + (" …" if entry.count > 5 else ""),
            entry.example,
        ]
        for entry in series.left_out
    ]
    columns = [Quantity("Why", "text"), Quantity("How many", "text"), Quantity("Which", "text")]
    return Table("Rows left out", [*columns, Quantity("The first of them", "text")], rows)


def _preview(attempt: Attempt, sheet: Sheet | None) -> Message | None:
    try:
        rows = attempt.file.first_rows(sheet, attempt.choices, _PREVIEW_ROWS) if sheet else []
    except InputError:
        return None
    letters = ascii_uppercase[: min(max(map(len, rows), default=0), _PREVIEW_COLUMNS)]
    cells: list[list[Value]] = [
        [str(number), *(cell(row, at)[:40] for at in range(len(letters)))] for number, row in enumerate(rows, 1)
    ]
    hidden = sheet and len(rows) < min(len(sheet.rows), _PREVIEW_ROWS)
    caption = "The rows may be about single people, so they are not shown." if hidden else ""
    table = Table(
        "The first rows", [Quantity(heading, "text") for heading in ("Row", *letters)], cells, caption=caption
    )
    return table_view(table) if letters or hidden else None
