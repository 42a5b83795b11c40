"""A file's bytes, or pasted text, as sheets of cells. Nothing is written to disk."""

import csv
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from engine.base.errors import InputError, TooLargeError
from engine.base.lazy import cached_property
from engine.base.limits import UPLOAD_BYTES
from engine.readers.cells import text, workbook

Row = tuple[str, ...]
MOST_ROWS = 3_000_000
MOST_COLUMNS = 16_384  # Excel's own limit
MOST_CELLS = 30_000_000
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad\x00\x1a"))
_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a compressed archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}


@dataclass(frozen=True)
class Sheet:
    """Rows of trimmed text, of any lengths. Row 1 of the file is `rows[0]`; blank rows are kept."""

    name: str  # empty for a text file
    _read: Callable[[], list[Row]]
    encoding: str | None = None
    separator: str | None = None

    @cached_property
    def rows(self) -> list[Row]:
        return self._read()


def check_size(size: int) -> None:
    if size > UPLOAD_BYTES:
        raise TooLargeError(
            "file",
            f"The file is larger than the limit of {UPLOAD_BYTES // 10**6} MB. "
            "Keep only the regions and columns you need.",
        )


def read_sheets(
    source: bytes | str, encoding: str | None = None, separator: str | None = None, *, per_cents: bool = False
) -> list[Sheet]:
    """The visible sheets of a workbook, or the single sheet of a text file or of pasted cells."""
    check_size(len(source))
    if isinstance(source, str):
        return [_text_sheet(source, None, separator)]
    if source.startswith(workbook.SIGNATURES):
        book = workbook.read_workbook(source, per_cents=per_cents)
        shown = [sheet for sheet in book if sheet.visible] or book
        return [Sheet(sheet.name, partial(lambda own: _tidy(own.rows()), sheet)) for sheet in shown]
    for signature, name in _OTHER_FORMATS.items():
        if source.startswith(signature):
            raise InputError("file", f"The file is {name}. Save the table as .xlsx or CSV.")
    return [_text_sheet(*text.decode(source, encoding), separator)]


def _text_sheet(content: str, encoding: str | None, separator: str | None) -> Sheet:
    content = content.lstrip("\ufeff")
    if not content or content.isspace():
        raise InputError("file", "There is nothing to read: the file or the pasted text is empty.")
    if re.match(r'(?i)\s*(<!doctype|<html|<\?xml|<table|\[?\s?\{\s*")', content[:200]):
        raise InputError("file", "The file is a web page, XML or JSON. Save the table as .xlsx or CSV.")
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t]*(?=[\r\n])', content):  # Excel's own hint
        names = {mark: name for name, mark in text.SEPARATORS.items()}
        separator, content = separator or names.get(declared[1]), content[declared.end() :]
    separator = separator or text.find_separator(content)
    try:
        rows = _tidy(text.rows_of(content, separator))
    except csv.Error:
        rows = _tidy(text.forgiving_rows_of(content, separator))
    return Sheet("", lambda: rows, encoding, separator)


class _Cells(dict[str, str]):
    """Cleans each distinct cell once, and lets its repeats share one string."""

    def __missing__(self, raw: str) -> str:
        cell = raw
        if not raw.isalnum():
            cell = " ".join(raw.translate(_INVISIBLE).split())
            if cell.startswith('="') and cell.endswith('"'):  # how exports keep Excel from converting a cell
                cell = cell[2:-1]
            elif cell.startswith("'") and (cell.endswith("'") or cell[1:2].isdigit()):
                cell = cell.strip("'")
        self[raw] = cell = raw if cell == raw else cell
        return cell


def _tidy(raw_rows: Iterable[list[str]]) -> list[Row]:
    clean, rows, cells = _Cells().__getitem__, list[Row](), 0
    for row in raw_rows:
        cells += len(row)
        if cells > MOST_CELLS or len(row) > MOST_COLUMNS or len(rows) == MOST_ROWS:
            raise TooLargeError(
                "file",
                f"The table is past the limit of {MOST_ROWS:,} rows, {MOST_COLUMNS:,} columns or "
                f"{MOST_CELLS:,} cells. Keep only the regions and columns you need.",
            )
        rows.append(tuple(map(clean, row)))
    return rows


def cell(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def quoted(names: Iterable[str], most: int = 8) -> str:
    """Users' names for a message: the first few, each cut to a readable length."""
    listed = list(names)
    shown = ", ".join(f"“{name if len(name) <= 60 else name[:59] + '…'}”" for name in listed[:most])
    return shown + (f" and {len(listed) - most:,} more" if len(listed) > most else "")
