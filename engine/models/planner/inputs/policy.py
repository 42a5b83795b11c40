"""Which inputs are measures, and a plan without them. All the others are facts, which no preset or baseline alters."""

from datetime import date, timedelta
from typing import Any

from engine.models.planner.inputs.hints import dose_range
from engine.models.planner.inputs.measures import Measure
from engine.models.planner.inputs.pace import waiting_measures
from engine.models.planner.inputs.plan import MEASURE_DATES, PlannerInputs
from engine.results.result import Changes

EXAMPLE = PlannerInputs()
DATES = (*MEASURE_DATES, "lift_date")
LOCKDOWN = (
    "lockdown_mode", "lockdown_date", "lockdown_days", "open_days", "lockdown_cycles", "trigger_close", "trigger_open",
    "lockdown_everywhere", "contact_cut", "travel_cut", "exodus_days",
)  # fmt: skip
MEASURES = (
    *LOCKDOWN, "migration_scale", "mask_compliance", "mask_date", "doses_per_day", "vaccination_date",
    "treatment_speedup", "treatment_date", "return_scale", "return_date", "quarantine_share", "quarantine_days",
    "restrictions_lifted", "lift_date", "measures",
)  # fmt: skip
NO_CHANGE: Changes = {
    "lockdown_mode": "none", "doses_per_day": 0, "return_scale": 0, "migration_scale": 1, "treatment_speedup": 1,
    "restrictions_lifted": 0,
}  # fmt: skip
"""With masks as they are today, the values at which the sliders change nothing."""


def measures_in(inputs: PlannerInputs) -> tuple[str, ...]:
    """In a plan from counts, how much a lockdown cuts is an estimate from past ones, and so a fact."""
    return tuple(name for name in MEASURES if name != "contact_cut" or not inputs.from_today)


def in_force(inputs: PlannerInputs) -> dict[str, date]:
    """The sliders' measures that are switched on, by the name of the input that dates each."""
    planned = {
        "lockdown_date": inputs.has_lockdown,
        "mask_date": inputs.mask_factor != inputs.mask_factor_today,
        "vaccination_date": inputs.doses_per_day,
        "treatment_date": inputs.treatment_speedup > 1,
        "return_date": inputs.return_scale and inputs.returns,
        "lift_date": inputs.contact_factor_lifted > inputs.contact_factor_today,
    }
    return {name: getattr(inputs, name) for name, is_on in planned.items() if is_on}


def has_measures(inputs: PlannerInputs) -> bool:
    return bool(in_force(inputs)) or inputs.migration_scale != 1 or inputs.measures != _standing(inputs)


def _standing(inputs: PlannerInputs) -> tuple[Measure, ...]:
    """The timeline with nothing new: variants, which are facts, and the measures that a fit includes, carried on."""
    yesterday, longest = inputs.start_date - timedelta(1), int(Measure.days.allowed[1])
    carried_on = [
        row if row.end_date >= inputs.end_date else row.replace(start_date=yesterday, days=longest)
        for row in inputs.begun
        if row.kind != "variant"
    ]
    return (*(row for row in inputs.measures if row.kind == "variant"), *carried_on)


def fitted_to(inputs: PlannerInputs, changes: Changes) -> Changes:
    """The example's measures with `changes`, on the same days of this run and with doses that suit its population."""
    values: dict[str, Any] = {name: getattr(EXAMPLE, name) for name in measures_in(inputs)}
    values["measures"] = _standing(inputs)
    values |= {name: inputs.fields[name].parse(raw) for name, raw in changes.items()}
    for name in DATES:
        values[name] += inputs.start_date - EXAMPLE.start_date
    if values["doses_per_day"] > dose_range(inputs)[1]:
        doses = values["doses_per_day"] * inputs.population / EXAMPLE.population
        values["doses_per_day"] = round(float(f"{doses:.2g}"))
    if inputs.from_today:  # nothing takes today's masks away
        values["mask_compliance"] = max(values["mask_compliance"], inputs.mask_compliance_today)
    return {name: inputs.fields[name].stored(value) for name, value in values.items()}


def switched_off(inputs: PlannerInputs) -> Changes:
    """Every measure at rest. Their dates and lengths rest too, so that dragging one never reruns the baseline."""
    return fitted_to(inputs, NO_CHANGE | {"mask_compliance": 0}) | waiting_measures(inputs)


def no_new_measures(inputs: PlannerInputs) -> PlannerInputs:
    """The same places, disease and vaccine, with nothing done beyond what is done today."""
    return inputs.replace(**switched_off(inputs)) if has_measures(inputs) else inputs


def left_from_example(inputs: PlannerInputs) -> Changes:
    """What would switch off the measures that are still the example's, on regions that are not."""
    if inputs.is_example or inputs.from_today:
        return {}
    moved = fitted_to(inputs, {})

    def untouched(*names: str) -> bool:
        stored = {name: inputs.fields[name].stored(getattr(inputs, name)) for name in names}
        return all(getattr(inputs, name) == getattr(EXAMPLE, name) or stored[name] == moved[name] for name in names)

    parts = {
        "lockdown_mode": untouched(*LOCKDOWN),
        "mask_compliance": untouched("mask_compliance", "mask_date"),
        "doses_per_day": inputs.doses_per_day == EXAMPLE.doses_per_day,
    }
    return {name: NO_CHANGE.get(name, 0) for name, is_left in parts.items() if is_left}


def is_examples_policy(inputs: PlannerInputs) -> bool:
    return inputs.doses_per_day == EXAMPLE.doses_per_day and len(left_from_example(inputs)) == 3
