"""The Compare page. `assets/compare/compare.js` draws it, from the scenarios kept in the browser or from its link."""

from dataclasses import replace
from itertools import islice
from typing import Any

from dash import html
from flask import Blueprint, Response

from components.present import urls
from components.present.documents import json_response
from components.present.reports import report_view
from components.web.export_routes import message
from components.web.pages.page import Page
from components.web.widgets import Widget
from engine.base import limits
from engine.model.declaration import Model
from engine.models import all_models
from engine.results.result import Report
from engine.scenarios.comparison import PAGE as NAME
from engine.scenarios.comparison import Comparison
from engine.scenarios.scenario import Scenario
from engine.tasks.side_by_side import SideBySide

routes = Blueprint("compare", __name__)
_MOST_ROWS_IN_VIEW = 60


class Compare(Widget):
    """`models`, each with a link to an example, and the `most` scenarios in one comparison."""


def _layout() -> html.Main:
    models = [
        {"name": model.name, "title": model.title, "question": model.question, "address": urls.url(f"/{model.name}")}
        | _example(model)
        for model in all_models()
    ]
    page = Compare(models=models, most=limits.COMPARED_SCENARIOS)
    return html.Main([html.H1("Compare options"), page], className="sheet compare")


def _example(model: Model[Any]) -> dict[str, Any]:
    presets = {preset.label: model.preset(name) for name, preset in islice(model.presets.items(), 3)}
    return {"example": urls.address(Comparison(model, presets).link), "presets": list(presets)} if presets else {}


@routes.post("/_compare")
def _compare() -> Response:
    asked = message(link=str, file=dict)
    comparison = Comparison.from_link(asked["link"]) if asked["link"] else Comparison.from_file(asked["file"])
    compared, problems = SideBySide(comparison), []
    if comparison.series and comparison.series not in compared.curves:
        problems.append(f"None of these scenarios has the curve “{comparison.series}”. Showing the main ones instead.")
        comparison = replace(comparison, series="")
        compared = SideBySide(comparison)
    answer, link = compared.answer(), comparison.link
    return json_response({
        "file": comparison.to_file(),
        "address": urls.address(link),
        "shareable": urls.is_shareable(link),
        "problems": problems,
        "answer": vars(answer) | {"figures": [vars(figure) for figure in answer.figures]},
        "curves": [[key, quantity.heading] for key, quantity in compared.curves.items()],
        "report": _report(compared.report()),
    })  # fmt: skip


def _report(report: Report) -> dict[str, Any]:
    view = report_view(report)
    for table in (block for block in view["blocks"] if block["kind"] == "table"):
        table["folded"] |= len(table["rows"]) > _MOST_ROWS_IN_VIEW
    return view


@routes.post("/_compare/start")
def _start() -> Response:
    """From a model's page: the address of a comparison around its scenario."""
    asked = message(file=dict, kept=list)
    return json_response(
        {"address": urls.address(Comparison.around(Scenario.from_file(asked["file"]), asked["kept"]).link)}
    )


PAGE = Page(f"/{NAME}", "Compare", _layout, "tools", lambda app: app.server.register_blueprint(routes))
