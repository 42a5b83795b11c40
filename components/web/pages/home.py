"""The home page: the form that starts a plan, then the other ways in."""

from typing import Any

from dash import html

from components.present.urls import url
from components.web.pages import start_form
from components.web.pages.page import Page
from engine.model.declaration import Model
from engine.models import all_models

_WAYS = (
    ("/data", "Start from your counts", "Read a spreadsheet of cases or deaths, then forecast and plan from today."),
    ("/planner", "See an invented example", "Four Indian states, with a lockdown, masks and trains home."),
    ("/evidence", "Can I trust this?", "The planner's checks and five studies' results, recomputed."),
)


def _models(heading: str, models: list[Model[Any]]) -> html.Section | None:
    rows = [html.Li([html.A(model.title, href=url(f"/{model.name}")), html.P(model.question)]) for model in models]
    return html.Section([html.H2(heading), html.Ul(rows)], className="card models") if rows else None


def _layout() -> html.Main:
    _, *others = all_models()
    ways = [html.A([html.H2(title), html.P(text)], href=url(path), className="card") for path, title, text in _WAYS]
    return html.Main(
        [
            html.H1("Plan for an outbreak in your country"),
            html.P(
                "See where and when hospital beds run out, and compare what closures, masks and vaccines would change.",
                className="lead",
            ),
            start_form.form(),
            html.Div(ways, className="ways"),
            _models("Five published studies of COVID-19", [model for model in others if model.is_study]),
            _models("Other models", [model for model in others if not model.is_study]),
        ],
        className="sheet home",
    )


PAGE = Page("/", "Home", _layout, add_callbacks=lambda app: app.server.register_blueprint(start_form.routes))
