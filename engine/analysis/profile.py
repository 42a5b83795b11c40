"""The profile of a scenario whose model writes none of its own, told from what the model declares."""

from typing import Any

from engine.base.prose import Value
from engine.inputs import Field, Inputs
from engine.model.declaration import Case
from engine.results.profile import Estimate, Profile
from engine.results.result import Quantity, Table

_SOURCES = {
    "assumed": "Assumed",
    "inferred": "Inferred from the paper",
    "fitted": "Fitted",
    "ours": "EpiRoute's choice",
    "public data": "Public data",
    "paper": "The paper",
}
"""The least sure first."""
_MOST_CURVES, _MOST_ASSUMPTIONS = 6, 6


def plain_profile(case: Case[Any]) -> Profile:
    model, inputs, run = case.model, case.inputs, case.run
    used = [field for name, field in inputs.fields.items() if inputs.has_effect(name) and not field.bulky]
    levers = sorted((field for field in used if not field.group), key=lambda field: field.name not in case.differences)
    keys = dict.fromkeys([model.headline_of(inputs), *([model.price.key] if model.price else []), *model.outputs])
    return Profile(
        title=model.title,
        situation=[model.about.summary],
        measures=[_setting(case, field) for field in levers],
        figures={key: Estimate(run.summary[key].quantity, run.number(key)) for key in keys if key in run.summary},
        curves=([key for key, series in run.series.items() if series.main] or list(run.series))[:_MOST_CURVES],
        assumptions=_assumptions(inputs, [field for field in used if field.group]),
        limits=list(model.about.limits),
        price=model.price,
        fleet=run.tables.get("fleet"),
    )


def _setting(case: Case[Any], field: Field[Any]) -> str:
    ours, theirs = (field.shown(getattr(inputs, field.name)) for inputs in (case.inputs, case.baseline))
    is_moved = field.name in case.differences and case.baseline.applies(field.name)
    return f"{field.label}: {ours} (baseline: {theirs})." if is_moved else f"{field.label}: {ours}."


def _assumptions(inputs: Inputs, fields: list[Field[Any]]) -> Table:
    changed, order = inputs.changes(), list(_SOURCES)
    fields.sort(key=lambda field: -1 if field.name in changed else order.index(field.source))
    rows: list[list[Value]] = [
        [
            f"{field.group}: {field.label}",
            field.shown(getattr(inputs, field.name)),
            "Changed here" if field.name in changed else _SOURCES[field.source],
            field.help,
        ]
        for field in fields
        if field.lever or field.name in changed
    ]
    most = max(_MOST_ASSUMPTIONS, sum(field.name in changed for field in fields))
    columns = [Quantity(label, "text") for label in ("Figure", "Value", "Source", "Meaning")]
    return Table("Assumptions: those changed, then the least sure", columns, rows[:most])
