"""A reading must account for the table: its diseases, remarks, totals, periods and absent dates."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.base.errors import InputError
from engine.calibration.reading import read_weekly
from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.data_file import DataFile
from engine.readers.series.weeks import weekly_totals
from tests.engine.readers.test_series import DAYS, NEW, PLAIN, across, assert_is_the_outbreak, table
from tests.engine.readers.test_workbooks import xlsx
from tests.made_up_files import read_series

SAMPLES = Path(__file__).parents[2] / "samples"
MONDAY = date(2024, 1, 1)
WEEKLY = NEW[:12]
ROLLING = [700 + 30 * day + day % 3 for day in range(20)]


def on_days(pairs, header="date,new cases"):
    return across([header], *((MONDAY + timedelta(day), value) for day, value in pairs))


@pytest.mark.parametrize(
    "text",
    [
        (SAMPLES / "bulletin_many_diseases.csv").read_text(),
        table("date,Indicator,value", "{d},Dengue,{n}", "{d},Zika virus infection,0"),
        table("date,Dengue,Measles,Zika virus infection", "{d},{n},1,0"),
        across(["date,disease,cases"], *((day, "AB"[day.day % 2], n) for day, n in zip(DAYS, NEW, strict=True))),
        table("date,Mumps cases,Measles cases", "{d},{n},1"),
        table("date,x,n", "{d},Cholera,{n}", "{d},HIV infection,0"),
        xlsx(Measles=[["date", "new cases"], [MONDAY, 1]], Cholera=[["date", "new cases"], [MONDAY, 2]]),
    ],
    ids=["bulletin", "status", "columns", "on different days", "all cases", "no heading", "sheets"],
)
def test_one_disease_of_several_is_never_guessed(text):
    with pytest.raises(QuestionError):
        read_series(text)


def test_diseases_are_not_offered_as_regions():
    assert not DataFile(table("date,Dengue,Measles,Mumps", "{d},{n},1,0")).offered_regions(Choices())


def test_deaths_are_those_of_the_chosen_disease():
    text = table("date,disease,new cases,new deaths", "{d},Dengue,{m},5", "{d},Zika infection,{n},1")
    assert read_weekly(DataFile(text), Choices(column="Zika infection"), None).totals["deaths"].tolist() == [7, 7]
    text = table("date,New Zika cases,New Zika deaths,New Dengue cases,New Dengue deaths", "{d},{n},1,{m},5")
    assert read_weekly(DataFile(text), Choices(column="New Zika cases"), None).totals["deaths"].tolist() == [7, 7]


@pytest.mark.parametrize("heading", ["Remarks", "Status", "Source", "Anything"])
@pytest.mark.parametrize("count", ["Cases", "Value"])
@pytest.mark.parametrize("remarks", [("late cases added", "", ""), ("Confirmed", "Provisional", "2 deaths in review")])
def test_a_remark_drops_no_row(heading, count, remarks):
    rows = (
        (day, place, new, remarks[at % 3])
        for at, (day, new) in enumerate(zip(DAYS, NEW, strict=True))
        for place in "AB"
    )
    assert_is_the_outbreak(read_series(across(["Date", "State", count, heading], *rows), Choices(region="A")))


@pytest.mark.parametrize("header", ["date,value,rate per 100k", "date,Dengue,Dengue incidence", "date,Dengue,rainfall"])
def test_a_rate_or_a_measurement_raises_no_question(header):
    assert_is_the_outbreak(read_series(table(header, "{d},{n},{r:.2f}")))


def test_a_total_on_a_few_dates_does_not_replace_the_rest():
    text = table("date,age,cases", "{d},0-59,{n}", "{d},60+,{m}") + f"{DAYS[-1]},Total,{3 * NEW[-1]}"
    with pytest.raises(QuestionError) as asked:
        read_series(text)
    assert_is_the_outbreak(read_series(text, asked.value.answer(Choices(), "(add up)")), times=3)


@pytest.mark.parametrize(
    ("title", "name"), [("Cases in the past seven days\n", ""), ("Rolling 7-day totals\n", ""), ("", "cases_7day.csv")]
)
def test_seven_day_totals_named_outside_the_heading(title, name):
    series = DataFile(title + across(["Date", "Cases"], *zip(DAYS, ROLLING, strict=True)), name).series(
        Choices(kind="per-period")
    )
    assert (series.step, series.values.tolist()) == ("weekly", ROLLING[5::7])


def test_other_signs_of_totals_over_several_days():
    def rolling(heading, note="", **choices):
        text = across(["Date", heading], *zip(DAYS, ROLLING, strict=True), [note])
        return read_series(text, Choices(kind="per-period", **choices))

    assert rolling("cases_7d").values.tolist() == ROLLING[5::7]
    assert rolling("Cases", "The last seven days are incomplete").values.tolist() == ROLLING
    for heading, note in (("newCasesRollingSum", ""), ("Cases", "Figures are for the previous seven days")):
        with pytest.raises(QuestionError, match="cover"):
            rolling(heading, note)
        assert rolling(heading, note, covers="week").values.tolist() == ROLLING[5::7]
    with pytest.raises(InputError, match="totals of 14 days"):
        rolling("cases_last_14_days")


def test_years_and_weeks_run_together_along_the_header():
    series = read_series(across(["District", *range(202405, 202417)], ["North", *WEEKLY]))
    assert (str(series.dates[0]), series.values.tolist()) == ("2024-01-29", WEEKLY)


def test_a_title_that_the_numbers_contradict_is_asked_about():
    assert_is_the_outbreak(read_series("Weekly report\n" + PLAIN))
    with pytest.raises(QuestionError) as asked:
        read_series("7-day report\n" + PLAIN)
    assert_is_the_outbreak(read_series("7-day report\n" + PLAIN, asked.value.answer(Choices(), "day")))


WEEKS = [(MONDAY + timedelta(7 * week), MONDAY + timedelta(7 * week + 6), new) for week, new in enumerate(WEEKLY)]
NUMBERED = list(enumerate(WEEKLY, 1))
AS_WEEKS = {
    "month among weeks": across(["from,to,cases"], *WEEKS, ("2024-01-01", "2024-01-31", 51)),
    "unnamed ends": across(["A,B,cases"], *WEEKS),
    "end first": across(["D2,D1,cases"], *((end, start, new) for start, end, new in WEEKS)),
    "marked total": across(["week start,period,cases"], *((s, "Week", n) for s, _, n in WEEKS), (MONDAY, "Annual", 9)),
    "unmarked total": across(["week start,cases"], *((s, n) for s, _, n in WEEKS), ("2024-12-31", sum(WEEKLY))),
    "intervals": across(["period,cases"], *((f"{s}/{e}", n) for s, e, n in WEEKS), ("2023-01-01/2023-12-31", 999)),
    "intervals across": across(["district", *(f"{s}/{e}" for s, e, _ in WEEKS)], ["North", *WEEKLY]),
    "date beside week": across(["year,week,date,cases"], *((2024, at + 1, s, n) for at, (s, _, n) in enumerate(WEEKS))),
    "weeks like months": across(["time_period,cases"], *((f"2024-W{week}", n) for week, n in NUMBERED)),
    "bare weeks across": across(["Cases by week in 2024"], ["District", *range(1, 13), "Total"], ["North", *WEEKLY, 1]),
    "french across": across(["Cas 2024"], ["District", *(f"S{week:02}" for week, _ in NUMBERED)], ["Nord", *WEEKLY]),
    "year in the title": across(["Dengue 2024 (updated 3 Feb 2025)"], ["Week", "Cases"], *NUMBERED),
    "named years": across(["Week,Cases 2024,Cases 2025,Median"], *((f"Week {w}", n, "", 4) for w, n in NUMBERED)),
    "row for each year": across(["Year", *(f"W{week}" for week, _ in NUMBERED)], [2024, *WEEKLY], [2025]),
    "tight ranges": across(["Week,cases"], *((f"{s:%d/%m/%Y}-{e:%d/%m/%Y}", n) for s, e, n in WEEKS)),
    "compact ranges": across(["Week,cases"], *((f"{s:%Y%m%d}_{e:%Y%m%d}", n) for s, e, n in WEEKS)),
    "a week's last day": across(["Week,cases"], *((f"2024-W{week:02}-7", n) for week, n in NUMBERED)),
    "coded periods": across(["week start,freq,cases"], *((s, "W", n) for s, _, n in WEEKS), (MONDAY, "A", 9)),
    "unmarked months": across(["week start,cases"], *((s, n) for s, _, n in WEEKS), ("2024-01-31", 500)),
    "weeks in headings": across(["unit", *(f"W{week} 2024 Cholera cases" for week, _ in NUMBERED)], ["North", *WEEKLY]),
    "weeks after a word": across([2024], ["unit", *(f"cases_w{week}" for week, _ in NUMBERED)], ["North", *WEEKLY]),
}  # fmt: skip


@pytest.mark.parametrize("name", AS_WEEKS)
def test_the_same_twelve_weeks(name):
    weeks = weekly_totals(read_series(AS_WEEKS[name]))
    assert (weeks.ends.tolist(), weeks.totals.tolist()) == ([end for _, end, _ in WEEKS], WEEKLY)


def test_seasons_side_by_side_cross_the_new_year():
    series = read_series("Week,2022/23,2023/24\n51,5,7\n52,9,2\n1,3,8\n2,6,1", Choices(kind="per-period"))
    assert series.dates[[0, 2, 4, -1]].astype(str).tolist() == ["2022-12-19", "2023-01-02", "2023-12-18", "2024-01-08"]


def test_a_title_year_is_not_stretched_over_a_new_year():
    with pytest.raises(QuestionError, match="no year"):
        read_series("Report 2024\nWeek,New cases\n51,5\n52,9\n1,3\n2,6")


def test_weeks_among_mostly_months_are_asked_about():
    months = [(f"2023-{month:02}-01", f"2023-{month:02}-30", 50) for month in range(3, 13)]
    with pytest.raises(QuestionError, match="several lengths"):
        read_series(across(["start,end,cases"], *months, *WEEKS[:4]))


MONTHS = [date(2024, month, 1) for month in range(1, 13)]


@pytest.mark.parametrize(
    "text",
    [
        *(across([head, "cases"], *((f"{m:{spelt}}", n) for m, n in zip(MONTHS, WEEKLY, strict=True)))
          for head, spelt in [("month", "%b %Y"), ("period", "%Y%m"), ("Month", "%b-%y"), ("date", "%m/%Y"),
                              ("date", "%Y-%m-%d"), ("Year,Month", "%Y,%B"), ("Month", "%B")]),
        across(["District", *(f"{m:%Y-%m}" for m in MONTHS)], ["North", *WEEKLY]),
        across(["Year", *(f"{m:%b}" for m in MONTHS)], [2024, *WEEKLY]),
        across(["Year", "Cases"], *zip(range(2010, 2022), WEEKLY, strict=True)),
        across(["Period", "Cases"], *((f"{2020 + at // 4}Q{at % 4 + 1}", n) for at, n in enumerate(WEEKLY))),
    ],
    ids=range(11),
)  # fmt: skip
def test_months_and_years_are_too_coarse_in_those_words(text):
    with pytest.raises(InputError, match="counts are too coarse"):
        read_weekly(DataFile(text), Choices(), None)


def test_a_dash_is_zero_only_among_small_counts_without_a_zero():
    assert len(read_series(on_days(enumerate(["-", 1, "-", 2, 1, 4, 30, 50, "-", 40]))).dates) == 9
    assert len(read_series(on_days(enumerate([0, 1, "-", 2, 1]))).dates) == 4
    assert len(read_series(on_days(enumerate([1, 2, "-", 4, 9]), "date,cumulative cases")).dates) == 4


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.sets(st.integers(0, 5)), st.integers(0, 5), st.lists(st.integers(50, 90), min_size=63, max_size=63))
def test_any_reporting_days_give_the_true_weeks(weekdays, daily_weeks, new):
    """Reports come daily at first, then on Sundays and some other days, each with the cases since the last."""
    days = [day for day in range(63) if day < 7 * daily_weeks or day % 7 in {6, *weekdays}]
    reports = np.diff(np.cumsum(new)[days], prepend=0)
    weeks = weekly_totals(read_series(on_days(zip(days, reports, strict=True))))
    assert weeks.totals.tolist() == np.reshape(new, (9, 7)).sum(axis=1).tolist()


def test_single_days_a_week_apart_are_not_taken_for_weeks():
    weeks = weekly_totals(read_series(on_days((day, 50 + day % 3) for day in [*range(14), 20, 27, 34])))
    assert np.isnan(weeks.totals).tolist() == [False, False, True, True, True]


def test_absent_days_as_zero_or_missing():
    days = [0, 1, 3, 4, 6, 7, 9, 12, 13, 15, 16, 17, 20]
    small, large = (on_days((day, size + day % 2) for day in days) for size in (1, 100))
    assert weekly_totals(read_series(small)).totals.tolist() == [7, 7, 6]
    assert np.isnan(weekly_totals(read_series(small, Choices(absent="missing"))).totals).all()
    with pytest.raises(QuestionError, match="zero, or missing"):
        read_weekly(DataFile(large), Choices(), None)
    assert read_weekly(DataFile(large), Choices(absent="zero"), None).totals["cases"].tolist() == [502, 403, 402]


def test_a_blank_is_not_an_absent_row():
    series = read_series(on_days([(0, 5), (2, 5), (6, 5), (8, ""), (13, 5)]), Choices(absent="zero"))
    np.testing.assert_array_equal(weekly_totals(series).totals, [15, np.nan])
