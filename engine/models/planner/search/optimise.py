"""The order of the search: wide over simple plans, then downhill from the best of each kind."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from engine.analysis.sensitivity import SEED, hypercube
from engine.models.planner.search.descent import descend
from engine.models.planner.search.space import LENGTH, SHORTEST, START, STRENGTH, WEAKEST, Space
from engine.models.planner.search.trials import Trial, Trials
from engine.numerics.solver import Indices
from engine.results.result import Array

_POPULATION = 16  # whole batches of the solver
_WIDE_SHARE, _MOST_GENERATIONS = 0.35, 25
_WEIGHT = 1  # of the dearest plan's cost, for needing e times the limit
_STIFFER = 10, 100  # for a descent that ends just outside the target


def optimise(trials: Trials) -> None:
    """Fills `trials`. The caller picks from them."""
    space = trials.space
    throughout = space.nearest(np.column_stack([space.low[:, START], space.high[:, LENGTH:]]))
    nothing, entered, dearest = trials.run([space.low, space.entered, throughout])
    if nothing.passes or not space.kept(throughout).any():
        return
    weight, groups = _WEIGHT * dearest.cost, list(_groups(space, space.kept(throughout)))
    generations = min(int(_WIDE_SHARE * trials.left / len(groups) / _POPULATION), _MOST_GENERATIONS)
    starts = [_in_step(trials, group, nothing.missed_from, generations, weight) for group in groups]
    for start in sorted([*starts, entered], key=lambda trial: trial.penalised(weight)):
        _settle(trials, start, weight)
    while trials.left > 0:
        before = _best(trials, weight)
        for start in sorted(trials.run(_neighbours(space, before.choice)), key=lambda trial: trial.penalised(weight)):
            _settle(trials, start, weight)
            if _best(trials, weight).penalised(weight) < 0.99 * before.penalised(weight):
                break
        else:
            return


def _best(trials: Trials, weight: float) -> Trial:
    return min(trials.tried, key=lambda trial: (not trial.passes, trial.penalised(weight)))


def _groups(space: Space, usable: NDArray[np.bool_]) -> Iterator[NDArray[np.bool_]]:
    """All the measures, and the strongest lockdown alone."""
    yield usable
    lockdowns = [item.entered.strength * (item.entered.kind == "lockdown") for item in space.measures] * usable
    if lockdowns.any() and usable.sum() > 1:
        yield np.arange(len(usable)) == lockdowns.argmax()


def _in_step(trials: Trials, group: NDArray[np.bool_], latest: int, generations: int, weight: float) -> Trial:
    """The best plan in which a group of measures share their dates, and are all weakened alike."""
    from scipy.optimize import differential_evolution  # slow to import

    space = trials.space
    first, last, strongest = space.first_day, space.plan.days, space.high[:, STRENGTH]

    def choices(points: Array) -> Indices:
        """Each point is in the unit cube."""
        start, length, strength = points[..., None]
        start = first + start * max(min(latest, last - SHORTEST) - first, 0)
        length = SHORTEST + length**2 * (last - SHORTEST - start)  # a day matters more to a short measure
        strength = np.minimum(WEAKEST + 1.2 * strength * (strongest - WEAKEST), strongest)  # the full one is often best
        return space.nearest(np.stack(np.broadcast_arrays(start, length * group, strength), axis=-1))

    def penalised(points: Array) -> Array:
        return np.array([trial.penalised(weight) for trial in trials.run(choices(points))])

    population = hypercube(2 * _POPULATION, 3)
    population = population[np.argsort(penalised(population.T), kind="stable")[:_POPULATION]]
    settings = {"init": population, "maxiter": max(generations - 2, 0), "recombination": 0.9, "seed": SEED}
    found = differential_evolution(
        penalised, [(0, 1)] * 3, polish=False, vectorized=True, updating="deferred", **settings
    )
    return trials.run(choices(found.x[:, None]))[0]


def _settle(trials: Trials, start: Trial, weight: float) -> None:
    ended = descend(trials, start, weight)
    for stiffer in _STIFFER:
        if not ended.passes and not _best(trials, weight).passes:
            ended = descend(trials, ended, stiffer * weight)


def _neighbours(space: Space, choice: Indices) -> list[Indices]:
    """What no small step reaches: each measure dropped, or a dropped one brought back at either end of the rest."""
    kept, found = space.kept(choice), []
    first, end = choice[kept, START].min(initial=space.plan.days), choice[kept, :STRENGTH].sum(axis=1).max(initial=0)
    for index, is_kept in enumerate(kept):
        rows = [[0, 0, 0]] if is_kept else [[first, 2 * SHORTEST, 50], [end - 2 * SHORTEST, 2 * SHORTEST, 50]]
        for row in rows:
            found.append(space.nearest(np.where(np.arange(len(kept))[:, None] == index, row, choice)))
    return found
