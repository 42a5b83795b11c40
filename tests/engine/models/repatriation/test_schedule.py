from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings

from engine.base.errors import CannotComputeError
from engine.models import get_model
from engine.models.repatriation import optimiser, schedule, tables
from engine.models.repatriation.inputs import RepatriationInputs, for_all_homes
from engine.models.repatriation.tables import HOMES, ROUTES
from engine.results.result import Table
from tests.strategies import valid_inputs

MODEL = get_model("repatriation")
DEFAULT = RepatriationInputs()
CONSTANT_PEAKS = np.array([4138.3, 1858.3, 1195.4, 5491.6, 1281.4])


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """The time limit is on the wall clock, which a busy machine would use up."""
    monkeypatch.setattr(optimiser, "SECONDS", 600)


def report(inputs=DEFAULT, **options):
    return schedule.report(MODEL.case(inputs), schedule.Options(inputs, **options))


def fastest(inputs=DEFAULT, **changes):
    options = schedule.Options(inputs, **changes)
    limits = schedule.limits_of(inputs, options)
    return optimiser.fastest(inputs, limits, options.limits_until, free_modes=options.free_modes)


@pytest.mark.parametrize(
    ("options", "days", "millions"),
    [
        ({}, 9, 10.03),
        ({"free_modes": True}, 9, 9.70),
        ({"case_limit": "none"}, 9, 9.44),
        ({"fleet_size": "own"}, 9, 9.68),
        ({"reception_limit": "paces"}, 12, 11.98),
        ({"surge_cap": 0.9}, 20, 14.30),
        ({"surge_cap": 0.75}, 31, 17.08),
    ],
)
def test_days_and_waiting(options, days, millions):
    found = report(**options)
    figures = {key: figure.value for key, figure in found.summary.items()}
    assert (figures["days_needed"], figures["constant_days_needed"], figures["states_over_limit"]) == (days, 12, 0)
    assert figures["person_days_waited"] == pytest.approx(1e6 * millions, rel=0.005)
    assert ("break these limits" in found.reading) == (days > 12)
    if "case_limit" not in options:
        peaks = [figures[home.key("peak_extra_active")] for home in HOMES]
        assert (peaks <= 1.001 * options.get("surge_cap", 1) * CONSTANT_PEAKS).all()


def test_the_plan_moves_everyone_within_the_fleet_and_the_reception_limit():
    plan = fastest().by_route
    np.testing.assert_allclose(plan.sum(axis=1), DEFAULT.workers[tables.ROUTE_HOME] * tables.ROUTE_SHARE, atol=0.01)
    assert plan.min() >= 0
    assert (plan.T @ tables.INTO_HOME).max() <= 150_000.01
    for day in range(9):
        trains = buses = 0
        for route, workers in zip(ROUTES, plan, strict=True):
            still_out = np.array([2 * route.km / 80 + 11, 1.125 * route.km / 50 + 11])[:, None] / 24
            on_train, on_bus = (still_out - np.arange(day, -1, -1)).clip(0, 1) @ workers[: day + 1]
            trains, buses = trains + on_train * route.by_train / 1200, buses + on_bus * route.by_bus / 25
        assert trains <= 322.66
        assert buses <= 3229.09


@pytest.mark.parametrize(("free_modes", "rows"), [(False, 29), (True, 41)])
def test_the_day_by_day_table_adds_up_beside_the_constant_plan(free_modes, rows):
    blocks = report(free_modes=free_modes).blocks
    table = next(block for block in blocks if isinstance(block, Table) and block.title.startswith("Day-by-day"))
    assert (len(table.rows), table.columns[-1].label) == (rows, "13 May")
    assert table.totals[1:] == pytest.approx(np.sum([row[1:] for row in table.rows], axis=0))
    assert table.totals[1] == pytest.approx(320_000)
    assert sum(table.totals[2:]) == pytest.approx(2_858_000, abs=rows / 2)


def test_own_limits_hold_state_by_state():
    found = report(case_limit="own", surge_cap_up=4000, surge_cap_mp=20_000)
    assert 3900 < found.summary["peak_extra_active_up"].value <= 4004


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"surge_cap": 0.5}, "43 days up to 16 Jun: about 2,780,000 workers.*limit on extra cases in Uttar Pradesh"),
        ({"fleet_size": "own", "trains_available": 0}, "nobody can come home.*back: the number of trains\\."),
        ({"fleet_size": "own", "buses_available": 0, "case_limit": "none"}, "back: the number of buses\\."),
        # 43 days at 20,000 leave 309,000 of Uttar Pradesh's 1,169,000.
        ({"max_daily_arrivals": 20_000}, "leaving 309,000 behind.*back: the limit on arrivals in Uttar Pradesh\\."),
    ],
)
def test_limits_that_cannot_be_met_are_named(options, message):
    with pytest.raises(CannotComputeError, match=f"cannot be met.*{message}"):
        report(**options)


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        (for_all_homes("total_workers", 0), {}, "no workers"),
        ({"first_arrival": date(2020, 5, 18)}, {"limits_until": date(2020, 5, 31)}, "at least 14 days"),
        (for_all_homes("daily_arrivals", 20_000), {}, "constant paces take 59 days"),
    ],
)
def test_other_scenarios_without_a_schedule_say_why(changes, options, message):
    with pytest.raises(CannotComputeError, match=message):
        report(RepatriationInputs(**changes), **options)


def test_the_search_stops_when_its_time_is_up(monkeypatch):
    monkeypatch.setattr(optimiser, "SECONDS", 0)
    with pytest.raises(CannotComputeError, match="stopped without an answer"):
        report()


def test_a_plan_that_the_full_model_rejects_is_not_called_verified(monkeypatch):
    monkeypatch.setattr(optimiser, "_PASSES", 1)
    found = report(surge_cap=0.97)
    assert "not verified" in found.reading
    assert "Madhya Pradesh" in found.warnings[0]


def test_the_constant_plan_stands_in_for_one_that_is_rejected(monkeypatch):
    monkeypatch.setattr(optimiser, "_PASSES", 1)
    best = fastest()
    assert (best.days, best.over_limit) == (12, [])
    assert best.extra_active.max(axis=0) == pytest.approx(CONSTANT_PEAKS, rel=1e-4)


def test_an_epidemic_that_burns_out_does_not_slow_the_schedule():
    inputs = RepatriationInputs(rate_set="unrounded", risk_multiplier=1000, asymptomatic_ratio=4.5)
    assert fastest(inputs, reception_limit="paces").days == 12


@settings(max_examples=10)
@given(valid_inputs(MODEL, most=6))
def test_on_the_constant_plans_own_terms_the_schedule_is_verified_and_no_slower(inputs):
    paces = (inputs.workers / 20).clip(inputs.paces)  # so that the constant plan ends in time
    inputs = inputs.replace(first_arrival=date(2020, 5, 5), **for_all_homes("daily_arrivals", paces))
    best = fastest(inputs, reception_limit="none")
    assert best.days <= inputs.days_needed.max()
    assert not best.over_limit
    assert best.plan.sum() == pytest.approx(inputs.workers.sum(), abs=0.1)
