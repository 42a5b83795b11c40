"""The limits that are true of the plan in hand."""

from collections.abc import Iterator

from engine.base import prose
from engine.model.declaration import Case
from engine.models.planner.baseline import is_no_new_measures
from engine.models.planner.inputs.measures import KINDS
from engine.models.planner.inputs.plan import PlannerInputs

_Case = Case[PlannerInputs]
_IN_THE_CAVEAT = 2
_DAYS_OVER = "days_over_capacity", "days_over_icu"
_STILL_HIGH = 0.25  # of the plan's own peak
_VACCINE_DAYS = 180  # over which a preset's vaccine figures are averages


def caveat(case: _Case) -> str:
    """The line under the key figures."""
    return " ".join(list(limits(case))[:_IN_THE_CAVEAT])


def limits(case: _Case) -> Iterator[str]:
    """Those that most change the reading come first."""
    inputs, kinds = case.inputs, {row.kind for row in case.inputs.measures if case.inputs.days_in_run(row)}
    if not inputs.fitted:
        yield "This compares options and is no forecast: nobody takes care unprompted, so peaks run high."
    yield from _without_a_bed(case)
    by_setting = kinds & {"schools", "work", "gatherings", "shielding"}
    if by_setting and not inputs.contacts:
        yield "No contacts are entered, so 15% of contact is assumed to be at school, 20% at work and 40% elsewhere."
    if by_setting and not (inputs.has_lockdown or "lockdown" in kinds):
        yield "Contact at home goes on, which limits what closing schools, work and gatherings can do."
    if inputs.disease and inputs.doses_per_day and (inputs.end_date - inputs.vaccination_date).days > _VACCINE_DAYS:
        yield "The vaccine's figures are averages over its first months or season, and flatter a longer plan."
    if inputs.disease and not inputs.fitted and not _has_immunity(inputs):
        yield "Nobody is taken to be immune at the start."
    if not inputs.ages:
        yield "All ages are treated alike."
    if inputs.disease and any(KINDS[kind].costs_contact for kind in kinds):
        yield "The usual strengths of measures come from Europe."
    if inputs.estimates_travel:
        yield "Travel is estimated from size and distance, so the order in which regions are hit is rough."


def _has_immunity(inputs: PlannerInputs) -> bool:
    return any(age.immune for age in inputs.ages) or any(at.recovered or at.vaccinated for at in inputs.regions)


def _without_a_bed(case: _Case) -> Iterator[str]:
    runs = case.run, case.baseline_run
    ours, theirs = (run.number("deaths_without_bed") for run in runs)
    if max(ours, theirs) >= 0.5 and not case.inputs.fitted:
        where = "with no new measures" if is_no_new_measures(case) else "in the baseline"
        before = f" ({prose.people(theirs)} {where})" if case.differences else ""
        yield f"{prose.people(ours)} of the deaths{before} come from having no bed, a figure that rests on opinion."
    elif max(ours, theirs) >= 0.5:
        yield "Some deaths come from having no bed, a figure that rests on opinion."
    elif not _lacking_a_bed_kills(case.inputs) and any(run.number(key) for run in runs for key in _DAYS_OVER):
        yield "Deaths do not rise here when beds run out, so an overflow is worse than shown."


def _lacking_a_bed_kills(inputs: PlannerInputs) -> bool:
    return inputs.fatality_without_bed > 1 or (inputs.has_intensive_care and inputs.icu_fatality_without_bed > 0)


def cut_short(case: _Case) -> list[str]:
    """A warning where the last day hides what the measures only put off."""
    inputs, ours, theirs = case.inputs, case.run["symptomatic"], case.baseline_run["symptomatic"]
    if inputs.fitted or not case.differences:  # a plan from counts is short on purpose, and says so
        return []
    end = prose.day(inputs.end_date)
    if ours[-1] > max(theirs[-1], _STILL_HIGH * ours.max(), 1) and case.run["dead"][-1] < case.baseline_run["dead"][-1]:
        return [f"The outbreak is not over on {end}, so some of the deaths saved are only put off. Lengthen the run."]
    lasting = any(
        KINDS[row.kind].costs_contact and row.strength and row.start_date < inputs.end_date <= row.end_date
        for row in inputs.measures
    )
    if lasting or any(case.run[f"closed_{region.id}"][-2] > 0.5 for region in inputs.regions):
        return [f"Limits on contact are still in force on {end}, so what follows their lifting is not counted."]
    return []
