from datetime import date, timedelta

import pytest

from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.data_file import DataFile
from tests.engine.readers.test_series import workbook
from tests.made_up_files import read_series

DAYS = [date(2020, 12, 1) + timedelta(day) for day in range(90)]


def month(number, heading="New cases", times=1):
    rows = [[day, times * (1 + day.day % 7)] for day in DAYS if day.month == number]
    return [["District bulletin"], [], ["Date", heading], *rows, ["Total", sum(count for _, count in rows)]]


WHOLE = sum(1 + day.day % 7 for day in DAYS)


@pytest.mark.parametrize(
    "names", [("Dec", "Jan", "Feb"), ("December 2020", "January 2021", "Feb-21"), ("2020-12", "2021-01", "2021-02")]
)
def test_a_sheet_for_each_month_is_one_series(names):
    series = read_series(workbook(Notes=[["Made up"]], **dict(zip(names, map(month, (12, 1, 2)), strict=True))))
    assert (series.dates.tolist(), series.total) == (DAYS, WHOLE)
    assert any("joined" in warning for warning in series.warnings)


def test_one_month_can_still_be_chosen_but_is_no_region():
    file = DataFile(workbook(Dec=month(12), Jan=month(1)))
    assert len(file.series(Choices(sheet="Jan")).dates) == 31
    assert file.offered_regions(Choices()) == ()


def test_cases_and_deaths_are_joined_apart():
    sheets = {f"{name} {label}": month(number, f"New {name}", times) for name, times in (("cases", 10), ("deaths", 1))
              for label, number in (("Dec", 12), ("Jan", 1), ("Feb", 2))}  # fmt: skip
    totals = [read_series(workbook(**sheets), Choices(measure=name)).total for name in ("cases", "deaths")]
    assert totals == [10 * WHOLE, WHOLE]


@pytest.mark.parametrize(
    "sheets", [{"North 2020": month(12), "South 2021": month(1)}, {"Dec": month(12), "Jan": month(1, "Tests")}]
)
def test_sheets_of_other_places_or_headings_are_not_joined(sheets):
    assert len(read_series(workbook(**sheets)).dates) == 31


def test_two_versions_of_the_same_days_are_asked_about():
    with pytest.raises(QuestionError):
        read_series(workbook(**{"As of Jan": month(12), "As of Feb": month(12, times=2)}))
