"""Running a model over many settings of its levers.

A lever is an input, or a cell of a table. A cell's name is as in `measures.2.days`, with rows counted from 1.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from datetime import date
from typing import Any

import numpy as np

from engine.base.errors import CannotComputeError, InputError
from engine.inputs import Choice, Date, Inputs, Number, Share, Whole
from engine.model.declaration import Model
from engine.results.result import Array, Changes, Points, Quantity

Lever = Number | Whole | Date
_CELL = re.compile(r"([a-z_]{1,40})\.([1-9][0-9]{0,3})\.([a-z_]{1,40})")


def levers(declared: type[Inputs]) -> dict[str, Lever]:
    """The inputs that can be swept."""
    return {name: item for name, item in declared.fields.items() if isinstance(item, Lever) and item.lever}


def cell_name(table: str, index: int, column: str) -> str:
    return f"{table}.{index + 1}.{column}"


def _cell(name: str) -> tuple[str, int, str] | None:
    found = _CELL.fullmatch(name)
    return (found[1], int(found[2]) - 1, found[3]) if found else None


def _cells(inputs: Inputs) -> dict[str, Lever]:
    named = {cell_name(*place): copy(lever) for place, lever in inputs.cell_levers().items()}
    for name, lever in named.items():
        lever.name = name
    return {name: lever for name, lever in named.items() if isinstance(lever, Lever)}


def active_levers(inputs: Inputs) -> dict[str, Lever]:
    """Those that can be varied in this scenario."""
    return _cells(inputs) | {name: lever for name, lever in levers(type(inputs)).items() if inputs.applies(name)}


def has_effect(inputs: Inputs, name: str) -> bool:
    return name not in inputs.fields or inputs.has_effect(name)


def worth_varying(inputs: Inputs) -> dict[str, str]:
    """The labels of the levers that have an effect in this scenario, by name."""
    return {name: lever.label for name, lever in active_levers(inputs).items() if has_effect(inputs, name)}


class LeverChoice(Choice):
    """Picks one of its options, or any cell: whether the scenario has that cell shows when it is varied."""

    def parse(self, raw: object) -> str:
        return raw if isinstance(raw, str) and _cell(raw) else super().parse(raw)

    def schema(self) -> dict[str, Any]:
        return {"type": "string", "anyOf": [{"enum": list(self.options)}, {"pattern": f"^{_CELL.pattern}$"}]}

    def shown(self, value: str) -> str:
        return self.options.get(value, value)


def lever_choice(
    declared: type[Inputs], label: str, default: Any, offered: Callable[[Any], Mapping[str, str]] = worth_varying
) -> Choice:
    """An option that picks one of a model's levers."""
    names = {name: lever.label for name, lever in levers(declared).items()}
    return LeverChoice(label, default, names, offered=offered, help="The input to vary.")


def lever_in(inputs: Inputs, name: str) -> Lever:
    if lever := active_levers(inputs).get(name):
        return lever
    if name not in inputs.fields:
        raise CannotComputeError(f"This scenario has no “{name}” to vary. Pick another input.")
    raise CannotComputeError(f"“{inputs.fields[name].label}” has no effect in this scenario. Pick another input.")


def value_of(inputs: Inputs, name: str) -> Any:
    if place := _cell(name):
        return getattr(getattr(inputs, place[0])[place[1]], place[2])
    return getattr(inputs, name)


def as_changes(inputs: Inputs, setting: Changes) -> Changes:
    """Values by lever as values by input, which a page can apply: a cell brings its whole table."""
    changes: Changes = {}
    for name, value in setting.items():
        if place := _cell(name):
            table, index, column = place
            if table not in changes:
                changes[table] = inputs.fields[table].stored(getattr(inputs, table))
            changes[table][index][column] = value
        else:
            changes[name] = value
    return changes


def with_setting(inputs: Any, setting: Changes) -> Any:
    """A checked copy with some levers moved."""
    changes: Changes = {}
    for name, value in setting.items():
        if place := _cell(name):  # only the row that changes is read again
            table, index, column = place
            rows = changes.setdefault(table, list(getattr(inputs, table)))
            rows[index] = rows[index].replace(**{column: value})
        else:
            changes[name] = value
    return inputs.replace(**changes)


def quantity_of(lever: Lever) -> Quantity:
    if isinstance(lever, Date):
        return Quantity(lever.label, "date")
    return Quantity(lever.label, "share" if isinstance(lever, Share) else "number", lever.unit, digits=4)


def is_log(lever: Lever) -> bool:
    return not isinstance(lever, Date) and lever.log


def steps(lever: Lever, inputs: Inputs, points: int) -> list[Any]:
    """Even steps along a lever's slider, stretched to take in the scenario's own value."""
    here = value_of(inputs, lever.name)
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
            valid[index] = with_setting(inputs, setting)
        except InputError:
            continue
    results = {key: np.full(len(settings), np.nan) for key in model.outputs}
    if valid:
        for key, values in model.outcomes(list(valid.values())).items():
            if key in results:
                results[key][list(valid)] = values
    return results
