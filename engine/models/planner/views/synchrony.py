"""How closely the regions' outbreaks keep time with each other, and how migration changes that."""

from itertools import combinations
from typing import Final

import numpy as np

from engine.analysis.synchrony import EXPLANATION, phases, psc
from engine.base import limits
from engine.base.errors import CannotComputeError
from engine.base.prose import Value
from engine.inputs import Inputs, Reference
from engine.model.declaration import Case
from engine.models.planner.dynamics.batch import Batch, in_batches
from engine.models.planner.figures.outputs import REGION
from engine.models.planner.figures.solved import Solved
from engine.models.planner.inputs.declared import PLACES
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views.overview import MOST_CHARTS, worst_first
from engine.results.result import Array, Block, Chart, Figure, Line, Note, Quantity, Report, Rule, Run, Table

_PSC = Quantity("PSC", "number")
_LEAST_RANGE = 1.0  # a curve that varies by less than one person has no timing
_STYLES: Final = "solid", "dashed"
_SCALES = (0, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 6, 7, 8, 10)


class SynchronyOptions(Inputs):
    region = Reference(
        "Compare with", "", table="regions", blank="The worst hit", help="The region that the others are set against."
    )


def psc_between_regions(inputs: PlannerInputs, run: Run) -> Array:
    """For every two regions, in one product; NaN where either has no outbreak."""
    curves = np.column_stack([run[f"symptomatic_{region.id}"] for region in inputs.regions])
    turns, varies = phases(curves), np.ptp(curves, axis=0) >= _LEAST_RANGE
    return np.where(np.outer(varies, varies), (np.abs(turns.T @ turns.conj()) / len(curves)).clip(max=1), np.nan)


def synchrony(case: Case[PlannerInputs], options: SynchronyOptions) -> Report:
    regions = case.inputs.regions
    if len(regions) < 2:
        raise CannotComputeError(f"Synchrony compares two regions or more. Add one under “{PLACES}”.")
    matrix = psc_between_regions(case.inputs, case.run)
    position = {region.id: index for index, region in enumerate(regions)}
    ranked = [position[region.id] for region in worst_first(case.inputs, case.run)]
    timed = [index for index in ranked if not np.isnan(matrix[index, index])]
    if len(timed) < 2:
        raise CannotComputeError("Fewer than two regions have an outbreak, so there is no timing to compare.")
    focus, titles = position.get(options.region, timed[0]), [region.title for region in regions]
    if focus not in timed:
        raise CannotComputeError(f"{titles[focus]} has no outbreak to compare. Pick another region.")
    others = [index for index in timed if index != focus]

    def cell(first: int, second: int) -> Value:
        return None if np.isnan(matrix[first, second]) else float(matrix[first, second])

    # A square for a few regions; for many, each against the chosen one and the worst hit.
    across = [focus, *(index for index in ranked if index != focus)][:MOST_CHARTS]
    rows: list[list[Value]] = [[titles[row], *(cell(row, column) for column in across)] for row in ranked]
    columns = [REGION, *(Quantity(titles[index], "number") for index in across)]
    caption = "From the number of people with symptoms. A dash marks a region with no outbreak."
    blocks: list[Block] = [
        _against_migration(case.inputs, focus, others[: MOST_CHARTS - 1]),
        Table("How closely outbreaks move together (PSC)", columns, rows, caption=caption, folded=len(rows) > 12),
        Note(EXPLANATION),
    ]
    summary = {
        f"psc_{regions[first].id}_with_{regions[second].id}": Figure(_PSC, cell(first, second))
        for first, second in combinations(range(len(regions)), 2)
    }
    ordered = sorted(others, key=lambda index: -matrix[focus, index])
    most, least = (_PSC.written(float(matrix[focus, at])) for at in (ordered[0], ordered[-1]))
    if len(others) == 1:
        closeness = f"and that in {titles[others[0]]} have a PSC of {most}, where 1 is perfect time"
    elif most == least:
        closeness = f"keeps time equally closely with each of the others (PSC {most})"
    else:
        closeness = f"keeps time most closely with {titles[ordered[0]]} (PSC {most})"
        closeness += f" and least with {titles[ordered[-1]]} (PSC {least})"
    return Report(f"The outbreak in {titles[focus]} {closeness}.", blocks, summary)


def _against_migration(inputs: PlannerInputs, focus: int, others: list[int]) -> Chart | Note:
    def reduce(batch: Batch) -> dict[str, Array]:
        curves = Solved(batch, ["symptomatic"])["symptomatic"][:, [focus, *others]]
        return {"psc": psc(curves[:, :1], curves[:, 1:], _LEAST_RANGE).T}

    scales = sorted({*_SCALES, inputs.migration_scale})
    if len(scales) * inputs.work > limits.PLANNER_BAND_WORK:
        return Note("The chart against migration would take too long. Use a shorter run, or fewer links and routes.")
    settings = [{"migration_scale": scale} for scale in scales]
    values = in_batches([inputs.replace(**setting) for setting in settings], reduce)["psc"]
    lines = [
        # Every other line is dashed, as regions that keep the same time lie on top of each other.
        Line(inputs.regions[index].title, np.array(scales, float), values[:, at], _STYLES[at % 2], index, settings)
        for at, index in enumerate(others)
    ]
    return Chart(
        f"In step with {inputs.regions[focus].title} (PSC), against migration",
        Quantity("Migration", "number", "×"),
        _PSC,
        lines,
        rules=[Rule("This scenario", inputs.migration_scale, "x")],
    )
