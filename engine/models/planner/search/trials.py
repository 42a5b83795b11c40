"""Running candidate plans, and judging them against a target."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.base.progress import report_progress
from engine.models.planner.dynamics.batch import SYSTEM, block_size, pack
from engine.models.planner.figures.outputs import total
from engine.models.planner.figures.solved import Solved
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.search.space import Space
from engine.numerics.solver import Indices
from engine.results.result import Array

DAYS_MORE = 120
_ROUGH = replace(SYSTEM, rtol=1e-3)  # while searching; the answer is run again at the usual tolerance
# Who dies for want of a bed has next to no bearing on whether beds run out, and costs the solver a stop every morning.
_BEDS_FOR_ALL = {"fatality_without_bed": 1.0, "icu_fatality_without_bed": 0.0}
_LANES = 8  # fewer at once take longer than one after another
_TRACE = 1e-3  # of a person, so that none at all has a logarithm


def carried_on(plan: PlannerInputs) -> PlannerInputs:
    """Past the last day, where a wave that was only put off shows."""
    return plan.unchecked(days=plan.days + DAYS_MORE, ranges=())


@dataclass(frozen=True)
class Target:
    """Patients within the free beds of each region that has any entered, or deaths within a number."""

    kind: str
    most_deaths: float = 0

    def need_and_limit(self, solved: Solved) -> tuple[Array, Array]:
        """As `[day, place, lane]`. Deaths so far have one place; a limit that is not known is infinite."""
        if self.kind == "deaths":
            dead = solved["reported_deaths" if solved.batch.runs[0].fitted else "dead"].sum(axis=1, keepdims=True)
            return dead, np.full_like(dead, self.most_deaths)
        patients, beds = ("in_hospital", "beds") if self.kind == "beds" else ("in_icu", "icu_beds")
        return solved[patients], np.where(solved.batch.table[beds] > 0, solved[f"free_{beds}"], np.inf)

    def loads(self, solved: Solved) -> Array:
        """From day 1, which is the first that a measure can change. Above 1 the target is missed."""
        need, limit = self.need_and_limit(solved)
        return (need[1:] + _TRACE) / (limit[1:] + _TRACE + (self.kind != "deaths") / 2)  # as for days over capacity

    def shortfall(self, solved: Solved) -> Array:
        """By lane: bed-days short, or deaths too many."""
        excess = np.subtract(*self.need_and_limit(solved)).clip(0)
        return excess[-1, 0] if self.kind == "deaths" else excess[1:].sum(axis=(0, 1))


@dataclass(frozen=True, eq=False)
class Trial:
    choice: Indices
    cost: float  # days of contact lost
    loads: Array  # logarithms: the highest of each week in each place
    shortfall: float
    missed_from: int  # the first day on which the target is missed; 1 if there is none

    @property
    def overload(self) -> float:
        return max(float(self.loads.max()), 0.0)

    @property
    def passes(self) -> bool:
        return not self.overload

    def penalised(self, weight: float) -> float:
        return self.cost + weight * self.overload


class Trials:
    """Every plan that one search has run. It counts runs and not seconds, so that it always gives the same answer."""

    def __init__(self, space: Space, target: Target, runs: int) -> None:
        self.space, self.target, self._runs = space, target, runs
        self._tried: dict[bytes, Trial] = {}

    @property
    def tried(self) -> list[Trial]:
        return list(self._tried.values())

    @property
    def left(self) -> int:
        return self._runs - len(self._tried)

    def run(self, choices: Sequence[Indices] | Indices) -> list[Trial]:
        keys = [(choice * self.space.kept(choice)[:, None]).tobytes() for choice in choices]
        fresh = list({key: choice for key, choice in zip(keys, choices, strict=True) if key not in self._tried}.items())
        while fresh:
            size = min(block_size(self.space.plan), len(fresh) - len(fresh) % _LANES) or 1
            block, fresh = dict(fresh[:size]), fresh[size:]
            self._tried.update(zip(block, self._judged(list(block.values())), strict=True))
            report_progress(len(self._tried) / self._runs)
        return [self._tried[key] for key in keys]

    def _judged(self, choices: list[Indices]) -> list[Trial]:
        plans = [carried_on(self.space.plan_with(self.space.rows(choice))) for choice in choices]
        if self.target.kind != "deaths":
            plans = [plan.unchecked(**_BEDS_FOR_ALL) for plan in plans]
        solved = Solved(replace(pack(plans), system=_ROUGH))
        daily = self.target.loads(solved)
        weekly = np.maximum.reduceat(daily, np.arange(0, len(daily), 7)).reshape(-1, len(choices))
        loads = np.log(weekly.clip(1e-9)).T.astype(np.float32)
        figures = total(solved, "contact_days_lost").tolist(), loads, self.target.shortfall(solved).tolist()
        return list(map(Trial, choices, *figures, ((daily > 1).any(axis=1).argmax(axis=0) + 1).tolist()))
