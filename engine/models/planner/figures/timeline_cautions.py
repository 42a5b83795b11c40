"""Measures that count twice, or that do nothing in this plan."""

from collections.abc import Iterator
from datetime import date, timedelta

from engine.base import prose
from engine.models.planner.inputs.levers import is_needed
from engine.models.planner.inputs.measures import Measure
from engine.models.planner.inputs.plan import PlannerInputs

_WITHIN_A_LOCKDOWN = "schools", "work", "gatherings"


def counted_twice(inputs: PlannerInputs) -> Iterator[str]:
    rows = [row for row in inputs.measures if row.strength and row.kind in _WITHIN_A_LOCKDOWN]
    if twice := _named([row for row in rows if _meets_a_lockdown(inputs, row)]):
        yield (
            f"A lockdown overlaps {twice}. It already includes schools, work and gatherings, so on those days they "
            "count twice and the plan looks better than it is."
        )


def timeline_cautions(inputs: PlannerInputs) -> Iterator[str]:
    yield from counted_twice(inputs)
    rows = [row for row in inputs.measures if row.days and row.strength]
    lifted = [row for row in rows if inputs.from_today and row.end_date == inputs.start_date]  # the fit includes them
    if outside := _named([row for row in rows if not inputs.days_in_run(row) and row not in lifted]):
        run = f"{prose.day(inputs.start_date)} to {prose.day(inputs.end_date)}"
        yield f"The dates of {outside} lie outside the run ({run}), and so have no effect."
    kinds = {row.kind for row in rows}
    if "shielding" in kinds and not any(age.shielded for age in inputs.ages):
        yield "“Shielding” has no effect, as no age group is marked as shielded."
    if "travel" in kinds and not is_needed(inputs, "travel_cut"):
        yield "“Limit travel” has no effect, as there is no everyday travel and nobody arrives from outside."
    with_beds = [region.id for region in inputs.regions if region.beds or region.icu_beds]
    if any(row.kind == "beds" and not any(map(row.covers, with_beds)) for row in rows):
        yield "“Extra beds” adds a share of the beds that there are, and none are entered where it applies."


def _named(rows: list[Measure]) -> str:
    return prose.listing(dict.fromkeys(f"“{row.title}”" for row in rows))


def _meets_a_lockdown(inputs: PlannerInputs, row: Measure) -> bool:
    first, last = max(row.start_date, inputs.start_date), min(row.end_date, inputs.end_date)
    covered = [region for region in inputs.regions if row.covers(region.id)]
    spans = [
        (other.start_date, other.end_date)
        for other in inputs.measures
        if other.kind == "lockdown" and other.strength and any(other.covers(region.id) for region in covered)
    ]
    for delay in {region.lockdown_delay_days for region in covered if inputs.closes(region)}:
        spans += _slider_spans(inputs, inputs.lockdown_date + timedelta(delay))
    return any(max(first, start) < min(last, end) for start, end in spans)


def _slider_spans(inputs: PlannerInputs, first: date) -> list[tuple[date, date]]:
    """A trigger may close on any day that it is watched."""
    if inputs.lockdown_mode == "triggered":
        return [(first, inputs.end_date)]
    closures = inputs.lockdown_cycles if inputs.lockdown_mode == "cycling" else 1
    starts = (first + timedelta(turn * (inputs.lockdown_days + inputs.open_days)) for turn in range(closures))
    return [(start, start + timedelta(inputs.lockdown_days)) for start in starts]
