from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.base.errors import InputError
from engine.readers.series.choices import Choices
from engine.readers.series.weeks import aligned_weeks, weekly_totals
from tests.made_up_files import read_series

FIRST = date(2021, 1, 1)


def series(values, kind="per-period", step=1, **choices):
    rows = (f"{FIRST + timedelta(step * at)},{value}" for at, value in enumerate(values))
    return read_series("\n".join(["date,count", *rows]), Choices(kind=kind, **choices))


def test_weeks_count_back_from_the_last_date():
    weeks = weekly_totals(series([100, 100] + [1] * 7 + [2] * 7))
    assert weeks.ends.tolist() == [date(2021, 1, 9), date(2021, 1, 16)]
    assert weeks.totals.tolist() == [7, 14]


def test_an_incomplete_or_negative_week_is_missing():
    weeks = weekly_totals(series([1, "", *[1] * 5, -9, *[1] * 6, -1, *[1] * 6]))
    np.testing.assert_array_equal(weeks.totals, [np.nan, np.nan, 5])


def test_a_running_total_needs_only_the_ends_of_a_week_and_its_first_value_is_no_count():
    assert weekly_totals(series([586, *[""] * 6, 600], "cumulative", week_dates="end")).totals.tolist() == [14]
    assert weekly_totals(series(range(586, 593), "cumulative")).totals.tolist() == []


def test_weekly_counts_dated_by_their_first_day():
    weeks = weekly_totals(series([5, 6, 7], step=7, week_dates="start"), until=date(2021, 1, 20))
    assert weeks.ends.tolist() == [date(2021, 1, 7), date(2021, 1, 14)]
    assert weeks.totals.tolist() == [5, 6]


def test_daily_cases_are_put_on_the_weeks_of_weekly_deaths():
    cases, deaths = aligned_weeks([series([1] * 17), series([5, 6, 7], step=7, week_dates="start")])
    assert (cases.totals.tolist(), deaths.totals.tolist()) == ([7, 7], [5, 6])


def test_a_cut_off_before_the_series_is_refused():
    with pytest.raises(InputError, match="2021-01-01"):
        weekly_totals(series([1, 2]), until=date(2020, 1, 1))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 10**6), min_size=8, max_size=40))
def test_both_kinds_give_the_same_weeks(new):
    cumulative = weekly_totals(series(np.cumsum(new), "cumulative")).totals
    assert len(cumulative) == (len(new) - 1) // 7
    assert cumulative.tolist() == weekly_totals(series(new)).totals[-len(cumulative) :].tolist()


@pytest.mark.parametrize(
    ("header", "first", "second", "day", "week_dates"),
    [
        ("week", "2020-W53", "2021-W01", date(2020, 12, 28), "start"),
        ("year_week", "2020-53", "2021-01", date(2020, 12, 28), "start"),
        ("Year,Week", "2020,53", "2021,1", date(2020, 12, 28), "start"),
        ("MMWR year,MMWR week", "2020,53", "2021,1", date(2020, 12, 27), "start"),
        ("Year,Week", "2020,Week 53", "2021,Week 1", date(2020, 12, 28), "start"),
        ("End,Start", "2021-01-02,2020-12-27", "2021-01-09,2021-01-03", date(2020, 12, 27), "start"),
        ("year,weekofyear", "2020,53", "2021,1", date(2020, 12, 28), "start"),
        ("Year,Week", "2014,53", "2015,1", date(2014, 12, 28), "start"),
        ("Année,Semaine épi", "2020,S53", "2021,S01", date(2020, 12, 27), "start"),
        ("Year,EW", "2020,53", "2021,1", date(2020, 12, 27), "start"),
        ("SE", "202053", "202101", date(2020, 12, 27), "start"),
        ("Week ending", "2021-01-02", "2021-01-09", date(2021, 1, 2), "end"),
        ("Week", "27 Dec 2020 - 2 Jan 2021", "3 - 9 Jan 2021", date(2021, 1, 2), "end"),
        ("Week", "27/12/2020 to 02/01/2021", "03/01/2021 to 09/01/2021", date(2021, 1, 2), "end"),
        (
            "date_updated,start_date",
            "2021-01-04,2020-12-27",
            "2021-01-11,2021-01-03",
            date(2020, 12, 27),
            "start",
        ),
    ],
)
def test_weeks(header, first, second, day, week_dates):
    series = read_series(f"{header},new cases\n{first},5\n{second},3")
    assert (series.step, series.week_dates) == ("weekly", week_dates)
    assert series.dates.tolist() == [day, day + timedelta(7)]
