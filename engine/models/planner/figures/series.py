"""The curves that a run gives for each region, and how they come from the rows of its state."""

from collections.abc import Callable

import numpy as np

from engine.models.planner.dynamics import equations as eq
from engine.results.result import Array, Quantity

_STATES = {
    "susceptible": (eq.SUSCEPTIBLE, Quantity("Susceptible, current")),
    "vaccinated": (eq.VACCINATED, Quantity("Vaccinated and not infected since, current")),
    "exposed": (eq.EXPOSED, Quantity("Infected, not yet infectious, current")),
    "presymptomatic": (eq.PRESYMPTOMATIC, Quantity("Infectious before symptoms, current")),
    "symptomatic": (eq.SYMPTOMATIC, Quantity("People with symptoms, current")),
    "asymptomatic": (eq.ASYMPTOMATIC, Quantity("Infectious without symptoms, current")),
    "in_hospital": (eq.HOSPITAL, Quantity("People in hospital, current")),
    "recovered": (eq.RECOVERED, Quantity("Recovered, current")),
    "dead": (eq.DEAD, Quantity("Deaths, cumulative")),
    "coverage": (eq.COVERAGE, Quantity("Vaccine coverage, current", "share")),
    "infections": (eq.INFECTIONS, Quantity("Infections, cumulative")),
    "doses": (eq.DOSES, Quantity("Vaccine doses, cumulative")),
    "imported": (eq.IMPORTED, Quantity("Infected people from outside, cumulative")),
    "arrived": (eq.ARRIVED, Quantity("Arrivals by train and bus, cumulative")),
    "closed": (eq.CLOSED, Quantity("In lockdown that day (1 is yes)", "count")),
    "r_effective": (eq.R_EFFECTIVE, Quantity("Effective R", "number")),
}
SERIES = {key: quantity for key, (_, quantity) in _STATES.items()} | {
    "living": Quantity("Residents, current"),
    "in_transit": Quantity("On the way home, current"),
    "in_quarantine": Quantity("In quarantine, current"),
    "quarantine_places": Quantity("Quarantine places needed, current"),
    "daily_infections": Quantity("Infections, daily"),
    "daily_deaths": Quantity("Deaths, daily"),
    "reported_deaths": Quantity("Reported deaths, cumulative"),
    "daily_reported_deaths": Quantity("Reported deaths, daily"),
}
AS_REPORTED = {"dead": "reported_deaths", "daily_deaths": "daily_reported_deaths"}  # only a fitted run has these
ROWS = {key: (row,) for key, (row, _) in _STATES.items()} | {
    "living": tuple(range(eq.HOSPITAL + 1)),
    "daily_infections": (eq.INFECTIONS,),
    **dict.fromkeys(("daily_deaths", *AS_REPORTED.values()), (eq.DEAD,)),
}
"""The rows of a region's state that each curve needs."""


def curve(key: str, state: Callable[[int], Array], death_share: Array) -> Array:
    """One of `ROWS`, as `[day, region, lane]`. `state` gives a row in that shape."""
    first, *others = map(state, ROWS[key])
    values = sum(others, first)
    if not key.startswith(("daily_", "reported_")):
        return values
    daily = np.diff(values, axis=0, prepend=0).clip(0)  # in the day up to each date
    if key in AS_REPORTED.values():
        daily *= death_share.take(np.arange(len(daily)) - 1, axis=0, mode="clip")
    return daily if key.startswith("daily_") else daily.cumsum(axis=0)
