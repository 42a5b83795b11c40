"""Writes the tables of docs/diseases.md from the presets: `make docs`. A test fails when they are stale."""

import re

from engine.base import prose
from engine.disease.presets.defaults import MEASURES, PLACES
from engine.disease.presets.diseases import CAUTIONS, DISEASES, UNSUITED
from engine.disease.presets.sources import references
from tests.model_pages import FOLDER, _bullets, _table

PAGE = FOLDER.parent / "diseases.md"


def _defaults(heading, defaults):
    def row(name, default):
        low, high = (prose.number(end) for end in default.plausible)
        return [f"`{name}`", prose.number(default.value), f"{low} to {high}", *vars(default.source).values()]

    return _table([heading, "Default", "Plausible", "Status", "Source"], (row(*item) for item in defaults.items()))


def _sources():
    """Presets share most of their sources, so each stands once."""
    users = {}
    for disease in DISEASES.values():
        for source in dict.fromkeys(disease.sources.values()):
            figures = ", ".join(f"`{name}`" for name, its in disease.sources.items() if its == source)
            users.setdefault((figures, source.status, source.note), []).append(disease.key)
    rows = ([", ".join(keys), *source] for source, keys in users.items())
    return _table(["Presets", "Figures", "Status", "Source"], rows)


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
        "sources": _sources(),
        "references": _table(["Work", "Where"], map(list, references().items())),
    }
    text = PAGE.read_text(encoding="utf-8")
    return re.sub(r"(?s)(<!-- (\w+) -->\n).*?(<!-- end -->)", lambda at: f"{at[1]}{parts[at[2]]}\n{at[3]}", text)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
