"""Measures that can be added to a plan, and what the main sliders need where a plan has none."""

from collections.abc import Iterator
from datetime import date, timedelta

from engine.base import prose
from engine.calibration import lockdowns
from engine.disease.presets.defaults import PLACES, usual_strength
from engine.model.declaration import Case, Idle
from engine.models.planner.inputs.hints import dose_range
from engine.models.planner.inputs.measures import KINDS
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import in_force
from engine.results.drawings import Offer
from engine.results.result import Changes

_STOCK_DAYS = 50
_RISING = 0.05  # of the peak in daily infections, where a first measure is put
_DOSES = 0.1  # of the slider's range, which is 0.2% of the population a day


def _strength(inputs: PlannerInputs, kind: str) -> float:
    return lockdowns.STRENGTH if kind == "lockdown" and inputs.from_today else usual_strength(kind).value


def source_of(inputs: PlannerInputs, kind: str) -> str:
    """Where a kind's usual strength comes from."""
    if kind == "lockdown" and inputs.from_today:
        return lockdowns.ABOUT_THE_STRENGTH
    usual = usual_strength(kind)
    return f"Usually {prose.share(usual.value)} ({usual.source.status}): {usual.source.note}."


def _new_lockdown(inputs: PlannerInputs) -> Changes:
    """What the user has set already stays."""
    usual = {"lockdown_days": KINDS["lockdown"].days, "contact_cut": _strength(inputs, "lockdown")}
    changes: Changes = {
        name: value if getattr(inputs, name) in (0, inputs.default(name)) else getattr(inputs, name)
        for name, value in usual.items()
    }
    if not any(region.locks_down for region in inputs.regions):
        changes["lockdown_everywhere"] = True
    return changes | {"lockdown_mode": "one_off"}


def _rise(case: Case[PlannerInputs]) -> date:
    daily = case.run["daily_infections"]
    day = int((daily >= _RISING * daily.max()).argmax())
    return case.inputs.start_date + timedelta(0 if case.inputs.from_today else min(day, case.inputs.days - 1))


def offers(case: Case[PlannerInputs]) -> Iterator[Offer]:
    """The first starts as infections take off, and each that costs contact is followed by the next."""
    inputs, planned = case.inputs, in_force(case.inputs)
    ends = [row.end_date for row in inputs.measures if KINDS[row.kind].costs_contact]
    if inputs.lockdown_mode == "one_off":
        ends.append(inputs.lockdown_date + timedelta(inputs.lockdown_days))
    rise = _rise(case)
    start = max((end for end in ends if inputs.start_date < end < inputs.end_date), default=rise).isoformat()
    idle = {
        "shielding": not any(age.shielded for age in inputs.ages),
        "travel": len(inputs.regions) == 1 and not inputs.imports_per_day,
        "beds": not inputs.has_beds,
    }
    has_room = len(inputs.measures) < PlannerInputs.measures.allowed[1]
    for name, kind in KINDS.items():
        strength, days, source = _strength(inputs, name), kind.days, source_of(inputs, name)
        if name == "masks" and inputs.from_today:  # a share below today's would add nothing
            strength = max(strength, round((1 + inputs.mask_compliance_today) / 2, 2))
        # The first lockdown and the first masks are the sliders' own, so that slider and bar move together.
        if name == "lockdown" and not inputs.has_lockdown:
            changes: Changes = _new_lockdown(inputs) | {"lockdown_date": start}
            detail = f"{prose.duration(changes['lockdown_days'])}, {prose.share(changes['contact_cut'])}"
            yield Offer(kind.label, detail, source, changes=changes, selects="lockdown_date")
        elif name == "masks" and "mask_date" not in planned:
            changes = {"mask_compliance": strength, "mask_date": start}
            yield Offer(kind.label, f"{prose.share(strength)} wear one", source, changes=changes, selects="mask_date")
        elif has_room and not idle.get(name):
            row = {"kind": name, "start_date": start, "days": days, "strength": strength}
            yield Offer(kind.label, f"{prose.duration(days)}, {prose.share(strength)}", source, "measures", row)
    if "vaccination_date" not in planned:
        doses = max(round(float(f"{_DOSES * dose_range(inputs)[1]:.1g}")), 1)
        stock, first = inputs.dose_stock or _STOCK_DAYS * doses, min(rise, _first_month(inputs))
        changes = {"doses_per_day": doses, "dose_stock": stock, "vaccination_date": first.isoformat()}
        source = "The stock and the pace are placeholders: enter what can be delivered."
        yield Offer("Vaccination", f"{prose.people(stock)} doses", source, changes=changes, selects="vaccination_date")


def _first_month(inputs: PlannerInputs) -> date:
    return inputs.start_date + timedelta(min(30, inputs.days // 2))


def idle_levers(inputs: PlannerInputs) -> dict[str, Idle]:
    idle = {}
    if not inputs.has_lockdown:
        rows = any(row.kind == "lockdown" for row in inputs.measures)
        hint = "None beyond the timeline's." if rows else "No lockdown yet."
        idle["lockdown_date"] = Idle(hint, _new_lockdown(inputs), "Add one")
    if len(inputs.regions) == 1:
        return idle | dict.fromkeys(("migration_scale", "return_scale"), Idle(""))
    if not (inputs.links or inputs.estimates_travel):
        hint, estimate = (
            "Nobody moves between regions yet.",
            {"estimated_migration": PLACES["estimated_migration"].value},
        )
        idle["migration_scale"] = (
            Idle(hint, estimate, "Estimate it") if inputs.has_coordinates else Idle(hint, {}, "Add a link", "links")
        )
    if not inputs.returns:
        running: Changes = {"return_scale": inputs.return_scale or 1}
        if not inputs.start_date <= inputs.return_date < inputs.end_date:
            running["return_date"] = _first_month(inputs).isoformat()
        idle["return_scale"] = Idle("No return routes yet.", running, "Add one", "returns")
    return idle
