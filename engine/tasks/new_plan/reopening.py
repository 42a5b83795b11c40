"""From a plan back to the form that starts one."""

import csv
import io
import math

from engine.base import prose
from engine.base.errors import InputError
from engine.models.planner.inputs.plan import PlannerInputs
from engine.places.beds import BEDS
from engine.places.countries import get_country
from engine.places.provinces import provinces
from engine.tasks.new_plan.start import OwnRegion


def start_of(plan: PlannerInputs) -> dict[str, str]:
    """The answers that lead to a plan like this one, for the form to reopen with. Its measures are not among them."""
    first = max(plan.regions, key=lambda region: region.exposed)
    answers = {
        "country": plan.country,
        "disease": plan.disease,
        "first_region": first.title,
        "start_date": plan.start_date.isoformat(),
        "first_cases": str(round(first.exposed)) if first.exposed >= 1 else "",
    }
    per_1000 = 1000 * sum(region.beds for region in plan.regions) / max(plan.population, 1)
    cited = BEDS.get(plan.country)
    if per_1000:
        answers["beds_per_1000"] = prose.number(cited.per_1000 if cited and cited.is_near(per_1000) else per_1000)
    return answers if _has_provinces(plan) else answers | {"regions": _as_table(plan)}


def _has_provinces(plan: PlannerInputs) -> bool:
    """Whether the country and one figure for beds give these regions again."""
    try:
        units = provinces(get_country(plan.country), plan.start_date.year)
    except InputError:
        return False
    ours = {region.title: region.population for region in plan.regions}
    beds = sum(region.beds for region in plan.regions) / max(plan.population, 1)
    return (
        ours.keys() == {unit.name for unit in units}
        and all(math.isclose(ours[unit.name], unit.population, rel_tol=0.05, abs_tol=1) for unit in units)
        and all(math.isclose(r.beds, beds * r.population, rel_tol=0.02, abs_tol=1) for r in plan.regions)
        and not any(region.vaccinated for region in plan.regions)
    )


def _as_table(plan: PlannerInputs) -> str:
    any_vaccinated = any(region.vaccinated for region in plan.regions)
    rows = []
    for region in plan.regions:
        row = {"name": region.title, "population": round(region.population), "beds": round(region.beds) or ""}
        if any_vaccinated:
            row["vaccinated"] = f"{100 * region.vaccinated / max(region.population, 1):.4g}%"
        if region.is_placed:
            row |= {"latitude": region.latitude, "longitude": region.longitude}
        rows.append(row)
    columns = [name for name in OwnRegion.fields if any(name in row for row in rows)]
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writerows([{name: OwnRegion.fields[name].label for name in columns}, *rows])
    return text.getvalue()
