"""Starting points. Those in view set the measures and leave the facts alone."""

import json
from dataclasses import replace
from functools import partial

from engine.base.paths import DATA
from engine.calibration import lockdowns
from engine.calibration.inputs import NO_NEW_MEASURES, USUAL
from engine.disease.presets.diseases import DISEASES
from engine.model.declaration import Preset
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import (
    EXAMPLE,
    fitted_to,
    is_examples_policy,
    left_from_example,
    measures_in,
    switched_off,
)
from engine.results.result import Action, Changes

_EXAMPLES = "More examples"


def _stored(name: str) -> Changes:
    return json.loads((DATA / "planner" / f"{name}.json").read_text(encoding="utf-8"))


def _facts(inputs: PlannerInputs) -> tuple[str, ...]:
    measures = measures_in(inputs)
    return tuple(name for name in inputs.fields if name not in measures)


_preset = partial(Preset, keeps=_facts(EXAMPLE))

PRESETS = {
    "default": _preset("Default", {}, "One lockdown of 60 days, with masks, vaccination and an organised return."),
    "no_action": _preset(
        "No action",
        {"lockdown_mode": "none", "mask_compliance": 0, "doses_per_day": 0, "return_scale": 0},
        "No lockdown, masks, vaccination or organised return.",
    ),
    "early_lockdown": _preset(
        "Early lockdown", {"lockdown_date": "2030-01-15"}, "The same 60 days, two weeks into the run."
    ),
    "managed_return": _preset(
        "Managed return",
        {"exodus_days": 0, "quarantine_share": 1},
        "Nobody leaves on their own, and every organised arrival is quarantined.",
    ),
    "stop_go": _preset(
        "Stop and go",
        {"lockdown_mode": "cycling", "lockdown_date": "2030-02-08", "lockdown_days": 20},
        "Three closures of 20 days, with 20 open days between them.",
    ),
    "hospital_trigger": _preset(
        "Hospital trigger",
        {"lockdown_mode": "triggered", "lockdown_date": "2030-01-01", "lockdown_days": 14, "lockdown_everywhere": True},
        "Any region closes once patients fill a quarter of its free beds.",
    ),
    "with_ages": Preset(
        "Ages, intensive care and a timeline",
        _stored("with_ages")["inputs"],
        "An invented country of eight regions and five ages, with ten dated measures, a stock of doses and prices.",
        _EXAMPLES,
    ),
    "uncertain_inputs": Preset(
        "Add three uncertain inputs",
        {
            "ranges": [
                {"input": "transmission_scale", "low": 0.9, "high": 1.1},
                {"input": "mask_efficacy", "low": 0.7, "high": 1.3},
                {"input": "contact_cut", "low": 0.8, "high": 1.2},
            ],
            "draws": 100,
        },
        "This scenario, with ranges for transmissibility and for how well masks and lockdown work.",
        _EXAMPLES,
        keeps=tuple(PlannerInputs.fields),
    ),
    "synthetic_counts": Preset(
        "A made-up region's counts",
        _stored("synthetic"),
        "More masks and fewer restrictions, from a fit to counts that the model made up.",
        _EXAMPLES,
    ),
}
_WITH_AGES = PlannerInputs(**PRESETS["with_ages"].changes)


def is_invented(inputs: PlannerInputs) -> bool:
    return inputs.is_example or inputs.has_regions_of(_WITH_AGES)


def _beyond_defaults(inputs: PlannerInputs, values: Changes) -> Changes:
    return {name: value for name, value in values.items() if value != inputs.fields[name].stored(inputs.default(name))}


def presets_for(inputs: PlannerInputs) -> dict[str, Preset]:
    """The presets, with their measures fitted to this scenario's first day and population."""

    def fitted(preset: Preset) -> Preset:
        values = fitted_to(inputs, preset.changes)
        changes = _beyond_defaults(inputs, values) | {name: values[name] for name in preset.changes}
        return replace(preset, changes=changes, keeps=_facts(inputs))

    return {name: preset if preset.group else fitted(preset) for name, preset in PRESETS.items()}


def resting(inputs: PlannerInputs) -> Changes:
    """Where "reset" leads: the disease to its preset, the example's measures to its own, and a user's to none."""
    preset = DISEASES.get(inputs.disease)
    disease = {"disease": preset.key, **preset.inputs} if preset else {}
    if inputs.is_example and not inputs.from_today:
        return disease | _beyond_defaults(inputs, fitted_to(inputs, {}))
    # With no route the seats are idle, and the first route that is added should run.
    return disease | _beyond_defaults(inputs, switched_off(inputs) | ({} if inputs.returns else {"return_scale": 1}))


def offers(inputs: PlannerInputs) -> list[Action]:
    """Buttons for the main view."""
    if is_examples_policy(inputs):
        return [Action("Remove the example's measures", left_from_example(inputs))]
    if inputs.from_today and inputs.has_lockdown and inputs.outlook == USUAL:
        others = [row.stored() for row in inputs.ranges if row.input != lockdowns.RANGE["input"]]
        tested = {"outlook": NO_NEW_MEASURES, "contact_cut": lockdowns.STRENGTH, "ranges": [*others, lockdowns.RANGE]}
        return [Action("Use the outlook and strength that matched real lockdowns", tested)]
    return []
