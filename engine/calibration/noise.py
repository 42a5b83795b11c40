"""How reported counts scatter about their expected values: Poisson plus 10%, with heavy tails."""

import numpy as np

from engine.results.result import Array

_DEGREES = 4  # of Student's t


def stabilised(count: Array) -> Array:
    """Counts on the scale where their noise has a size of 1."""
    return 20 * np.arcsinh(0.1 * np.sqrt(count + 0.375))


def softened(error: Array) -> Array:
    """The residual whose square is the Student t loss, so that one odd week does not steer the fit."""
    return np.sign(error) * np.sqrt((_DEGREES + 1) * np.log1p(error**2 / _DEGREES))


def as_reported(expected: Array, random: np.random.RandomState) -> Array:
    """Whole counts that might be reported."""
    noisy = (stabilised(expected) + random.standard_t(_DEGREES, expected.shape)).clip(min=0)
    return np.round((10 * np.sinh(noisy / 20)) ** 2 - 0.375).clip(min=0) + 0.0
