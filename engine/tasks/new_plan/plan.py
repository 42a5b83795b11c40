"""Puts a new plan together. It spells out every number, so that its link never reads a country or a preset again."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from engine.disease.presets.diseases import DiseasePreset, get_disease
from engine.inputs.fields import is_blank
from engine.models import get_model
from engine.models.planner import presets
from engine.models.planner.inputs import pace
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views import assumptions
from engine.places import ages, assumed
from engine.places.age_tables import age_tables
from engine.places.countries import get_country
from engine.results.result import Changes
from engine.scenarios.scenario import Scenario
from engine.tasks.new_plan.regions import Places, links_by_size, places_of
from engine.tasks.new_plan.start import Start, read_regions

_USUAL_UPTAKE, _HIGH_UPTAKE = 0.8, 0.95


@dataclass(frozen=True)
class NewPlan:
    inputs: PlannerInputs
    file: dict[str, Any]  # unlike `scenario.to_file()`, it also holds the values that equal the planner's defaults
    notes: list[str]  # how the regions were read, and each blank that was filled in
    warnings: list[str]  # the disease's caution, those notes, and what was assumed about the place
    lacks_beds: bool  # none were given, and none can be cited

    @property
    def scenario(self) -> Scenario:
        return Scenario(get_model("planner"), self.inputs)


def make_plan(given: Mapping[str, object]) -> NewPlan:
    """`given` holds `Start`'s fields, and a blank one takes its default. `regions` may be a table's text or bytes."""
    answers = {name: raw for name, raw in given.items() if name not in Start.fields or not is_blank(raw)}
    notes: list[str] = []
    if isinstance(table := answers.get("regions"), str | bytes):
        answers["regions"], notes = read_regions(table)
    start = Start(**{"start_date": date.today()} | answers)
    country, disease = get_country(start.country), get_disease(start.disease)
    places = places_of(start, country, disease.r0)
    tables = age_tables(country, disease, start.start_date.year)
    notes += places.notes + _settle_immunity(places, tables["ages"], disease)
    if not ages.YEARS[0] <= start.start_date.year <= ages.YEARS[-1]:
        notes.append("The UN's figures run from 1950 to 2100, so the nearer of those years was used.")

    values = {
        "country": country.name,
        "disease": disease.key,
        "start_date": start.start_date.isoformat(),
        **disease.inputs,
        "vaccine_uptake": _uptake(places, disease),
        # A few districts have no border of their own, and any import would rule out that it dies out.
        "imports_per_day": 0 if start.regions else assumed.imports_per_day(places.population),
        **_travel(places),
        "returns": [],
        "regions": places.regions,
        **tables,
    }
    facts = PlannerInputs(**values)
    at_rest = {"days": pace.length_of_run(facts), **pace.waiting_measures(facts), **presets.resting(facts)}
    at_rest.pop("lift_date", None)  # it acts only in a plan from reported counts
    inputs = facts.replace(**at_rest)
    file = Scenario(get_model("planner"), inputs).to_file() | {"inputs": at_rest | values}
    warnings = [disease.caution, *notes, *assumptions.about_the_place(inputs)]
    return NewPlan(inputs, file, notes, warnings, places.lack_beds)


def _settle_immunity(places: Places, bands: list[dict[str, Any]], disease: DiseasePreset) -> list[str]:
    """A preset's immune shares stand for vaccination too, so the user's coverage takes their place."""
    if not disease.has_immunity or not any("vaccinated" in region for region in places.regions):
        return []
    for band in bands:
        band["immune"] = 0
    return [
        "Your shares vaccinated replace the preset's placeholder immunity, and hold at every age. Anyone not "
        "vaccinated counts as open to infection: if many have had the disease, enter them as immune under Ages."
    ]


def _travel(places: Places) -> Changes:
    if places.on_the_map and len(places.regions) > 1:
        return {**assumed.TRAVEL, "links": []}
    return {"links": links_by_size(places)}


def _uptake(places: Places, disease: DiseasePreset) -> float:
    """Well above today's coverage, or a campaign would find nobody willing."""
    coverage = max(region.get("vaccinated", 0) / region["population"] for region in places.regions)
    return _HIGH_UPTAKE if disease.has_immunity or coverage > _USUAL_UPTAKE - 0.1 else _USUAL_UPTAKE
