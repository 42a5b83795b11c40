"""The home page: the form that starts a plan, then each model by the question that it answers."""

from typing import Any

from dash import html

from components.present.urls import url
from components.web.pages import start_form
from components.web.pages.page import Page
from engine.model.declaration import Model
from engine.models import all_models

_TOOLS = (
    ("/data", "Start from your own data", "Read a spreadsheet of cases or deaths, check the fit, and plan from today."),
    ("/compare", "Compare options", "Put up to four scenarios side by side and hand over a briefing."),
    ("/evidence", "Can I trust this?", "The planner's checks and the five studies' results, recomputed."),
)


def _card(path: str, kicker: str, title: str, text: str = "") -> html.A:
    parts = [html.Span(kicker, className="kicker") if kicker else None, html.H3(title), html.P(text) if text else None]
    return html.A(parts, href=url(path), className="card choice")


def _models(heading: str, models: list[Model[Any]]) -> list[Any]:
    cards = [_card(f"/{model.name}", model.title, model.question) for model in models]
    return [html.H2(heading), html.Div(cards, className="cards")] if cards else []


def _layout() -> html.Main:
    planner, *others = all_models()
    example = (
        f"/{planner.name}",
        "See an invented example",
        "Four Indian states, with a lockdown, masks and trains home.",
    )
    return html.Main(
        [
            html.H1("Plan for an outbreak in your country"),
            html.P(
                "See where and when hospital beds run out, and what lockdowns, masks, vaccines and travel change. "
                "A plan compares options; it is not a forecast.",
                className="lead",
            ),
            start_form.form(),
            html.H2("Other ways in"),
            html.Div(
                [_card(path, "", title, text) for path, title, text in (example, *_TOOLS)], className="cards ways"
            ),
            *_models("Learn from five published studies of COVID-19", [model for model in others if model.is_study]),
            *_models("Other models", [model for model in others if not model.is_study]),
        ],
        className="sheet",
    )


PAGE = Page("/", "Home", _layout, add_callbacks=lambda app: app.server.register_blueprint(start_form.routes))
