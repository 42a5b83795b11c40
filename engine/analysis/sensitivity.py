"""Which inputs matter most: Latin hypercube sampling and partial rank correlation (PRCC)."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Any

import numpy as np

from engine.analysis.levers import Lever, value_of
from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.inputs import Date, Inputs, Whole
from engine.results.result import Array, Changes, Quantity

SEED = 2020
DATE_SPREAD_DAYS = 7
INPUT, PRCC = Quantity("Input", "text"), Quantity("PRCC", "number", digits=2)
_INFLUENTIAL = 0.5
EXPLANATION = (
    "PRCC (partial rank correlation) runs from -1 to 1. It says how steadily the result rises (+) or "
    f"falls (-) with an input once the others are allowed for; {_INFLUENTIAL} or more in size counts as influential."
)


def hypercube(samples: int, dimensions: int, seed: int = SEED) -> Array:
    """Points in the unit cube, one in each of `samples` equal slices of every side."""
    from scipy.stats import qmc  # slow to import

    return qmc.LatinHypercube(dimensions, seed=seed).random(samples)


def nearby(inputs: Inputs, varied: Sequence[Lever], samples: int, spread: float) -> tuple[Array, list[Changes]]:
    """Settings within `spread` of the scenario's values (dates within a week), as numbers and as changes."""
    offsets = 2 * hypercube(samples, len(varied)) - 1
    numbers = np.empty_like(offsets)
    by_lever: dict[str, list[Any]] = {}
    for column, lever in enumerate(varied):
        here = value_of(inputs, lever.name)
        if isinstance(lever, Date):
            room = ((end - here).days for end in lever.allowed)
            low, high = np.clip([-DATE_SPREAD_DAYS, DATE_SPREAD_DAYS], *room)
        else:
            low, high = np.clip([here - spread * abs(here), here + spread * abs(here)], *lever.allowed)
        values = np.interp(offsets[:, column], (-1, 1), (low, high))
        numbers[:, column] = values.round() if isinstance(lever, Date | Whole) else values
        drawn = numbers[:, column].tolist()
        by_lever[lever.name] = [here + timedelta(days) for days in drawn] if isinstance(lever, Date) else drawn
    return numbers, [dict(zip(by_lever, setting, strict=True)) for setting in zip(*by_lever.values(), strict=True)]


def prcc(samples: Array, result: Array) -> Array:
    """Each column's PRCC with the result; NaN for a column that does not vary."""
    from scipy.stats import rankdata

    usable = np.isfinite(result)
    samples, result = samples[usable], result[usable]
    if len(result) < 2 * samples.shape[1] + 10:
        raise CannotComputeError("Too few of the nearby settings give a value for this result.")
    if np.ptp(result) <= 1e-7 * np.abs(result).max():
        raise CannotComputeError("This result stays the same for every nearby setting, so no input stands out.")
    varies = np.ptp(samples, axis=0) > 0
    ranks = rankdata(np.column_stack([samples[:, varies], result]), axis=0)
    # Partial correlations are the scaled entries of the inverse correlation matrix. The ridge keeps it
    # invertible when the result follows one input exactly.
    precision = np.linalg.inv(np.corrcoef(ranks, rowvar=False) + 1e-10 * np.eye(ranks.shape[1]))
    coefficients = np.full(samples.shape[1], np.nan)
    coefficients[varies] = -precision[:-1, -1] / np.sqrt(np.diag(precision)[:-1] * precision[-1, -1])
    return coefficients


def influential(ranked: Iterable[tuple[str, float]]) -> str:
    """Those of the labelled coefficients that count, as a list in words; "" when none does."""
    strong = ((label, value) for label, value in ranked if abs(value) >= _INFLUENTIAL)
    return prose.listing(f"“{label}” ({'raises' if value > 0 else 'lowers'} it)" for label, value in strong)


def chance_level(samples: int, inputs: int) -> str:
    return f"Sizes under {2 / np.sqrt(samples - inputs):.2f} may be chance."
