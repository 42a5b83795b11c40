from dataclasses import replace

import numpy as np
import pytest

from engine.calibration.fit import calibrate
from engine.calibration.inputs import Assumptions
from engine.calibration.last_week import checked, surprises
from engine.calibration.projection import central_future, future, horizon_warnings, possible_reports, project
from engine.calibration.synthetic import example, outbreak


@pytest.fixture(scope="module")
def fitted():
    return calibrate(example().counts)


def test_a_longer_horizon_leaves_earlier_weeks_as_they_were(fitted):
    short, long = future(fitted, 3), future(fitted, 30)
    assert np.array_equal(short.transmission, long.transmission[:3])
    assert np.array_equal(short.shares["deaths"], long.shares["deaths"][:3])
    for measure, values in possible_reports(fitted, 3).items():
        assert np.array_equal(values, possible_reports(fitted, 30)[measure][:3])


def test_a_cut_helps_in_every_draw_but_not_the_first_weeks_cases(fitted):
    ahead = future(fitted, 4)
    baseline, policy = project(fitted, ahead), project(fitted, replace(ahead, transmission=0.8 * ahead.transmission))
    assert np.array_equal(policy.expected["cases"][0], baseline.expected["cases"][0])
    assert (policy.expected["cases"][1:] < baseline.expected["cases"][1:]).all()
    assert (policy.expected["deaths"].sum(axis=0) < baseline.expected["deaths"].sum(axis=0)).all()


def test_the_usual_outlook_ends_at_an_r_of_one_for_todays_immunity(fitted):
    susceptible_share = fitted.best.today[0, 0] / fitted.window.population
    assert central_future(fitted, 100).transmission[-1, 0] * susceptible_share == pytest.approx(1, abs=1e-4)


def test_without_a_reaction_transmission_is_a_random_walk():
    found = calibrate(example().counts, Assumptions(outlook="no_reaction"))
    ahead = future(found, 16)
    assert central_future(found, 16).transmission == pytest.approx(found.best.transmission[-1, 0])
    assert np.log(ahead.transmission[-1] / found.draws.transmission[-1]).std() == pytest.approx(0.1 * 4, rel=0.12)
    assert np.log(ahead.shares["deaths"][-1] / found.draws.shares["deaths"][-1]).std() == pytest.approx(
        0.2 * 4, rel=0.12
    )


def test_with_one_series_the_death_share_stays_as_assumed():
    found = calibrate(example().counts.replace(deaths=()))
    assert (future(found, 5).shares["deaths"] == 0.3).all()
    assert list(possible_reports(found)) == ["cases"]


def test_two_regions_do_not_share_their_luck():
    found = [calibrate(outbreak([1.0] * 12, seed=seed).counts) for seed in (1, 2)]
    assert abs(np.corrcoef([future(one, 4).transmission[-1] for one in found])[0, 1]) < 0.2


def test_long_horizons_are_warned_of():
    assert horizon_warnings(4) == []
    assert ["untested" in horizon_warnings(weeks)[0] for weeks in (5, 12, 13)] == [False, False, True]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("factor", "side"), [(3, "above"), (0.3, "below")])
def test_an_odd_last_week_is_caught_and_can_be_ignored(seed, factor, side):
    counts = outbreak([1.1] * 14, daily_infections=2000, seed=seed).counts.replace(deaths=())
    spoilt = counts.replace(cases=(*counts.cases[:-1], round(factor * counts.cases[-1])))
    (surprise,) = surprises(calibrate(spoilt))
    assert side in surprise.warning
    mended = calibrate(spoilt, Assumptions(**surprise.action.changes))
    assert surprises(mended) == []
    assert np.array_equal(mended.latest_r, calibrate(counts.replace(cases=(*counts.cases[:-1], None))).latest_r)


def test_an_ordinary_last_week_is_seldom_doubted():
    ordinary = [outbreak([1.1] * 14, daily_infections=2000, seed=seed).counts.replace(deaths=()) for seed in range(30)]
    assert sum(len(surprises(calibrate(counts))) for counts in ordinary) <= 4  # at 5% each, more has a 2% chance


def test_a_last_week_that_cannot_be_checked_says_so():
    warnings, _ = checked(calibrate(outbreak([1.1] * 6).counts))
    assert "could not be checked" in warnings[0]
