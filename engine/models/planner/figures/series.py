"""The curves that a run gives for each region."""

from engine.disease import illness
from engine.results.result import Quantity


def _current(label: str) -> Quantity:
    return Quantity(f"{label}, current")


def _cumulative(label: str) -> Quantity:
    return Quantity(f"{label}, cumulative")


SERIES = {
    **{
        part.name: _current(part.label) if part.alive else _cumulative(part.label)
        for part in illness.COMPARTMENTS
        if not part.part_of
    },
    "coverage": Quantity("Vaccine coverage, current", "share"),
    **{name: _cumulative(label) for name, label in illness.TOTALS.items()},
    "doses": _cumulative("Vaccine doses"),
    "imported": _cumulative("Infected people from outside"),
    "arrived": _cumulative("Arrivals by train and bus"),
    "closed": Quantity("In lockdown that day (1 is yes)", "count"),
    "r_effective": Quantity("Effective R", "number"),
    "living": _current("Residents"),
    "in_transit": _current("On the way home"),
    "in_quarantine": _current("In quarantine"),
    "quarantine_places": _current("Quarantine places needed"),
    "free_beds": _current("Free beds"),
    "free_icu_beds": _current("Free intensive-care beds"),
    "daily_infections": Quantity("Infections, daily"),
    "daily_deaths": Quantity("Deaths, daily"),
    "reported_deaths": _cumulative("Reported deaths"),
    "daily_reported_deaths": Quantity("Reported deaths, daily"),
}
AS_REPORTED = {"dead": "reported_deaths", "daily_deaths": "daily_reported_deaths"}  # only a fitted run has these
