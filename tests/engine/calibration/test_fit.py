from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from engine.base.errors import CannotComputeError
from engine.calibration import core
from engine.calibration.fit import DRAWS, calibrate, fit
from engine.calibration.inputs import Assumptions, WeeklyCounts
from engine.calibration.projection import possible_reports
from engine.calibration.synthetic import example, outbreak
from engine.disease.inputs import Disease
from engine.readers.public.installed import STATES
from tests.engine.calibration.public import saturday_weeks, weeks_until

TODAY = date(2030, 3, 2)


def test_delhi_in_april_2021_gives_the_check_value(reported_series):
    counts, _ = saturday_weeks(STATES, "Delhi", 19_814_000)
    counts = counts.first(weeks_until(counts, "2021-04-10"))
    found = calibrate(counts)
    assert (counts.cases[-1], counts.deaths[-1]) == (42_042, 175)
    assert found.window.immune == pytest.approx(0.2406, abs=5e-5)
    assert found.cost == pytest.approx(12.19, abs=0.005)
    expected = [0.68, 0.79, 0.97, 1.18, 1.34, 1.43, 1.56, 1.78, 2.04, 2.21, 2.16, 1.83]
    assert found.best.r_effective[:, 0] == pytest.approx(expected, abs=0.01)
    assert [found.best.expected[measure][-1, 0] for measure in ("cases", "deaths")] == pytest.approx(
        [39_976, 170], abs=1
    )
    assert found.best.today[core.compartments(Disease()).index("exposed"), 0] == pytest.approx(514_700, abs=50)


def test_the_core_reaches_the_final_size_of_theory():
    disease = Disease(hospital_share=0, immunity_wanes=False)
    start = core.steady_start(disease, 1e9, 0, np.array([1.0]))
    course = core.run_weeks(disease, start, np.full((90, 1), 2.5))
    attacked = brentq(lambda share: 1 - np.exp(-2.5 * share) - share, 0.1, 1)
    assert course.onsets.sum() / 1e9 == pytest.approx(attacked, rel=1e-5)


def test_the_steady_start_stays_steady_when_r_is_one():
    disease = Disease()
    start = core.steady_start(disease, 1e12, 0, np.array([1000.0]))
    course = core.run_weeks(disease, start, np.ones((4, 1)))
    assert start[1:6, 0] == pytest.approx([3000, 2000, 3000, 2000, 300])
    assert course.onsets == pytest.approx(7000, rel=1e-5)
    assert course.deaths == pytest.approx(7000 * 0.0045, rel=1e-5)


@pytest.mark.parametrize(
    "path", [[0.8] * 12, [1.0] * 12, [1.3] * 12, 1.05 + 0.3 * np.sin(np.arange(12) / 2.5)], ids=str
)
def test_a_known_r_is_recovered(path):
    errors, held = [], []
    for seed in range(8):
        truth = outbreak(path, population=200_000_000, daily_infections=5000, seed=seed)
        draws = calibrate(truth.counts).draws.r_effective[:-2]
        low, middle, high = np.quantile(draws, [0.05, 0.5, 0.95], axis=1)
        errors.append(np.abs(middle - truth.r_effective[:-2]))
        held.append((low <= truth.r_effective[:-2]) & (truth.r_effective[:-2] <= high))
    assert np.mean(errors) < 0.05
    assert np.mean(held) >= 0.9


def test_deaths_alone_recover_r_less_closely():
    truths = [outbreak([1.2] * 12, population=200_000_000, daily_infections=20_000, seed=seed) for seed in range(6)]
    errors = [
        np.median(calibrate(truth.counts.replace(cases=())).draws.r_effective, axis=1) - truth.r_effective
        for truth in truths
    ]
    assert np.abs(errors)[:, :-2].mean() < 0.08


def test_a_backlog_in_the_middle_is_named_and_does_not_steer_the_fit():
    counts = outbreak([1.1] * 12, daily_infections=2000).counts
    cases = np.array(counts.cases)
    cases[5] *= 4
    clean, spoilt = calibrate(counts), calibrate(counts.replace(cases=cases.tolist()))
    assert spoilt.best.r_effective == pytest.approx(clean.best.r_effective, abs=0.05)
    assert any("far from the fit in the week ending 19 Nov 2029" in warning for warning in spoilt.warnings)
    assert clean.warnings == []


def test_equal_inputs_give_equal_draws_and_are_remembered():
    counts = WeeklyCounts.of(1e6, TODAY, [100, 120, np.nan, 150, 170, 200, 240])
    same = WeeklyCounts(**counts.stored())
    assert calibrate(same) is calibrate(counts, Assumptions(), Disease())
    assert np.array_equal(fit(same, Assumptions(), Disease()).draws.today, calibrate(counts).draws.today)
    assert calibrate(counts).draws.today.shape == (len(core.compartments(Disease())), DRAWS)
    with pytest.raises(ValueError, match="read-only"):
        calibrate(counts).draws.today[0] = 0


def test_a_slower_disease_needs_a_higher_r_for_the_same_growth():
    usual, slower = (calibrate(example().counts, disease=disease) for disease in (Disease(), Disease(latent_days=10)))
    assert np.median(slower.latest_r) > np.median(usual.latest_r) + 0.1
    assert any("default course" in warning for warning in slower.warnings)


def test_a_very_high_r_is_flagged():
    counts = outbreak([4.5] * 6, population=2_000_000_000, daily_infections=0.5).counts
    assert any("very high" in warning for warning in calibrate(counts, Assumptions(outlook="no_reaction")).warnings)


_WEEKS = st.lists(st.one_of(st.integers(0, 50), st.integers(0, 10**6), st.just(np.nan)), min_size=6, max_size=20)


@given(_WEEKS, st.one_of(st.just([]), _WEEKS), st.integers(10**4, 2 * 10**9), st.sampled_from(["usual", "no_reaction"]))
def test_any_counts_are_refused_or_give_sound_draws(cases, deaths, population, outlook):
    try:
        found = fit(WeeklyCounts.of(population, TODAY, cases, deaths), Assumptions(outlook=outlook), Disease())
    except CannotComputeError:
        return
    assert found.draws.today.sum(axis=0) == pytest.approx(population, rel=1e-6)
    for values in (found.draws.today, found.draws.r_effective, *possible_reports(found).values()):
        assert np.isfinite(values).all()
        assert (values >= 0).all()
