"""The trains and buses that a steady flow of passengers ties up (Maji, Choudhari and Sushma 2020).

Every function takes numbers or arrays with one entry per route.
"""

from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from engine.base import prose
from engine.inputs import Number, Whole
from engine.results.result import Array

# A model takes these into its own inputs under the same names: `train_speed = fleet.TRAIN_SPEED`.
GROUP = "Trains and buses"
_vehicle = partial(Number, group=GROUP, source="paper")
# fmt: off
TRAIN_CAPACITY = _vehicle(
    "Passengers on a train", 1200, (600, 1700), help="Fewer than usual when passengers keep their distance.")
BUS_CAPACITY = _vehicle(
    "Passengers on a bus", 25, (15, 50), help="Fewer than usual when passengers keep their distance.")
TRAIN_SPEED = _vehicle("Train speed", 80, (30, 110), unit="km/h", help="The average while running.")
BUS_SPEED = _vehicle("Bus speed", 50, (25, 70), unit="km/h", help="The average while driving; halts are added.")
TRAIN_EXTRA_HOURS = _vehicle(
    "Train turnaround", 11, (0, 24), unit="hours", help="Boarding, delays, cleaning and checks on each round trip.")
BUS_EXTRA_HOURS = _vehicle(
    "Bus turnaround", 11, (0, 24), unit="hours", help="Boarding, delays, cleaning and checks on each round trip.")
BUS_LEGS = Whole(
    "Sides of the border counted", 1, (1, 2), group=GROUP, source="inferred",
    help="Passengers change bus halfway: 1 counts one state's buses, 2 counts both states'.")
# fmt: on

_BUS_HALTS = 1.125  # half an hour's halt for every four hours driven
_BUS_STEP = 10


class Vehicles(Protocol):
    """Any inputs that hold the seven declarations above."""

    @property
    def train_capacity(self) -> float: ...
    @property
    def bus_capacity(self) -> float: ...
    @property
    def train_speed(self) -> float: ...
    @property
    def bus_speed(self) -> float: ...
    @property
    def train_extra_hours(self) -> float: ...
    @property
    def bus_extra_hours(self) -> float: ...
    @property
    def bus_legs(self) -> int: ...


@dataclass(frozen=True)
class Mode:
    """Trains or buses, on each route."""

    travel_days: Array  # a passenger's time on board
    cycle_days: Array  # from a vehicle's departure until it can leave again
    per_passenger: float  # the share of a vehicle that one passenger takes
    step: int  # a route's vehicles are rounded up to a multiple of this

    def tied_up(self, passengers_a_day: ArrayLike) -> Array:
        """Vehicles in use at once, unrounded. Given all the passengers carried, it is the vehicle-days."""
        return np.asarray(passengers_a_day, float) * self.per_passenger * self.cycle_days

    def needed(self, passengers_a_day: ArrayLike) -> Array:
        """Vehicles to set aside for each route. A total adds these rounded figures."""
        return round_up(self.tied_up(passengers_a_day), self.step)


def trains(vehicles: Vehicles, km: ArrayLike) -> Mode:
    """A train runs the whole way and comes back."""
    hours = np.asarray(km, float) / vehicles.train_speed
    return Mode(hours / 24, (2 * hours + vehicles.train_extra_hours) / 24, 1 / vehicles.train_capacity, 1)


def buses(vehicles: Vehicles, km: ArrayLike) -> Mode:
    """A bus runs to a handover halfway and comes back."""
    hours = _BUS_HALTS * np.asarray(km, float) / vehicles.bus_speed
    per_passenger = vehicles.bus_legs / vehicles.bus_capacity
    return Mode(hours / 24, (hours + vehicles.bus_extra_hours) / 24, per_passenger, _BUS_STEP)


def round_up(values: ArrayLike, step: int = 1) -> Array:
    # The allowance keeps a product that should be whole from gaining a vehicle through round-off.
    return np.ceil(np.asarray(values, float) / step - 1e-9) * step + 0.0


def days_needed(people: ArrayLike, people_a_day: ArrayLike) -> Array:
    """Whole days to move everyone; NaN where nobody moves."""
    flow = np.asarray(people_a_day, float)
    return round_up(np.asarray(people, float) / np.where(flow > 1e-9, flow, np.nan))


def in_words(trains: float, buses: float) -> str:
    return f"{prose.plural(trains, 'train')} and {prose.plural(buses, 'bus', 'buses')}"
