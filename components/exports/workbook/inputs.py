"""A workbook's sheets of inputs. `edits.py` reads them back.

A hidden sheet holds the scenario file, since spreadsheets keep only 15 digits of a number.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from components.exports.contents import BASELINE, THIS
from components.exports.workbook.sheets import CELL_CHARACTERS, Book, Sheet
from engine.base import prose
from engine.base.safe_json import pack
from engine.inputs import Choice, Field, Inputs, Numbers, OptionalNumber, References, Rows, Share
from engine.scenarios.comparison import Comparison
from engine.scenarios.scenario import Scenario

RECORD, INPUTS, TABLES, KEY = "EpiRoute", "Inputs", "Input tables", "Name in links"
MARK = "Table: "  # and its key: the row that begins each table on the shared sheet
PIECE = 8_000  # characters in one cell of the record
_TOO_LONG = "(too long for a cell)"


@dataclass(frozen=True)
class Column:
    """One set of inputs: a column of the Inputs sheet, and its place in the file."""

    name: str
    inputs: Inputs
    stored: dict[str, Any]
    number: int

    def key_of(self, table: str) -> str:
        return table[:22] + (f" {self.number}" if self.number > 1 else "")

    def sheet_of(self, table: str) -> str:
        return f"Input {self.key_of(table)}"


def columns_of(file: Mapping[str, Any]) -> list[Column]:
    if "scenarios" in file:
        named = zip(Comparison.from_file(file).scenarios.items(), file["scenarios"], strict=True)
        parts = [(name, inputs, own.setdefault("inputs", {})) for (name, inputs), own in named]
    else:
        scenario = Scenario.from_file(file)
        parts = [(THIS, scenario.inputs, file.get("inputs", {}))]
        parts += [] if scenario.baseline is None else [(BASELINE, scenario.baseline, file["baseline"])]
    return [Column(*part, number) for number, part in enumerate(parts, 1)]


def owner(table: str, column: Column, columns: Sequence[Column]) -> Column:
    """Equal tables are written once, as those of the first column that has them."""
    return next(other for other in columns if getattr(other.inputs, table) == getattr(column.inputs, table))


def cell(field: Field[Any], value: Any) -> Any:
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


def write(book: Book, file: Mapping[str, Any]) -> None:
    columns = columns_of(file)
    sheet = Sheet(book, INPUTS, [44, 14, *[24] * len(columns), 14, 28, 90])
    places = _write_tables(book, columns)
    sheet.add_header(["Input", "Unit", *(column.name for column in columns), "Source", KEY, "Meaning"], frozen=True)
    for name, field in columns[0].inputs.fields.items():
        if isinstance(field, Rows):
            cells = [places.get(owner(name, column, columns).key_of(name), "none") for column in columns]
        else:
            cells = [cell(field, getattr(column.inputs, name)) for column in columns]
        idle = not any(column.inputs.has_effect(name) for column in columns)
        row = [field.label, _unit(field), *cells, field.source, name, "Has no effect here. " * idle + field.help]
        sheet.add(row, [_kind(field)] * len(row), "idle" * idle)
    record, packed = Sheet(book, RECORD), pack(file)
    record.add(["EpiRoute opens the workbook from this sheet. Do not change it."])
    for start in range(0, len(packed), PIECE):
        record.add([f"#{packed[start : start + PIECE]}"])
    record.sheet.hide()


def _write_tables(book: Book, columns: list[Column]) -> dict[str, str]:
    """The first table that needs rows has a sheet to itself, and the rest share one. Gives where each is, by key."""
    tables = [field for field in columns[0].inputs.fields.values() if isinstance(field, Rows)]
    main = next((table for table in tables if table.allowed[0] and columns[0].inputs.applies(table.name)), None)
    places, shared = {}, []
    for table in tables:
        sharing: dict[int, list[Column]] = {}
        for column in columns:
            sharing.setdefault(owner(table.name, column, columns).number, []).append(column)
        for first, *others in sharing.values():
            rows, key = getattr(first.inputs, table.name), first.key_of(table.name)
            if table is main:
                _write_rows(Sheet(book, first.sheet_of(table.name)), table, rows, frozen=True)
                places[key] = f"See “{first.sheet_of(table.name)}”"
            elif rows or first.inputs.applies(table.name):
                whose = f" of {prose.listing(f'“{each.name}”' for each in (first, *others))}" * (len(columns) > 1)
                shared.append((key, table.label + whose, table, rows))
    if any(rows for *_, rows in shared):
        sheet = Sheet(book, TABLES)
        # The empty ones come last, as headers to add rows under.
        for key, title, table, rows in sorted(shared, key=lambda part: not part[-1]):
            sheet.add([MARK + key, None, title], style="title")
            _write_rows(sheet, table, rows, frozen=False)
            sheet.add()
            places[key] = f"See “{TABLES}”: {key}" if rows else "none"
    return places


def _write_rows(sheet: Sheet, table: Rows[Any], rows: tuple[Inputs, ...], *, frozen: bool) -> None:
    fields = table.row.fields
    sheet.add_header(f"{field.label} ({_unit(field)})" if _unit(field) else field.label for field in fields.values())
    sheet.add_header(fields, frozen=frozen)
    kinds = [_kind(field) for field in fields.values()]
    for row in rows:
        sheet.add([cell(field, getattr(row, name)) for name, field in fields.items()], kinds)
