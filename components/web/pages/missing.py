"""An address that is none of ours."""

from typing import Any

from dash import html

from components.present.urls import url
from components.web.pages.page import Page


def _layout() -> html.Main:
    advice: list[Any] = [
        "The link may be misspelt or cut off. ",
        html.A("Start from the home page", href=url("/")),
        ".",
    ]
    return html.Main([html.H1("There is no such page"), html.P(advice)], className="sheet")


PAGE = Page("/missing", "No such page", _layout)
