"""Plans from counts for other diseases, and with ages."""

import numpy as np
import pytest

from engine.analysis.scoring import at_level
from engine.calibration.blend import Place, forecasts
from engine.calibration.inputs import Assumptions, WeeklyCounts
from engine.calibration.synthetic import example, outbreak
from engine.disease.presets.diseases import DISEASES
from engine.models.planner.figures.ensemble import totals_by_draw
from engine.models.planner.figures.run import simulate
from engine.scenarios.scenario import Scenario
from engine.tasks.plan_from_fit import FittedRegion, planner_scenario
from engine.tasks.plan_setting import Setting
from tests.engine.models.planner.reports_by_draw import weekly_reports

SECOND_WAVE = example().counts
_RISING = outbreak([1.25] * 14, population=200_000_000, daily_infections=300).counts
RISING = _RISING.with_totals(admissions=np.round(np.array(_RISING.cases) / 30))
FEW_ADMISSIONS = WeeklyCounts.of(5e7, RISING.last_date, admissions=[3, 2, 5, 4, 8, 7, 12, 11, 19, 24, 31, 45])


def planned(counts, disease=None, country=None):
    """Four weeks of the plan, and the forecast."""
    setting = Setting.of(2030, disease, country)
    place = Place("Town", counts, Assumptions(outlook="no_new_measures" if disease else "usual"))
    forecast = forecasts([place])[0]
    file = planner_scenario([FittedRegion.of(setting.for_a_fit(place), forecast, setting.disease)], setting)
    return Scenario.from_file(file).inputs.replace(days=28), forecast


def assert_agrees(inputs, forecast):
    reports = weekly_reports(inputs)
    for measure, weeks in forecast.quantiles.items():
        assert np.median(reports[measure].sum(axis=0)) == pytest.approx(at_level(weeks, 0.5).sum(), rel=0.1), measure


@pytest.mark.parametrize("disease", [None, *DISEASES])
def test_the_first_four_weeks_agree_with_the_forecast(disease):
    assert_agrees(*planned(RISING, disease, "Kenya"))


@pytest.mark.parametrize("country", [None, "Germany"])
@pytest.mark.parametrize("counts", [SECOND_WAVE, FEW_ADMISSIONS], ids=["many immune", "few admissions"])
def test_influenza_agrees_with_it_where_many_are_immune_or_counts_are_small(counts, country):
    assert_agrees(*planned(counts, "flu_2009", country))


@pytest.mark.parametrize("disease", [None, "flu_2009"])
def test_ages_keep_the_fitted_r_and_four_weeks_of_infections(disease):
    inputs = planned(SECOND_WAVE, disease, "India")[0]
    one_age = inputs.replace(ages=[], contacts=[], **inputs.average_disease.stored())
    ours, theirs = simulate(inputs), simulate(one_age)
    for key in ("r_effective_town", "recovered_town", "in_hospital_town", "living_town"):
        assert ours[key][0] == pytest.approx(theirs[key][0], rel=1e-4)
    assert ours.number("median_infections") == pytest.approx(theirs.number("median_infections"), rel=0.1)


@pytest.mark.parametrize("kind", ["schools", "isolation"])
def test_a_measure_that_the_fit_includes_leaves_todays_r_and_raises_it_when_it_ends(kind):
    inputs = planned(SECOND_WAVE, "flu_2009", "India")[0].replace(draws=50)
    closed = inputs.replace(measures=[{"kind": kind, "start_date": "2029-12-20", "days": 15, "strength": 0.7}])
    usual, ours = (simulate(own)["r_effective_town"] for own in (inputs, closed))
    assert ours[0] == pytest.approx(usual[0], rel=1e-4)
    assert ours[3] > 1.02 * ours[2]


def test_only_the_outlooks_that_allow_for_measures_follow_the_forecast():
    inputs = planned(SECOND_WAVE)[0]
    for outlook, follows in (("usual", True), ("no_new_measures", False), ("no_reaction", False)):
        own = inputs.replace(outlook=outlook, draws=50)
        bare = own.replace(reported=[own.reported[0].replace(forecast_cases=[])])
        assert np.array_equal(totals_by_draw(own)["infections"], totals_by_draw(bare)["infections"]) != follows
