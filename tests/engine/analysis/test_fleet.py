from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.analysis import fleet

PAPER = {
    "train_capacity": 1200,
    "bus_capacity": 25,
    "train_speed": 80,
    "bus_speed": 50,
    "train_extra_hours": 11,
    "bus_extra_hours": 11,
    "bus_legs": 1,
}


def vehicles(**changes):
    return SimpleNamespace(**PAPER | changes)


def test_a_train_runs_there_and_back():
    trains = fleet.trains(vehicles(), 1000)  # 12.5 hours each way and 11 standing
    assert (trains.travel_days, trains.cycle_days) == pytest.approx((12.5 / 24, 1.5))
    assert trains.tied_up(6000) == pytest.approx(7.5)
    assert trains.needed(6000) == 8


@pytest.mark.parametrize(("legs", "tied_up", "needed"), [(1, 34, 40), (2, 68, 70)])
def test_a_bus_runs_halfway_and_back_with_halts(legs, tied_up, needed):
    buses = fleet.buses(vehicles(bus_legs=legs), 400)  # 8 hours driving, 1 halted and 11 standing
    assert buses.cycle_days == pytest.approx(20 / 24)
    assert buses.tied_up(1020) == pytest.approx(tied_up)
    assert buses.needed(1020) == needed


def test_round_off_adds_no_vehicle_and_nobody_needs_none():
    rounded = fleet.round_up([1.1 * 100, 110.001, 0], 10)  # the first is 110.00000000000001
    assert rounded.tolist() == [110, 120, 0]
    assert not np.signbit(rounded).any()


def test_a_part_of_a_day_counts_and_a_standstill_never_ends():
    np.testing.assert_equal(fleet.days_needed([1403, 1400, 0, 10], [100, 100, 100, 0]), [15, 14, 0, np.nan])


@given(km=st.floats(1, 5000), flow=st.floats(0, 1e6), mode=st.sampled_from([fleet.trains, fleet.buses]))
def test_the_fleet_is_the_least_that_carries_the_flow(km, flow, mode):
    route, seats = mode(vehicles(), km), PAPER["train_capacity" if mode is fleet.trains else "bus_capacity"]
    carried, with_fewer = (route.needed(flow) - np.array([0, route.step])) * seats / route.cycle_days
    assert with_fewer < flow <= carried + 1e-4
