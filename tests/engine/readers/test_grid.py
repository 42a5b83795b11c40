import io

import openpyxl
import pytest

from engine.base.errors import InputError, TooLargeError
from engine.base.limits import UPLOAD_BYTES
from engine.readers.cells import grid
from engine.readers.cells.grid import read_sheets
from engine.readers.cells.numbers import COMMA, POINT, parse_number


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("a;1,5;2,5\rb;3,5;4,5", [("a", "1,5", "2,5"), ("b", "3,5", "4,5")]),
        ("Goa;1,23,456\nDiu;2,000", [("Goa", "1,23,456"), ("Diu", "2,000")]),
        ("a,1,x; y\nb,2,x; z", [("a", "1", "x; y"), ("b", "2", "x; z")]),
        ("Korea, South\t1,234\r\n", [("Korea, South", "1,234")]),
        ('"New\ncases", "a, b"\n\n\u200b1 ,\u00a02', [("New cases", "a, b"), (), ("1", "2")]),
        ('a,"open\nb,2\nc,3', [("a", "open"), ("b", "2"), ("c", "3")]),
    ],
)
def test_cells(text, rows):
    assert read_sheets(text)[0].rows == rows


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("1,23,456", POINT, 123_456),
        ("1.234,5", COMMA, 1234.5),
        ("१२३", POINT, 123),
        ("−1 234*", POINT, -1234),
        ("12-", POINT, -12),
        ("(12)", POINT, -12),
        ("1.2E+03", POINT, 1200),
        ("12,5 %", COMMA, 0.125),
        ("12,34", POINT, None),
        ("1e999", POINT, None),
        ("inf", POINT, None),
        ("12 (3)", POINT, None),
    ],
)
def test_numbers(text, mark, value):
    assert parse_number(text, mark) == value


@pytest.mark.parametrize(
    ("source", "said"),
    [
        (b" \n", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"\xd0\xcf\x11\xe0\xa1", ".xls"),
        (b"PK\x03\x04cut off", "damaged"),
        (b"<!DOCTYPE html><p>", "web page"),
    ],
)
def test_other_files_are_named(source, said):
    with pytest.raises(InputError, match=said):
        read_sheets(source)


def test_an_encoding_can_be_given():
    assert read_sheets("Łódź,1".encode("cp1250"), encoding="cp1250")[0].rows == [("Łódź", "1")]
    with pytest.raises(InputError, match="nonsense"):
        read_sheets(b"a,1", encoding="nonsense")


def test_a_file_past_the_limit_is_refused():
    with pytest.raises(TooLargeError, match="50 MB"):
        read_sheets(bytes(UPLOAD_BYTES + 1))


def test_far_flung_cells_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr(grid, "MOST_CELLS", 50_000)
    book = openpyxl.Workbook()
    for row in range(1, 6):
        book.active[f"XFD{row}"] = 1
    book.save(saved := io.BytesIO())
    with pytest.raises(TooLargeError, match="cells"):
        _ = read_sheets(saved.getvalue())[0].rows
