"""A workbook has few sheets, none of them empty, and charts that are drawn from its own cells."""

import io
import re
import zipfile
from datetime import datetime

import openpyxl
import pytest

from engine.models import NAMES


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def cells(book, reference):
    sheet, _, span = reference.partition("!")
    found = book[sheet][span.replace("$", "")]
    return [row[0].value for row in found] if ":" in span else found.value


def curves(book, chart):
    return {cells(book, series.tx.strRef.f): cells(book, series.yVal.numRef.f) for series in chart.series}


def assert_tidy(book, most):
    assert len(book.sheetnames) <= most
    for sheet in (sheet for sheet in book if sheet.sheet_state == "visible"):
        assert sum(any(cell is not None for cell in row) for row in sheet.values) > 2, sheet.title
    assert book["Charts"]._charts


@pytest.mark.parametrize("name", NAMES)
def test_every_model_has_few_sheets_and_real_charts(export, name):
    assert_tidy(opened(export("xlsx", {"model": name})), 8)


def test_four_options_with_ages_take_no_more_sheets_than_one(export, aged_plan):
    options = [aged_plan | {"inputs": aged_plan["inputs"] | {"mask_compliance": at / 4}} for at in range(4)]
    for file in (aged_plan, {"scenarios": options}):
        assert_tidy(opened(export("xlsx", file)), 8)


def test_the_charts_show_the_run_its_beds_and_its_measures(client, export, aged_plan):
    book = opened(export("xlsx", aged_plan))
    hospital, timeline, *_ = book["Charts"]._charts
    drawn, series = curves(book, hospital), client.post("/api/v1/run", json=aged_plan).json["series"]
    assert drawn["This scenario"] == pytest.approx(series["in_hospital"])
    assert set(drawn["1,000 free beds"]) == {1000}
    starts, days = (cells(book, series.val.numRef.f) for series in timeline.series)
    assert (starts, days) == ([datetime(2027, 2, 1), datetime(2027, 3, 1)], [28, 21])


def test_a_name_that_looks_like_a_reference_stays_text_in_a_chart(export):
    names = ["=Summary!$A$1", "[1]Other!B2"]
    content = export("xlsx", {"scenarios": [{"model": "airborne", "name": name} for name in names]})
    book = opened(content)
    assert list(curves(book, book["Charts"]._charts[0]))[:2] == names
    chart = zipfile.ZipFile(io.BytesIO(content)).read("xl/charts/chart1.xml").decode()
    assert {formula.partition("!")[0] for formula in re.findall("<c:f>(.*?)</c:f>", chart)} == {"Charts"}


def test_a_contour_is_a_shaded_grid(export):
    sheet = opened(export("xlsx", {"model": "airborne"}, tab="r-map"))["Tables"]
    (shaded,) = sheet.conditional_formatting
    values = [[cell.value for cell in row] for row in sheet[str(shaded.sqref)]]
    assert len(values) > 10 < len(values[0])
    assert all(isinstance(value, int | float) for row in values for value in row)
