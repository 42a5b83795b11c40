"""Starting points, and what a scenario is judged against."""

import json
from dataclasses import replace
from functools import partial

from engine.base.paths import DATA
from engine.model.declaration import Preset
from engine.models.planner.inputs.hints import dose_range
from engine.models.planner.inputs.plan import MEASURE_DATES, SETTING, PlannerInputs
from engine.results.result import Changes

_EXAMPLE = PlannerInputs()
_MEASURES = {name: value for name, value in _EXAMPLE.stored().items() if name not in SETTING}
_DATES = (*MEASURE_DATES, "lift_date")
_WITH_BANDS = "Examples with bands"
_preset = partial(Preset, keeps=SETTING)

NO_CHANGE: Changes = {
    "lockdown_mode": "none", "doses_per_day": 0, "return_scale": 0, "migration_scale": 1, "treatment_speedup": 1,
    "restrictions_lifted": 0,
}  # fmt: skip
"""With masks as they are today, the measures that leave a fit as it is."""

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
        _WITH_BANDS,
        keeps=tuple(PlannerInputs.fields),
    ),
    "synthetic_counts": Preset(
        "A made-up region's counts",
        json.loads((DATA / "planner" / "synthetic.json").read_text(encoding="utf-8")),
        "More masks and fewer restrictions, from a fit to counts that the model made up.",
        _WITH_BANDS,
    ),
}


def _in_setting(inputs: PlannerInputs, changes: Changes) -> Changes:
    """Measures written for the example, on the same days of this run and with doses that suit its population."""
    measures, shift = _MEASURES | changes, inputs.start_date - _EXAMPLE.start_date
    for name in _DATES:
        measures[name] = (inputs.fields[name].parse(measures[name]) + shift).isoformat()
    if measures["doses_per_day"] > dose_range(inputs)[1]:
        doses = measures["doses_per_day"] * inputs.population / _EXAMPLE.population
        measures["doses_per_day"] = round(float(f"{doses:.2g}"))
    if inputs.from_today:  # no preset takes today's masks away
        measures["mask_compliance"] = max(measures["mask_compliance"], inputs.mask_compliance_today)
    return {name: value for name, value in measures.items() if value != _MEASURES[name] or name in changes}


def presets_for(inputs: PlannerInputs) -> dict[str, Preset]:
    """The presets, with their measures fitted to this scenario's first day and population."""
    return {
        name: preset if preset.group else replace(preset, changes=_in_setting(inputs, preset.changes))
        for name, preset in PRESETS.items()
    }


def refitting(inputs: PlannerInputs) -> Changes:
    """What would fit the measures to this scenario, if their dates or doses are still those of the example."""
    now = {name: inputs.fields[name].stored(getattr(inputs, name)) for name in _MEASURES}
    changes: Changes = {}
    for preset in (preset for preset in PRESETS.values() if not preset.group):
        written, fitted = _MEASURES | preset.changes, _MEASURES | _in_setting(inputs, preset.changes)
        for names in (_DATES, ("doses_per_day",)):
            if all(now[name] == written[name] for name in names):
                changes |= {name: fitted[name] for name in names if fitted[name] != now[name]}
    return changes


def baseline(inputs: PlannerInputs) -> PlannerInputs:
    """Today's measures carried on, in a plan from reported counts; otherwise the default ones."""
    if inputs.from_today:
        return inputs.replace(**NO_CHANGE, mask_compliance=inputs.mask_compliance_today)
    return inputs.replace(**_MEASURES | _in_setting(inputs, {}))
