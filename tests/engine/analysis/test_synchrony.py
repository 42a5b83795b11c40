"""PSC against what theory says of sinusoids: the analytic signal of cos(wt) is exp(iwt)."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import j0

from engine.analysis.synchrony import phases, psc


def turns(samples=256):
    return 2 * np.pi * np.arange(samples) / samples


def walks(seed, *shape):
    return np.random.default_rng(seed).normal(size=(2, 93, *shape)).cumsum(axis=1)


@pytest.mark.parametrize("samples", [92, 93])
def test_the_phase_of_a_cosine_is_its_argument(samples):
    angle = 3 * turns(samples) + 0.4
    np.testing.assert_allclose(phases(50 + 7 * np.cos(angle)), np.exp(1j * angle), atol=1e-12)


@given(st.floats(0, 2 * np.pi) | st.just(np.pi))
def test_any_constant_gap_gives_one_even_in_opposite_phase(gap):
    assert psc(np.cos(4 * turns()), np.cos(4 * turns() + gap)) == pytest.approx(1)


def test_different_frequencies_give_zero():
    assert psc(np.cos(4 * turns()), np.cos(7 * turns())) == pytest.approx(0, abs=1e-12)


@given(st.floats(0, 4))
def test_a_gap_that_swings_gives_the_bessel_function_of_its_swing(swing):
    carrier = 40 * turns()
    wobbling = np.cos(carrier + swing * np.sin(turns()))
    assert psc(np.cos(carrier), wobbling) == pytest.approx(abs(j0(swing)), abs=1e-9)


def test_a_slowly_changing_height_does_not_count():
    wave = np.cos(20 * turns())
    assert psc(wave, (1 + 0.8 * np.cos(turns())) * wave) == pytest.approx(1)


@given(st.integers(0, 1000), st.floats(1e-3, 1e6), st.floats(0, 1e3))
def test_order_scale_and_level_do_not_matter(seed, scale, level):
    first, second = walks(seed)
    assert 0 <= psc(first, second) <= 1
    assert psc(second, scale * first + level) == pytest.approx(psc(first, second), abs=1e-6)


def test_a_batch_gives_each_pairs_own_value_and_none_for_a_flat_curve():
    first, second = walks(1, 3)
    second[:, 1] = 5
    expected = [psc(first[:, 0], second[:, 0]), np.nan, psc(first[:, 2], second[:, 2])]
    np.testing.assert_allclose(psc(first, second), expected)
