"""Where a run did something other than what its inputs seem to ask."""

import math
from collections.abc import Iterator
from datetime import date

from engine.base import prose
from engine.models.planner.dynamics.rows import MOST_VISITS, Cap
from engine.models.planner.figures.fit_cautions import fit_cautions
from engine.models.planner.figures.impossible import impossible
from engine.models.planner.figures.timeline_cautions import timeline_cautions
from engine.models.planner.inputs.core import MOST_SPREAD
from engine.models.planner.inputs.declared import PLACES
from engine.models.planner.inputs.hints import some_of
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import in_force, is_examples_policy
from engine.numerics.solver import Indices

_CAPS = {
    Cap.MIGRATION: "Migration out of {} would exceed the whole population each day, so it was cut to that rate.",
    Cap.VISITS: f"Visits would take over {MOST_VISITS:.0%} of the people of {{}} away, so they were cut to that.",
    Cap.JOURNEY: f"On journeys from {{}}, spread was capped at {MOST_SPREAD:g} infections a case a day.",
    Cap.SPREAD: f"In {{}}, spread was capped at {MOST_SPREAD:g} infections a case a day in some draws.",
}
_DATED = {
    "lockdown_date": "the lockdown",
    "mask_date": "the change in mask wearing",
    "vaccination_date": "vaccination",
    "treatment_date": "better treatment",
    "return_date": "the organised return",
    "lift_date": "the lifting of restrictions",
}
_ESTIMATES = {
    "estimated_migration": "migrants_per_day",
    "estimated_visitors": "visitors",
    "estimated_exodus": "exodus_per_day",
}
_FAST_VACCINATION = 0.05  # the example's doses, left in place for a small region, would hide its outbreak


def cautions(inputs: PlannerInputs, caps: Indices) -> Iterator[str]:
    """`caps` holds, by region, the bits of the caps that bound."""
    yield from impossible(inputs)
    yield from timeline_cautions(inputs)
    if is_examples_policy(inputs):
        yield "The lockdown, masks and vaccination are still the invented example's. Set your own, or remove them."
    if inputs.fitted:
        yield from fit_cautions(inputs)
    for cap, text in _CAPS.items():
        if names := [region.title for region, bits in zip(inputs.regions, caps, strict=True) if bits & cap]:
            yield text.format(some_of(names))
    yield from _about_travel(inputs)
    measures = in_force(inputs)
    if late := [_DATED[name] for name, first in measures.items() if first >= inputs.end_date]:
        yield f"The run ends on {prose.day(inputs.end_date)}, before the start of {prose.listing(late)}."
    if measures.get("return_date", date.max) < inputs.start_date:
        yield "Departures dated before the first day are not simulated: their passengers count as still waiting."
    if inputs.doses_per_day:
        yield from _about_vaccination(inputs)
    yield from _about_beds(inputs)


def _about_travel(inputs: PlannerInputs) -> Iterator[str]:
    for estimate, column in _ESTIMATES.items():
        entered = sum(getattr(link, column) > 0 for link in inputs.links)
        # A link or two only adds what no estimate would see.
        if getattr(inputs, estimate) and inputs.applies(estimate) and 2 * entered >= len(inputs.regions):
            yield (
                f"“{inputs.fields[estimate].label}” adds to the links that you entered. If those are all the travel "
                "there is, set it to 0, or it counts twice."
            )


def _about_vaccination(inputs: PlannerInputs) -> Iterator[str]:
    if min(inputs.doses_per_day, inputs.dose_stock or math.inf) > _FAST_VACCINATION * inputs.population > 0:
        pace = prose.share(inputs.doses_per_day / inputs.population, 2)
        yield f"“Vaccinations a day” is {pace} of the population each day. Check that it suits your regions."
    if inputs.population and not any(region.dose_weight * region.population for region in inputs.regions):
        yield "Every region's “Weight of doses” is 0, so nobody is vaccinated."
    if inputs.ages and not any(age.vaccine_order for age in inputs.ages):
        yield "Every age group's “Turn for vaccination” is 0, so nobody is vaccinated."
    if inputs.dose_stock and (early := (inputs.start_date - inputs.vaccination_date).days) > 0:
        spent = prose.people(min(early * inputs.doses_per_day, inputs.dose_stock))
        yield f"Vaccination is dated before the first day, so {spent} of the doses count as gone and protect nobody."
    if inputs.disease and inputs.vaccine_wanes:
        yield (
            "A preset's vaccine figures already average over months of fading. “Vaccine fades” counts that twice, "
            "and ends protection from severe illness too."
        )


def _about_beds(inputs: PlannerInputs) -> Iterator[str]:
    if not inputs.has_beds:
        yield f"No hospital beds are entered. Add them under “{PLACES}” to see whether they run out."
        return
    if unknown := [region.title for region in inputs.regions if region.population and not region.beds]:
        yield f"No beds are entered for {some_of(unknown)}, so whether they run out there is not known."
        if inputs.lockdown_mode == "triggered" and any(inputs.closes(at) and not at.beds for at in inputs.regions):
            yield "Where no beds are entered, the hospital trigger closes a region at its first patient."
    unknown = [region.title for region in inputs.regions if region.population and not region.icu_beds]
    if inputs.has_intensive_care and unknown:
        yield f"No intensive-care beds are entered for {some_of(unknown)}, so all who need one there get one."
    if full := [region.title for region in inputs.regions if region.beds and not region.free_beds]:
        yield f"Other patients take every bed in {some_of(full)}, so any patient there counts as over capacity."
