"""A plan's measures as sentences: what is done, when, where and how strongly."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from engine.base import prose
from engine.models.planner.inputs.hints import some_of
from engine.models.planner.inputs.measures import KINDS, Measure
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import in_force
from engine.models.planner.inputs.tables import Region
from engine.models.planner.views import vaccine_order

_FURTHER = "Lockdown {when}{where}, stopping {strength} of the contact that people still have."
_ONE_BY_ONE = 2  # more rows of a kind are told together


def in_words(inputs: PlannerInputs) -> list[str]:
    """Lockdowns, and then the rest as they begin. One that lies wholly outside the run is left out."""
    begun = ((name, start) for name, start in in_force(inputs).items() if start < inputs.end_date)
    dated = [(name != "lockdown_date", start, _slider(inputs, name)) for name, start in begun]
    told = [sentence for *_, sentence in sorted([*dated, *_rows(inputs)])]
    if inputs.migration_scale != 1 and inputs.has_effect("migration_scale"):
        told.append(f"Migration runs at {prose.share(inputs.migration_scale)} of its usual level.")
    return told or ["No new measures are taken."]


def _template(inputs: PlannerInputs, kind: str) -> str:
    return _FURTHER if kind == "lockdown" and inputs.cuts_further else KINDS[kind].sentence


def _where(inputs: PlannerInputs, regions: list[Region]) -> str:
    if len(regions) == len(inputs.regions):
        return " everywhere" * (len(regions) > 1)
    return f" in {some_of([region.title for region in regions]) or 'no region'}"


def _between(first: date, end: date) -> str:
    last = end - timedelta(1)
    return f"from {prose.day(first, year=first.year != last.year)} to {prose.day(last)}"


def _shares(strengths: Iterable[float]) -> str:
    ordered = sorted(strengths)
    return " to ".join(dict.fromkeys(map(prose.share, (ordered[0], ordered[-1]))))


def _rows(inputs: PlannerInputs) -> Iterator[tuple[bool, date, str]]:
    for kind in KINDS:
        rows = [row for row in inputs.measures if row.kind == kind and row.strength and inputs.days_in_run(row)]
        for together in [rows] if len(rows) > _ONE_BY_ONE else [[row] for row in rows]:
            yield kind != "lockdown", min(row.start_date for row in together), _spells(inputs, together)


def _spells(inputs: PlannerInputs, rows: list[Measure]) -> str:
    when = _between(min(row.start_date for row in rows), max(row.end_date for row in rows))
    places = {tuple(region.id for region in inputs.regions if row.covers(region.id)) for row in rows}
    where = _where(inputs, [region for region in inputs.regions if rows[0].covers(region.id)])
    sentence = _template(inputs, rows[0].kind).format(
        when=f"in {len(rows)} spells {when}" if len(rows) > 1 else when,
        where=where if len(places) == 1 else " in varying regions",
        strength=_shares(row.strength for row in rows),
    )
    if len(rows) == 1 and rows[0].ramp_days:
        return f"{sentence} It builds up over {prose.plural(rows[0].ramp_days, 'day')}."
    return sentence


def _lockdown(inputs: PlannerInputs) -> str:
    start, days = inputs.lockdown_date, inputs.lockdown_days
    closing = [region for region in inputs.regions if inputs.closes(region)]
    pattern = {
        "cycling": f", {prose.plural(inputs.lockdown_cycles, 'time')} for {prose.plural(days, 'day')} with "
        f"{prose.plural(inputs.open_days, 'day')} open between",
        "triggered": f", whenever a region's patients fill {prose.share(inputs.trigger_close)} of its free beds",
    }.get(inputs.lockdown_mode, "")
    sentence = _template(inputs, "lockdown").format(
        when=f"from {prose.day(start)}" if pattern else _between(start, start + timedelta(days)),
        where=_where(inputs, closing) + pattern,
        strength=prose.share(inputs.contact_cut),
    )
    if delay := max((region.lockdown_delay_days for region in closing), default=0):
        return f"{sentence} Some regions begin up to {prose.plural(delay, 'day')} later."
    return sentence


def _vaccination(inputs: PlannerInputs) -> str:
    parts = [
        f"{prose.people(inputs.doses_per_day)} doses a day",
        f"{prose.people(inputs.dose_stock)} in all" * bool(inputs.dose_stock),
        vaccine_order.in_words(inputs),
    ]
    where = _where(inputs, [region for region in inputs.regions if region.dose_weight])
    return f"Vaccination from {prose.day(inputs.vaccination_date)}{where}: {', '.join(filter(None, parts))}."


def _slider(inputs: PlannerInputs, dated_by: str) -> str:
    start = prose.day(getattr(inputs, dated_by))
    match dated_by:
        case "lockdown_date":
            return _lockdown(inputs)
        case "vaccination_date":
            return _vaccination(inputs)
        case "mask_date":
            today = f" (today {prose.share(inputs.mask_compliance_today)})" * (inputs.mask_factor_today < 1)
            return f"Masks from {start}, worn by {prose.share(inputs.mask_compliance)} of people{today}."
        case "treatment_date":
            return f"Better treatment from {start}: recovery is {prose.number(inputs.treatment_speedup)} times as fast."
        case "lift_date":
            return f"{prose.share(inputs.restrictions_lifted)} of today's restrictions are lifted on {start}."
    workers = prose.people(sum(route.workers for route in inputs.returns))
    held = prose.share(inputs.quarantine_share)
    return f"Trains and buses for {workers} returning workers from {start}, with {held} of arrivals quarantined."
