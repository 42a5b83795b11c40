"""Least squares on deaths: our three multipliers, and the authors' nine values."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine.base.errors import CannotComputeError
from engine.models.airborne import equations as model
from engine.models.airborne.inputs import AirborneInputs
from engine.models.airborne.outputs import baseline
from engine.models.airborne.rates import MULTIPLIERS, UNSCALED
from engine.results.result import Array, Changes

Bounds = Mapping[str, tuple[float, float]]
_LEAST_WEEKS = 6
_NUDGE = 1e-6
_BOUNDS = {name: getattr(AirborneInputs, name).allowed for name in MULTIPLIERS}
_AUTHORS_BOUNDS = {
    "contact_rate": (1e-5, 0.5),
    "air_rate": (1e-7, 0.1),
    "admission_undetected": (1e-7, 0.1),
    "admission_detected": (0.01, 1),
    "recovery_hospital": (0.01, 1),
    "death_hospital": (1e-4, 0.1),
    "shedding_undetected": (1e-9, 0.01),
    "shedding_detected": (1e-7, 1),
    "initial_exposed": (100, 15_000),
}
_BY_HEAD = (*MULTIPLIERS["seed_multiplier"], "initial_recovered")


class Refit(NamedTuple):
    multipliers: dict[str, float]
    before: Array  # daily deaths with every multiplier at 1
    after: Array
    warnings: list[str]


def resized(population: float) -> Changes:
    """Bangalore's outbreak in a district of another size, with the same R0."""
    bangalore = AirborneInputs()
    scale = population / bangalore.population
    changes = {"district": "own", "population": population, "air_rate": bangalore.air_rate / scale}
    return changes | {name: getattr(bangalore, name) * scale for name in _BY_HEAD}


def weekly(daily: Array) -> Array:
    """Totals of the whole weeks along the first axis. A week of net corrections counts as none."""
    weeks = len(daily) // 7
    return daily[: 7 * weeks].reshape(weeks, 7, *daily.shape[1:]).sum(axis=1).clip(0)


def explained(modelled: Array, reported: Array) -> float | None:
    """R²: the share of the day-to-day variation that the model follows."""
    variation = float(((reported - reported.mean()) ** 2).sum())
    return 1 - float(((modelled - reported) ** 2).sum()) / variation if variation else None


def refit(inputs: AirborneInputs, deaths: Array) -> Refit:
    """The multipliers that best follow daily `deaths` from day 0, with the levers at the baseline."""
    weeks, district = weekly(deaths), baseline(inputs).replace(**UNSCALED)
    if len(weeks) < _LEAST_WEEKS:
        raise CannotComputeError(f"A fit needs {7 * _LEAST_WEEKS} days of deaths or more, but there are {len(deaths)}.")
    if not weeks.any():
        raise CannotComputeError("There are no deaths in these weeks, so there is nothing to fit.")

    def modelled(runs: Sequence[AirborneInputs]) -> Array:
        return model.daily_deaths(runs, model.trajectories(runs, days=len(deaths) - 1))

    def misfit(runs: Sequence[AirborneInputs]) -> Array:
        return np.sqrt(weekly(modelled(runs))) - np.sqrt(weeks)[:, None]

    # A wave months away from the model's own gives no slope to follow, so the best of a coarse grid starts too.
    grid = [
        district.unchecked(spread_multiplier=spread, seed_multiplier=seed)
        for spread, seed in itertools.product(np.geomspace(0.6, 3.5, 8), np.geomspace(1e-3, 1e2, 8))
    ]
    starts = district, grid[int((misfit(grid) ** 2).sum(axis=0).argmin())]
    best, _ = min((_least_squares(misfit, start, _BOUNDS) for start in starts), key=lambda found: found[1])
    multipliers = {name: float(f"{getattr(best, name):.5g}") for name in _BOUNDS}
    before, after = modelled([district, district.replace(**multipliers)]).T
    return Refit(multipliers, before, after, _warnings(weeks, multipliers))


def _warnings(weeks: Array, multipliers: Mapping[str, float]) -> list[str]:
    warnings = [
        f"This fit is unreliable: “{AirborneInputs.fields[name].label}” ended at the edge of its range."
        for name, value in multipliers.items()
        if np.isclose(value, _BOUNDS[name], rtol=0.01, atol=0).any()
    ]
    if weeks[-1] > weeks.max() / 2:
        warnings.append(
            "This fit is unreliable: it needs one whole wave, and the last week has over half the deaths of the worst."
        )
    return warnings


def closest_over_published(inputs: AirborneInputs, deaths: Array) -> float:
    """The least sum of squares within the authors' bounds, as a share of that of their published values."""

    def misfit(runs: Sequence[AirborneInputs]) -> Array:
        gaps = model.daily_deaths(runs, model.without_measures(runs, len(deaths) - 1)) - deaths[:, None]
        return np.vstack([gaps, gaps.cumsum(axis=0)])

    return _least_squares(misfit, inputs, _AUTHORS_BOUNDS)[1] / float((misfit([inputs]) ** 2).sum())


def _least_squares(
    misfit: Callable[[Sequence[AirborneInputs]], Array], start: AirborneInputs, bounds: Bounds
) -> tuple[AirborneInputs, float]:
    """Searches the bounded inputs in logs; gives the best inputs and their sum of squares."""
    from scipy.optimize import least_squares  # slow to import

    def at(logs: Array) -> AirborneInputs:
        return start.unchecked(**dict(zip(bounds, np.exp(logs).tolist(), strict=True)))

    def slopes(logs: Array) -> Array:
        # Lanes share their steps, so the solver's error cancels out of the differences.
        gaps = misfit([at(logs), *map(at, logs + _NUDGE * np.eye(len(logs)))])
        return (gaps[:, 1:] - gaps[:, :1]) / _NUDGE

    first, limits = np.log([getattr(start, name) for name in bounds]), np.log(list(bounds.values())).T
    # The search moves away from zero, since SciPy sizes its first step by the size of the starting point.
    found = least_squares(
        lambda move: misfit([at(first + move)])[:, 0],
        np.zeros(len(first)),
        lambda move: slopes(first + move),
        limits - first,
        ftol=1e-7,
        max_nfev=300,
    )
    return at(first + found.x), 2 * found.cost
