"""The network's reproduction number under the measures, over any two levers, and stage by stage along the timeline."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from itertools import pairwise, product

import numpy as np

from engine.analysis import contour, reproduction
from engine.analysis.levers import cell_name, lever_choice, with_setting
from engine.base import prose
from engine.base.errors import InputError
from engine.base.prose import Value
from engine.disease.inputs import Disease
from engine.inputs import Date, Inputs, Switch
from engine.model.declaration import Case
from engine.models.planner.dynamics.rows import Level
from engine.models.planner.dynamics.schedule import dated_rows
from engine.models.planner.dynamics.today import susceptible_today
from engine.models.planner.figures.outputs import OUTPUTS, check_fits
from engine.models.planner.figures.reproduction import (
    BEARING_ON_R,
    InForce,
    all_at_once,
    factor_and_mix,
    on_day,
    r0_network,
    r_under,
)
from engine.models.planner.inputs import hints
from engine.models.planner.inputs.levers import leading_cell, opening_lever, suited
from engine.models.planner.inputs.measures import KINDS
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import has_measures
from engine.results.result import Block, Contour, ContourAxis, Figure, Note, Quantity, Report, Table

_R = Quantity("Network R", "number")
_MEANING = "The network's R is for all regions together; it mostly follows the region where spread is fastest."
_LABELS = {Level[name.upper()]: kind.label for name, kind in KINDS.items()} | {
    Level.CLOSURE: KINDS["lockdown"].label,
    Level.WATCHING: "Lockdown, once triggered",
    Level.RESTRICTIONS: "Today's restrictions",
}
_UP = replace(
    opening_lever("contact_cut", "mask_efficacy"),
    instead=leading_cell("strength", but=("masks", "travel", "beds", "variant")),
)
_POINTS, _FEWER_POINTS = 11, 6  # along a side; both land on round values of a share
# What the roots of one view may take, and measured times of one: for any, and for each cubed row of its matrix.
_SECONDS, _ROOT_SECONDS, _CUBED_SECONDS = 0.1, 3e-4, 4e-10
_Counting = Callable[[PlannerInputs], InForce]


def _masks_row(inputs: PlannerInputs) -> str | None:
    """Where the masks are the timeline's, the slider has no effect below their share."""
    rows = [(row.strength, index) for index, row in enumerate(inputs.measures) if row.kind == "masks"]
    return cell_name("measures", max(rows)[1], "strength") if rows and max(rows)[0] > inputs.mask_compliance else None


def _first_curb(inputs: PlannerInputs) -> date:
    starts = [row.start_date for row in inputs.measures if KINDS[row.kind].costs_contact]
    return max(min(starts + [inputs.lockdown_date] * inputs.has_lockdown, default=inputs.start_date), inputs.start_date)


# fmt: off
class MapOptions(Inputs):
    x = lever_choice(PlannerInputs, "Across", suited("mask_compliance", _masks_row))
    y = lever_choice(PlannerInputs, "Up", _UP)
    after_vaccination = Switch(
        "After vaccination", False, help="Count everyone willing as vaccinated. Otherwise only a fit gives immunity.")
    one_day = Switch("One day's measures", False, help="Otherwise all the measures count as in force at once.")
    on_date = Date(
        "In force on", suited(PlannerInputs().lockdown_date, _first_curb), slider=hints.first_months,
        only_when={"one_day": (True,)}, help="Only the measures in force on this day count.")
# fmt: on


def r_map(case: Case[PlannerInputs], options: MapOptions) -> Report:
    inputs, vaccinated = case.inputs, options.after_vaccination
    counting: _Counting = all_at_once
    kinds = {row.kind for row in inputs.measures if inputs.days_in_run(row)}
    which = "the new variant, " * ("variant" in kinds) + ("all these measures at once" if kinds else "these measures")
    if not has_measures(inputs) and not kinds:
        which = "no new measures"
    if options.one_day:
        counting = partial(on_day, day=(options.on_date - inputs.start_date).days)
        which = f"the measures of {prose.day(options.on_date)}"
    countings = {"Network R under this plan": counting}
    still_open = [region.title for region in inputs.regions if not inputs.closes(region)]
    if inputs.has_lockdown and still_open and not options.one_day:
        countings["If every region locked down"] = partial(all_at_once, everywhere=True)
    x, y = _axes(inputs, options, list(countings.values()))
    refits = len(y.values) * (len(x.values) if hasattr(Disease, x.input) else hasattr(Disease, y.input))
    check_fits(2 * refits * len(inputs.fitted))

    def drawn(title: str, counted: _Counting) -> Contour:
        return replace(contour.formula_map(inputs, x, y, _R, lambda at: _r(at, counted(at), vaccinated)), title=title)

    maps = [drawn(*pair) for pair in countings.items()]
    here, *all_closed = (_r(inputs, counted(inputs), vaccinated) for counted in countings.values())
    who = "everyone willing vaccinated" if vaccinated else "today's immunity" if inputs.fitted else "nobody immune"
    reading = f"With {which} and {who}, the network's R is {_R.written(here)}"
    reading += f", against an R₀ of {_R.written(r0_network(inputs))}."
    summary = {"r0_network": Figure(OUTPUTS["r0_network"], r0_network(inputs)), "r_with_measures": Figure(_R, here)}
    stages = _stages(inputs, vaccinated) if inputs.measures else []
    if stages and not options.one_day:
        lowest, first, *_ = min(stages)
        if _R.written(lowest) != _R.written(here):
            reading += f" Along the timeline, its lowest is {_R.written(lowest)}, from {prose.day(first)}."
    if all_closed:
        summary["r_all_closed"] = Figure(replace(_R, label="Network R with every region closed"), all_closed[0])
        reading += f" With {hints.some_of(still_open)} closed too, it would be {_R.written(all_closed[0])}."
    if np.nanmin(maps[0].values) >= 1:
        maps[0] = replace(maps[0], caption=f"R is below 1 nowhere on this map. {maps[0].caption}".strip())

    blocks: list[Block] = [*maps, *([_by_stage(stages)] if stages else [])]
    blocks.append(Note(f"{reproduction.EXPLANATION} {_MEANING}{' It is for an average season.' * inputs.has_season}"))
    sides = (x, 1), (y, 0)
    if idle := [side for side, along in sides if not any(np.ptp(np.nan_to_num(m.values), along).any() for m in maps)]:
        labels = prose.listing((f"“{side.quantity.label}”" for side in idle), "or")
        blocks.append(Note(f"This R does not depend on {labels}. To map deaths or beds, use “Two levers”."))
    return Report(reading, blocks, summary)


def _r(inputs: PlannerInputs, in_force: InForce, vaccinated: bool) -> float:
    return r_under(inputs, in_force, susceptible_today(inputs), vaccinated)


def _axes(inputs: PlannerInputs, options: MapOptions, countings: list[_Counting]) -> tuple[ContourAxis, ContourAxis]:
    """As many points as can follow a drag. A lever that only scales R is free; others take a root for each value."""

    def sides(points: int) -> tuple[ContourAxis, ContourAxis]:
        return contour.axis(inputs, options.x, points=points), contour.axis(inputs, options.y, points=points)

    x, y = sides(_POINTS)
    across, up = (side.values[[len(side.values) // 3, 2 * len(side.values) // 3]].tolist() for side in (x, y))
    try:
        corners = [with_setting(inputs, {x.input: one, y.input: other}) for one, other in product(across, up)]
    except InputError:
        return sides(_FEWER_POINTS)
    mixes = (
        {factor_and_mix(at, counted(at), 1, options.after_vaccination)[1] for at in corners} for counted in countings
    )
    roots = sum(_POINTS ** min(len(distinct) - 1, 2) for distinct in mixes)
    each = _ROOT_SECONDS + _CUBED_SECONDS * (len(inputs.regions) * len(inputs.mixing.ages)) ** 3
    return (x, y) if roots * each <= _SECONDS else sides(_FEWER_POINTS)


def _stages(inputs: PlannerInputs, vaccinated: bool) -> list[tuple[float, date, date, str]]:
    """For each stretch with the same measures: R as they stand at its end, its first and last day, and their names."""
    rows = [row for row in dated_rows(inputs) if row.level in BEARING_ON_R and row.strength and row.days > 0]
    changes = {int(day) for row in rows for day in (row.first, row.first + row.days) if 0 < day < inputs.days}
    stages = []
    for first, end in pairwise(sorted({0, *changes, inputs.days})):
        in_force = on_day(inputs, end - 1)
        names = ", ".join(dict.fromkeys(_LABELS[level] for level, *_ in in_force)) or "No measure"
        dates = inputs.start_date + timedelta(first), inputs.start_date + timedelta(end - 1)
        stages.append((_r(inputs, in_force, vaccinated), *dates, names))
    return stages


def _by_stage(stages: list[tuple[float, date, date, str]]) -> Table:
    rows: list[list[Value]] = [[first, last, names, r] for r, first, last, names in stages]
    columns = [Quantity("From", "date"), Quantity("To", "date"), Quantity("In force", "text"), _R]
    caption = "Immunity is held as on the map. The overview's effective R also follows the immunity that builds up."
    return Table("R along the timeline", columns, rows, caption=caption, folded=len(rows) > 8)
