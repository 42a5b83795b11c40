"""A plan's figures for its disease, each beside the preset that the plan names."""

import math
from dataclasses import dataclass
from typing import Literal

from engine.base import prose
from engine.disease.inputs import BY_AGE, Age, Disease
from engine.disease.presets.diseases import AgeRows, DiseasePreset
from engine.disease.presets.sources import Source, Status
from engine.models.planner.inputs.plan import PlannerInputs
from engine.places.ages import FIRST_AGES
from engine.results.result import Quantity, Table, Value

R0 = "People infected by one case (R₀)"
STATUS_MEANINGS = "Cited: taken from the source. Derived: calculated from it. Assumed: a choice or an opinion."
_STATUSES = {"cited": "Cited", "derived": "Derived", "assumed": "Assumed", "changed": "Changed", "yours": "Yours"}
_ROUNDING = 0.006


@dataclass(frozen=True)
class Assumption:
    label: str
    value: str
    status: Status | Literal["changed", "yours"]  # changed: from the preset. Yours: no source that we know gave it
    note: str

    @classmethod
    def of(cls, label: str, value: str, source: Source) -> "Assumption":
        return cls(label, value, source.status, source.note)


def table(title: str, rows: list[Assumption], caption: str = "", *, folded: bool = False) -> Table:
    columns = [Quantity(label, "text") for label in ("Figure", "Value", "Status", "Source")]
    cells: list[list[Value]] = [
        [row.label, row.value, _STATUSES[row.status], "as above" if row.note and row.note == above else row.note]
        for row, above in zip(rows, ["", *(row.note for row in rows)], strict=False)
    ]
    return Table(title, columns, cells, caption=caption, folded=folded)


_NO_PRESET = Source("assumed", "the plan names no disease preset, so this is a default or your own figure")


def _beside(label: str, value: str, source: Source, changed_from: str = "") -> Assumption:
    if changed_from:
        return Assumption(label, value, "changed", f"the preset has {changed_from} ({source.note})")
    return Assumption.of(label, value, source)


def _span(texts: tuple[str, str]) -> str:
    return " to ".join(dict.fromkeys(texts))


def reproduction(plan: PlannerInputs, preset: DiseasePreset | None) -> Assumption:
    r0s = [region.r0 * plan.transmission_scale for region in plan.regions]
    value = _span((prose.number(min(r0s)), prose.number(max(r0s))))
    if preset is None:
        return Assumption.of(R0, value, _NO_PRESET)
    same = all(math.isclose(r0, preset.r0) for r0 in r0s)
    return _beside(R0, value, preset.sources["r0"], "" if same else prose.number(preset.r0))


def one_input(plan: PlannerInputs, preset: DiseasePreset | None, name: str) -> Assumption:
    field, value = plan.fields[name], getattr(plan, name)
    if preset is None:
        return Assumption.of(field.label, field.shown(value), _NO_PRESET)
    usual = field.parse(preset.inputs[name])
    return _beside(field.label, field.shown(value), preset.sources[name], "" if value == usual else field.shown(usual))


def _could_be_pooled(plan: PlannerInputs, rows: AgeRows, column: str) -> bool:
    """A pooled figure lies within the preset's for those ages. To say more would take the country's data."""
    ends = dict(zip(FIRST_AGES, [*FIRST_AGES.values(), math.inf][1:], strict=True))
    row_ends = [*(row["from_age"] for row in rows[1:]), math.inf]
    for band in plan.ages or [plan]:
        key = getattr(band, "id", "")
        first, end = FIRST_AGES.get(key, 0), ends.get(key, math.inf)
        values = [
            row[column] for row, last in zip(rows, row_ends, strict=True) if row["from_age"] < end and last > first
        ]
        if not min(values) * (1 - _ROUNDING) <= getattr(band, column) <= max(values) * (1 + _ROUNDING):
            return False
    return True


def _by_age(plan: PlannerInputs, preset: DiseasePreset | None, label: str, text: str, *columns: str) -> Assumption:
    """A figure that follows from `columns` of the ages. The last of them gives the source."""
    if preset is None:
        return Assumption.of(label, text, _NO_PRESET)
    source = preset.sources[columns[-1]]
    if plan.severity_scale == 1 or "hospital_share" not in columns:
        if all(_could_be_pooled(plan, preset.rows, column) for column in columns):
            return Assumption.of(label, text, source)
        if all(_could_be_pooled(plan, preset.rows_high_income, column) for column in columns):
            return Assumption.of(f"{label}, in a high-income country", text, preset.sources["rows_high_income"])
    return _beside(label, text, source, "other figures")


def columns_by_age(preset: DiseasePreset) -> list[str]:
    return ["susceptibility", *BY_AGE, *(["immune"] if preset.has_immunity else [])]


def each_column(plan: PlannerInputs, preset: DiseasePreset) -> list[Assumption]:
    """The figures of the course of illness that differ by age, from the lowest to the highest."""
    rows = []
    for name in ("susceptibility", *BY_AGE) if plan.ages else BY_AGE:
        field, values = Age.fields[name], [getattr(band, name) for band in plan.ages or [plan]]
        text = _span((field.shown(min(values)), field.shown(max(values))))
        rows.append(_by_age(plan, preset, field.label, text, name))
    return rows


def is_changed(plan: PlannerInputs, preset: DiseasePreset) -> bool:
    """Whether the illness or its spread is no longer the preset's. Immunity, vaccines and masks are not part of it."""
    rows = [one_input(plan, preset, name) for name in preset.inputs if name in Disease.fields]
    rows += [*each_column(plan, preset), *([] if plan.fitted else [reproduction(plan, preset)])]
    return any(row.status == "changed" for row in rows)


def severity(plan: PlannerInputs, preset: DiseasePreset | None) -> list[Assumption]:
    """For the mix of ages that catch it early on."""
    disease = plan.average_disease
    admission = ("symptomatic_share", "hospital_share")
    death = (*admission, "icu_share", "icu_fatality", "hospital_fatality")
    return [
        _by_age(plan, preset, "Infections that need a bed", prose.share(disease.admission_rate), *admission),
        _by_age(plan, preset, "Infections that kill, given a bed", prose.share(disease.fatality), *death),
    ]


def immunity(plan: PlannerInputs, preset: DiseasePreset | None) -> list[Assumption]:
    immune = float(plan.mixing.columns["share"] @ plan.mixing.columns["immune"])
    vaccinated, recovered = (
        sum(getattr(region, column) for region in plan.regions) / max(plan.population, 1)
        for column in ("vaccinated", "recovered")
    )
    label, rows = "Immune at the start", []
    if vaccinated:
        counted_twice = "the immune share is taken from the rest, so it must not stand for vaccination too"
        note = counted_twice if immune else "the same share at every age"
        rows.append(Assumption("Vaccinated at the start", prose.share(vaccinated), "yours", note))
    if immune and preset and preset.has_immunity:
        rows.append(_by_age(plan, preset, label, prose.share(immune), "immune"))
    elif immune or recovered:
        rows.append(Assumption(label, prose.share(recovered + immune * (1 - recovered - vaccinated)), "yours", ""))
    else:
        rows.append(Assumption(label, "nobody", "assumed", "no one is protected by an earlier infection"))
    return rows
