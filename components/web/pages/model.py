"""The one page shape that every model gets: levers on the left, the answer on the right."""

from functools import partial
from typing import Any

from dash import html

from components.present import controls
from components.web import widgets
from components.web.pages.page import Page
from engine.model.declaration import Model


def page(model: Model[Any]) -> Page:
    return Page(f"/{model.name}", model.title, partial(_layout, model), "studies" if model.is_study else "first")


def _layout(model: Model[Any]) -> html.Div:
    results = [
        html.Div([html.H1(model.question), widgets.Toolbar()], className="question"),
        widgets.Answer(),
        widgets.Analyses(),
        _about(model),
    ]
    return html.Div([_levers(model), html.Main(results, className="results")], className="model")


def _levers(model: Model[Any]) -> widgets.Levers:
    groups: dict[str, list[controls.Control]] = {"": []}
    for field in model.inputs.fields.values():
        groups.setdefault(field.group, []).append(controls.control(field))
    return widgets.Levers(model=model.name, presets=controls.presets(model), groups=list(groups.items()))


def _about(model: Model[Any]) -> html.Section:
    about = model.about

    def folded(title: str, *content: Any) -> html.Details:
        return html.Details([html.Summary(title), *content])

    return html.Section(
        [
            html.H2("About this model"),
            html.P(about.summary),
            html.H3("Assumptions and limits"),
            widgets.Bullets(items=about.limits),
            folded("Equations", html.Pre(about.equations, tabIndex=0)),
            folded("Where it departs from its sources", widgets.Bullets(items=about.departures)),
            html.P(about.citation, className="quiet"),
        ],
        className="about card",
    )
