"""The presets as they are stored, every figure with its source, for the page of diseases."""

from collections.abc import Iterable, Mapping

from engine.base import prose
from engine.disease.inputs import Age
from engine.disease.presets.defaults import MEASURES
from engine.disease.presets.diseases import AgeRows, DiseasePreset
from engine.disease.presets.sources import references
from engine.models.planner.inputs.measures import KINDS
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views.disease_figures import R0, Assumption, columns_by_age, table
from engine.results.result import Quantity, Table


def sheet(preset: DiseasePreset) -> list[Table]:
    rows = [Assumption.of(R0, prose.number(preset.r0), preset.sources["r0"])]
    for name, raw in preset.inputs.items():
        field = PlannerInputs.fields[name]
        rows.append(Assumption.of(field.label, field.shown(field.parse(raw)), preset.sources[name]))
    columns = columns_by_age(preset)
    rows += [Assumption.of(Age.fields[name].label, "by age", preset.sources[name]) for name in columns]
    tables = [
        table(f"Its {len(rows)} figures: {_tally(row.status for row in rows)}", rows, folded=True),
        _by_age("By age", preset.rows, columns),
    ]
    if source := preset.sources.get("rows_high_income"):
        caption = f"{source.status.title()}: {source.note}."
        tables.append(_by_age("By age, in high-income countries", preset.rows_high_income, columns, caption))
    return tables


def _tally(statuses: Iterable[str]) -> str:
    found = list(statuses)
    return prose.listing(f"{found.count(status)} {status}" for status in ("cited", "derived", "assumed"))


def _by_age(title: str, rows: AgeRows, columns: list[str], caption: str = "") -> Table:
    def ages(row: Mapping[str, float], following: Mapping[str, float] | None) -> str:
        return f"{row['from_age']:g}–{following['from_age'] - 1:g}" if following else f"{row['from_age']:g}+"

    cells = [
        [ages(row, following), *(Age.fields[name].shown(row[name]) for name in columns)]
        for row, following in zip(rows, [*rows[1:], None], strict=True)
    ]
    headings = [Quantity(label, "text") for label in ("Age", *(Age.fields[name].label for name in columns))]
    return Table(title, headings, [[*row] for row in cells], caption=caption, folded=True)


def strengths() -> Table:
    rows = []
    for kind, usual in MEASURES.items():
        low, high = map(prose.share, usual.plausible)
        rows.append(Assumption.of(KINDS[kind].label, f"{prose.share(usual.value)} ({low} to {high})", usual.source))
    return table("The strength that each measure starts with, and its plausible range", rows, folded=True)


def works_cited() -> Table:
    columns = [Quantity("Work", "text"), Quantity("Where", "text")]
    caption = "Most papers were read as abstracts, tables or model files."
    return Table("Works cited", columns, [[*pair] for pair in references().items()], caption=caption, folded=True)
