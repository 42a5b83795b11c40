"""The program that parses one workbook: its bytes in, a line of JSON for each sheet out.

A few kilobytes of workbook can ask a parser for gigabytes, and calamine ends its process when memory runs out. So
this runs apart from the caller, under limits. It imports nothing of the project, in order to start quickly.
"""

import io
import json
import re
import sys
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from typing import Any

MEMORY_BYTES = 1_000_000_000
SECONDS = 90
DAMAGED, LOCKED, TOO_LARGE = 10, 11, 12  # exit statuses
_MOST_CHARACTERS = 100_000_000  # in all sheets, counting each cell's own three
_MOST_STYLE_TAGS = 200_000  # openpyxl makes a slow, large object of each
_PER_CENT_STYLE = re.compile(rb'<(?:\w+:)?xf [^>]*numFmtId="(?:9|10)"|formatCode="[^"]*%')

Sheets = Iterator[tuple[str, bool, Iterable[list[str]]]]  # the name, whether it is visible, and the rows


def _calamine(raw: bytes) -> Sheets:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            margin = [""] * (sheet.start[1] if sheet.start else 0)
            rows = (margin + list(map(_text, row)) for row in (sheet.iter_rows() if sheet.start else ()))
            yield about.name, about.visible == SheetVisibleEnum.Visible, rows


def _openpyxl(raw: bytes) -> Sheets:
    """Seven times slower, but it knows which cells are shown as per cents."""
    sys.modules["numpy"] = None  # type: ignore[assignment]  # optional there, and it reserves memory for each core
    import openpyxl

    for sheet in openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True, keep_links=False).worksheets:
        sheet.reset_dimensions()  # many programs declare the wrong size
        rows = ([_text(cell.value, "%" in (cell.number_format or "")) for cell in row] for row in sheet.iter_rows())
        yield sheet.title, sheet.sheet_state == "visible", rows


def _has_per_cents(raw: bytes) -> bool:
    with suppress(KeyError, zipfile.BadZipFile):
        styles = zipfile.ZipFile(io.BytesIO(raw)).read("xl/styles.xml")
        found = bool(_PER_CENT_STYLE.search(styles))
        if found and styles.count(b"<") > _MOST_STYLE_TAGS:
            raise MemoryError
        return found
    return False


def _text(value: Any, per_cent: bool = False) -> str:
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    text = f"{value * 100 if per_cent else value:.15g}"
    # A fourth decimal keeps a true 1.234 from being read as a thousand and more.
    return text + ("0" if text[-4:-3] == "." and "e" not in text else "") + ("%" if per_cent else "")


def _limit_this_process() -> None:
    if sys.platform != "win32":
        import resource

        for kind, most in (
            (resource.RLIMIT_AS, MEMORY_BYTES),
            (resource.RLIMIT_CPU, SECONDS),
            (resource.RLIMIT_CORE, 0),
        ):
            with suppress(ValueError, OSError):  # a stricter limit is in force already
                resource.setrlimit(kind, (most, most))


def _main(per_cents: bool) -> int:
    _limit_this_process()
    raw, left = sys.stdin.buffer.read(), _MOST_CHARACTERS
    try:
        for name, visible, rows in _openpyxl(raw) if per_cents and _has_per_cents(raw) else _calamine(raw):
            written = []
            for row in rows:
                while row and not row[-1]:
                    row.pop()
                written.append(json.dumps(row, ensure_ascii=False, separators=(",", ":")))
                if (left := left - len(written[-1])) < 0:
                    return TOO_LARGE
            lines = f"{json.dumps([name, visible])}\n[{','.join(written)}]\n"
            sys.stdout.buffer.write(lines.encode(errors="replace"))
    except MemoryError:
        return TOO_LARGE
    except BaseException as error:  # a damaged workbook fails in any way, a panic in Rust among them
        if "limit exceeded" in str(error):  # calamine's own, which has no class
            return TOO_LARGE
        return LOCKED if type(error).__name__ == "PasswordError" else DAMAGED
    return 0


if __name__ == "__main__":
    sys.exit(_main("per-cents" in sys.argv))
