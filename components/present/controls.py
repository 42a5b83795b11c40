"""What the browser needs to draw an input's control, from its declaration."""

from collections.abc import Mapping
from typing import Any

from engine.inputs import Choice, Date, Depends, Field, Inputs, Reference, References, Rows, Text
from engine.inputs.fields import Numeric
from engine.model.declaration import Model

Control = dict[str, Any]


def control(field: Field[Any], values: Inputs | None = None) -> Control:
    """All that is fixed about a control, and with `values` also what follows them."""
    fixed: Control = {key: getattr(field, key) for key in ("name", "kind", "label", "unit", "help", "source")}
    if field.default is not None and not isinstance(field.default, Depends):
        fixed["default"] = field.stored(field.default)
    if isinstance(field, Numeric | Date):
        fixed["allowed"] = field.allowed
        fixed["span"] = field.allowed if callable(field.slider) else field.slider or field.allowed
        fixed["log"] = isinstance(field, Numeric) and field.log
    elif isinstance(field, Choice):
        fixed["options"] = list(field.options.items())
    elif isinstance(field, Reference | References):
        fixed |= {"table": field.table, "blank": field.blank}
    elif isinstance(field, Text):
        fixed["identifier"] = field.identifier
    elif isinstance(field, Rows):
        columns = [control(column) for column in field.row.fields.values()]
        fixed |= {"noun": field.noun, "allowed": field.allowed, "columns": columns}
    return fixed if values is None else fixed | moving_parts(field, values, values)


def moving_parts(field: Field[Any], values: Inputs, scenario: Inputs) -> Control:
    """What follows the scenario: a hint, a default, a slider's ends. `values` may be an analysis's options."""
    parts: Control = {}
    if isinstance(field.default, Depends):
        parts["default"] = field.stored(values.default(field.name, scenario))
    if not all(getattr(values if key in values.fields else scenario, key) in on for key, on in field.only_when.items()):
        return parts | {"hidden": True}
    if values is scenario and field.group and not scenario.has_effect(field.name):
        parts |= {"hidden": True, "waiting": True}
    if values.is_assumed(field.name) != (field.source == "assumed"):
        parts["source"] = "assumed" if values.is_assumed(field.name) else "paper"
    if field.hint:
        parts["hint"] = field.hint(values)
    if isinstance(field, Numeric | Date) and callable(field.slider):
        parts["span"] = field.span(scenario)
    if isinstance(field, Choice) and field.offered:
        offered, chosen = field.offered(scenario), getattr(values, field.name)
        if not isinstance(offered, Mapping):
            offered = {key: label for key, label in field.options.items() if key in offered or key == chosen}
        parts["options"] = list(({**offered} | {chosen: offered.get(chosen) or field.shown(chosen)}).items())
    return parts


def presets(model: Model[Any], inputs: Inputs | None = None) -> list[Control]:
    fields = model.inputs.fields
    offered = model.presets_for(inputs) if inputs and model.presets_for else model.presets
    return [
        vars(preset)
        | {"changes": {key: fields[key].stored(fields[key].parse(raw)) for key, raw in preset.changes.items()}}
        for preset in offered.values()
    ]
