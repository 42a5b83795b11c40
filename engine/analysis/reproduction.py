"""Reproduction numbers from next-generation matrices."""

import numpy as np

from engine.results.result import Array

EXPLANATION = (
    "R is the number of people that one case infects: above 1 an outbreak grows, below 1 it fades. "
    "R₀ is its value when nobody is immune."
)


def spectral_radius(matrix: Array) -> Array:
    """The largest eigenvalue in size, of one matrix or a stack of them."""
    return np.abs(np.linalg.eigvals(matrix)).max(axis=-1)
