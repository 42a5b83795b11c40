"""What the browser says of each region that was read: its weekly totals, its people and its assumptions."""

from dataclasses import dataclass, replace

from components.web.pages.your_data.messages import Message, part, parts
from components.web.pages.your_data.sources import MOST_REGIONS
from engine.base.errors import InputError
from engine.calibration.blend import Place
from engine.calibration.inputs import MEASURES, NO_NEW_MEASURES, Assumptions, Weekly, WeeklyCounts
from engine.calibration.people import read_people
from engine.inputs import Inputs, Text, Whole
from engine.inputs.fields import is_blank
from engine.inputs.repair import repaired


class _People(Inputs):
    name = Text("Name", "")
    population = WeeklyCounts.population
    free_beds = Whole("Free hospital beds", 0, (0, 1e9))


PEOPLE = _People.fields
_OUTLOOK = replace(
    Assumptions.outlook,
    default=NO_NEW_MEASURES,
    help="What the plan expects of R. The forecast keeps to the usual reaction, unless you choose no reaction.",
)
_OUTLOOK.name = "outlook"
ASSUMPTIONS = Assumptions.fields | {"outlook": _OUTLOOK}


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


def regions_of(message: object) -> list[Region]:
    regions = [_region(own) for own in parts(message, "regions", dict, MOST_REGIONS)]
    if not regions:
        raise InputError("regions", "There is no region to fit.")
    return regions


def pasted_people(message: object) -> Message:
    """Populations and beds from pasted cells, by the key of the region that each row names."""
    found, notes = read_people(part(message, "text", str), parts(message, "regions", str, MOST_REGIONS))
    return {"people": list(found.items()), "notes": notes}


def _region(message: Message) -> Region:
    entered = part(message, "people", dict)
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
