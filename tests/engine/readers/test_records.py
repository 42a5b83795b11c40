import io

import openpyxl
import pytest

from engine.base.errors import InputError, TooLargeError
from engine.inputs import Inputs, Number, Share, Text
from engine.readers.tables.records import read_records


class Place(Inputs):
    name = Text("Region", "")
    population = Number("People", None, (0, 2e9))
    r0 = Number("R0", 2, (0, 20))
    occupancy = Share("Beds in use", 0)


def read(source, **options):
    return read_records(source, Place.fields, **options)


def test_header_is_found_under_a_title_in_any_order_and_case():
    found = read(b"Our regions\n\n PEOPLE ;Colour;state\n1.234;red;Goa\nTotal\n;;\nSource: census\n")
    assert found.rows == [{"name": "Goa", "population": 1234}]
    assert all(word in " ".join(found.notes) for word in ("Our regions", "Colour", "Total", "Source"))


def test_cells_without_a_header_are_taken_in_order():
    found = read("Delhi\t1,98,14,000\t2.500\t60%\nNew Town\t12,000\tabout 3\t\n")
    assert found.rows == [
        {"name": "Delhi", "population": 19_814_000, "r0": 2.5, "occupancy": 0.6},
        {"name": "New Town", "population": 12_000, "r0": "about 3", "occupancy": None},
    ]


@pytest.mark.parametrize(
    ("pasted", "names"),
    [("Goa", ["Goa"]), ("Tamil Nadu\nWest Bengal", ["Tamil Nadu", "West Bengal"]), ("Region\nGoa", ["Goa"])],
)
def test_a_list_of_names_alone(pasted, names):
    assert read(pasted).rows == [{"name": name} for name in names]


def test_one_column_settles_the_decimal_mark_of_another():
    assert read("Goa\t900\t2,500\t0,5").rows[0]["r0"] == 2.5


@pytest.mark.parametrize(
    ("heading", "cells", "shares"),
    [
        ("Beds in use", "60 0.5", [0.6, 0.005]),
        ("Beds in use", "0.6 1", [0.6, 1]),
        ("Beds in use (%)", "1", [0.01]),
    ],
)
def test_shares_are_settled_for_the_whole_column(heading, cells, shares):
    text = f"Region,{heading}\n" + "\n".join(f"A,{cell}" for cell in cells.split())
    assert [row["occupancy"] for row in read(text).rows] == shares


def test_a_workbook_keeps_its_own_numbers_and_the_matching_sheet_is_used():
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Regions")
    sheet.append(["Region", "People", "R0", "Beds in use"])
    sheet.append(["दिल्ली", 1200, 1.234, 0.01])
    sheet["D2"].number_format = "0%"
    book.save(saved := io.BytesIO())
    assert read(saved.getvalue()).rows == [{"name": "दिल्ली", "population": 1200, "r0": 1.234, "occupancy": 0.01}]


def test_unknown_headings_are_not_taken_in_order():
    with pytest.raises(InputError, match="Hospitals"):
        read("Place,Hospitals\nGoa,12\n")


def test_an_unquoted_thousands_comma_is_not_read_as_one():
    found = read("Region,People\nGoa,1,234\nDiu,900\n")
    assert found.rows == [{"name": "Diu", "population": 900}]
    assert "Goa" in found.notes[0]


def test_too_many_rows_are_refused():
    with pytest.raises(TooLargeError, match="limit is 2"):
        read("A,1\nB,2\nC,3", most_rows=2)
