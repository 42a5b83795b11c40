"""Excel workbooks, read from memory one sheet at a time, with every cell as text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

import openpyxl

from engine.base.errors import InputError, TooLargeError
from engine.base.limits import UPLOAD_BYTES

UNPACKED_BYTES = 4 * UPLOAD_BYTES
_SHEET_ROWS = 1_048_576  # Excel's own limit


def open_sheets(raw: bytes) -> list[Any]:
    """The visible worksheets. No cell is read yet."""
    with _as_input_error():
        # zipfile stops at the size that an entry declares, so a false size cannot get past this check.
        unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(raw)).infolist())
        if unpacked > UNPACKED_BYTES:
            raise TooLargeError(
                "file",
                f"The workbook unpacks to {unpacked / 1e6:,.0f} MB and the limit is "
                f"{UNPACKED_BYTES // 10**6} MB. Save only the sheet you need, or save it as CSV.",
            )
        book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True, keep_links=False)
        return [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"] or book.worksheets


def sheet_rows(sheet: Any) -> Iterator[list[str]]:
    with _as_input_error():
        sheet.reset_dimensions()  # many programs declare the wrong size
        for _, row in zip(range(_SHEET_ROWS), sheet.iter_rows(), strict=False):
            yield ["" if cell.value is None else _text(cell) for cell in row]


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    percent = "%" if "%" in cell.number_format else ""
    text = f"{value * 100 if percent else value:.15g}"
    # A fourth decimal keeps a true 1.234 from being read as a thousand and more.
    return text + ("0" if re.search(r"\.\d{3}$", text) else "") + percent


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, not values
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in the zip, XML or openpyxl layer, in any way
        raise InputError(
            "file",
            "The file is damaged, or is an archive and not an Excel workbook. Save it as .xlsx or CSV.",
        ) from error
