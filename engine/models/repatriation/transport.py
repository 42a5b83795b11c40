"""The trains and buses that constant paces tie up, route by route."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from engine.analysis import fleet
from engine.base.prose import Value
from engine.models.repatriation.tables import BY_BUS, BY_TRAIN, NAMES, ROUTE_HOME, ROUTE_KM, ROUTE_SHARE, ROUTES
from engine.results.result import Array, Quantity, Table

if TYPE_CHECKING:  # the inputs' hints use this module
    from engine.models.repatriation.inputs import RepatriationInputs

# The supply for all India that the paper cites.
CITED_TRAINS, CITED_BUSES = 300, 10_000

FROM, TO = Quantity("From", "text"), Quantity("To", "text")
TRAINS, BUSES = Quantity("Trains", "count"), Quantity("Buses", "count")
WORKERS = Quantity("Workers", "count", better="neither")
DAYS_NEEDED = Quantity("Days needed", "count")


class Fleet(NamedTuple):
    """Arrays with an entry for each route."""

    flow: Array  # workers a day, those who make their own way included
    train: fleet.Mode
    bus: fleet.Mode

    @property
    def trains(self) -> Array:
        return self.train.needed(self.flow * BY_TRAIN)

    @property
    def buses(self) -> Array:
        return self.bus.needed(self.flow * BY_BUS)

    @property
    def unrounded(self) -> tuple[float, float]:
        """Trains and buses in all, if the routes shared them."""
        return float(self.train.tied_up(self.flow * BY_TRAIN).sum()), float(self.bus.tied_up(self.flow * BY_BUS).sum())


def fleet_of(inputs: "RepatriationInputs") -> Fleet:
    # No vehicles are set aside for more people in a day than there are to carry.
    flow = np.minimum(inputs.paces, inputs.workers)[ROUTE_HOME] * ROUTE_SHARE
    return Fleet(flow, fleet.trains(inputs, ROUTE_KM), fleet.buses(inputs, ROUTE_KM))


def fleet_table(inputs: "RepatriationInputs") -> Table:
    needs, days = fleet_of(inputs), inputs.days_needed
    workers, trains, buses = inputs.workers[ROUTE_HOME] * ROUTE_SHARE, needs.trains, needs.buses
    columns = [
        FROM,
        TO,
        TRAINS,
        BUSES,
        DAYS_NEEDED,
        Quantity("Distance", "count", "km"),
        WORKERS,
        Quantity("Workers a day", "count"),
        Quantity("Train round trip", "number", "days", digits=2),
        Quantity("Bus round trip", "number", "days", digits=2),
    ]
    rows: list[list[Value]] = [
        [
            NAMES[route.origin],
            route.home.name,
            int(trains[index]),
            int(buses[index]),
            int(days[route.home.index]),
            round(route.km),
            float(workers[index]),
            float(needs.flow[index]),
            float(needs.train.cycle_days[index]),
            float(needs.bus.cycle_days[index]) if route.by_bus else None,
        ]
        for index, route in enumerate(ROUTES)
    ]
    people: list[Value] = [float(inputs.workers.sum()), float(needs.flow.sum())]
    totals = ["All routes", "", int(trains.sum()), int(buses.sum()), int(days.max()), None, *people, None, None]
    caption = (
        f"Vehicles tied up at once, not departures a day. Each of the {len(ROUTES)} routes is rounded up to a whole "
        "train and to ten buses. One worker in ten makes their own way."
    )
    return Table("Fleet by route", columns, rows, totals, caption)
