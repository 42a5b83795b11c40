"""The subject of the headline: what changed against the baseline, when one lever did."""

from datetime import date

from engine.base import prose
from engine.model.declaration import Case
from engine.models.planner.baseline import is_no_new_measures
from engine.models.planner.inputs.plan import PlannerInputs

_STARTS = {
    "lockdown_date": "Locking down",
    "mask_date": "Bringing in masks",
    "vaccination_date": "Starting vaccination",
    "treatment_date": "Improving treatment",
    "return_date": "Starting the return",
    "lift_date": "Lifting restrictions",
}
_PATTERNS = {
    "none": "Not locking down",
    "one_off": "A single lockdown",
    "cycling": "A stop-and-go lockdown",
    "triggered": "Locking down when hospitals fill",
}
_RAISED = {  # completes "Raising ... to" and "Cutting ... to"
    "migration_scale": "migration",
    "mask_compliance": "mask wearing",
    "return_scale": "train and bus arrivals",
    "contact_cut": "lockdown strength",
    "quarantine_share": "the share of arrivals quarantined",
    "vaccine_uptake": "vaccine uptake",
}
_STOPPED = {
    "migration_scale": "Stopping all migration",
    "mask_compliance": "Going without masks",
    "doses_per_day": "Going without vaccination",
    "return_scale": "Running no trains or buses",
    "lockdown_days": "Not locking down",
    "exodus_days": "Preventing the exodus",
}


def subject(case: Case[PlannerInputs]) -> str:
    if not case.differences and is_no_new_measures(case):
        return "Carrying on as today" if case.inputs.from_today else "Taking no new measures"
    if is_no_new_measures(case) and (case.inputs.has_lockdown or not case.inputs.from_today):
        return "This plan"  # the sentence lists the measures as its price
    moved = [name for name in case.differences if case.baseline.has_effect(name)]
    if moved == ["measures"] and is_no_new_measures(case) and len(case.inputs.begun) == len(case.inputs.measures):
        return "Ending today's measures as planned"
    if len(moved) != 1 or moved == ["measures"]:
        return "This plan"
    (name,) = moved
    declared, now, before = case.inputs.fields[name], getattr(case.inputs, name), getattr(case.baseline, name)
    if name in _STARTS:
        return _retimed(case.inputs, name, now, before)
    if name in _STOPPED and not now:
        return _STOPPED[name]
    if name in _RAISED:
        return f"{'Raising' if now > before else 'Cutting'} {_RAISED[name]} to {declared.shown(now)}"
    match name:
        case "lockdown_mode":
            return _PATTERNS[now]
        case "lockdown_everywhere":
            return f"Locking down {'every region' if now else 'only the marked regions'}"
        case "lockdown_days" if case.inputs.lockdown_mode == "one_off":
            return f"Locking down for {prose.plural(now, 'day')} instead of {before}"
        case "restrictions_lifted" if now:
            return f"Lifting {'' if now == 1 else f'{declared.shown(now)} of '}today's restrictions"
        case "doses_per_day":
            return f"Vaccinating {prose.people(now)} people a day"
    if declared.bulky:
        return f"The change to “{declared.label}”"
    return f"Setting “{declared.label}” to {declared.shown(now)}"


def _retimed(inputs: PlannerInputs, name: str, now: date, before: date) -> str:
    triggered = name == "lockdown_date" and inputs.lockdown_mode == "triggered"
    action = "Watching hospital load" if triggered else _STARTS[name]
    if abs((now - before).days) > inputs.days:
        return f"{action} from {prose.day(now)}"
    return f"{action} {prose.plural(abs((now - before).days), 'day')} {'earlier' if now < before else 'later'}"
