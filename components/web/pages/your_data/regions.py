"""What the browser says of each region that was read: its weekly totals, its people and its assumptions."""

from dataclasses import dataclass, replace
from typing import Any, Self

from components.web.pages.your_data.messages import Message, part, parts
from components.web.pages.your_data.sources import MOST_REGIONS
from engine.base.errors import InputError
from engine.calibration.blend import Place
from engine.calibration.inputs import MEASURES, NO_NEW_MEASURES, Assumptions, Weekly, WeeklyCounts
from engine.calibration.people import People, read_people
from engine.disease.inputs import Disease
from engine.disease.presets.diseases import DISEASES
from engine.inputs import Choice, Field, Inputs
from engine.inputs.fields import is_blank
from engine.inputs.repair import repaired
from engine.places.countries import all_countries
from engine.scenarios.scenario import Scenario
from engine.tasks.plan_setting import Setting
from engine.tasks.plan_update import from_counts, setting_of

PEOPLE = People.fields
_OUTLOOK = replace(
    Assumptions.outlook,
    label="Outlook of the plan",
    default=NO_NEW_MEASURES,
    help="What it expects of R. The forecast keeps to the usual reaction, unless you choose no reaction.",
)
_OUTLOOK.name = "outlook"
ASSUMPTIONS = Assumptions.fields | {"outlook": _OUTLOOK}


def setting_fields() -> list[Field[Any]]:
    class Chosen(Inputs):
        country = Choice("Country (optional)", "", {"": "Not chosen"} | {own.name: own.name for own in all_countries()})
        disease = Choice("Disease", "", {"": "COVID-19, as tested"} | {key: own.label for key, own in DISEASES.items()})

    return list(Chosen.fields.values())


@dataclass(frozen=True)
class Region:
    key: str
    place: Place
    people: Message  # the cells of `PEOPLE` that are filled in and valid
    problems: dict[str, str]  # by input

    @property
    def faulty_cell(self) -> str:
        """What keeps it out of a plan. A faulty assumption does not: its default stands in."""
        return next((problem for name, problem in self.problems.items() if name in PEOPLE), "")


@dataclass(frozen=True)
class Asked:
    regions: list[Region]
    setting: Setting
    from_country: dict[str, int]  # by key, the populations that were left blank and the country gives
    earlier: Scenario | None  # the plan to update

    @classmethod
    def of(cls, message: object) -> Self:
        given = parts(message, "regions", dict, MOST_REGIONS)
        if not given:
            raise InputError("regions", "There is no region to fit.")
        regions = list(map(_region, given))
        year = regions[0].place.counts.last_date.year
        setting = Setting.of(year, part(message, "disease", str), part(message, "country", str))
        if earlier := Scenario.from_link(link) if (link := part(message, "plan", str)) else None:
            setting = setting_of(from_counts(earlier))
        known = setting.populations([region.place.name for region in regions])
        filled = {
            region.key: known[region.place.name]
            for region in regions
            if region.place.name in known and "population" not in region.people | region.problems
        }
        regions = [
            _region(own, filled[region.key]) if region.key in filled else region
            for own, region in zip(given, regions, strict=True)
        ]
        return cls(regions, setting, filled, earlier)

    @property
    def places(self) -> list[Place]:
        return [region.place for region in self.regions]

    @property
    def disease(self) -> Disease:
        return from_counts(self.earlier).average_disease if self.earlier else self.setting.disease


def pasted_people(message: object) -> Message:
    """Populations and beds from pasted cells, by the key of the region that each row names."""
    found, notes = read_people(part(message, "text", str), parts(message, "regions", str, MOST_REGIONS))
    return {"people": list(found.items()), "notes": notes}


def _region(message: Message, population: int | None = None) -> Region:
    entered = part(message, "people", dict) | ({"population": population} if population else {})
    assumptions, faults = repaired(Assumptions, {"outlook": NO_NEW_MEASURES} | part(message, "assumptions", dict))
    people, problems = Message(), {fault.input: fault.plain for fault in faults}
    for name, field in PEOPLE.items():
        try:
            people |= {} if is_blank(entered.get(name)) else {name: field.parse(entered[name])}
        except InputError as fault:
            problems[name] = fault.plain
    key = part(message, "key", str)
    weekly = {measure: part(message, measure, list) for measure in MEASURES}
    weekly["last_date"] = part(message, "last_date", str)
    counts = WeeklyCounts(population=people["population"], **weekly) if "population" in people else Weekly(**weekly)
    if not counts.weeks:
        raise InputError("regions", "A region has no weekly totals.")
    return Region(key, Place(people.get("name") or key or "Your region", counts, assumptions), people, problems)
