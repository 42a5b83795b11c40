"""The home page: each model, named by the question it answers."""

from typing import Any

from dash import html

from components.present.urls import url
from components.web.pages.page import Page
from engine.model.declaration import Model
from engine.models import all_models

_TOOLS = (
    ("/data", "Start from your own data", "Read a spreadsheet of cases or deaths, check the fit, and plan from today."),
    ("/compare", "Compare options", "Put up to four scenarios side by side and hand over a briefing."),
    ("/evidence", "Can I trust this?", "Every published result of the five studies, recomputed beside the paper's."),
)


def _card(path: str, kicker: str, title: str, text: str = "", kind: str = "") -> html.A:
    parts = [html.Span(kicker, className="kicker") if kicker else None, html.H3(title), html.P(text) if text else None]
    return html.A(parts, href=url(path), className=f"card choice {kind}")


def _study(model: Model[Any]) -> html.A:
    return _card(f"/{model.name}", model.title, model.question)


def _layout() -> html.Main:
    planner, *studies = all_models()
    pitch = (
        "Lockdown, migration, masks, vaccination, trains and buses in one model, for your own regions and dates. "
        "It can also search for the latest date or the least effort that works."
    )
    return html.Main(
        [
            html.H1("What do you need to decide?"),
            html.P(
                "Move a lever, see what it does to an outbreak, and send the link to a colleague. "
                "The models compare options; they are not forecasts.",
                className="lead",
            ),
            html.H2("Plan for the next outbreak"),
            _card(f"/{planner.name}", planner.title, planner.question, pitch, "featured"),
            html.H2("Learn from five published studies of COVID-19"),
            html.Div([_study(model) for model in studies], className="cards"),
            html.H2("Go further"),
            html.Div([_card(path, "", title, text) for path, title, text in _TOOLS], className="cards"),
        ],
        className="sheet",
    )


PAGE = Page("/", "Home", _layout)
