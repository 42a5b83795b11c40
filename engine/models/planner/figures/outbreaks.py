"""Many chance runs of one plan: how large each outbreak grows, and when it reaches each region.

Chance matters while cases are few. A run that has taken off everywhere is handed to the solver, unless the solver
then shows it dwindling to a few cases and coming back, which by chance it might not.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.models.planner.dynamics import by_chance
from engine.models.planner.dynamics.batch import block_size, pack
from engine.models.planner.figures.solved import Solved, group_sums
from engine.models.planner.inputs.plan import PlannerInputs
from engine.numerics.chance import advance
from engine.numerics.solver import Indices, solve
from engine.results.result import Array

REACHED = 10  # infections in a region
_TAKEN_OFF, _DWINDLED = 200, 100  # people infected at once, in a region
_MATTERS = 0.01  # a share of all infections
_AT_ONCE, _WEEK = 100, 7  # runs, and days
_SOLVED_WORK = 3_000_000  # at once: runs that have taken off differ little, so a large plan solves only a sample
_DAILY_STEPS = 3  # what is done once a day costs about as much as this many steps


@dataclass(frozen=True)
class Outbreaks:
    infections: Array  # by run
    day_reached: Array  # `[run, region]`; NaN for never


class Sampler:
    """Run number k meets the same random numbers in every plan."""

    def __init__(self, inputs: PlannerInputs, large: float) -> None:
        self._batch, self._large, self._days = pack([inputs]), large, inputs.days
        self._events, self._members = by_chance.events(self._batch.layout), self._batch.layout.members
        self._parameters, self._layout = self._batch.between(0, inputs.days)
        self._rates_only = self._batch.between(0, inputs.days, without=by_chance.RATES_ONLY)[1]
        self._most_solved, self._block = int(_SOLVED_WORK / inputs.work), block_size(inputs)
        plain = Solved(self._batch)
        expected, self._has_imports = plain["infections"][-1, :, 0], plain["imported"].any()
        self._reachable, self._material = expected > 0.01, expected >= _MATTERS * expected.sum()
        self.steps_a_day = by_chance.steps_a_day(self._batch)
        self._uncertain_days = int((plain["infections"][:, self._reachable, 0] < 5 * _TAKEN_OFF).any(axis=1).sum())

    def work(self, steps_a_day: int) -> int:
        """Roughly, the state rows that one run steps through before the solver takes over."""
        return max(self._uncertain_days, _WEEK) * (steps_a_day + _DAILY_STEPS) * self._batch.layout.states

    def run(self, runs: int, steps_a_day: int) -> Iterator[Outbreaks]:
        """Some runs at a time, so that memory stays flat."""
        for first in range(0, runs, _AT_ONCE):
            seeds = np.arange(first, min(first + _AT_ONCE, runs))
            states = by_chance.whole_people(self._batch, len(seeds), first)
            group = _Group(seeds, states, np.zeros(len(seeds), int), np.full((len(seeds), len(self._material)), np.nan))
            handed_over = self._by_chance(group, np.arange(len(seeds)), steps_a_day, hands_over=True)
            sizes = self._by_solver(group, handed_over)
            if sizes is None:
                self._by_chance(group, handed_over, steps_a_day, hands_over=False)
            infections = self._by_region(states, "infections").sum(axis=1)
            infections[handed_over] = infections[handed_over] if sizes is None else sizes
            yield Outbreaks(infections, group.day_reached)

    def _by_region(self, states: Array, name: str) -> Array:
        rows, regions, _ = self._members[name]
        return group_sums(states[..., None], rows, regions, len(self._material))[..., 0]

    def _by_chance(self, group: "_Group", runs: Indices, steps_a_day: int, *, hands_over: bool) -> Indices:
        """Until each run is over. Gives those that were stopped sooner, for the solver."""
        going, handed_over = np.isin(np.arange(len(group.seeds)), runs), np.zeros(len(group.seeds), bool)
        has_taken_off, (rows, regions, _) = np.zeros(group.day_reached.shape, bool), self._members["infections"]
        for first in range(0, self._days, _WEEK):
            now, days = np.flatnonzero(going & (group.day == first)), range(first, min(first + _WEEK, self._days))
            if not len(now):
                continue
            states, tables = group.states[now], (self._parameters, self._rates_only)
            counts = advance(
                self._batch.system, self._events, states, group.seeds[now], *tables, days, steps_a_day, rows
            )
            group.states[now], group.day[now] = states, days.stop
            infections = group_sums(
                counts.reshape(-1, len(rows), 1), np.arange(len(rows)), regions, len(self._material)
            )
            infections = infections.reshape(len(days), len(now), -1)
            reached = infections >= REACHED
            this_week = np.where(reached[-1], first + 1 + reached.argmax(axis=0), np.nan)
            group.day_reached[now] = np.fmin(group.day_reached[now], this_week)

            infected = self._by_region(states, "infected")
            has_taken_off[now] |= infected >= _TAKEN_OFF
            is_sure = reached[-1][:, self._reachable].all(axis=1) & has_taken_off[now][:, self._material].all(axis=1)
            is_sure &= infections[-1].sum(axis=1) >= self._large
            going[now] = infected.any(axis=1) | self._has_imports
            handed_over[now] = going[now] & is_sure & hands_over & (days.stop < self._days)
            going &= ~handed_over
        return np.flatnonzero(handed_over)

    def _by_solver(self, group: "_Group", runs: Indices) -> Array | None:
        """Their infections on the last day; None if chance could still end any of them."""
        if not len(runs):
            return np.array([])
        so_far = self._by_region(group.states[runs], "infections").sum(axis=1)
        order = np.lexsort((-so_far, group.day[runs]))
        alike = np.array_split(order, min(max(self._most_solved, self._block), len(runs)))
        chosen = runs[[members[len(members) // 2] for members in alike]]
        sizes, ends = np.empty(len(runs)), []
        for first in range(0, len(chosen), self._block):
            infected, infections = self._solve(group, chosen[first : first + self._block])
            to_come, size = infections[-1] - infections, infections[-1].sum(axis=0)
            if ((infected < _DWINDLED) & (to_come > _MATTERS * size + _TAKEN_OFF)).any():
                return None
            ends += size.tolist()
        for members, size in zip(alike, ends, strict=True):
            sizes[members] = size
        return np.maximum(sizes, so_far)

    def _solve(self, group: "_Group", runs: Indices) -> Array:
        """The infected and the infections, each as `[week, region, run]`. A run joins on its own day."""
        starts, weeks = group.day[runs], []
        parameters, state = self._parameters.repeat(len(runs), axis=1), group.states[runs].T.copy()
        edges = [*np.unique(starts).tolist(), self._days]
        for first, last in pairwise(edges):
            state[:, starts == first] = group.states[runs[starts == first]].T
            days = [*range(first, last, _WEEK), last]
            path = solve(self._batch.system, state, parameters, days, stops=self._batch.stops, layout=self._layout)
            sums = [
                group_sums(path, *self._members[name][:2], len(self._material)) for name in ("infected", "infections")
            ]
            sums[0][..., starts > first] = np.inf
            weeks.append(np.array(sums))
            state = path[-1]
        return np.concatenate(weeks, axis=1)


@dataclass(frozen=True)
class _Group:
    """Runs under way. Arrays are by run."""

    seeds: Indices
    states: Array
    day: Indices
    day_reached: Array
