"""Writes docs/models/ from the models' declarations: `make docs`. A test fails when the pages are stale."""

import textwrap
from pathlib import Path

from engine.inputs import Choice, Depends, Rows
from engine.models import all_models

FOLDER = Path(__file__).resolve().parent.parent / "docs" / "models"


def page(model):
    about, fields = model.about, model.inputs.fields.values()
    parts = [
        f"<!-- Written by `make docs` from engine/models/{model.name.replace('-', '_')}/. -->",
        f"# {model.title} (`{model.name}`)",
        f"**{model.question}**",
        _wrapped(about.summary),
        _wrapped(f"Unless you set another, the baseline is {model.baseline_in_words(model.inputs())}."),
        f"## Equations\n\n```text\n{about.equations}\n```",
        f"## Limits\n\n{_bullets(about.limits)}",
        f"## Departures from the sources\n\n{_bullets(about.departures)}",
        f"## Inputs\n\nShares run from 0 to 1 in links and files.\n\n{_inputs(fields)}",
        *(f"### Columns of `{f.name}`\n\n{_inputs(f.row.fields.values())}" for f in fields if isinstance(f, Rows)),
        "## Analyses",
        _table(
            ["Name", "Tab", "View", "Options"],
            ([f"`{a.name}`", a.tab or a.title, a.title, _names(a.options.fields)] for a in model.analyses.values()),
        ),
        _wrapped(f"Results that `output` can name: {_names(model.outputs)}."),
        f"## Citation\n\n{_wrapped(about.citation)}",
    ]
    return "\n\n".join(parts) + "\n"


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
    def row(field):
        name = f"`{field.name}`" + (f" (`{field.symbol}`)" if field.symbol else "")
        label = f"{field.label} ({field.unit})" if field.unit else field.label
        allowed = _names(field.options) if isinstance(field, Choice) else field.allowed_text()
        allowed = allowed.removeprefix("a number from ").removeprefix("a date from ").removeprefix("from ")
        return [name, f"{label}. {field.help}".strip(), _default(field), allowed.partition(" (")[0], field.source]

    return _table(["Name (symbol)", "Meaning", "Default", "Allowed", "Source"], map(row, fields))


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
    if len(values) > 3:
        return f"follows `{field.default.on}`"
    return "; ".join(f"{key}: {value}" for key, value in values.items())


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for declared in all_models():
        (FOLDER / f"{declared.name}.md").write_text(page(declared), encoding="utf-8")
