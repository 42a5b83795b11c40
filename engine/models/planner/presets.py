"""Starting points, and what a scenario is judged against."""

from datetime import date
from functools import partial
from typing import Any

from engine.model import Preset
from engine.models.planner.inputs import MEASURE_DATES, SETTING, PlannerInputs

_DEFAULTS: dict[str, Any] = {name: item.default for name, item in PlannerInputs.fields.items()}
_MEASURES = {name: value for name, value in _DEFAULTS.items() if name not in SETTING}
# A preset's dates belong to the example's calendar, so the first day goes back with them.
_preset = partial(Preset, keeps=tuple(name for name in SETTING if name != "start_date"))

PRESETS = {
    "default": _preset("Default", {}, "One lockdown of 60 days, with masks, vaccination and an organised return."),
    "no_action": _preset(
        "No action",
        {"lockdown_mode": "none", "mask_compliance": 0, "doses_per_day": 0, "return_scale": 0},
        "No lockdown, masks, vaccination or organised return.",
    ),
    "early_lockdown": _preset(
        "Early lockdown", {"lockdown_date": "2030-01-15"}, "The same 60 days, two weeks into the outbreak."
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
}


def dates_moved_to(start: date) -> dict[str, date]:
    """The measures' default dates, on the same days of a run that begins on `start`."""
    return {name: start + (_DEFAULTS[name] - _DEFAULTS["start_date"]) for name in MEASURE_DATES}


def is_outside_the_run(inputs: PlannerInputs, dates: list[date]) -> bool:
    return not any(inputs.start_date <= day < inputs.end_date for day in dates)


def baseline(inputs: PlannerInputs) -> PlannerInputs:
    """The user's regions, dates and disease under the default measures, moved along if the run is in another year."""
    elsewhere = is_outside_the_run(inputs, [_DEFAULTS[name] for name in MEASURE_DATES])
    return inputs.replace(**_MEASURES | (dates_moved_to(inputs.start_date) if elsewhere else {}))
