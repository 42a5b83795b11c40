"""The vehicles that the return routes tie up, and how long each journey takes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.analysis import fleet
from engine.base.identity import by_identity
from engine.base.prose import Value
from engine.models.planner.dynamics.network import network_of, ratio
from engine.models.planner.inputs.plan import PlannerInputs
from engine.numerics.lanes import BLOCK
from engine.results.result import Array, Quantity, Table

_SHORTEST_JOURNEY_DAYS = 0.5
_COLUMNS = [
    Quantity("From", "text"),
    Quantity("To", "text"),
    Quantity("People a day", "count"),
    Quantity("Days needed", "count"),
    Quantity("Journey", "number", "days"),
    Quantity("Train round trip", "number", "days"),
    Quantity("Bus round trip", "number", "days"),
    Quantity("Trains", "count"),
    Quantity("Buses", "count"),
]


@dataclass(frozen=True)
class Fleet:
    """Each array has one entry a route."""

    seats: Array  # offered each day
    people_per_day: Array
    train_share: Array
    bus_share: Array
    train: fleet.Mode
    bus: fleet.Mode

    @property
    def journey_days(self) -> Array:
        average = self.train_share * self.train.travel_days + self.bus_share * self.bus.travel_days
        return np.maximum(average, _SHORTEST_JOURNEY_DAYS)

    @property
    def trains(self) -> Array:
        return self.train.needed(self.people_per_day * self.train_share)

    @property
    def buses(self) -> Array:
        return self.bus.needed(self.people_per_day * self.bus_share)


_TOTALS: dict[str, Callable[[Fleet, Array], Array]] = {
    "trains": lambda plan, _: plan.trains,
    "buses": lambda plan, _: plan.buses,
    "train_days": lambda plan, boarded: plan.train.tied_up(boarded * plan.train_share),
    "bus_days": lambda plan, boarded: plan.bus.tied_up(boarded * plan.bus_share),
}


@by_identity(1, BLOCK)  # a batch asks for each run's several times
def fleet_of(inputs: PlannerInputs) -> Fleet:
    routes = network_of(inputs)
    passengers = routes["train_per_day"] + routes["bus_per_day"]
    seats = inputs.return_scale * passengers
    by_train, by_bus = ratio([routes["train_per_day"], routes["bus_per_day"]], passengers)
    modes = fleet.trains(inputs, routes["km"]), fleet.buses(inputs, routes["km"])
    return Fleet(seats, np.minimum(seats, routes["workers"]), by_train, by_bus, *modes)


def vehicles(runs: Sequence[PlannerInputs], boarded: Array, key: str) -> Array:
    """By run, the total of one of `_TOTALS`. `boarded` is `[route, run]`."""
    if not len(boarded):
        return np.zeros(len(runs))
    return np.array([_TOTALS[key](fleet_of(run), people).sum() for run, people in zip(runs, boarded.T, strict=True)])


def days_needed(inputs: PlannerInputs) -> Array:
    """By route; NaN where nobody moves."""
    return fleet.days_needed(network_of(inputs)["workers"], fleet_of(inputs).people_per_day)


def fleet_table(inputs: PlannerInputs) -> Table:
    plan, titles = fleet_of(inputs), {region.id: region.title for region in inputs.regions}
    days = [None if np.isnan(needed) else int(needed) for needed in days_needed(inputs)]
    times = np.column_stack([plan.journey_days, plan.train.cycle_days, plan.bus.cycle_days]).tolist()
    trains, buses = ([int(count) for count in needed] for needed in (plan.trains, plan.buses))
    flows = plan.people_per_day.tolist()
    rows: list[list[Value]] = [
        [titles[route.origin], titles[route.destination], flows[at], days[at], *times[at], trains[at], buses[at]]
        for at, route in enumerate(inputs.returns)
    ]
    longest = max(filter(None, days), default=None)
    totals: list[Value] = ["All routes", "", sum(flows), longest, "", "", "", sum(trains), sum(buses)]
    caption = "Vehicles tied up at once, not departures. Each route's buses are rounded up to a whole ten."
    return Table("Fleet by route", _COLUMNS, rows, totals, caption)
