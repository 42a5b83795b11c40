from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.analysis import scoring
from engine.calibration.blend import Place, fit_weight, forecasts, on_the_same_weeks, side_by_side
from engine.calibration.fit import calibrate
from engine.calibration.inputs import Assumptions, Weekly, WeeklyCounts
from engine.calibration.matching import matched
from engine.calibration.projection import central_future, future, possible_reports
from engine.calibration.regression import regression
from engine.calibration.synthetic import example
from tests.benchmarks.forecast_sets import ForecastSet

DAY = date(2030, 3, 2)
_WEEKS = st.lists(st.none() | st.integers(0, 10**9), min_size=1, max_size=70)


def alone(population=10**8, assumed=None, **totals):
    return forecasts([Place("", WeeklyCounts.of(population, DAY, **totals), Assumptions(**assumed or {}))])[0]


def median(quantiles):
    return scoring.at_level(quantiles, 0.5)


def test_delhi_in_april_2021_gives_the_check_values(outside_files):
    places = ForecastSet.read(outside_files / "data/forecasts/tuning", "india_tuning").places("2021-04-17", [])
    delhi = [place.name for place in places].index("Delhi")
    assert fit_weight(side_by_side(places)["cases"])[delhi] == pytest.approx(0.6588, abs=5e-5)
    found = {name: weeks[:, [2, 11, 20]] for name, weeks in forecasts(places)[delhi].regressed.items()}
    assert found["cases"][0] == pytest.approx([114_051.7, 204_837.3, 341_347.2], abs=0.05)
    assert found["cases"][3] == pytest.approx([400.8, 434_081.9, 4_819_134.8], abs=0.05)
    assert found["deaths"][0] == pytest.approx([433.3, 868.5, 1568.9], abs=0.05)


def test_a_false_zero_misleads_it_until_it_is_treated_as_missing():
    cases = [500] * 30 + [0]
    assert median(alone(cases=cases).quantiles["cases"])[0] == pytest.approx(104, rel=0.1)
    mended = alone(assumed={"ignore_last_cases": True}, cases=cases)
    for member in (mended.fitted, mended.regressed):
        assert median(member["cases"])[0] == pytest.approx(500, rel=0.05)


def test_it_expects_a_wave_to_turn_and_no_reaction_is_the_fit_alone():
    doubling = 20 * 2 ** np.arange(8)
    assert median(alone(cases=doubling).quantiles["cases"])[3] == pytest.approx(5263, rel=0.1)
    what_if = alone(assumed={"outlook": "no_reaction"}, cases=doubling)
    assert np.array_equal(what_if.quantiles["cases"], what_if.fitted["cases"])
    assert median(what_if.quantiles["cases"])[3] == pytest.approx(40_960, rel=0.3)


def test_the_plans_outlook_leaves_the_forecast_alone():
    usual, other = (
        alone(assumed={"outlook": name}, cases=example().counts.cases) for name in ("usual", "no_new_measures")
    )
    assert np.array_equal(usual.quantiles["cases"], other.quantiles["cases"])


def test_admissions_are_forecast_as_cases_were_scored_alone_or_beside_others():
    counts = example().counts
    admitted = np.round(np.array(counts.cases) / 5)
    as_cases, together = alone(cases=admitted), alone(cases=counts.cases, deaths=counts.deaths, admissions=admitted)
    for own in (alone(admissions=admitted), together):
        assert np.array_equal(own.quantiles["admissions"], as_cases.quantiles["cases"])
    assert np.array_equal(
        together.quantiles["deaths"], alone(cases=counts.cases, deaths=counts.deaths).quantiles["deaths"]
    )


def test_where_the_fit_is_refused_the_regression_stands_alone():
    found = alone(cases=[40, 50, 60, 70])
    assert "6 are needed" in found.refusals[0]
    assert np.array_equal(found.quantiles["cases"], found.regressed["cases"].round())
    assert alone(cases=[40, 50]).quantiles == alone(cases=[50] * 9 + [np.nan] * 2).quantiles == {}


def test_it_learns_a_season_from_earlier_years():
    season = 1000 * np.exp(2 * np.cos(2 * np.pi * np.arange(200) / 52))
    seen, followed = season[:182], season[185]  # the last week seen is the trough
    with_years, without = (median(regression(weeks[None], 4))[0, 3] for weeks in (seen, seen[-40:]))
    assert abs(with_years - followed) < abs(without - followed)
    assert with_years == pytest.approx(followed, rel=0.1)


def test_a_region_that_is_a_week_behind_is_forecast_for_the_same_weeks():
    ends = date(2030, 2, 23), DAY, DAY, date(2030, 3, 9)
    found = forecasts(on_the_same_weeks([Place("", Weekly(last_date=end, cases=[90] * 8)) for end in ends]))
    assert [str(own.ends[0]) for own in found] == ["2030-03-09"] * 3 + ["2030-03-16"]
    assert median(found[0].quantiles["cases"]) == pytest.approx(90, abs=1)


@given(st.lists(st.tuples(_WEEKS, _WEEKS), min_size=1, max_size=4))
def test_any_counts_give_rising_whole_quantiles_in_any_order_of_regions(series):
    places = [Place("", Weekly(last_date=DAY, cases=cases, deaths=deaths)) for cases, deaths in series]
    for ours, reversed_ in zip(forecasts(places), forecasts(places[::-1])[::-1], strict=True):
        for measure, weeks in ours.quantiles.items():
            assert np.isfinite(weeks).all()
            assert (np.diff(weeks, prepend=0) >= 0).all()
            assert np.array_equal(weeks, weeks.round())
            assert weeks == pytest.approx(reversed_.quantiles[measure], rel=1e-6, abs=1)


def test_matched_draws_agree_with_the_forecast_and_keep_their_own_futures():
    fit = calibrate(example().counts)
    wanted = {measure: 0.8 * scoring.quantiles(weeks.sum(axis=0)) for measure, weeks in possible_reports(fit).items()}
    found = matched(fit, wanted)
    reports = {measure: weeks.sum(axis=0) for measure, weeks in possible_reports(found).items()}
    for measure, totals in reports.items():
        assert np.median(totals) == pytest.approx(median(wanted[measure]), rel=0.05)
    assert np.median(reports["cases"][:100]) == pytest.approx(median(wanted["cases"]), rel=0.1)
    assert np.array_equal(future(found, 9).transmission, future(fit, 9).transmission[:, found.futures])
    assert central_future(found, 4).transmission.prod() < central_future(fit, 4).transmission.prod()
    assert found.warnings == []


@pytest.mark.parametrize("scale_steps", [False, True])
def test_a_forecast_beyond_every_draw_is_not_passed_off_as_matched(scale_steps):
    found = matched(
        calibrate(example().counts, Assumptions(scale_steps=scale_steps)), {"cases": np.linspace(1e6, 2e6, 23)}
    )
    assert "cannot follow the forecast" in found.warnings[0]
