"""From a plan back to the form that starts one, and its measures on to the next."""

import csv
import io
import math

from engine.base import prose
from engine.base.errors import InputError
from engine.inputs import Inputs
from engine.models.planner.edits import with_first_day
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import MEASURES
from engine.places.assumed import income_behind
from engine.places.beds import BEDS
from engine.places.countries import get_country
from engine.places.provinces import provinces
from engine.tasks.new_plan.start import OwnRegion

# What else says how the measures are carried out, or what they cost.
_WITH_MEASURES = ("dose_stock", "prices", "currency")
_OF_REGIONS, _OF_AGES = ("locks_down", "lockdown_delay_days", "dose_weight"), ("vaccine_order", "shielded")


def start_of(plan: PlannerInputs) -> dict[str, str]:
    """The answers that lead to a plan like this one, for the form to reopen with."""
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
        and not _has_own_care(plan)
    )


def _has_own_care(plan: PlannerInputs) -> bool:
    beds = [(region.beds, region.icu_beds) for region in plan.regions]
    return any(care for _, care in beds) and not income_behind(beds)


def _as_table(plan: PlannerInputs) -> str:
    any_vaccinated, own_care = any(region.vaccinated for region in plan.regions), _has_own_care(plan)
    rows = []
    for region in plan.regions:
        row = {"name": region.title, "population": round(region.population), "beds": round(region.beds) or ""}
        if any_vaccinated:
            row["vaccinated"] = f"{100 * region.vaccinated / max(region.population, 1):.4g}%"
        if region.is_placed:
            row |= {"latitude": region.latitude, "longitude": region.longitude}
        if own_care:
            row["icu_beds"] = round(region.icu_beds)
        rows.append(row)
    columns = [name for name in OwnRegion.fields if any(name in row for row in rows)]
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writerows([{name: OwnRegion.fields[name].label for name in columns}, *rows])
    return text.getvalue()


def with_measures_of(earlier: PlannerInputs, plan: PlannerInputs) -> PlannerInputs:
    """The new plan with an earlier one's measures, on the same days of the run, in the regions that both have."""
    keys = {region.title: region.id for region in plan.regions}
    kept = {region.id: keys[region.title] for region in earlier.regions if region.title in keys}
    rows = [
        row.replace(regions=[kept[key] for key in row.regions if key in kept])
        for row in earlier.measures
        if not row.regions or kept.keys() & row.regions
    ]
    routes = [
        route.replace(origin=kept[route.origin], destination=kept[route.destination])
        for route in earlier.returns
        if route.origin in kept and route.destination in kept
    ]
    regions = {region.title: region for region in earlier.regions}
    ages = {age.id: age for age in earlier.ages}
    carried = plan.replace(
        **{name: getattr(earlier, name) for name in (*MEASURES, *_WITH_MEASURES)} | {"measures": rows},
        returns=routes,
        regions=[_with_cells(region, regions.get(region.title), _OF_REGIONS) for region in plan.regions],
        ages=[_with_cells(age, ages.get(age.id), _OF_AGES) for age in plan.ages],
        days=max(plan.days, earlier.days),
    )
    return carried.replace(**with_first_day(carried.replace(start_date=earlier.start_date), carried))


def _with_cells(row: Inputs, earlier: Inputs | None, columns: tuple[str, ...]) -> Inputs:
    return row.replace(**{column: getattr(earlier, column) for column in columns}) if earlier else row
