"""The planner's flows as random events: its tables for them, the length of a step, and a start in whole people."""

import math
import zlib

import numpy as np

from engine.disease.illness import Driver
from engine.models.planner.dynamics.batch import Batch
from engine.models.planner.dynamics.layout import Layout
from engine.models.planner.dynamics.network import ratio
from engine.models.planner.dynamics.rows import Header, Level, Record, Region, Route
from engine.models.planner.inputs.core import MOST_SPREAD
from engine.numerics.chance import Events, events_of
from engine.numerics.flows import row_by_row, table
from engine.numerics.solver import Indices
from engine.results.result import Array

RATES_ONLY = (Header.TRANSFERS, Header.MOVES)
"""Without these tables, the derivative moves nobody."""


def events(layout: Layout) -> Events:
    flows = layout.course.flows
    infections, doses = ([flow for flow in flows if flow.driver is own] for own in (Driver.FORCE, Driver.DOSING))
    illness = [flow for flow in flows if flow not in infections + doses]
    moves = row_by_row(layout.tables[Header.MOVES], layout.one)
    passes = [table(layout.transfers(illness)), np.concatenate([table(layout.transfers(doses)), moves])]
    imports = table([(layout.residents.people["exposed"], layout.records[:, [Record.IMPORTED]])]).reshape(-1, 2)
    smooth = np.concatenate([layout.members[name].rows for name in ("coverage", "doses")]) if doses else np.array([])
    return events_of(table(layout.transfers(infections)), passes, imports, smooth, _names(layout))


def _names(layout: Layout) -> Indices:
    """The same for one compartment, place and age in a plan and in its baseline, whose rows may differ."""
    names = np.zeros(layout.states, np.int64)
    for kind, groups in enumerate(layout.groups):
        for name, rows in groups.people.items():
            names[rows] = (zlib.crc32(name.encode(), kind) << 24) + np.arange(rows.size).reshape(rows.shape)
    return names


def steps_a_day(batch: Batch) -> int:
    """Enough for the fastest spread, before any measure, and for the shortest stage."""
    layout, p, schedule = batch.layout, batch.parameters, batch.schedule
    level = dict(zip(schedule.levels.tolist(), schedule.values.transpose(1, 0, 2, 3), strict=True))
    change = np.asarray((1 + level.get(Level.VARIANT, 0)) * (1 + level.get(Level.SEASON, 0)))
    spread = (p[layout.regions[:, Region.BETA]] * level[Level.TRANSMISSION] * change).max() * _most_open(batch)
    on_board = p[layout.routes[:, Route.BETA]].max(initial=0) * batch.by_age["susceptibility"].max() * change.max()
    return math.ceil(max(2, 4 * min(spread, MOST_SPREAD), min(on_board, MOST_SPREAD), p[layout.formulas].max()) - 1e-9)


def _most_open(batch: Batch) -> float:
    """The highest share of any region's age group that can ever catch it."""
    layout, flows = batch.layout, batch.layout.course.flows
    if any(flow.target == "susceptible" for flow in flows):
        return 1.0
    people = {name: batch.start[rows, 0] for name, rows in layout.residents.people.items()}
    risks = batch.parameters[layout.formulas, 0]
    catching = (flow for flow in flows if flow.driver is Driver.FORCE)
    open_to_it = sum(people[flow.source] * risks[layout.course.formulas.index(flow.rate)] for flow in catching)
    return float(ratio(open_to_it, sum(people.values())).max())


def whole_people(batch: Batch, runs: int, seed: int) -> Array:
    """`[run, row]`. Each region keeps its totals, and the ages of its infected are drawn."""
    layout, start, random = batch.layout, batch.start[:, 0], np.random.RandomState(seed)
    states = np.tile(start, (runs, 1))
    parts = sorted(layout.course.compartments, key=lambda part: not part.infected)
    for region in range(layout.shape.regions):
        rows = np.array([layout.residents.people[part.name][region] for part in parts])
        for part, own, count in zip(parts, rows, _rounded(start[rows].sum(axis=1)), strict=True):
            shares = start[own] / start[own].sum() if count else 0 * own
            states[:, own] = (
                random.multinomial(count, shares, runs) if part.infected and count else _rounded(count * shares)
            )
    return states


def _rounded(counts: Array) -> Array:
    """Their sum is kept, to the nearest whole."""
    return np.diff(np.floor(counts.cumsum() + 0.5), prepend=0)
