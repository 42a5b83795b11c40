"""Writes docs/models/ from the models' declarations: `make docs`. A test fails when the pages are stale."""

import re
import textwrap
from pathlib import Path

from engine.inputs import Choice, Depends, Reference, Rows
from engine.models import all_models

FOLDER = Path(__file__).resolve().parent.parent / "docs" / "models"


def page(model):
    about, fields = model.about, model.inputs.fields.values()
    baseline = f"Unless you set another, the baseline is {model.baseline_in_words(model.inputs())}."
    evidence = "[Evidence](../evidence.md) says how far its results were confirmed."
    parts = [
        f"<!-- Written by `make docs` from engine/models/{model.name.replace('-', '_')}/. -->",
        f"# {model.title} (`{model.name}`)",
        f"**{model.question}**",
        _wrapped(about.summary),
        _wrapped(f"> {about.citation}", "> "),
        _wrapped(f"Its page is `/{model.name}`. {baseline} {evidence}"),
        f"## Limits\n\n{_bullets(about.limits)}",
        f"## Equations\n\n```text\n{about.equations}\n```",
        f"## Departures from the sources\n\n{_bullets(about.departures)}",
        "## Analyses",
        _table(
            ["Name", "Tab", "View", "Options"],
            ([f"`{a.name}`", a.tab or a.title, a.title, _names(a.options.fields)] for a in model.analyses.values()),
        ),
        _wrapped(f"Results that `output` can name: {_names(model.outputs)}."),
        "## Inputs",
        "Shares run from 0 to 1 in links and files. The [glossary](../glossary.md#sources) explains the last column.",
        *(f"### {group or 'Main levers'}\n\n{_inputs(own)}" for group, own in _by(lambda f: f.group, fields).items()),
        *(f"### Columns of `{f.name}`\n\n{_inputs(f.row.fields.values())}" for f in fields if isinstance(f, Rows)),
    ]
    return "\n\n".join(parts) + "\n"


def _by(key, items):
    groups = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def _wrapped(text, indent=""):
    return textwrap.fill(text, 120, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False)


def _bullets(items):
    return "\n".join(_wrapped(f"- {item}", "  ") for item in items)


def _names(names):
    return ", ".join(f"`{name}`" for name in names)


def _table(headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def _inputs(fields):
    """One figure's values for several places, such as "Population, Delhi", share a row, with a line each."""

    def shared(field):
        stem = field.label.rpartition(", ")[0] or field.label
        return stem, field.symbol, field.unit, field.help, _allowed(field)

    def row(alike):
        stem, symbol, unit, help, allowed = shared(alike[0])
        label = stem if alike[1:] else alike[0].label
        names = [f"`{field.name}`{field.label.removeprefix(label).replace(',', ':', 1)}" for field in alike]
        meaning = f"{label}{f', `{symbol}`' if symbol else ''}{f' ({unit})' if unit else ''}. {help}".strip()
        return ["<br>".join(names), meaning, _each(map(_default, alike)), allowed, _each(f.source for f in alike)]

    return _table(["Name", "Meaning", "Default", "Allowed", "Source"], map(row, _by(shared, fields).values()))


def _each(texts):
    lines = list(texts)
    return "<br>".join(lines) if len(set(lines)) > 1 else lines[0]


def _allowed(field):
    if isinstance(field, Choice):
        return _names(key or '""' for key in field.options)
    if isinstance(field, Reference):
        return f"a key of `{field.table}`"
    text = field.allowed_text().removeprefix("a number from ").removeprefix("a date from ").removeprefix("from ")
    return re.sub(r"0\.\d{9,}", lambda long: f"1/{1 / float(long[0]):.4g}", text.partition(" (")[0])


def _default(field):
    def written(value):
        if field.bulky:
            return field.shown(value)
        stored = field.stored(value)
        if stored in (None, []):
            return "empty"
        return f"{stored:.6g}" if isinstance(stored, float) else str(stored).lower() or "empty"

    if not isinstance(field.default, Depends):
        return "required" if field.default is None else written(field.default)
    values = {key: written(value) for key, value in field.default.values.items()}
    if len(set(values.values())) == 1:
        return values.popitem()[1]
    if len(values) > 3:
        return f"follows `{field.default.on}`"
    return "; ".join(f"{key}: {value}" for key, value in values.items())


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for declared in all_models():
        (FOLDER / f"{declared.name}.md").write_text(page(declared), encoding="utf-8")
