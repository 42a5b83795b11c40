"""The search from end to end: its best plan is run again in full, and tried for how much it can stand."""

from dataclasses import dataclass
from datetime import date, timedelta

from engine.base import limits
from engine.base.errors import TooMuchWorkError
from engine.models.planner.dynamics.batch import in_batches, pack
from engine.models.planner.figures.solved import Solved
from engine.models.planner.inputs.measures import Measure
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.search.optimise import optimise
from engine.models.planner.search.space import Space
from engine.models.planner.search.trials import Target, Trial, Trials, carried_on
from engine.results.result import Array

MORE_SPREAD, DAYS_LATE = (0.01, 0.02, 0.05, 0.1), (1, 2, 4, 7)
_FEWEST_RUNS, _MOST_RUNS = 100, 800
_MOST_VERIFIED = 8
_AS_NEAR = 1.01  # times the least shortfall: among such plans the cheapest is the nearest


@dataclass(frozen=True)
class Checked:
    """A plan and its run at the usual tolerance, past the last day. Arrays are `[day, place]`."""

    rows: list[Measure | None]  # the adjustable measures; None for one that is dropped
    plan: PlannerInputs
    need: Array
    limit: Array
    missed_from: date | None

    @property
    def passes(self) -> bool:
        return self.missed_from is None


@dataclass(frozen=True)
class Margin:
    """The least of `MORE_SPREAD`, and of `DAYS_LATE`, at which the target is missed; None if it never is."""

    spread: float | None
    days_late: int | None


@dataclass(frozen=True)
class Found:
    best: Checked  # the cheapest that passes, or else the nearest
    entered: Checked
    margin: Margin | None
    runs: int
    is_cut_short: bool


def search(space: Space, target: Target) -> Found:
    trials = Trials(space, target, _runs_allowed(space.plan))
    optimise(trials)
    passing = sorted((trial for trial in trials.tried if trial.passes), key=lambda trial: trial.cost)
    # One that the full model fails lies on the very edge, as its neighbours do. So take ever longer strides.
    candidates = [passing[min(2**turn, len(passing)) - 1] for turn in range(_MOST_VERIFIED if passing else 0)]
    for trial in dict.fromkeys(candidates or [_nearest(trials.tried)]):
        if (best := _checked(space, target, space.rows(trial.choice))).passes:
            break
    margin = _margin(space, target, best) if best.passes else None
    return Found(best, _checked(space, target, space.ended), margin, len(trials.tried), trials.left <= 0)


def _runs_allowed(plan: PlannerInputs) -> int:
    longer = carried_on(plan)
    runs = limits.PLANNER_SEARCH_WORK // (pack([longer]).layout.states * longer.days)
    if runs < _FEWEST_RUNS:
        raise TooMuchWorkError("This plan is too large to search. Use a shorter run, or fewer regions or ages.")
    return min(runs, _MOST_RUNS)


def _nearest(tried: list[Trial]) -> Trial:
    least = min(trial.shortfall for trial in tried)
    return min((trial for trial in tried if trial.shortfall <= _AS_NEAR * least), key=lambda trial: trial.cost)


def _checked(space: Space, target: Target, rows: list[Measure | None]) -> Checked:
    plan = space.plan_with(rows)
    solved = Solved(pack([carried_on(plan)]))
    need, limit = (values[..., 0] for values in target.need_and_limit(solved))
    missed = (target.loads(solved) > 1).any(axis=(1, 2))
    missed_from = plan.start_date + timedelta(int(missed.argmax()) + 1) if missed.any() else None
    return Checked(rows, plan, need, limit, missed_from)


def _margin(space: Space, target: Target, best: Checked) -> Margin:
    def late(days: int) -> PlannerInputs:
        moved = [row and row.unchecked(start_date=row.start_date + timedelta(days)) for row in best.rows]
        return space.plan_with(moved)

    faster = [best.plan.unchecked(transmission_scale=best.plan.transmission_scale * (1 + by)) for by in MORE_SPREAD]
    plans = [carried_on(plan) for plan in (*faster, *map(late, DAYS_LATE))]
    loads = in_batches(plans, lambda batch: {"load": target.loads(Solved(batch)).max(axis=(0, 1))})["load"]
    with_spread, when_late = loads[: len(faster)], loads[len(faster) :]
    return Margin(
        next((by for by, load in zip(MORE_SPREAD, with_spread, strict=True) if load > 1), None),
        next((days for days, load in zip(DAYS_LATE, when_late, strict=True) if load > 1), None),
    )
