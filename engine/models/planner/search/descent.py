"""Downhill from one plan, by linear programs.

The logarithm of a week's patients is nearly linear in dates and strengths. So a few runs give slopes that hold far
enough to follow the edge of the target, along which an evolving population only creeps.
"""

from dataclasses import dataclass

import numpy as np

from engine.models.planner.search.space import LENGTH, SHORTEST, START, STRENGTH, WEAKEST, Space
from engine.models.planner.search.trials import Trial, Trials
from engine.numerics.solver import Indices
from engine.results.result import Array

_FIRST_REACH, _LONGEST_REACH = 8, 32  # days or per cent, in one step
_GAIN = 0.999
_MOST_LOADS = 60  # the highest; a step that raises another is corrected


@dataclass(frozen=True)
class _Slopes:
    """Of the cost and of the loads, for each number of a choice, flattened."""

    low: Indices
    high: Indices
    cost: Array
    loads: Array  # `[load, number]`


def descend(trials: Trials, here: Trial, weight: float) -> Trial:
    """Lowers `Trial.penalised(weight)` until no small step does, or the runs are spent. Dropped measures stay so."""
    reach = _FIRST_REACH
    while trials.left > 0 and (slopes := _slopes(trials, here)):
        start = here
        while reach and (here := _better(trials, here, slopes, reach, weight)) is start:
            reach //= 2
        if not reach:
            break
        # Slopes are dear, so they are followed for as long as they lead downhill.
        while trials.left > 0 and (further := _better(trials, here, slopes, reach, weight)) is not here:
            here, reach = further, min(2 * reach, _LONGEST_REACH)
        reach = max(reach, 2)
    return here


def _slopes(trials: Trials, here: Trial) -> _Slopes | None:
    space, choice = trials.space, here.choice
    kept = space.kept(choice)[:, None]
    low = np.where(kept, np.maximum(space.low, [0, SHORTEST, WEAKEST]), choice).ravel()
    high = np.where(kept, space.high, choice).ravel()
    if not (movable := low < high).any():
        return None
    nudges = np.diag(np.where(choice.ravel() > low, -1, 1))[movable]
    nearby = trials.run(space.nearest(choice + nudges.reshape(-1, *choice.shape)))
    moved = np.array([(trial.choice - choice).ravel() for trial in nearby])
    changed = np.array([np.append(trial.cost - here.cost, trial.loads - here.loads) for trial in nearby])
    slopes = (np.linalg.pinv(moved) @ changed).T
    return _Slopes(low, high, slopes[0], slopes[1:])


def _better(trials: Trials, here: Trial, slopes: _Slopes, reach: int, weight: float) -> Trial:
    """One step, or `here` if it fails. Where the edge curves away, a second try allows for what the first found."""
    loads, tried = here.loads, [here]
    for _ in range(2):
        tried += trials.run([_step(trials.space, here.choice, loads, slopes, reach, weight)])
        if tried[-1].passes:
            break
        loads = tried[-1].loads - slopes.loads @ (tried[-1].choice - here.choice).ravel()
    best = min(tried, key=lambda trial: trial.penalised(weight))
    return best if best.penalised(weight) < _GAIN * here.penalised(weight) else here


def _step(space: Space, choice: Indices, loads: Array, slopes: _Slopes, reach: int, weight: float) -> Indices:
    """The best choice within reach, were the slopes to hold. The last unknown is the overload."""
    from scipy.optimize import linprog  # slow to import

    highest = np.argsort(-loads, kind="stable")[:_MOST_LOADS]
    ends = np.kron(np.eye(len(choice)), np.isin(range(3), (START, LENGTH)))
    rules = np.block([[slopes.loads[highest], -np.ones((len(highest), 1))], [ends, np.zeros((len(ends), 1))]])
    room = np.append(-loads[highest], np.maximum(space.ends - ends @ choice.ravel(), 0))
    moves = np.column_stack([slopes.low, slopes.high]) - choice.reshape(-1, 1)
    bounds = np.vstack([moves.clip(-reach, reach), [0, np.inf]])
    step = np.zeros(len(bounds))
    # Dates are rounded first, then lengths, so that what is left can make up for each rounding.
    for column in (START, LENGTH, STRENGTH):
        solved = linprog(np.append(slopes.cost, weight), rules, room, bounds=bounds)
        step = solved.x if solved.success else step
        wanted = step[column:-1:3, None]
        bounds[column:-1:3] = np.ceil(wanted - 1e-6) if column == STRENGTH else wanted.round()
    return space.nearest(choice + bounds[:-1, 0].reshape(choice.shape))
