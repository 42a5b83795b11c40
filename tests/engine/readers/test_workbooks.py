"""Each format gives the same cells, and no small file can ask for much memory."""

import io
import struct
import sys
import zipfile
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from components.exports import opening
from engine.base.errors import TooLargeError
from engine.readers.cells import workbook
from engine.readers.cells.grid import read_sheets
from tests.engine.readers.test_series import workbook as xlsx

SAMPLES = Path(__file__).parents[2] / "samples"
needs_memory_limits = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a limit on memory")


def rewritten(content, part, old, new):
    source = zipfile.ZipFile(io.BytesIO(content))
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in source.namelist():
            assert name != part or old in source.read(name)
            archive.writestr(name, source.read(name).replace(old, new, 1) if name == part else source.read(name))
    return packed.getvalue()


def test_xls_and_ods_give_the_same_cells_in_their_own_places():
    ods, xls = (read_sheets((SAMPLES / name).read_bytes())[0].rows for name in ("counts.ods", "counts.xls"))
    assert ods[:2] == [("Date", "New cases"), ("2026-06-01", "1")]
    assert xls == [(), *(("", *row) for row in ods)]  # its table starts at B2


def test_per_cents_are_kept_when_asked_for_and_hidden_or_empty_sheets_do_no_harm():
    book = openpyxl.load_workbook(io.BytesIO(xlsx(Empty=[], Old=[[1]], Data=[[0.6, 1.234, date(2021, 3, 1), True]])))
    book["Old"].sheet_state, book["Data"]["A1"].number_format = "hidden", "0.0%"
    book.save(saved := io.BytesIO())
    for per_cents, first in ((True, "60%"), (False, "0.6")):
        sheets = {sheet.name: sheet.rows for sheet in read_sheets(saved.getvalue(), per_cents=per_cents)}
        assert sheets == {"Empty": [], "Data": [(first, "1.2340", "2021-03-01", "True")]}


@pytest.mark.parametrize("read", [read_sheets, opening.read])
def test_bloated_styles_are_refused_unparsed(read, monkeypatch):
    bloated = rewritten(xlsx(Data=[[1]]), "xl/styles.xml", b"</cellXfs>", b"<xf/>" * 2_200_000 + b"</cellXfs>")
    monkeypatch.delattr(workbook, "subprocess")
    with pytest.raises(TooLargeError, match=r"styles.* 11 MB and the limit is 10 MB"):
        read(bloated)


def test_styles_that_would_take_minutes_to_search_for_per_cents_are_refused():
    styles = b'<xf numFmtId="9"/>' + b"<xf/>" * 300_000 + b"</cellXfs>"
    with pytest.raises(TooLargeError, match="unused styles"):
        read_sheets(rewritten(xlsx(Data=[[1]]), "xl/styles.xml", b"</cellXfs>", styles), per_cents=True)


def test_a_workbook_that_unpacks_hugely_is_refused_unopened():
    with (
        zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as entry,
    ):
        for _ in range(workbook.UNPACKED_BYTES // 10**6 + 1):
            entry.write(bytes(10**6))
    with pytest.raises(TooLargeError, match="unpacks to 201 MB"):
        read_sheets(packed.getvalue())


def far_corner_xlsx():
    return rewritten(xlsx(Data=[[1], [2]]), "xl/worksheets/sheet1.xml", b'r="A2"', b'r="XFD1048576"')


def repeated_ods():
    cell = b'<table:table-cell table:number-columns-repeated="900" office:value-type="float" office:value="1"/>'
    rows = b'<table:table-row table:number-rows-repeated="100000">' + cell + b"</table:table-row></table:table>"
    return rewritten((SAMPLES / "counts.ods").read_bytes(), "content.xml", b"</table:table>", rows)


def far_corner_xls():
    content, number = (SAMPLES / "counts.xls").read_bytes(), b"\xbd\x00\x12\x00"  # the record of two numbers
    at = content.rindex(number) + len(number)
    return content[:at] + struct.pack("<HH12sH", 65_000, 1_000, content[at + 4 : at + 16], 1_001) + content[at + 18 :]


@needs_memory_limits
@pytest.mark.parametrize("make", [far_corner_xlsx, repeated_ods, far_corner_xls])
def test_a_small_file_that_asks_for_gigabytes_is_refused(make):
    with pytest.raises(TooLargeError, match="1,000 MB of memory"):
        read_sheets(make())
