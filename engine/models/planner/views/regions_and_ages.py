"""Whom the outbreak strikes, and the regions that it hits hardest."""

import numpy as np

from engine.base import prose
from engine.base.prose import Value
from engine.model.declaration import Case, NoOptions
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views import overview, vaccine_order
from engine.results.result import Array, Block, Chart, Line, Note, Quantity, Report, Run, Table

_AGE = Quantity("Age", "text")
_COUNTED = {"infections": "Infections", "admissions": "Admissions", "deaths": "Deaths", "doses": "Doses"}


def is_offered(inputs: PlannerInputs) -> bool:
    """The main view draws each of a few regions."""
    return len(inputs.regions) > overview.MOST_CHARTS or len(inputs.ages) > 1


def regions_and_ages(case: Case[PlannerInputs], options: NoOptions) -> Report:
    inputs, ranked = case.inputs, overview.worst_first(case.inputs, case.run)
    readings, blocks = ([_whom(case)], _who(case)) if len(inputs.ages) > 1 else ([], [])
    if len(ranked) > 1 or not blocks:
        worst = ranked[: overview.MOST_CHARTS]
        readings.append(f"The worst hit: {prose.listing(row.title for row in worst[:3])}.")
        if len(worst) < len(ranked):
            blocks.append(Note(f"People in hospital in the {len(worst)} worst hit of {len(ranked)} regions:"))
        blocks += [overview.curve(case, region, "in_hospital") for region in worst]
        if not inputs.has_bands:
            blocks.append(overview.by_region(case))
    return Report(" ".join(readings), blocks)


def _by_age(inputs: PlannerInputs, run: Run, key: str) -> Array:
    """A fit's deaths are on the scale of its counts, so each age gets its share of those."""
    values = np.array([run.number(f"{key}_age_{age.id}") for age in inputs.ages])
    if key == "deaths" and inputs.fitted and values.sum():
        return values * run.number(inputs.deaths_key) / values.sum()
    return values


def _label(inputs: PlannerInputs, key: str) -> str:
    return "Reported deaths" if key == "deaths" and inputs.fitted else _COUNTED[key]


def _whom(case: Case[PlannerInputs]) -> str:
    infections, deaths = (_by_age(case.inputs, case.run, key) for key in ("infections", "deaths"))

    def most(values: Array) -> tuple[str, str]:
        return prose.share(values.max() / values.sum(), 2), case.inputs.ages[values.argmax()].title

    if infections.sum() < 1:
        return "Nobody is infected."
    if deaths.sum() < 1:
        return "{} of infections are in the age group {}.".format(*most(infections))
    return "{} of infections are in the age group {}, and {} of deaths in {}.".format(*most(infections), *most(deaths))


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
    caption = "These are from the central run, and have no bands." if inputs.has_bands else ""
    return [*blocks, Table(f"By age, up to {prose.day(inputs.end_date)}", columns, rows, totals, caption)]
