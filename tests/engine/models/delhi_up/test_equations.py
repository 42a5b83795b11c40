"""The simulation against its check values, against SciPy, and against what must always hold."""

from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given
from scipy.integrate import solve_ivp

from engine.models import get_model
from engine.models.delhi_up import equations as model
from engine.models.delhi_up.inputs import DAY_ZERO, DelhiUpInputs
from engine.models.delhi_up.outputs import COMPARTMENTS
from engine.models.delhi_up.regions import DELHI, UP
from tests.strategies import valid_inputs

MODEL = get_model("delhi-up")


def run(**changes):
    return MODEL.simulate(DelhiUpInputs(**changes))


def on_day(number):
    return {"lockdown_date": DAY_ZERO + timedelta(number)}


def both(result, key):
    return [result.number(f"{key}_delhi"), result.number(f"{key}_up")]


@pytest.mark.parametrize(
    ("changes", "cases"),
    [
        ({}, [19_940, 8_081]),
        (on_day(4), [2_165, 779]),
        (on_day(14), [6_719, 2_569]),
        (on_day(31), [41_926, 17_873]),
        (on_day(41), [114_654, 54_713]),
        ({"migration_rate": 0}, [20_366, 7_821]),
        ({"migration_rate": 0.002}, [18_724, 8_821]),
        ({"migration_rate": 0.005}, [16_537, 10_140]),
        ({"migration_rate": 0.02}, [9_216, 14_369]),
        ({"arrival_quarantine": 1}, [19_940, 7_930]),
        ({"contact_before_delhi": 0.191, "contact_before_up": 0.158}, [1_065, 359]),
    ],
)
def test_reported_cases(changes, cases):
    result = run(**changes)
    assert both(result, "cases") == pytest.approx(cases, rel=0.002)
    assert [result["daily_cases_delhi"].sum(), result["daily_cases_up"].sum()] == pytest.approx(cases, rel=0.002)


def test_other_totals_at_the_defaults():
    result = run()
    assert both(result, "infections") == pytest.approx([100_070, 27_401], rel=0.002)
    assert both(result, "deaths") == pytest.approx([757.8, 231.2], rel=0.002)
    assert result.number("departed") == pytest.approx(132_253, rel=0.002)
    assert result.number("infected_arrivals") == pytest.approx(278.3, rel=0.002)
    assert result.number("lockdown_days") == 7 + 30 + 31
    assert [str(result.time[0]), str(result.time[-1])] == ["2020-03-01", "2020-05-31"]
    assert [result["cases_delhi"][23], result["cases_up"][23]] == pytest.approx([254, 321], abs=0.5)


@pytest.mark.parametrize(("contact_fit", "cases"), [("two-rate", [59_213, 11_634]), ("four-rate", [69_022, 20_507])])
def test_june_is_a_marked_projection(contact_fit, cases):
    result = run(end_date="2020-06-30", contact_fit=contact_fit)
    june = [result[key][-30:].sum() for key in ("daily_cases_delhi", "daily_cases_up")]
    assert june == pytest.approx(cases, rel=0.002)
    assert "projection" in result.warnings[0]
    assert not run().warnings


def test_effective_r_steps_down_on_the_day_of_lockdown():
    result = run()
    assert result["r_effective_delhi"][[23, 24]] == pytest.approx([4.760, 1.863], rel=0.002)
    assert result["r_effective_up"][[23, 24]] == pytest.approx([4.245, 1.436], rel=0.002)


def by_scipy(inputs):
    """The delay equations as written: Delhi with dense output, then Uttar Pradesh with the shifted inflow."""
    start, delay, caught = inputs.lockdown_day, inputs.travel_days, inputs.arrival_quarantine
    travels, infected = np.array([1, 1, 0, 1, 1, 0, 1]), np.array([0, 1, 0, 1, 1, 0, 0])

    def solved(p, migration):
        k, alpha, phi, eps, chi, d = (
            p.quarantine_rate, p.tracing_rate, p.isolation_rate, p.onset_rate, p.recovery_rate, p.turnover
        )  # fmt: skip

        def slope(t, y):
            s, e, q, ia, i_s, ih, r = y
            beta = p.contact_before if t < start else p.lockdown_contact
            new = beta * s * (ia + i_s + p.isolation_leak * ih) / y.sum()
            return migration(t, y) + np.array([
                d * p.pool - new - d * s, new - (eps + k) * e, k * e + alpha * ia - chi * q,
                k * eps * e - (alpha + chi) * ia, (1 - k) * eps * e - phi * i_s,
                phi * i_s - (chi + p.death_rate) * ih, chi * (q + ia + ih) - d * r,
            ])  # fmt: skip

        ia, i_s = p.initial_asymptomatic, p.initial_symptomatic
        first = [p.pool - ia - i_s, 0, 0, ia, i_s, 0, 0]
        return solve_ivp(slope, (0, inputs.days), first, dense_output=True, rtol=1e-11, atol=1e-9).sol

    def leaving(t, y):
        return inputs.migration_rate * travels * y * (t >= start)

    def arriving(t, _):
        people = leaving(t - delay, delhi(max(t - delay, 0)))
        held = caught * infected * people
        return people - held + held.sum() * np.eye(7)[2]

    delhi = solved(DELHI.rates(inputs), lambda t, y: -leaving(t, y))
    days = np.arange(inputs.days + 1)
    return np.array([delhi(days), solved(UP.rates(inputs), arriving)(days)]).transpose(2, 0, 1)


def test_lanes_with_their_own_dates_and_journeys_match_the_delay_equations():
    journeys = [(24, 4.5), (0, 0), (0, 2.25), (10, 0), (3, 13.7), (90, 4.5)]
    runs = [
        DelhiUpInputs(**on_day(day), travel_days=days, migration_rate=0.03, arrival_quarantine=0.4)
        for day, days in journeys
    ]
    states = model.trajectories(runs)[:, :2, : model.COMPARTMENTS]
    for lane, inputs in enumerate(runs):
        np.testing.assert_allclose(states[..., lane], by_scipy(inputs), rtol=1e-5, atol=1e-4)


def test_nobody_arrives_before_the_first_journey_ends():
    # Leaving from day 24 and travelling 4.5 days, the first people arrive at noon on day 28.
    result, closed = run(migration_rate=0.02), run(migration_rate=0)
    assert not result["infected_arrivals"][:28].any()
    assert result["infected_arrivals"][28] > 0
    np.testing.assert_allclose(result["cases_up"][:28], closed["cases_up"][:28], rtol=1e-6)


@given(valid_inputs(MODEL))
def test_people_are_conserved_without_births(inputs):
    inputs = inputs.replace(turnover_delhi=0, turnover_up=0)
    result = MODEL.simulate(inputs)
    people = sum(result[f"{key}_{state}"] for key in (*COMPARTMENTS, "deaths") for state in ("delhi", "up"))
    np.testing.assert_allclose(people + result["in_transit"], DELHI.rates(inputs).pool + UP.rates(inputs).pool, 1e-7)


@given(valid_inputs(MODEL))
def test_no_state_is_negative_beyond_round_off(inputs):
    assert model.trajectories([inputs]).min() > -1e-4


def test_delhi_can_empty_completely():
    result = run(**on_day(0), migration_rate=0.8, turnover_delhi=0, initial_asymptomatic_delhi=0)
    assert result.number("departed") == pytest.approx(0.2 * 19_814_000, abs=2)
    assert all(np.isfinite(series.values).all() for series in result.series.values())
    assert "empties" in result.warnings[0]


@given(valid_inputs(MODEL))
def test_a_longer_horizon_leaves_earlier_days_as_they_were(inputs):
    short, long = (MODEL.simulate(inputs.replace(end_date=day)) for day in ("2020-05-31", "2020-06-30"))
    for key in short.series:
        np.testing.assert_array_equal(long[key][:92], short[key], key)
