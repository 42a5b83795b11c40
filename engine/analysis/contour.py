"""Any output over any two inputs."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from engine.analysis.levers import as_points, evaluate, is_log, lever_in, quantity_of, steps, value_of, with_setting
from engine.base.errors import CannotComputeError, InputError
from engine.base.progress import stop_if_asked
from engine.inputs import Inputs
from engine.model.declaration import Model
from engine.results.result import Array, Changes, Contour, ContourAxis, Quantity, Rule

POINTS = 21
R_IS_ONE = Rule("R = 1", 1.0)


def axis(inputs: Inputs, name: str, values: Sequence[Any] | None = None, points: int = POINTS) -> ContourAxis:
    """One side of a map: the given values, or steps along the input's slider."""
    lever = lever_in(inputs, name)
    spread = steps(lever, inputs, points) if values is None else list(values)
    log = values is None and is_log(lever)
    return ContourAxis(quantity_of(lever), as_points(spread), value_of(inputs, name), name, log)


def over_grid(x: ContourAxis, y: ContourAxis, compute: Callable[[list[Changes]], Array]) -> Array:
    """`compute` on every pair of values in one call, as `[y, x]`."""
    if x.input == y.input:
        raise CannotComputeError("Pick two different inputs for the two sides of the map.")
    settings = [{x.input: across, y.input: up} for up in y.values.tolist() for across in x.values.tolist()]
    values = np.reshape(compute(settings), (len(y.values), len(x.values)))
    if np.isnan(values).all():
        raise CannotComputeError("No point of this map has a value. Pick another output or other inputs.")
    return values


def output_map(
    model: Model[Any], inputs: Inputs, x: ContourAxis, y: ContourAxis, output: str, threshold: Rule | None = None
) -> Contour:
    """A map of one of the model's outputs."""
    values = over_grid(x, y, lambda settings: evaluate(model, inputs, settings)[output])
    return _map(x, y, model.outputs[output], values, threshold)


def formula_map(
    inputs: Inputs,
    x: ContourAxis,
    y: ContourAxis,
    quantity: Quantity,
    formula: Callable[[Any], float],
    threshold: Rule | None = R_IS_ONE,
) -> Contour:
    """A map of a formula that needs no simulation, such as a reproduction number."""

    def at(setting: Changes) -> float:
        stop_if_asked()
        try:
            return formula(with_setting(inputs, setting))
        except InputError:
            return np.nan

    values = over_grid(x, y, lambda settings: np.array([at(setting) for setting in settings]))
    return _map(x, y, quantity, values, threshold)


def _map(x: ContourAxis, y: ContourAxis, quantity: Quantity, values: Array, threshold: Rule | None) -> Contour:
    caption = "Blank areas have no value, or break a rule between inputs." if np.isnan(values).any() else ""
    return Contour(quantity.heading, x, y, quantity, values, threshold, caption)


def reading(contour: Contour) -> str:
    """The map's range, and where it is best."""
    low, high = (contour.quantity.written(float(end(contour.values))) for end in (np.nanmin, np.nanmax))
    if low == high:
        return f"{contour.quantity.heading}: {low} all over this map."
    best, find = ("highest", np.nanargmax) if contour.quantity.better == "higher" else ("lowest", np.nanargmin)
    row, column = np.unravel_index(find(contour.values), contour.values.shape)
    sides = (contour.x, column, contour.values[row]), (contour.y, row, contour.values[:, column])
    # A side along which the best value stays the same has no best setting to name.
    named = [
        f"“{side.quantity.label}” at {side.quantity.with_unit(side.values[index].item())}"
        for side, index, along in sides
        if len(set(map(contour.quantity.written, along[np.isfinite(along)].tolist()))) > 1
    ]
    where = f", {best} with {' and '.join(named)}" if named else ""
    return f"{contour.quantity.heading}: from {low} to {high} over this map{where}."
