"""Reads a workbook back: its hidden scenario file, and every cell of the inputs that the user changed."""

import math
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from openpyxl.utils.escape import unescape

from components.exports.workbook.inputs import INPUTS, KEY, MARK, PIECE, RECORD, TABLES, Column, cell, columns_of, owner
from engine.base import limits, prose
from engine.base.errors import InputError
from engine.base.lazy import cached_property
from engine.base.safe_json import unpack
from engine.inputs import Choice, Field, Inputs, Rows
from engine.inputs.fields import Numeric, quoted
from engine.inputs.record import unknown
from engine.readers.cells.workbook import Worksheet, read_workbook

_MOST_ROWS, _MOST_COLUMNS = 60_000, 100
_MOST_NOTES = 8
Grid = list[list[str]]


class _Sheets:
    def __init__(self, content: bytes) -> None:
        self.by_name = {sheet.name: sheet for sheet in read_workbook(content)}

    def grid(self, name: str) -> Grid:
        if name not in self.by_name:
            raise _missing(f"sheet “{name}”")
        return [[text.strip() for text in row[:_MOST_COLUMNS]] for row in self.by_name[name].rows()[:_MOST_ROWS]]

    @cached_property
    def shared(self) -> dict[str, Grid]:
        """The tables on the shared sheet, by key."""
        tables: dict[str, Grid] = {}
        rows: Grid = []
        for row in self.grid(TABLES) if TABLES in self.by_name else []:
            if not (row and row[0].startswith(MARK)):
                rows.append(row)
            elif (key := row[0].removeprefix(MARK)) in tables:
                raise InputError("file", f"The sheet “{TABLES}” has {quoted(row[0])} twice. Remove one of them.")
            else:
                rows = tables[key] = []
        return tables

    def table(self, table: Rows[Any], column: Column, columns: list[Column]) -> Grid | None:
        """None for one that has no rows and was not written. The first release gave every table a sheet."""
        first = owner(table.name, column, columns)
        for each in (column, first):
            if each.sheet_of(table.name) in self.by_name:
                return self.grid(each.sheet_of(table.name))
        if (key := first.key_of(table.name)) in self.shared:
            return self.shared[key]
        if getattr(column.inputs, table.name):
            raise _missing(f"table “{table.label}” (the sheet “{first.sheet_of(table.name)}”, or “{MARK}{key}”)")
        return None


def _missing(part: str) -> InputError:
    return InputError("file", f"The workbook's {part} is missing or renamed. Put it back, or export again.")


def read(content: bytes) -> tuple[dict[str, Any], list[str]]:
    """The scenario or comparison file in an exported workbook, and a note on each edit that went into it."""
    sheets = _Sheets(content)
    file = _recorded(sheets.by_name)
    columns, notes = columns_of(file), []
    for column in columns:
        whose = f" of “{column.name}”" if len(columns) > 1 else ""
        for field, raw in _edits(sheets, column, columns):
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
    if RECORD not in sheets:
        raise InputError(
            "file",
            f"This workbook was not exported by EpiRoute, or has lost its hidden sheet “{RECORD}”. "
            "For a spreadsheet of cases or deaths, use the page “Your data”.",
        )
    rows = sheets[RECORD].rows()[: 2 * limits.BODY_BYTES // PIECE]
    try:
        file = unpack("".join(text[1:] for row in rows for text in row[:1] if text.startswith("#")), "file")
    except InputError:
        file = None
    if not isinstance(file, dict):
        raise InputError("file", f"The workbook's hidden sheet “{RECORD}” is damaged. Export the workbook again.")
    return file if "scenarios" in file else {"inputs": {}} | file


def _below_header(grid: Grid, what: str, is_header: Callable[[list[str]], bool]) -> tuple[list[str], Grid]:
    """The header and the filled rows under it, so that a title or blank rows may have been added."""
    rows = iter(grid)
    header = next(filter(is_header, rows), None)
    if header is None:
        raise InputError("file", f"{what} has lost its header row. Put it back, or export again.")
    return header, [row + [""] * (len(header) - len(row)) for row in rows if any(row)]


def _edits(sheets: _Sheets, column: Column, columns: list[Column]) -> Iterator[tuple[Field[Any], Any]]:
    header, rows = _below_header(sheets.grid(INPUTS), f"The sheet “{INPUTS}”", lambda row: KEY in row)
    fields, key = column.inputs.fields, len(header) - 1 - header[::-1].index(KEY)
    # By place, since a scenario may bear any name; but the name must be there, or a column was moved.
    at = key - 2 - len(columns) + column.number
    if at < 0 or header[at] != column.name:
        if header.count(column.name) != 1:
            raise InputError("file", f"The sheet “{INPUTS}” has lost its column {quoted(column.name)}. Put it back.")
        at = header.index(column.name)
    seen = set()
    for row in (row for row in rows if row[key] or row[at]):
        if row[key] not in fields:
            raise unknown(row[key] or row[0], fields)
        if row[key] in seen:
            raise InputError(row[key], f"The sheet “{INPUTS}” gives {row[key]} twice. Remove one of the rows.")
        seen.add(row[key])
        field, value = fields[row[key]], getattr(column.inputs, row[key])
        if isinstance(field, Rows):
            grid = sheets.table(field, column, columns)
            edited = [] if grid is None else _read_table(grid, field, value)
            if edited != [own.stored() for own in value]:
                yield field, edited
        elif (raw := _value(field, row[at], value)) != field.stored(value):
            yield field, raw


def _read_table(grid: Grid, table: Rows[Any], before: tuple[Inputs, ...]) -> list[Any]:
    fields = table.row.fields
    # Not every column need be there: an earlier release had fewer.
    header, grid = _below_header(grid, f"The table “{table.label}”", lambda row: len(fields.keys() & row) > 1)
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
    if before is not None and str(cell(field, before)).strip() in (text, unescape(text)):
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
