"""Gives a plan another disease's figures, and keeps its places, people and measures."""

from contextlib import suppress
from typing import Any

from engine.base.errors import InputError
from engine.disease.inputs import BY_AGE
from engine.disease.presets.diseases import DiseasePreset
from engine.disease.presets.pooling import pooled
from engine.models.planner.inputs import pace
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import has_measures
from engine.places.age_tables import illness_by_age, rows_for
from engine.places.ages import FIRST_AGES, people_by_age
from engine.places.assumed import rounded
from engine.places.countries import get_country
from engine.results.result import Changes


def with_disease(plan: PlannerInputs, preset: DiseasePreset) -> Changes:
    changes: Changes = {
        "disease": preset.key,
        **preset.inputs,
        "transmission_scale": 1,
        "severity_scale": 1,
        "regions": [region.replace(r0=preset.r0) for region in plan.regions],
        **_by_age(plan, preset),
    }
    changed = plan.replace(**changes)
    # A slower disease needs a longer run. Measures keep their dates, and so must stay within it.
    if has_measures(plan):
        return changes | {"days": max(plan.days, pace.length_of_run(changed))}
    return changes | {"days": pace.length_of_run(changed)} | pace.waiting_measures(changed)


def _by_age(plan: PlannerInputs, preset: DiseasePreset) -> Changes:
    """Other age groups than a new plan's have unknown limits, so each takes the figures for all ages together."""
    country, year = None, plan.start_date.year
    with suppress(InputError):  # the country is only a label; without one, the world's ages serve
        country = get_country(plan.country)
    # A preset's immune shares stand for vaccination too, so coverage takes their place.
    covered: dict[str, Any] = {"immune": 0} if any(region.vaccinated for region in plan.regions) else {}
    if {age.id for age in plan.ages} == FIRST_AGES.keys():
        bands = illness_by_age(country, preset, year)
        return {"ages": [age.replace(**bands[age.id] | covered) for age in plan.ages]}
    [everyone] = pooled(rows_for(country, preset), people_by_age(country, year))
    figures = {name: rounded(value) for name, value in everyone.items()} | covered
    if plan.ages:
        return {"ages": [age.replace(**figures) for age in plan.ages]}
    if figures["immune"]:  # only a table of ages can hold it
        return {"ages": [{"id": "all", "name": "All ages", "share": 1, **figures}]}
    return {name: figures[name] for name in BY_AGE}
