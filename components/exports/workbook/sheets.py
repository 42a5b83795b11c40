"""Typed cells in a workbook: dates as dates, numbers as numbers, and text as nothing but text."""

import io
import math
import tempfile
import textwrap
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import date
from itertools import chain, repeat
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from components.exports.text import heading, is_formula
from engine.results.result import Quantity

CELL_CHARACTERS = 32_767  # Excel's limit
_FIRST_DATE = date(1900, 3, 1)  # before it, spreadsheets disagree about the calendar
_NUMBER_FORMATS = {"people": "#,##0", "count": "#,##0", "share": "0.00%", "percent": "0.00", "setting": "0.0#####%"}
_LINE_POINTS, _WIDTH = 16, 18  # a line's height, and a usual column's characters
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13},
    "header": {"bold": True, "bg_color": "#E8F1FB", "bottom": 1, "text_wrap": True, "valign": "top"},
    "text": {"text_wrap": True, "valign": "top"},
    "lead": {"bold": True, "font_size": 12, "text_wrap": True, "valign": "top"},
    "idle": {"font_color": "#6B7685"},
    "total": {"bold": True, "top": 1},
}


class Book:
    def __init__(self, *, in_memory: bool = False) -> None:
        self._content = io.BytesIO()
        if in_memory:
            settings: dict[str, Any] = {"in_memory": True}
        else:
            # A hundred regions' series would take hundreds of megabytes as cells in memory.
            self._scratch = tempfile.TemporaryDirectory(prefix="epiroute-")  # it goes when the book does
            settings = {"constant_memory": True, "tmpdir": self._scratch.name}
        self.book = xlsxwriter.Workbook(self._content, settings)
        self._formats: dict[tuple[str, str, bool], Any] = {}

    def format(self, style: str, numbers: str = "", quoted: bool = False) -> Any:
        key = style, numbers, quoted
        if key not in self._formats:
            # The quote prefix keeps "=1+1" text even after someone edits the cell.
            settings = {"num_format": numbers or "General", "quote_prefix": quoted}
            self._formats[key] = self.book.add_format(_STYLES.get(style, {}) | settings)
        return self._formats[key]

    def close(self) -> bytes:
        self.book.close()
        return self._content.getvalue()


def written(fill: Callable[[Book], None]) -> bytes:
    """The workbook that `fill` makes: by way of temporary files, or in memory if their disk is full or read-only."""

    def attempt(book: Book) -> bytes:
        fill(book)
        return book.close()

    with suppress(OSError, FileCreateError):
        return attempt(Book())
    return attempt(Book(in_memory=True))


class Sheet:
    """A worksheet that is filled from the top."""

    def __init__(self, book: Book, name: str, widths: Sequence[int] = ()) -> None:
        self._book, self.sheet, self.row = book, book.book.add_worksheet(name), 0
        self._widths, self._sized = widths, len(widths)
        self.sheet.set_landscape()
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)

    def add(self, cells: Iterable[Any] = (), kinds: Sequence[str] = (), style: str = "") -> None:
        for column, value in enumerate(cells):
            self._put(column, value, kinds[column] if kinds else "", style)
        self.row += 1

    def add_text(self, text: str, style: str = "text") -> None:
        """Wrapped across the columns that were given a width. A merged row does not find its own height."""
        lines = len(textwrap.wrap(text, int(sum(self._widths) * (0.85 if style == "lead" else 1))))
        self.sheet.set_row(self.row, _LINE_POINTS * lines + 2)
        self.sheet.merge_range(self.row, 0, self.row, len(self._widths) - 1, "", self._book.format(style))
        self.add([text], style=style)

    def add_header(self, headings: Iterable[str], *, frozen: bool = False) -> None:
        cells = list(headings)
        widths = chain(self._widths, repeat(_WIDTH))
        lines = (len(textwrap.wrap(cell or " ", width - 2)) for cell, width in zip(cells, widths, strict=False))
        self.sheet.set_row(self.row, _LINE_POINTS * max(1, *lines))
        self.add(cells, style="header")
        if len(cells) > self._sized:
            self.sheet.set_column(self._sized, len(cells) - 1, _WIDTH)
            self._sized = len(cells)
        if frozen:
            self.sheet.freeze_panes(self.row, 1)

    def add_table(
        self, columns: list[Quantity], rows: Iterable[list[Any]], totals: list[Any] | None = None, *, frozen: bool
    ) -> None:
        kinds = [column.kind for column in columns]
        self.add_header(map(heading, columns), frozen=frozen)
        for row in rows:
            self.add(row[: len(columns)], kinds)
        if totals:
            self.add(totals, kinds, "total")

    def _put(self, column: int, value: Any, kind: str, style: str) -> None:
        sheet, row, styled = self.sheet, self.row, self._book.format
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value, styled(style))
        elif isinstance(value, date) and value >= _FIRST_DATE:
            sheet.write_datetime(row, column, value, styled(style, "d mmm yyyy"))
        elif isinstance(value, str | date):
            text = str(value)
            if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own markup
                sheet.write_rich_string(row, column, text[0], text[1], text[2:], styled(style))
            elif text:
                sheet.write_string(row, column, text, styled(style, quoted=is_formula(text)))
        elif value is not None and math.isfinite(value):
            is_long = kind == "number" and abs(value) >= 0.1 and value != round(value, 3)
            sheet.write_number(
                row, column, value, styled(style, "#,##0.000" if is_long else _NUMBER_FORMATS.get(kind, ""))
            )
