"""A new plan, and the countries and diseases that it can be for, as the API and the home page give them."""

from components.present.documents import Document
from engine.disease.presets.diseases import DISEASES, UNSUITED
from engine.places.beds import BEDS
from engine.places.countries import all_countries
from engine.tasks.new_plan.plan import NewPlan


def new_plan(plan: NewPlan) -> Document:
    return {"scenario": plan.file, "link": plan.scenario.link, "warnings": plan.warnings}


def countries() -> Document:
    listed = []
    for country in all_countries():
        beds = BEDS.get(country.name)
        cited = {"beds_per_1000": beds and beds.per_1000, "beds_source": beds and beds.source}
        listed.append({"name": country.name, "code": country.code, **cited})
    return {"countries": listed}


def diseases() -> Document:
    listed = [
        {"key": disease.key, "label": disease.label, "caution": disease.caution, "r0": disease.r0}
        | {"sources": {figure: vars(source) for figure, source in disease.sources.items()}}
        for disease in DISEASES.values()
    ]
    unsuited = [{"key": key, "label": key.title(), "reason": reason} for key, reason in UNSUITED.items()]
    return {"diseases": listed, "unsuited": unsuited}
