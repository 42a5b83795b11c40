"""The home page's form, from a country and a disease to a plan. `assets/home/` is the browser's half."""

from contextlib import suppress
from datetime import date
from typing import Any

from flask import Blueprint, Response, request

from components.present import starting, urls
from components.present.documents import Document, json_response
from components.present.tables import table_view
from components.web import widgets
from engine.base.errors import InputError
from engine.base.safe_json import load_json
from engine.inputs.fields import is_blank
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import has_measures
from engine.places.beds import WORLD_BEDS
from engine.places.countries import get_country
from engine.places.provinces import provinces
from engine.results.result import Quantity, Table
from engine.scenarios.scenario import Draft, Scenario
from engine.tasks.new_plan.plan import make_plan
from engine.tasks.new_plan.reopening import start_of, with_measures_of
from engine.tasks.new_plan.start import OwnRegion, Start, is_given, read_regions

routes = Blueprint("start_form", __name__, url_prefix="/_start")
_FROM_COUNTS = (
    "Your plan was fitted to reported counts, and this form starts one without them. To keep them, go back and use "
    "“Update with new data”."
)


class StartForm(widgets.Widget):
    pass


def form() -> StartForm:
    return StartForm(
        **starting.countries(),
        **starting.diseases(),
        labels={name: field.label for name, field in Start.fields.items()},
        firstCases=Start.first_cases.default,
        worldBeds=WORLD_BEDS.per_1000,
    )


@routes.errorhandler(InputError)
def beside_its_box(fault: InputError) -> Response:
    return json_response({"problem": _problem(fault)})


@routes.post("/answers")
def answers() -> Response:
    """What the form opens with, from its address: a plan's own query, or the answers by name."""
    given = _given()
    earlier = _plan_in(given["link"]) if "link" in given else None
    if earlier:
        given = start_of(earlier)
    with suppress(InputError):
        given["country"] = get_country(given.get("country", "")).name
    # The example's measures are invented, and those of a plan from counts are changes from today's.
    can_keep = earlier and has_measures(earlier) and not (earlier.is_example or earlier.from_today)
    problem = {"input": None, "message": _FROM_COUNTS} if earlier and earlier.fitted else None
    filled = {name: given[name] for name in Start.fields if given.get(name)}
    return json_response({"answers": filled, "keep": can_keep, "problem": problem})


@routes.post("/regions")
def regions() -> Response:
    """The regions that it may have begun in, largest first, and how the user's own table was read."""
    given = _given()
    if is_blank(given.get("regions")):
        units = provinces(get_country(given.get("country", "")), date.today().year)
        return json_response({"names": [unit.name for unit in sorted(units, key=lambda unit: -unit.population)]})
    cells, notes = read_regions(given["regions"])
    rows, problem = Start.regions.parse(cells), None
    try:
        notes = make_plan(given | {"first_region": ""}).notes
    except InputError as fault:  # other boxes may be still to fill in
        problem = _problem(fault) if fault.input == "regions" else None
    names = [row.name for row in sorted(rows, key=lambda row: -row.population)]
    return json_response({"names": names, "table": table_view(_as_read(rows)), "notes": notes, "problem": problem})


@routes.post("/plan")
def plan() -> Response:
    """`measures_of` is the query of an earlier plan, whose measures the new one keeps."""
    given = _given()
    earlier = given.pop("measures_of", "")
    made = make_plan(given)
    if made.lacks_beds:
        raise InputError("beds_per_1000", "Beds decide the answer, and we have no figure to cite for this country.")
    inputs = with_measures_of(_plan_in(earlier), made.inputs) if earlier else made.inputs
    return json_response({"address": urls.address(Scenario(made.scenario.model, inputs).link)})


def _plan_in(query: str) -> PlannerInputs:
    view, _ = Draft.from_link(f"/planner?{query}").repaired()
    assert isinstance(view.scenario.inputs, PlannerInputs)
    return view.scenario.inputs


def _given() -> dict[str, Any]:
    body = load_json(request.get_data(), "request")
    if not isinstance(body, dict) or not all(isinstance(value, str) for value in body.values()):
        raise InputError("request", "The request must give the form's answers as text, by name.")
    return body


def _problem(fault: InputError) -> Document:
    return {"input": fault.input, "message": fault.plain}


def _as_read(rows: tuple[OwnRegion, ...]) -> Table:
    kinds: dict[str, Any] = {"population": "count", "beds": "count", "icu_beds": "count", "vaccinated": "share"}
    given = [name for name in list(OwnRegion.fields)[1:] if any(is_given(getattr(row, name)) for row in rows)]
    columns = [Quantity(OwnRegion.fields[name].label, kinds.get(name, "number"), digits=5) for name in given]
    cells = [[row.name, *(getattr(row, name) for name in given)] for row in rows]
    return Table("How your table was read", [Quantity("Name", "text"), *columns], cells)
