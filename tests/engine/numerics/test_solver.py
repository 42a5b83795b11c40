import numpy as np
import pytest
from numba import prange
from scipy.integrate import solve_ivp
from scipy.stats import poisson

from engine.base.errors import CannotComputeError
from engine.numerics import solver
from engine.numerics.compiled import compiled
from engine.numerics.solver import System, solve


@compiled
def decay(t, state, parameters, layout, change):
    for lane in range(state.shape[1]):
        change[0, lane] = -parameters[0, lane] * (state[0, lane] - parameters[1, lane])


@compiled
def double_rate_at_switch(t, state, parameters, layout):
    for lane in range(state.shape[1]):
        if t == parameters[2, lane]:
            parameters[0, lane] *= 2
    return True


@compiled
def sir(t, state, parameters, layout, change):
    for lane in range(state.shape[1]):
        new = parameters[0, lane] * (1 + 0.3 * np.sin(t / 9)) * state[0, lane] * state[1, lane]
        change[0, lane] = -new
        change[1, lane] = new - 0.1 * state[1, lane]


TIMES = np.arange(31.0)


def test_every_lane_follows_the_exact_solution():
    rates = np.array([0.01, 0.2, 1.5])
    out = solve(System(decay, atol=1e-12), np.ones((1, 3)), np.array([rates, np.zeros(3)]), TIMES)
    np.testing.assert_allclose(out[:, 0], np.exp(-np.outer(TIMES, rates)), rtol=1e-6, atol=1e-11)


def test_it_agrees_with_scipy_on_a_seasonal_epidemic():
    def slope(t, y):
        new = 0.3 * (1 + 0.3 * np.sin(t / 9)) * y[0] * y[1]
        return [-new, new - 0.1 * y[1]]

    times = np.linspace(0, 200, 801)
    expected = solve_ivp(slope, (0, 200), [1, 1e-4], "DOP853", times, rtol=1e-12, atol=1e-15).y.T
    out = solve(System(sir, rtol=1e-9, atol=1e-13), np.array([[1], [1e-4]]), np.array([[0.3]]), times)
    np.testing.assert_allclose(out[:, :, 0], expected, rtol=1e-6)


def test_halving_the_step_shows_fifth_order():
    def error(step):
        # With no tolerance to meet, the stops alone set the step.
        system = System(decay, rtol=1e9, atol=1e9)
        stops = np.arange(0, 1.01, step)
        return abs(solve(system, np.ones((1, 1)), np.array([[4.0], [0]]), [0, 1], stops=stops)[1, 0, 0] - np.exp(-4))

    assert np.log2(error(1 / 32) / error(1 / 64)) == pytest.approx(5, abs=0.3)


@pytest.mark.parametrize("stiff_neighbour", [False, True])
def test_each_lane_switches_at_its_own_moment(stiff_neighbour, monkeypatch):
    handed_over = []
    real = solver._stiff
    monkeypatch.setattr(solver, "_stiff", lambda *arguments: handed_over.append(1) or real(*arguments))
    switches = np.array([0, 4.5, 30, 99])
    rates = np.array([0.1, 0.1, 0.1, 1e7 if stiff_neighbour else 0.1])
    system = System(decay, double_rate_at_switch, atol=1e-12)
    out = solve(system, np.full((1, 4), 2.0), np.array([rates, np.ones(4), switches]), TIMES, stops=switches)
    exposure = rates * (TIMES[:, None] + np.maximum(TIMES[:, None] - switches, 0))
    np.testing.assert_allclose(out[:, 0], 1 + np.exp(-exposure), rtol=1e-6)
    assert bool(handed_over) == stiff_neighbour


def test_a_longer_run_repeats_a_shorter_one_exactly():
    start, rate = np.array([[1], [1e-4]]), np.array([[0.3]])
    short, long = (solve(System(sir), start, rate, np.arange(days), stops=[20, 51]) for days in (50.0, 300.0))
    assert (short == long[:50]).all()


def test_it_records_only_the_rows_asked_for_and_leaves_its_arguments_alone():
    start, rate = np.array([[1], [1e-4]]), np.array([[0.3]])
    whole, part = (solve(System(sir), start, rate, TIMES, record=rows) for rows in (None, [1]))
    assert (part[:, 0] == whole[:, 1]).all()
    assert start.tolist() == [[1], [1e-4]]


@compiled
def chain(t, state, parameters, layout, change):
    for lane in prange(state.shape[1]):
        rate = parameters[0, lane]
        change[0, lane] = -rate * state[0, lane]
        change[1, lane] = rate * (state[0, lane] - state[1, lane])
        change[2, lane] = rate * (state[1, lane] - state[2, lane])
        change[3, lane] = rate * (state[2, lane] - state[3, lane])


@pytest.mark.parametrize("lanes", [1, 3, 8, 37])
@pytest.mark.parametrize("record", [[0, 1, 2, 3], [3, 0], [3, 2, 1, 0]])
def test_vectorised_lanes_and_leftover_ones_follow_the_exact_solution(lanes, record):
    rates, start = np.linspace(0.1, 0.9, lanes), np.zeros((4, lanes))
    start[0] = 1
    out = solve(System(chain, atol=1e-12), start, rates[None], TIMES, record=record)
    expected = poisson.pmf(np.array(record)[:, None], np.outer(TIMES, rates)[:, None])
    np.testing.assert_allclose(out, expected, rtol=1e-6, atol=1e-11)


@compiled
def blow_up(t, state, parameters, layout, change):
    change[0, 0] = state[0, 0] ** 2


@pytest.mark.filterwarnings("ignore")
def test_a_solution_that_goes_to_infinity_is_refused():
    with pytest.raises(CannotComputeError, match="too fast"):
        solve(System(blow_up), np.ones((1, 1)), np.ones((1, 1)), [0, 2])


def test_an_easy_crowd_does_not_hide_one_hard_lane():
    rates = np.array([*np.zeros(63), 1.5])
    alone, in_crowd = (
        solve(System(decay, rtol=1e-5, atol=1e-30), np.ones((1, len(r))), np.array([r, 0 * r]), TIMES)[:, 0, -1]
        for r in (rates[-1:], rates)
    )
    np.testing.assert_allclose(in_crowd, alone, rtol=1e-9)
