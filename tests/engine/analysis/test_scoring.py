import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.analysis import scoring
from engine.analysis.scoring import LEVELS


@given(st.lists(st.floats(0, 1e6), min_size=23, max_size=23), st.floats(0, 1e6))
def test_the_score_equals_its_definition_by_intervals(values, truth):
    """Bracher, Ray, Gneiting and Reich (2021): the median's error and 11 interval scores, weighted."""
    forecast = np.sort(values)
    total = abs(truth - forecast[11]) / 2
    for alpha, low, high in zip(2 * LEVELS[:11], forecast[:11], forecast[:11:-1], strict=True):
        total += alpha / 2 * (high - low + 2 / alpha * (max(low - truth, 0) + max(truth - high, 0)))
    assert scoring.weighted_interval_score(forecast, np.array(truth)) == pytest.approx(total / 11.5, abs=1e-6)


def test_coverage_includes_the_ends():
    truths = np.array([4, 5, 95, 96])
    assert scoring.covered(np.round(100 * LEVELS), truths, 0.9).tolist() == [False, True, True, False]


def test_the_baseline_is_centred_on_the_last_week_and_widens():
    baseline = scoring.flat_baseline(np.array([1000.0, 1010]), 2)
    assert baseline[0] == pytest.approx(1000 + 20 * LEVELS)  # uniform over the one change and its negative
    assert scoring.at_level(baseline, 0.5) == pytest.approx(1010)
    assert scoring.at_level(baseline[1], 0.95) == pytest.approx(1030 - 20 * np.sqrt(0.1), abs=0.4)  # triangular


def test_the_baseline_steps_over_a_missing_last_week_and_stays_above_zero():
    stale = scoring.flat_baseline(np.array([50, 2, np.nan]), 1)
    assert stale[0] == pytest.approx(scoring.flat_baseline(np.array([50.0, 2]), 2)[1])
    assert stale.min() == 0
