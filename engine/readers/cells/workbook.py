"""Workbooks (.xlsx, .xls and .ods), read from memory with every cell as text, within limits."""

import io
import re
import subprocess
import sys
import zipfile
from dataclasses import dataclass

import orjson

from engine.base.errors import InputError, TooLargeError
from engine.base.limits import UPLOAD_BYTES
from engine.readers.cells import workbook_process as process

_ZIP, _OLD_EXCEL = SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
UNPACKED_BYTES = 4 * UPLOAD_BYTES
PART_BYTES = 10_000_000
# These parts hold no cells, and are parsed whole, at thirty times their size.
_BOOKKEEPING = re.compile(r"(?i)(styles|workbook|manifest|content_types\])\.xml$|\.rels$|^docProps/.*\.xml$")
_ADVICE = "Copy the cells you need into a new workbook, or save them as CSV."


@dataclass(frozen=True, eq=False)
class Worksheet:
    name: str
    visible: bool
    _json: bytes

    def rows(self) -> list[list[str]]:
        rows: list[list[str]] = orjson.loads(self._json)
        return rows


def read_workbook(raw: bytes, *, per_cents: bool = False) -> list[Worksheet]:
    """With `per_cents`, a cell that an .xlsx shows as 60% is "60%"; otherwise, and in other formats, it is "0.6"."""
    if not raw.startswith(_OLD_EXCEL):
        _check_parts(raw)
    command = [sys.executable, "-P", process.__file__, *(["per-cents"] if per_cents else [])]
    try:
        done = subprocess.run(command, input=raw, capture_output=True, timeout=process.SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise _too_much() from None
    if done.returncode == process.DAMAGED:
        raise _damaged()
    if done.returncode == process.LOCKED:
        raise InputError("file", "The workbook has a password. Save it without one.")
    if done.returncode:  # a parser that is out of memory or time does not get to say so
        raise _too_much()
    lines = done.stdout.split(b"\n")
    headed = zip(map(orjson.loads, lines[:-1:2]), lines[1::2], strict=True)
    return [Worksheet(name, visible, rows) for (name, visible), rows in headed]


def _check_parts(raw: bytes) -> None:
    try:
        parts = zipfile.ZipFile(io.BytesIO(raw)).infolist()
    except Exception as error:  # zipfile fails in many ways
        raise _damaged() from error
    unpacked = sum(part.file_size for part in parts)
    if unpacked > UNPACKED_BYTES:
        sizes = f"{unpacked / 1e6:,.0f} MB and the limit is {UNPACKED_BYTES // 10**6} MB"
        raise TooLargeError("file", f"The workbook unpacks to {sizes}. {_ADVICE}")
    bookkeeping = max((part.file_size for part in parts if _BOOKKEEPING.search(part.filename)), default=0)
    if bookkeeping > PART_BYTES:
        sizes = f"{bookkeeping / 1e6:,.0f} MB and the limit is {PART_BYTES // 10**6} MB"
        raise TooLargeError("file", f"The workbook’s list of styles, names or sheets takes {sizes}. {_ADVICE}")


def _damaged() -> InputError:
    return InputError("file", "The file is damaged, or is not an Excel workbook or an .ods. Save it as .xlsx or CSV.")


def _too_much() -> TooLargeError:
    return TooLargeError(
        "file",
        f"The workbook is past the limit of {process.MEMORY_BYTES // 10**6:,} MB of memory or {process.SECONDS} "
        f"seconds. A stray cell far from the table can cause this, as can unused styles. {_ADVICE}",
    )
