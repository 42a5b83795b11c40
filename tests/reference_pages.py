"""Writes the tables of docs/diseases.md from the presets: `make docs`. A test fails when they are stale."""

import re

from engine.base import prose
from engine.disease.presets.defaults import MEASURES, PLACES
from engine.disease.presets.diseases import CAUTIONS, DISEASES, UNSUITED
from tests.model_pages import FOLDER, _bullets, _table

PAGE = FOLDER.parent / "diseases.md"


def _defaults(heading, defaults):
    def row(name, default):
        low, high = (prose.number(end) for end in default.plausible)
        return [f"`{name}`", prose.number(default.value), f"{low} to {high}", *vars(default.source).values()]

    return _table([heading, "Default", "Plausible", "Status", "Source"], (row(*item) for item in defaults.items()))


def page():
    parts = {
        "presets": _table(
            ["Key", "Disease", "R₀", "Caution"],
            ([f"`{each.key}`", each.label, f"{each.r0:g}", each.caution] for each in DISEASES.values()),
        ),
        "unsuited": _bullets(UNSUITED.values()),
        "cautions": _bullets(CAUTIONS),
        "measures": _defaults("Kind", MEASURES),
        "places": _defaults("Input", PLACES),
    }
    text = PAGE.read_text(encoding="utf-8")
    return re.sub(r"(?s)(<!-- (\w+) -->\n).*?(<!-- end -->)", lambda at: f"{at[1]}{parts[at[2]]}\n{at[3]}", text)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
