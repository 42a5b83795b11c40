"""A regression that learns, from all regions and earlier years of one series, how growth tends to go on.

Counts are `[region, week]`, with NaN for a missing week. docs/forecasting.md explains the terms.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from engine.analysis.scoring import LEVELS
from engine.results.result import Array

MOST_WEEKS, LEAST_WEEKS = 208, 3
_OFFSET = 3  # added to a count before its logarithm
_YEAR, _LEAST_FOR_A_SEASON = 52, 61
_PRIOR_WEIGHT = 10


def lagged(values: NDArray[Any]) -> NDArray[Any]:
    """Each week's value a week earlier. The first week stands in for those before it."""
    return np.concatenate([values[..., :1], values[..., :-1]], axis=-1)


def filled(counts: Array) -> Array:
    """A gap takes the last known count, a leading gap the first, and an empty region 0."""
    known = np.isfinite(counts)
    latest = np.maximum.accumulate(np.where(known, np.arange(counts.shape[1]), 0), axis=1)
    return np.nan_to_num(np.take_along_axis(counts, np.maximum(latest, known.argmax(axis=1)[:, None]), axis=1))


def _older(values: Array) -> Array:
    return (lagged(values) + lagged(lagged(values))) / 2


@dataclass(frozen=True)
class _Growth:
    known: NDArray[np.bool_]
    count: Array
    level: Array  # the count's logarithm
    change: Array  # in the level since the week before
    noise: Array  # the share of a change that is taken as noise

    @classmethod
    def of(cls, counts: Array) -> Self:
        count = filled(counts[:, -MOST_WEEKS:])
        level = np.log(count + _OFFSET)
        noise = 50 / (50 + (count + lagged(count)) / 2)
        return cls(np.isfinite(counts[:, -MOST_WEEKS:]), count, level, level - lagged(level), noise)

    @property
    def clipped(self) -> Array:
        return self.change.clip(-0.7, 0.7)

    @property
    def height(self) -> Array:
        """How far each week lies above the region's weeks so far, from -1 to 1."""
        usual = (self.level * self.known).cumsum(axis=1) / self.known.cumsum(axis=1).clip(min=1)
        return (self.level - usual).clip(-4, 4) / 4

    def pooled(self, values: Array) -> Array:
        """By week, the mean over regions, in which large counts weigh more."""
        weight = (1 - self.noise) * (self.known & lagged(self.known))
        return (weight * values).sum(axis=0) / (1 + weight.sum(axis=0))


def regression(counts: Array, horizon: int, leading: Array | None = None) -> Array:
    """Quantiles as `[region, weeks ahead, level]`; NaN for a region with too few weeks, or none of the last two.

    `leading` is a series of the same shape that moves first, as cases do before deaths.
    """
    from scipy.special import stdtrit  # slow to import

    growth = _Growth.of(counts)
    shared, noise, height = growth.pooled(growth.clipped), growth.noise, growth.height
    own, shared_height, season = growth.clipped - shared, growth.pooled(height), _season(shared, horizon)
    lead = [] if leading is None else [_Growth.of(leading).clipped - shared]
    recent = (growth.count + lagged(growth.count) + lagged(lagged(growth.count))) / 3
    seasoned = growth.known.cumsum(axis=1) >= LEAST_WEEKS

    quantiles = np.empty((len(counts), horizon, len(LEVELS)))
    for ahead in range(1, horizon + 1):
        carried = (1 - 0.6**ahead) / (1 - 0.6)
        terms_and_slopes = [
            (shared, 0.55 * carried), (_older(shared), 0),
            ((1 - noise) * own, 0.2 * carried), ((1 - noise) * _older(own), 0),
            (noise * own, -0.6), (noise * lagged(own), -0.3), (growth.change - growth.clipped, -0.7),
            (shared_height, -0.2 * ahead), (height - shared_height, -0.2 * ahead),
            (sum(season[step : step + len(shared)] for step in range(1, ahead + 1)), 0.3),
            *((term, 0) for gap in lead for term in (gap, _older(gap))),
        ]  # fmt: skip
        terms = np.stack(np.broadcast_arrays(*(term for term, _ in terms_and_slopes)), axis=-1)
        scatter = np.sqrt(0.04 * ahead**1.5 + 2 / (recent + _OFFSET))
        examples = (growth.known & seasoned & (recent >= 1))[:, :-ahead] & growth.known[:, ahead:]
        prior = np.array([slope for _, slope in terms_and_slopes])
        slopes, width = _learn(growth.level, terms, scatter, examples, prior, ahead)
        middle = np.exp(growth.level[:, -1] + terms[:, -1] @ slopes)
        spread = (1 + np.outer(width * scatter[:, -1], stdtrit(4, LEVELS)) / 4).clip(min=0) ** 4
        quantiles[:, ahead - 1] = (middle[:, None] * spread - _OFFSET).clip(min=0)
    quantiles[~(seasoned[:, -1] & growth.known[:, -2:].any(axis=1))] = np.nan
    return quantiles


def _season(shared: Array, horizon: int) -> Array:
    """For each week and `horizon` more, the growth at that time of earlier years, shrunk towards none."""
    total, years = np.zeros((2, len(shared) + horizon))
    if len(shared) >= _LEAST_FOR_A_SEASON:
        smooth = np.convolve(shared, np.ones(3) / 3, "same")
        for lag in range(_YEAR, len(total), _YEAR):
            total[lag:] += smooth[: len(total) - lag]
            years[lag:] += 1
    return total / (years + 1)


def _learn(
    level: Array, terms: Array, scatter: Array, examples: NDArray[np.bool_], prior: Array, ahead: int
) -> tuple[Array, Array]:
    """The slopes, by a robust ridge regression; and by region, the size of recent misses in units of `scatter`."""
    region, week = np.nonzero(examples)
    x, sigma, z = terms[region, week], scatter[region, week], level[region, week + ahead] - level[region, week]
    # Regions move together, so a week counts as two examples at most.
    weight = np.minimum(1, 2 / examples.sum(axis=0)[week]) / sigma**2
    slopes = prior
    for _ in range(3):
        weighted = x.T * weight / np.maximum(1, np.abs(z - x @ slopes) / sigma)
        ridge = _PRIOR_WEIGHT * np.eye(len(prior))
        slopes = np.linalg.solve(weighted @ x + ridge, weighted @ z + ridge @ prior)
    miss, fresh = np.minimum(np.abs(z - x @ slopes) / sigma, 5), 0.7 ** (level.shape[1] - 1 - week - ahead)
    everywhere = (fresh @ miss + 10) / (fresh.sum() + 10)
    missed, seen = (np.bincount(region, values, len(level)) for values in (fresh * miss, fresh))
    return slopes, (missed + 4 * everywhere) / (seen + 4)
