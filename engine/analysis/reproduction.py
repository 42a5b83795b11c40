"""Reproduction numbers from next-generation matrices."""

import numpy as np

from engine.results.result import Array

_SMALL, _MOST_STEPS = 40, 30
EXPLANATION = (
    "R is the number of people that one case infects: above 1 an outbreak grows, below 1 it fades. "
    "R₀ is its value when nobody is immune."
)


def spectral_radius(matrix: Array) -> Array:
    """The largest eigenvalue in size, of one matrix or a stack of them."""
    return np.abs(np.linalg.eigvals(matrix)).max(axis=-1)


def perron_root(matrix: Array) -> float:
    """The spectral radius of one matrix with no negative entry. Noda's iteration finds that of a large one sooner."""
    vector, root = np.ones(len(matrix)), float(matrix.sum(axis=1).max())
    for _ in range(_MOST_STEPS if len(matrix) > _SMALL and root > 0 else 0):
        solved = np.linalg.solve(root * (1 + 1e-13) * np.eye(len(matrix)) - matrix, vector)
        if not (solved > 0).all():
            break
        vector = np.maximum(solved / solved.max(), 1e-200)
        before, root = root, float((matrix @ vector / vector).max())
        if abs(before - root) <= 1e-12 * root:
            return root
    return float(spectral_radius(matrix))
