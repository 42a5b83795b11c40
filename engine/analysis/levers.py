"""Running a model over many settings of its levers."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from engine.base.errors import CannotComputeError, InputError
from engine.inputs import Date, Inputs, Number, Share, Whole
from engine.model.declaration import Model
from engine.results.result import Array, Changes, Points, Quantity

Lever = Number | Whole | Date


def levers(declared: type[Inputs]) -> dict[str, Lever]:
    """The inputs that can be swept."""
    return {name: item for name, item in declared.fields.items() if isinstance(item, Lever) and item.lever}


def active_levers(inputs: Inputs) -> dict[str, Lever]:
    return {name: lever for name, lever in levers(type(inputs)).items() if inputs.applies(name)}


def lever_in(inputs: Inputs, name: str) -> Lever:
    lever = levers(type(inputs))[name]
    if not inputs.applies(name):
        raise CannotComputeError(f"“{lever.label}” has no effect in this scenario. Pick another input.")
    return lever


def quantity_of(lever: Lever) -> Quantity:
    if isinstance(lever, Date):
        return Quantity(lever.label, "date")
    return Quantity(lever.label, "share" if isinstance(lever, Share) else "number", lever.unit, digits=4)


def is_log(lever: Lever) -> bool:
    return not isinstance(lever, Date) and lever.log


def steps(lever: Lever, inputs: Inputs, points: int) -> list[Any]:
    """Even steps along a lever's slider, stretched to take in the scenario's own value."""
    here = getattr(inputs, lever.name)
    if isinstance(lever, Date):
        first, last = lever.span(inputs)
        days = np.linspace(min(first, here).toordinal(), max(last, here).toordinal(), points)
        return [date.fromordinal(day) for day in np.unique(days.round().astype(int))]
    low, high = lever.span(inputs)
    if lever.log:
        values = np.geomspace(min(low, here or low), max(high, here), points)
    else:
        values = np.linspace(min(low, here), max(high, here), points)
    if isinstance(lever, Whole):
        return np.unique(values.round().astype(int)).tolist()
    # A click lands on these values, so keep them short enough to read.
    return np.unique(np.clip([float(f"{value:.5g}") for value in values], *lever.allowed)).tolist()


def as_points(values: Sequence[Any]) -> Points:
    return np.array(values, "datetime64[D]" if isinstance(values[0], date) else np.float64)


def evaluate(model: Model[Any], inputs: Inputs, settings: Sequence[Changes]) -> dict[str, Array]:
    """The model's outputs for each setting; NaN where a setting breaks a rule between inputs."""
    valid = {}
    for index, setting in enumerate(settings):
        try:
            valid[index] = inputs.replace(**setting)
        except InputError:
            continue
    results = {key: np.full(len(settings), np.nan) for key in model.outputs}
    if valid:
        for key, values in model.outcomes(list(valid.values())).items():
            if key in results:
                results[key][list(valid)] = values
    return results
