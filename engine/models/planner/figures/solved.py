"""A solved batch, and the curves that come from the rows of its state."""

from collections.abc import Callable, Iterable

import numpy as np
from numba import prange, uintp

from engine.models.planner.dynamics.batch import Batch, daily_states
from engine.models.planner.dynamics.network import ratio
from engine.numerics.compiled import compiled
from engine.numerics.lanes import columns
from engine.numerics.solver import Indices
from engine.results.result import Array

_FOR_SUMMARY = (
    "in_hospital", "in_icu", "dead", "infections", "admissions", "deaths_without_bed", "doses", "imported", "arrived",
    "closed", "contact_lost", "schools_shut", "extra_beds", "caps", "boarded", "caught_on_board",
)  # fmt: skip


class Solved:
    """Keeps the state rows of the summary figures and of the curves in `also`; with None, every row and effective R."""

    def __init__(self, batch: Batch, also: Iterable[str] | None = ()) -> None:
        self.batch, members = batch, batch.layout.members
        if also is None:
            self._rows = np.arange(batch.layout.states)
        else:
            names = (name for name in (*_FOR_SUMMARY, *also) if name in members)
            self._rows = np.unique(np.concatenate([members[name].rows for name in names]))
        self._recorded = daily_states(batch, self._rows, notes_r=also is None or "r_effective" in also)
        self._curves: dict[str, Array] = {}

    def __getitem__(self, key: str) -> Array:
        """One of `SERIES`, or of the layout's members, as `[day, region, lane]`."""
        if key not in self._curves:
            self._curves[key] = _DERIVED[key](self) if key in _DERIVED else self._summed(key)
        return self._curves[key]

    def _summed(self, name: str) -> Array:
        members = self.batch.layout.members[name]
        return group_sums(
            self._recorded, self._rows.searchsorted(members.rows), members.regions, self.batch.layout.shape.regions
        )

    def each_row(self, name: str) -> Array:
        """`[day, member, lane]`, not added up."""
        return self._recorded[:, self._rows.searchsorted(self.batch.layout.members[name].rows)].clip(0)

    def by_age(self, name: str) -> Array:
        """On the last day, as `[age, lane]`."""
        members = self.batch.layout.members[name]
        return group_sums(
            self._recorded[-1:], self._rows.searchsorted(members.rows), members.ages, self.batch.layout.ages
        )[0]

    def living_by_age(self) -> Array:
        """`[day, region and age, lane]`."""
        layout = self.batch.layout
        rows, regions, ages = layout.members["living"]
        places = self._rows.searchsorted(rows)
        return group_sums(self._recorded, places, regions * layout.ages + ages, layout.shape.regions * layout.ages)

    @property
    def caps(self) -> Indices:
        """By region, the bits of the caps that bound on any day in any lane."""
        return np.bitwise_or.reduce(self["caps"][:-1].round().astype(np.int64), axis=(0, 2))


@compiled
def group_sums(recorded: Array, rows: Indices, groups: Indices, count: int) -> Array:
    """Adds `recorded[day, row, lane]` up by each row's group, without the solver's round-off below zero."""
    days, _, lanes = recorded.shape
    sums = np.zeros((days, count, lanes))
    for day in range(days):
        for at in range(len(rows)):
            row, group = uintp(rows[at]), uintp(groups[at])
            if lanes == 1:
                sums[day, group, 0] += max(recorded[day, row, 0], 0.0)
            else:
                for n in prange(lanes):
                    sums[day, group, n] += max(recorded[day, row, n], 0.0)
    return sums


def _daily(total: Array) -> Array:
    """In the day up to each date."""
    return np.diff(total, axis=0, prepend=0).clip(0)


def _daily_reported_deaths(solved: Solved) -> Array:
    daily = solved["daily_deaths"]
    return daily * solved.batch.death_share.take(np.arange(len(daily)) - 1, axis=0, mode="clip")


def _coverage(solved: Solved) -> Array:
    coverage, layout = solved.each_row("coverage"), solved.batch.layout
    if layout.ages == 1:
        return coverage
    living, shape = solved.living_by_age(), (len(coverage), layout.shape.regions, layout.ages, -1)
    return ratio((coverage * living).reshape(shape).sum(axis=2), solved["living"])


def _quarantine_places(solved: Solved) -> Array:
    """Each arrival is counted for the full stay."""
    arrived, places = solved["arrived"], solved["arrived"].copy()
    share, stays = columns(solved.batch.runs, "quarantine_share", "quarantine_days")
    for stay in set(stays.astype(int).tolist()):
        np.subtract(arrived[stay:], arrived[:-stay], out=places[stay:], where=stays == stay)
    return share * places.clip(0)


def _free(solved: Solved, beds: str) -> Array:
    return solved.batch.table[f"free_{beds}"] + solved["extra_beds"] * solved.batch.table[beds]


def _short(solved: Solved, patients: str, beds: str) -> Array:
    """No measure can change the first day, and with no beds entered it is not known whether they run out."""
    short = (solved[patients] - solved[f"free_{beds}"]).clip(0) * (solved.batch.table[beds] > 0)
    short[0] = 0
    return short


_DERIVED: dict[str, Callable[[Solved], Array]] = {
    "coverage": _coverage,
    "quarantine_places": _quarantine_places,
    "free_beds": lambda solved: _free(solved, "beds"),
    "free_icu_beds": lambda solved: _free(solved, "icu_beds"),
    "beds_short": lambda solved: _short(solved, "in_hospital", "beds"),
    "icu_beds_short": lambda solved: _short(solved, "in_icu", "icu_beds"),
    "daily_infections": lambda solved: _daily(solved["infections"]),
    "daily_deaths": lambda solved: _daily(solved["dead"]),
    "daily_reported_deaths": _daily_reported_deaths,
    "reported_deaths": lambda solved: solved["daily_reported_deaths"].cumsum(axis=0),
}
