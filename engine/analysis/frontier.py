"""Trade-offs: a grid of options, and those that no other beats on both cost and harm."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from engine.analysis.levers import active_levers, as_changes, evaluate
from engine.base.errors import CannotComputeError
from engine.inputs import Field, Inputs
from engine.model.declaration import Model
from engine.results.result import Array, Changes


@dataclass(frozen=True)
class Grid:
    """The options that could be run, with the last lever changing fastest."""

    settings: list[Changes]  # by lever, with values as a scenario file holds them
    results: dict[str, Array]
    levers: dict[str, Field[Any]]
    changes: list[Changes]  # the settings as a page applies them


def run_grid(model: Model[Any], inputs: Inputs, values: Mapping[str, Sequence[Any]]) -> Grid:
    """Every combination of the inputs' values, less those that break a rule between inputs."""
    declared = inputs.fields | active_levers(inputs)
    stored = [[declared[name].stored(value) for value in along] for name, along in values.items()]
    settings = [dict(zip(values, option, strict=True)) for option in product(*stored)]
    results = evaluate(model, inputs, settings)
    ran = np.asarray(~np.isnan(list(results.values())).all(axis=0))
    if not ran.any():
        raise CannotComputeError("Every option of this grid breaks a rule between inputs. Pick other levers.")
    kept = [setting for setting, valid in zip(settings, ran, strict=True) if valid]
    results, changes = {key: column[ran] for key, column in results.items()}, [as_changes(inputs, at) for at in kept]
    return Grid(kept, results, {name: declared[name] for name in values}, changes)


def frontier(costs: Array, harms: Array) -> list[int]:
    """The options with less harm than every cheaper one, cheapest first.

    Both are compared in whole units, so that round-off decides nothing; of equal options the first stays.
    """
    costs, harms = costs.round(), harms.round()
    kept, least = [], np.inf
    for index in np.lexsort((harms, costs)).tolist():
        if harms[index] < least and not np.isnan(costs[index]):
            kept.append(index)
            least = harms[index]
    return kept
