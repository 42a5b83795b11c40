"""The HTTP API. `openapi.py` describes it."""

from flask import Blueprint, Response, abort, request

from components.present import documents, starting
from components.present.documents import json_response
from components.web import openapi
from engine.base.errors import InputError
from engine.models import all_models, get_model
from engine.scenarios.scenario import Draft, read_query
from engine.tasks.new_plan.plan import make_plan

routes = Blueprint("api", __name__, url_prefix="/api/v1")


@routes.get("/models")
def models() -> Response:
    return json_response({"models": [documents.declaration(model) for model in all_models()]})


@routes.get("/countries")
def countries() -> Response:
    return json_response(starting.countries())


@routes.get("/diseases")
def diseases() -> Response:
    return json_response(starting.diseases())


@routes.get("/new")
def new_plan() -> Response:
    answers, problems = read_query(request.query_string.decode(errors="replace"))
    if problems:
        raise problems[0]
    return json_response(starting.new_plan(make_plan(answers)))


@routes.get("/openapi.json")
def description() -> Response:
    return json_response(openapi.description())


@routes.get("/<model>")
@routes.get("/<model>/<analysis>")
def from_link(model: str, analysis: str = "") -> Response:
    if model == "run":
        abort(405, ["POST"], "Send a scenario file to this address by POST.")
    _check_exists(model, analysis)
    return _answer(Draft.from_link(f"/{model}?{request.query_string.decode(errors='replace')}", analysis), analysis)


@routes.post("/run")
@routes.post("/run/<analysis>")
def from_file(analysis: str = "") -> Response:
    """For scenarios too large for a link. An analysis's options are in the query."""
    draft = Draft.from_file(request.get_data(), analysis)
    _check_exists(draft.model.name, analysis)
    draft.options.update(request.args)
    return _answer(draft, analysis)


@routes.before_app_request
def refuse_other_paths() -> None:
    """Dash would answer them with a page."""
    if request.path.startswith("/api/") and request.endpoint == "/<path:path>":
        abort(404, "There is no such route. /api/v1/openapi.json lists them.")


def _check_exists(model: str, analysis: str) -> None:
    try:
        get_model(model).analysis(analysis)
    except InputError as error:
        abort(404, error.message)


def _answer(draft: Draft, analysis: str) -> Response:
    view = draft.checked()
    return json_response(documents.analysis(view) if analysis else documents.result(view.scenario))
