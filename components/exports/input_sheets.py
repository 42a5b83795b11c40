"""A workbook's inputs, written and read back.

A hidden sheet holds the scenario file, since spreadsheets keep only 15 digits of a number. The visible sheets are
compared with it on reading, and a cell that the user changed wins.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from openpyxl.utils.escape import unescape

from components.exports.contents import BASELINE, THIS
from components.exports.sheets import CELL_CHARACTERS, Book, Sheet
from engine.base import limits, prose
from engine.base.errors import InputError
from engine.base.safe_json import pack, unpack
from engine.inputs import Choice, Field, Inputs, Numbers, OptionalNumber, References, Rows, Share
from engine.inputs.fields import Numeric, quoted
from engine.inputs.record import unknown
from engine.readers.cells.workbook import Worksheet, read_workbook
from engine.scenarios.comparison import Comparison
from engine.scenarios.scenario import Scenario

_RECORD, _INPUTS, _KEY = "EpiRoute", "Inputs", "Name in links"
_PIECE = 8_000  # characters in one cell of the record
_TOO_LONG = "(too long for a cell)"
_MOST_ROWS = 20_000
_MOST_NOTES = 8
Grid = list[list[str]]


@dataclass(frozen=True)
class _Column:
    """One set of inputs: a column of the Inputs sheet, and its place in the file."""

    name: str
    inputs: Inputs
    stored: dict[str, Any]
    number: int

    def sheet_of(self, table: str) -> str:
        return f"Input {table}"[:28] + (f" {self.number}" if self.number > 1 else "")


def _columns(file: Mapping[str, Any]) -> list[_Column]:
    if "scenarios" in file:
        named = zip(Comparison.from_file(file).scenarios.items(), file["scenarios"], strict=True)
        parts = [(name, inputs, own.setdefault("inputs", {})) for (name, inputs), own in named]
    else:
        scenario = Scenario.from_file(file)
        parts = [(THIS, scenario.inputs, file.get("inputs", {}))]
        parts += [] if scenario.baseline is None else [(BASELINE, scenario.baseline, file["baseline"])]
    return [_Column(*part, number) for number, part in enumerate(parts, 1)]


def _cell(field: Field[Any], value: Any) -> Any:
    if isinstance(field, Numbers | References):
        text = ", ".join("" if entry is None else str(entry) for entry in field.stored(value))
        return text if len(text) <= CELL_CHARACTERS else _TOO_LONG
    if isinstance(field, OptionalNumber) and math.isnan(value):
        return ""
    return field.shown(value) if isinstance(field, Choice) else value


def _kind(field: Field[Any]) -> str:
    return "setting" if isinstance(field, Share) else ""


def _unit(field: Field[Any]) -> str:
    return f"% {field.unit}".strip() if isinstance(field, Share) else field.unit


def _heading(field: Field[Any]) -> str:
    return f"{field.label} ({_unit(field)})" if _unit(field) else field.label


def write(book: Book, file: Mapping[str, Any]) -> None:
    columns = _columns(file)
    sheet = Sheet(book, _INPUTS, [44, 14, *[24] * len(columns), 14, 28, 90])
    sheet.add_header(["Input", "Unit", *(column.name for column in columns), "Source", _KEY, "Meaning"], frozen=True)
    for name, field in columns[0].inputs.fields.items():
        if isinstance(field, Rows):
            cells = [f"See “{column.sheet_of(name)}”" for column in columns]
            for column in columns:
                _write_table(Sheet(book, column.sheet_of(name)), field, getattr(column.inputs, name))
        else:
            cells = [_cell(field, getattr(column.inputs, name)) for column in columns]
        idle = "" if any(column.inputs.applies(name) for column in columns) else "Has no effect here. "
        row = [field.label, _unit(field), *cells, field.source, name, idle + field.help]
        sheet.add(row, [_kind(field)] * len(row))
    record, packed = Sheet(book, _RECORD), pack(file)
    record.add(["EpiRoute opens the workbook from this sheet. Do not change it."])
    for start in range(0, len(packed), _PIECE):
        record.add([f"#{packed[start : start + _PIECE]}"])
    record.sheet.hide()


def _write_table(sheet: Sheet, table: Rows[Any], rows: tuple[Inputs, ...]) -> None:
    fields = table.row.fields
    sheet.add_header(map(_heading, fields.values()))
    sheet.add_header(fields, frozen=True)
    kinds = [_kind(field) for field in fields.values()]
    for row in rows:
        sheet.add([_cell(field, getattr(row, name)) for name, field in fields.items()], kinds)


def read(content: bytes) -> tuple[dict[str, Any], list[str]]:
    """The scenario or comparison file in an exported workbook, and a note on each edit that went into it."""
    sheets = {sheet.name: sheet for sheet in read_workbook(content)}
    file = _recorded(sheets)
    columns, notes = _columns(file), []
    for column in columns:
        whose = f" of “{column.name}”" if len(columns) > 1 else ""
        for field, raw in _edits(sheets, column, len(columns)):
            column.stored[field.name] = raw
            now = "" if field.bulky else f" to {_described(field, raw)}"
            notes.append(f"“{field.label}”{whose} was changed in the workbook{now}.")
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = [f"So {prose.plural(len(notes) - _MOST_NOTES, 'other input was', 'other inputs were')}."]
    if notes:
        notes.append("The changed inputs are used, so the results may differ from those in the workbook.")
    return file, notes


def _described(field: Field[Any], raw: Any) -> str:
    try:
        return field.shown(field.parse(raw))
    except InputError:
        return quoted(raw)


def _recorded(sheets: Mapping[str, Worksheet]) -> dict[str, Any]:
    if _RECORD not in sheets:
        raise InputError(
            "file",
            f"This workbook was not exported by EpiRoute, or has lost its hidden sheet “{_RECORD}”. "
            "For a spreadsheet of cases or deaths, use the page “Your data”.",
        )
    rows = sheets[_RECORD].rows()[: 2 * limits.BODY_BYTES // _PIECE]
    try:
        file = unpack("".join(cell[1:] for row in rows for cell in row[:1] if cell.startswith("#")), "file")
    except InputError:
        file = None
    if not isinstance(file, dict):
        raise InputError("file", f"The workbook's hidden sheet “{_RECORD}” is damaged. Export the workbook again.")
    return file if "scenarios" in file else {"inputs": {}} | file


def _below_header(
    sheets: Mapping[str, Worksheet], name: str, is_header: Callable[[list[str]], bool]
) -> tuple[list[str], Grid]:
    """The header and the filled rows under it, so that a title or blank rows may have been added."""
    if name not in sheets:
        raise InputError("file", f"The workbook's sheet “{name}” is missing or renamed. Put it back, or export again.")
    rows = ([cell.strip() for cell in row[:100]] for row in sheets[name].rows()[:_MOST_ROWS])
    header = next(filter(is_header, rows), None)
    if header is None:
        raise InputError("file", f"The sheet “{name}” has lost its header row. Put it back, or export again.")
    return header, [row + [""] * (len(header) - len(row)) for row in rows if any(row)]


def _edits(sheets: Mapping[str, Worksheet], column: _Column, count: int) -> Iterator[tuple[Field[Any], Any]]:
    header, rows = _below_header(sheets, _INPUTS, lambda row: _KEY in row)
    fields, key = column.inputs.fields, len(header) - 1 - header[::-1].index(_KEY)
    # By place, since a scenario may bear any name; but the name must be there, or a column was moved.
    at = key - 2 - count + column.number
    if at < 0 or header[at] != column.name:
        if header.count(column.name) != 1:
            raise InputError("file", f"The sheet “{_INPUTS}” has lost its column {quoted(column.name)}. Put it back.")
        at = header.index(column.name)
    seen = set()
    for row in (row for row in rows if row[key] or row[at]):
        if row[key] not in fields:
            raise unknown(row[key] or row[0], fields)
        if row[key] in seen:
            raise InputError(row[key], f"The sheet “{_INPUTS}” gives {row[key]} twice. Remove one of the rows.")
        seen.add(row[key])
        field, value = fields[row[key]], getattr(column.inputs, row[key])
        if isinstance(field, Rows):
            edited = _read_table(sheets, column.sheet_of(field.name), field, value)
            if edited != [own.stored() for own in value]:
                yield field, edited
        elif (raw := _value(field, row[at], value)) != field.stored(value):
            yield field, raw


def _read_table(sheets: Mapping[str, Worksheet], name: str, table: Rows[Any], before: tuple[Inputs, ...]) -> list[Any]:
    fields = table.row.fields
    header, grid = _below_header(sheets, name, lambda row: sum(cell in fields for cell in row) > len(fields) / 2)
    rows = []
    for index, cells in enumerate(grid):
        old = before[index] if index < len(before) else None
        row = old.stored() if old else {}  # for a column that a later release added
        for key, text in zip(header, cells, strict=False):
            if key in fields:
                row[key] = _value(fields[key], text, getattr(old, key, None))
        rows.append(row)
    return rows


def _value(field: Field[Any], text: str, before: Any) -> Any:
    """A cell as a scenario file holds it: exactly `before`, if it only lost digits. A fault stays, to be named."""
    # A reader undoes the file format's "_x005F_" escapes in some cells and not in others.
    if before is not None and str(_cell(field, before)).strip() in (text, unescape(text)):
        return field.stored(before)
    if isinstance(field, Choice):
        return next((key for key, label in field.options.items() if label.casefold() == text.casefold()), text)
    try:
        if isinstance(field, Numeric):
            number = float(Decimal(text[:-1]) / 100 if text.endswith("%") else Decimal(text))
            is_same = before is not None and math.isclose(number, before, rel_tol=1e-14)
            return field.stored(before if is_same else field.parse(number))
        return field.stored(field.parse(text))
    except (ValueError, ArithmeticError):  # InputError among them
        return text
