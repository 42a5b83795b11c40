"""Every dated measure as a row, the sliders' too; and the rows as levels by period and region."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.models.planner.dynamics.network import Network, network_of
from engine.models.planner.dynamics.rows import Level
from engine.models.planner.inputs.plan import PlannerInputs
from engine.numerics.compiled import compiled
from engine.numerics.solver import Indices
from engine.results.result import Array

_ALWAYS = 1e9  # days


class _Row(NamedTuple):
    level: int
    first: float  # the day of the run
    days: float
    strength: float = 1.0
    ramp_days: int = 0
    regions: tuple[str, ...] = ()  # none for all


@dataclass(frozen=True)
class Schedule:
    levels: Indices  # those that any run uses
    starts: Indices  # the first day of each period in which nothing changes
    values: Array  # `[period, level, region, lane]`


def dated_rows(run: PlannerInputs) -> Iterator[_Row]:
    def day(when: date) -> int:
        return (when - run.start_date).days

    for row in run.measures:
        yield _Row(Level[row.kind.upper()], day(row.start_date), row.days, row.strength, row.ramp_days, row.regions)
    if run.has_lockdown:
        for delay, regions in _closing(network_of(run), run.lockdown_everywhere):
            yield from _closures(run, day(run.lockdown_date) + delay, regions)
    yield _Row(Level.MASKS, day(run.mask_date), _ALWAYS, run.mask_compliance)
    yield _Row(Level.TREATMENT, day(run.treatment_date), _ALWAYS, run.treatment_speedup - 1)
    if run.doses_per_day:
        days, last = divmod(run.dose_stock, run.doses_per_day) if run.dose_stock else (_ALWAYS, 0)
        yield _Row(Level.DOSES, day(run.vaccination_date), min(days, _ALWAYS), run.doses_per_day)
        yield _Row(Level.DOSES, day(run.vaccination_date) + min(days, _ALWAYS), 1, last)
    if run.from_today:
        yield _Row(Level.MASKS, 0, day(run.mask_date), run.mask_compliance_today)
        yield _Row(Level.RESTRICTIONS, 0, day(run.lift_date), 1 - run.contact_factor_today)
        yield _Row(Level.RESTRICTIONS, 0, _ALWAYS, 1 - run.contact_factor_lifted)


@lru_cache(maxsize=16)
def _closing(network: Network, everywhere: bool) -> list[tuple[int, tuple[str, ...]]]:
    """The regions that the lockdown slider closes, by their delay."""
    by_delay: dict[int, list[str]] = {}
    for key, at in network.positions.items():
        if everywhere or network["locks_down"][at]:
            by_delay.setdefault(int(network["lockdown_delay_days"][at]), []).append(key)
    return [(delay, tuple(keys)) for delay, keys in by_delay.items()]


def _closures(run: PlannerInputs, first: int, regions: tuple[str, ...]) -> Iterator[_Row]:
    if run.lockdown_mode == "triggered":
        yield _Row(Level.WATCHING, first, _ALWAYS, regions=regions)
        return
    yield _Row(Level.EXODUS, first, run.exodus_days, regions=regions)
    for cycle in range(run.lockdown_cycles if run.lockdown_mode == "cycling" else 1):
        yield _Row(
            Level.CLOSURE, first + cycle * (run.lockdown_days + run.open_days), run.lockdown_days, regions=regions
        )


def schedule_of(runs: Sequence[PlannerInputs], transmission: Array) -> Schedule:
    """`transmission` is `[day, region, lane]`, and its last day continues. One run may serve all its lanes."""
    last_day, (_, regions, lanes) = runs[0].days, transmission.shape
    placed = [(lane, row) for lane, run in enumerate(runs) for row in dated_rows(run) if row.strength and row.days > 0]
    has_season, changes = any(run.has_season for run in runs), {0}
    used = {Level.TRANSMISSION, *[Level.SEASON] * has_season}
    for _, row in placed:
        used.add(row.level)
        changes.update(range(int(row.first), int(row.first) + row.ramp_days + 1), [int(row.first + row.days)])
    if Level.WATCHING in used:  # other lanes must not keep what a trigger sets
        used |= {Level.CLOSURE, Level.EXODUS}
    varies = np.diff(transmission, axis=0).any(axis=(1, 2))
    changes.update(range(last_day + 1) if has_season else (np.flatnonzero(varies) + 1).tolist())
    levels, starts = sorted(used), np.array(sorted(day for day in changes if 0 <= day <= last_day))

    values = np.zeros((len(starts), len(levels), regions, len(runs)))
    covers: dict[tuple[Network | None, tuple[str, ...]], int] = {}
    rows = [
        (levels.index(row.level), lane, covers.setdefault(key, len(covers)), *row[1:-1])
        for lane, row in placed
        for key in [(network_of(runs[lane]) if row.regions else None, row.regions)]
    ]
    if rows:
        masks = [
            [key in keys for key in network.positions] if network else [True] * regions for network, keys in covers
        ]
        _raise_levels(values, starts, np.array(rows, np.float64), np.array(masks))
    if has_season:
        values[:, levels.index(Level.SEASON)] = np.array([run.season(starts) for run in runs]).T[:, None]
    if lanes > len(runs):
        values = values.repeat(lanes, axis=-1)
    values[:, levels.index(Level.TRANSMISSION)] = transmission.take(starts, axis=0, mode="clip")
    return Schedule(np.array(levels), starts, values)


@compiled
def _raise_levels(values: Array, starts: Indices, rows: Array, covers: Array) -> None:
    """Where rows of one kind overlap, the highest counts."""
    for level, lane, regions, first, days, strength, ramp_days in rows:
        for period, day in enumerate(starts):
            if first <= day < first + days:
                reached = strength * min(1.0, (day - first + 1) / (ramp_days + 1))
                for region, is_covered in enumerate(covers[int(regions)]):
                    if is_covered:
                        at = period, int(level), region, int(lane)
                        values[at] = max(values[at], reached)
