"""Many draws of one scenario: from its fits to reported counts, and from the ranges of its uncertain inputs."""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.analysis.levers import levers
from engine.inputs import Date, Whole
from engine.models.planner.dynamics.batch import block_size, pack
from engine.models.planner.dynamics.today import Draws
from engine.models.planner.figures.outputs import by_region, total, totals
from engine.models.planner.figures.solved import Solved
from engine.models.planner.inputs.measures import Measure
from engine.models.planner.inputs.plan import InputRange, PlannerInputs
from engine.numerics.solver import Indices
from engine.results.result import Array

LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)
LOW, LOWER_QUARTILE, MEDIAN, UPPER_QUARTILE, HIGH = range(5)
_BANDED = "deaths", "infections", "reported_deaths", "peak_hospital", "days_over_capacity", "bed_days_short"
_BANDED_ICU = "peak_icu", "days_over_icu", "icu_bed_days_short"
_STRENGTH = "contact_cut"
_LOCKING = {"lockdown_mode", "may_lock_down"}
_LOCKDOWN = {name: item.default for name, item in PlannerInputs.fields.items() if item.only_when.keys() & _LOCKING}


@dataclass(frozen=True)
class Ensemble:
    totals: dict[str, Array]  # by draw
    by_region: dict[str, Array]  # `[region, draw]`
    bands: Array  # one curve's `LEVELS`, as `[level, day, region]`
    total_bands: Array  # of its sum over regions, as `[level, day]`
    caps: Indices  # by region, the caps that bound in any draw


def spread(values: Array) -> Array:
    """The low end, median and high end of the 90% range over the last axis."""
    return np.quantile(values, (LEVELS[LOW], LEVELS[MEDIAN], LEVELS[HIGH]), axis=-1)


def are_paired(ours: PlannerInputs, theirs: PlannerInputs) -> bool:
    """Whether each draw of one scenario has its like in the other."""

    def sources(inputs: PlannerInputs) -> tuple[object, ...]:
        counts = {row.region: row.counted for row in inputs.fitted}
        return counts, {row.input for row in inputs.ranges}, inputs.draws, inputs.start_date, inputs.days

    return ours.has_bands and sources(ours) == sources(theirs)


def ends_of(inputs: PlannerInputs, row: InputRange) -> tuple[float, float]:
    """A range in the input's own unit, narrowed to what the input allows."""
    lever, value = levers(PlannerInputs)[row.input], getattr(inputs, row.input)
    assert not isinstance(lever, Date)
    low, high = np.clip([row.low * value, row.high * value], *lever.allowed)
    return (round(low), round(high)) if isinstance(lever, Whole) else (float(low), float(high))


def _places(name: str, draws: int) -> Array:
    """By draw, from 0 to 1: the middles of as many equal slices, in an order fixed by the input's name."""
    # NumPy promises that `RandomState` gives the same numbers in every version, which links rely on.
    return (np.random.RandomState(zlib.crc32(name.encode())).permutation(draws) + 0.5) / draws


def drawn_values(inputs: PlannerInputs) -> dict[str, Array]:
    """By draw, a value from each range."""
    values = {}
    for row in inputs.ranges:
        places, (low, high) = _places(row.input, inputs.draws), ends_of(inputs, row)
        whole = isinstance(inputs.fields[row.input], Whole)
        values[row.input] = np.floor(low + places * (high + 1 - low)) if whole else low + places * (high - low)
    return values


def lockdown_ranges(inputs: PlannerInputs) -> dict[int, tuple[float, float]]:
    """By row of the timeline. In a plan from counts, the range of the lockdown's strength holds for those too."""
    return {
        index: (min(doubt.low * row.strength, 1), min(doubt.high * row.strength, 1))
        for doubt in inputs.ranges
        for index, row in enumerate(inputs.measures)
        if inputs.from_today and doubt.input == _STRENGTH and row.kind == "lockdown"
    }


def _drawn_timelines(inputs: PlannerInputs) -> Iterator[tuple[Measure, ...]]:
    """By draw. All lockdowns are weak or strong together."""
    ranges = lockdown_ranges(inputs)
    for place in _places(_STRENGTH, inputs.draws).tolist() if ranges else ():
        rows = list(inputs.measures)
        for index, (low, high) in ranges.items():
            rows[index] = rows[index].unchecked(strength=low + place * (high - low))
        yield tuple(rows)


def _banded(inputs: PlannerInputs) -> list[str]:
    """The figures that have bands."""
    keys = (*_BANDED, *_BANDED_ICU) if inputs.has_intensive_care else _BANDED
    return [key for key in keys if inputs.fitted or key != "reported_deaths"]


def batches(inputs: PlannerInputs, *curves: str) -> Iterator[tuple[slice, Solved]]:
    """The draws a batch at a time, so that memory stays flat."""
    draws, size = Draws(inputs), block_size(inputs)
    values = {name: own.tolist() for name, own in drawn_values(inputs).items() if inputs.applies(name)}
    if timelines := list(_drawn_timelines(inputs)):
        values["measures"] = timelines
    for first in range(0, inputs.draws, size):
        lanes = slice(first, min(first + size, inputs.draws))
        settings = zip(*(drawn[lanes] for drawn in values.values()), strict=True)
        # A draw may pass the fastest spread allowed, and is then capped with a warning, not dropped.
        runs = [inputs.unchecked(**dict(zip(values, setting, strict=True))) for setting in settings]
        yield lanes, Solved(pack(runs or [inputs], draws.start(lanes)), curves)


def totals_by_draw(inputs: PlannerInputs) -> dict[str, Array]:
    parts = [totals(solved, _banded(inputs)) for _, solved in batches(inputs)]
    return {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}


def ensemble(inputs: PlannerInputs, curve: str) -> Ensemble:
    """Every draw's figures, and the bands of one of `SERIES`."""
    # A baseline without a lockdown stays remembered while the scenario's lockdown is dragged.
    return _remembered(inputs.unchecked(**_LOCKDOWN) if not inputs.may_lock_down else inputs, curve)


def draw_all(inputs: PlannerInputs, curve: str) -> Ensemble:
    """`ensemble` without the memory."""
    count = len(inputs.regions)
    curves = np.empty((count, inputs.days + 1, inputs.draws))
    in_all = {key: np.empty(inputs.draws) for key in _banded(inputs)}
    regional, caps = {key: np.empty((count, inputs.draws)) for key in in_all}, np.zeros(count, int)
    for lanes, solved in batches(inputs, curve):
        curves[:, :, lanes] = solved[curve].transpose(1, 0, 2)
        caps |= solved.caps
        for key, values in by_region(solved, in_all).items():
            in_all[key][lanes], regional[key][:, lanes] = total(solved, key), values
    total_bands = np.quantile(np.sort(curves.sum(axis=0)), LEVELS, axis=1)
    curves.sort()  # in place, and quicker than the partition that `quantile` would otherwise need
    bands = np.stack([np.quantile(region, LEVELS, axis=1) for region in curves], axis=-1)
    return Ensemble(in_all, regional, bands, total_bands, caps)


_remembered = lru_cache(maxsize=8)(draw_all)  # a request's answer and chart share it


def main_ensemble(inputs: PlannerInputs) -> Ensemble:
    return ensemble(inputs, "in_hospital")
