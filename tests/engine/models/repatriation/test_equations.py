from datetime import date

import numpy as np
import pytest
from hypothesis import given
from scipy.integrate import solve_ivp

from engine.models import get_model
from engine.models.repatriation import equations as model
from engine.models.repatriation import tables, transport
from engine.models.repatriation.inputs import LATEST_END, PAPER_END, RATES, RepatriationInputs, for_all_homes
from engine.models.repatriation.tables import HOME, HOMES
from tests.strategies import valid_inputs

MODEL = get_model("repatriation")
PEOPLE = ("susceptible", "exposed", "undetected", "active", "recovered", "deaths", "shielded")


def run(**changes):
    return MODEL.simulate(RepatriationInputs(**changes))


def by_home(result, key):
    return [result.summary[home.key(key)].value for home in HOMES]


@pytest.mark.parametrize(
    ("changes", "peaks"),
    [
        ({}, [4138, 1858, 1195, 2897, 900]),
        ({"asymptomatic_ratio": 2}, [9993, 4543, 3257, 8194, 2418]),
        ({"arrival_detection": 0.5}, [3228, 1445, 782, 1617, 552]),
        ({"end_date": "2020-06-30"}, [4138.3, 1858.3, 1195.4, 5491.6, 1281.4]),
    ],
)
def test_peaks_of_extra_active_cases(changes, peaks):
    assert by_home(run(**changes), "peak_extra_active") == pytest.approx(peaks, rel=1e-3)


def test_the_recommended_plan():
    result = run()
    assert by_home(result, "extra_confirmed") == pytest.approx([6875, 3308, 2913, 5207, 1190], rel=1e-3)
    assert [when.day for when in by_home(result, "peak_extra_active_date")] == [23, 22, 23, 31, 31]
    assert [result.summary[key].value for key in ("days_needed", "finish_date")] == [12, date(2020, 5, 16)]
    assert result.number("person_days_waited") == pytest.approx(11.98e6, rel=1e-3)


def test_its_fleet():
    result = run()
    assert (result.number("trains"), result.number("buses")) == (337, 3270)
    assert transport.fleet_of(RepatriationInputs()).unrounded == pytest.approx((322.65, 3229.08), abs=0.005)
    table = result.tables["fleet"]
    assert len(table.rows) == 29
    assert table.totals[2:5] == [sum(row[2] for row in table.rows), sum(row[3] for row in table.rows), 12]


def test_infection_among_each_states_arrivals():
    assert (1e6 * tables.HOME_PREVALENCE).tolist() == pytest.approx([43.34, 28.59, 34.88, 35.67, 25.86], abs=0.005)


@pytest.mark.parametrize(
    ("rate_set", "confirmed"),
    [
        ("printed", [7515, 1_284_146, 10_619, 11_667, 40_730]),
        ("unrounded", [4173, 1_379_320, 7380, 21_860, 38_647]),
        ("planning", [4173, 968, 7380, 21_860, 38_647]),
    ],
)
def test_may_with_nobody_arriving(rate_set, confirmed):
    result = run(rate_set=rate_set)
    found = [result[home.key("confirmed_without_arrivals")][-1] for home in HOMES]
    assert found == pytest.approx(confirmed, rel=1e-3)
    assert any("Bihar" in warning for warning in result.warnings) == (rate_set != "planning")


def test_a_surge_that_turns_negative_is_not_clipped():
    assert run(rate_set="unrounded").number("peak_extra_active_br") == pytest.approx(153_000, rel=0.005)
    assert run(rate_set="unrounded", end_date="2020-06-30")["extra_active_br"][-1] < -1


def test_the_equations_as_written_give_the_same_state():
    inputs, home = RepatriationInputs(arrival_detection=0.3, first_arrival="2020-05-02"), HOME["RJ"]
    alpha, beta, gamma, d1, d2, l1, l2, k1, k2 = (getattr(inputs, home.key(stem)) for stem in RATES)
    residents, r, c = tables.POPULATION["RJ"], 2 / 3, 0.3

    def change(t, y, a):
        susceptible, exposed, undetected, active, _, _, shielded = y
        delta, cure, kappa = d1 * (1 - np.exp(-d2 * t)), l1 * (1 - np.exp(-l2 * t)), k1 * np.exp(-k2 * t)
        s, new = 40 * a * tables.HOME_PREVALENCE[home.index], beta * susceptible * undetected / (residents + 350_000)
        return [
            alpha * shielded - new,
            new - gamma * exposed,
            gamma * exposed - delta * undetected + (1 - c) * r * s,
            delta * undetected - (cure + kappa) * active + s + c * r * s,
            cure * active,
            kappa * active,
            -alpha * shielded + a - (1 + r) * s,
        ]

    first = home.active + home.recovered + home.dead
    state = [2000 * first, first, first, home.active, home.recovered, home.dead, residents - 2003 * first]
    edges = [(when - home.start).days for when in (home.start, date(2020, 5, 1), date(2020, 5, 8), PAPER_END)]
    for start, end, pace in zip(edges[:-1], edges[1:], (0, 50_000, 0), strict=True):
        state = solve_ivp(change, (start, end), state, args=(pace,), rtol=1e-10, atol=1e-8).y[:, -1]
    result = MODEL.simulate(inputs)
    assert [result[home.key(key)][-1] for key in PEOPLE] == pytest.approx(state, rel=1e-6)


@given(valid_inputs(MODEL))
def test_residents_and_workers_are_conserved(inputs):
    result = MODEL.simulate(inputs)
    for home in HOMES:
        everyone = sum(result[home.key(key)] for key in (*PEOPLE, "workers_waiting"))
        np.testing.assert_allclose(everyone, tables.POPULATION[home.code] + inputs.workers[home.index], rtol=1e-9)


@given(valid_inputs(MODEL))
def test_no_state_is_negative_beyond_round_off(inputs):
    assert min(states.min() for states in model.constant_paces([inputs], inputs.end_date)) > -1e-3


@given(valid_inputs(MODEL))
def test_a_longer_horizon_leaves_earlier_days_as_they_were(inputs):
    short, long = (MODEL.simulate(inputs.replace(end_date=end)) for end in (PAPER_END, LATEST_END))
    for key in short.series:
        np.testing.assert_allclose(long[key][: len(short.time)], short[key], rtol=1e-9, atol=1e-6)


@given(valid_inputs(MODEL))
def test_days_and_waiting_follow_from_the_daily_arrivals(inputs):
    inputs = inputs.replace(end_date=LATEST_END)
    result = MODEL.simulate(inputs)
    waited = (result.time - np.datetime64(inputs.first_arrival)).astype(int)
    for home in HOMES:
        arrivals = result[home.key("arrivals")]
        assert not arrivals[waited < 0].any()
        if not result.number(home.key("workers_waiting")):
            assert result.number(home.key("days_needed")) == (arrivals > 1e-9 * inputs.paces[home.index]).sum()
            assert result.number(home.key("person_days_waited")) == pytest.approx(arrivals @ waited)


def test_with_no_workers_nothing_is_needed_or_added():
    result = run(**for_all_homes("total_workers", 0))
    assert [result.number(key) for key in ("trains", "buses", "days_needed", "extra_confirmed")] == [0, 0, 0, 0]
    assert result.summary["peak_extra_active_date"].value is None
    assert "no workers" in result.warnings[0]
