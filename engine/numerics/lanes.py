"""From many inputs objects to the solver's lanes, and back."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from operator import attrgetter
from typing import TypeVar

import numpy as np

from engine.results.result import Array

T = TypeVar("T")
BLOCK = 64  # enough lanes to fill the vector units, few enough to stay in the processor's cache


def columns(runs: Sequence[object], *names: str) -> Array:
    """The named numeric attributes as `[name, lane]`."""
    return np.array(list(map(attrgetter(*names), runs)), np.float64).reshape(len(runs), len(names)).T


def in_blocks(
    runs: Sequence[T],
    reduce: Callable[[Sequence[T]], Mapping[str, Array]],
    *,
    together: Callable[[T], Hashable] = lambda run: None,
    size: int = BLOCK,
) -> dict[str, Array]:
    """`reduce` each block of runs to a value a run before starting the next, so that memory stays flat.

    A block holds only runs that agree on `together`: a horizon, say, or the number of regions.
    """
    groups: dict[Hashable, list[int]] = {}
    for index, run in enumerate(runs):
        groups.setdefault(together(run), []).append(index)
    results: dict[str, Array] = {}
    for members in groups.values():
        for first in range(0, len(members), size):
            block = members[first : first + size]
            for key, values in reduce([runs[index] for index in block]).items():
                if key not in results:
                    results[key] = np.full((len(runs), *np.shape(values)[1:]), np.nan)
                results[key][block] = values
    return results
