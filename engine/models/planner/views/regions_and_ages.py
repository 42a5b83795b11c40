"""Where the outbreak strikes, and whom."""

import numpy as np

from engine.base import prose
from engine.base.prose import Value
from engine.model.declaration import Case, NoOptions
from engine.models.planner.figures import strain
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views import overview, vaccine_order
from engine.models.planner.views.places import where_and_when
from engine.results.result import Block, Chart, Line, Note, Quantity, Report, Run, Table

_AGE = Quantity("Age", "text")
_COUNTED = {"infections": "Infections", "admissions": "Admissions", "deaths": "Deaths", "doses": "Doses"}


def is_offered(inputs: PlannerInputs) -> bool:
    return len(inputs.regions) > 1 or len(inputs.ages) > 1


def regions_and_ages(case: Case[PlannerInputs], options: NoOptions) -> Report:
    inputs = case.inputs
    blocks: list[Block] = [*where_and_when(case)[-1:]]
    readings = [_where(case)] if len(inputs.regions) > 1 and inputs.has_beds else []
    if len(inputs.ages) > 1:
        blocks += _who(case)
        readings.append(_whom(case))
    if len(inputs.regions) > 1 and not inputs.has_bands:
        blocks.append(overview.by_region(case))
    return Report(" ".join(readings) or "Enter hospital beds to see where and when they run out.", blocks)


def _where(case: Case[PlannerInputs]) -> str:
    out, regions = strain.runs_out(case.inputs, case.run), {row.id: row for row in case.inputs.regions if row.beds}
    lead = "On the median, beds" if case.inputs.has_bands else "Beds"
    if not out:
        return f"{lead} run out in none of {prose.plural(len(regions), 'region')}."
    key, first = next(iter(out.items()))
    among = f"{len(out)} of {prose.plural(len(regions), 'region')}"
    return f"{lead} run out in {among}, first in {regions[key].title} on {prose.day(first)}."


def _by_age(inputs: PlannerInputs, run: Run, key: str) -> np.typing.NDArray[np.float64]:
    """A fit's deaths are on the scale of its counts, so each age gets its share of those."""
    values = np.array([run.number(f"{key}_age_{age.id}") for age in inputs.ages])
    if key == "deaths" and inputs.fitted and values.sum():
        return values * run.number(inputs.deaths_key) / values.sum()
    return values


def _label(inputs: PlannerInputs, key: str) -> str:
    return "Reported deaths" if key == "deaths" and inputs.fitted else _COUNTED[key]


def _whom(case: Case[PlannerInputs]) -> str:
    found = {key: _by_age(case.inputs, case.run, key) for key in ("infections", "deaths")}
    parts = [
        f"{prose.share(values.max() / values.sum(), 2)} of {key} are at age {case.inputs.ages[values.argmax()].title}"
        for key, values in found.items()
        if values.sum() >= 1
    ]
    return f"{', and '.join(parts)}." if parts else "Nobody is infected."


def _who(case: Case[PlannerInputs]) -> list[Block]:
    inputs, names = case.inputs, np.array([age.title for age in case.inputs.ages])
    keys = [key for key in _COUNTED if key != "doses" or inputs.doses_per_day]
    ours = {key: _by_age(inputs, case.run, key) for key in keys}
    comparable = case.differences and [age.id for age in case.baseline.ages] == [age.id for age in inputs.ages]

    def chart(key: str) -> Chart:
        lines, label = [Line("This scenario", names, ours[key], "bars")], _label(inputs, key)
        if comparable and (theirs := _by_age(case.baseline, case.baseline_run, key)).any():
            lines.append(Line(case.baseline_name, names, theirs, "baseline"))
        return Chart(f"{label} by age", _AGE, Quantity(label), lines)

    columns = [_AGE, *(Quantity(_label(inputs, key)) for key in keys)]
    rows: list[list[Value]] = [
        [age.title, *(float(ours[key][at]) for key in keys)] for at, age in enumerate(inputs.ages)
    ]
    totals: list[Value] = ["All ages", *(float(ours[key].sum()) for key in keys)]
    blocks: list[Block] = [chart(key) for key in keys if ours[key].any()]
    if inputs.doses_per_day and (pick := vaccine_order.pick(inputs)):
        columns.append(Quantity("Turn for the vaccine", "count"))
        rows = [[*row, turn or "not offered"] for row, turn in zip(rows, vaccine_order.turns(inputs), strict=True)]
        totals.append("")
        blocks.insert(0, pick)
    if inputs.has_bands:
        blocks.append(Note("The figures by age are from the central run, and have no bands."))
    return [*blocks, Table(f"By age, up to {prose.day(inputs.end_date)}", columns, rows, totals)]
