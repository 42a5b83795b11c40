"""Scoring forecasts that are given as quantiles, as the COVID-19 Forecast Hub does."""

import numpy as np
from numpy.typing import NDArray

from engine.results.result import Array

EXPLANATION = (
    "The error score (the weighted interval score, WIS) is how far a projection was from what was then reported, "
    "counted in cases or deaths. Wide bands add to it, and so does a count outside the bands, so lower is better. "
    "Relative WIS divides it by the score of “next week is like this week”: below 1, the projection did better."
)
LEVELS = np.array([0.01, 0.025, *np.arange(1, 20) / 20, 0.975, 0.99], np.float64).round(3)
_SAMPLES = 10_000


def quantiles(draws: Array) -> Array:
    """The last axis, of draws, becomes one of `LEVELS`."""
    return np.moveaxis(np.quantile(draws, LEVELS, axis=-1), 0, -1)


def at_level(forecast: Array, level: float) -> Array:
    return forecast[..., LEVELS.tolist().index(round(level, 3))]


def interval(forecast: Array, chance: float) -> tuple[Array, Array]:
    """The ends of the central interval: 0.9 gives the 5% and 95% quantiles."""
    return at_level(forecast, (1 - chance) / 2), at_level(forecast, (1 + chance) / 2)


def covered(forecast: Array, truth: Array, chance: float) -> NDArray[np.bool_]:
    low, high = interval(forecast, chance)
    return (low <= truth) & (truth <= high)


def weighted_interval_score(forecast: Array, truth: Array) -> Array:
    """Twice the mean quantile loss. `forecast` has the shape of `truth`, and a last axis of `LEVELS`."""
    miss = truth[..., None] - forecast
    return 2 * np.maximum(LEVELS * miss, (LEVELS - 1) * miss).mean(axis=-1)


def flat_baseline(history: Array, horizons: int) -> Array:
    """“Next week is like this week”, as `[horizon, level]`, with a spread taken from past weekly changes.

    NaN in `history` is a missing week; at least one must be known.
    """
    known = np.flatnonzero(np.isfinite(history))
    changes = np.diff(history)
    changes = changes[np.isfinite(changes)]
    either_way = np.sort(np.r_[changes, -changes]) if len(changes) else np.zeros(1)
    steps = np.interp(np.linspace(0, len(either_way) - 1, _SAMPLES), np.arange(len(either_way)), either_way)
    random, stale = np.random.default_rng(0), len(history) - 1 - known[-1]
    walks = np.cumsum([random.permutation(steps) for _ in range(stale + horizons)], axis=0)[stale:]
    spread = quantiles(np.sort(walks))
    return (spread - at_level(spread, 0.5)[:, None] + history[known[-1]]).clip(min=0)
