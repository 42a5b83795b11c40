"""The pages, in the order of the menu."""

from components.web.pages import compare, diseases, evidence, home, missing, model, your_data
from components.web.pages.page import Page
from engine.models import all_models

PAGES = [
    home.PAGE,
    *map(model.page, all_models()),
    your_data.PAGE,
    compare.PAGE,
    evidence.PAGE,
    diseases.PAGE,
]


def find(path: str) -> Page:
    return next((page for page in PAGES if page.path.rstrip("/") == path.rstrip("/")), missing.PAGE)
