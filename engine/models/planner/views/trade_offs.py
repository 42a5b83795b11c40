"""Trade-offs: deaths against a cost, over a grid of two or three levers."""

from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np

from engine.analysis.frontier import Grid, frontier, run_grid
from engine.analysis.levers import lever_in, levers, steps
from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.inputs import Choice, Inputs
from engine.model.declaration import Case
from engine.models.planner.figures.outputs import OUTPUTS
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Block, Chart, Figure, Line, Note, Quantity, Report, Table

_STEPS = 5
_FULL_GRID_DAYS = 168  # a shorter run gets shorter lockdowns, closer together
_LABELS = {name: PlannerInputs.fields[name].label for name in (*levers(PlannerInputs), "lockdown_everywhere")}
_COSTS = {
    "days_closed": "Days in lockdown", "doses": "Vaccine doses", "quarantine_places": "Quarantine places",
    "trains": "Trains", "buses": "Buses",
}  # fmt: skip


def _with_lockdown(inputs: PlannerInputs) -> PlannerInputs:
    """Someone who plans no lockdown can still ask what one would buy."""
    return inputs.replace(lockdown_mode="one_off") if inputs.lockdown_mode == "none" else inputs


def _offered(inputs: PlannerInputs) -> list[str]:
    return ["none", *filter(_with_lockdown(inputs).applies, _LABELS)]


def _lever(label: str, default: str, choices: dict[str, str] = _LABELS) -> Choice:
    def offered(inputs: PlannerInputs) -> list[str]:
        return [name for name in _offered(inputs) if name in choices]

    return Choice(label, default, choices, offered=offered, help="A lever that the options differ in.")


class TradeOffOptions(Inputs):
    first_lever = _lever("First lever", "lockdown_days")
    second_lever = _lever("Second lever", "lockdown_date")
    third_lever = _lever("Third lever", "lockdown_everywhere", {"none": "No third lever"} | _LABELS)
    cost = Choice("Cost", "days_closed", _COSTS, help="What deaths are weighed against.")


def _values(inputs: PlannerInputs, name: str) -> list[Any]:
    if name == "lockdown_everywhere":
        return [False, True]
    scale = min(inputs.days / _FULL_GRID_DAYS, 1)
    if name == "lockdown_days":
        return [round(30 * scale) * step for step in range(_STEPS)]
    if name == "lockdown_date":  # fortnightly, through the weeks in which a new outbreak usually takes off
        first = 0 if inputs.from_today else round(17 * scale)
        return [inputs.start_date + timedelta(first + round(14 * scale) * step) for step in range(_STEPS)]
    return steps(lever_in(inputs, name), inputs, _STEPS)


def trade_offs(case: Case[PlannerInputs], options: TradeOffOptions) -> Report:
    names = [name for name in (options.first_lever, options.second_lever, options.third_lever) if name != "none"]
    if len(set(names)) < len(names):
        raise CannotComputeError("Pick a different input for each lever.")
    inputs = case.inputs if all(map(case.inputs.applies, names)) else _with_lockdown(case.inputs)
    values = {name: _values(inputs, name) for name in names}
    if inputs.lockdown_mode != case.inputs.lockdown_mode:
        values["lockdown_mode"] = [inputs.lockdown_mode]
    grid, deaths = run_grid(case.model, inputs, values), inputs.deaths_key
    cost = "lockdown_person_days" if options.cost == "days_closed" else options.cost
    kept = frontier(grid.results[cost], grid.results[deaths])
    shown = options.cost, deaths, *(["days_over_capacity"] if inputs.has_beds else [])
    everything = list(range(len(grid.settings)))
    blocks: list[Block] = [
        _chart(case, grid, kept, options.cost),
        _table("Options on the frontier", grid, kept, shown),
        replace(_table("Every option", grid, everything, shown), folded=True),
    ]
    if inputs.has_bands:
        blocks.append(Note("Each option is one central run. Open one to see its bands under “Over time”."))
    summary = {
        "options": Figure(Quantity("Options tried", "count"), len(everything)),
        "on_frontier": Figure(Quantity("Options on the frontier", "count"), len(kept)),
    }
    return Report(_reading(inputs, grid, kept, cost), blocks, summary)


def _shown(grid: Grid, option: int) -> dict[str, str]:
    """An option's levers in words, by label."""
    fields = PlannerInputs.fields
    return {
        fields[name].label: fields[name].shown(fields[name].parse(value))
        for name, value in grid.settings[option].items()
    }


def _reading(inputs: PlannerInputs, grid: Grid, kept: list[int], cost: str) -> str:
    tried, results = len(grid.settings), grid.results
    opening = f"{len(kept)} of {tried} options {'is' if len(kept) == 1 else 'are'} on the frontier"
    opening += ": no other has fewer deaths for the same cost or less."
    if inputs.has_bands:
        opening = f"In the central run, without the bands, {opening}"
    if not inputs.has_beds:
        return opening
    within = np.flatnonzero(results["days_over_capacity"] == 0).tolist()
    if not within:
        return f"{opening} None of the {tried} keeps every region within its free beds."
    best = within[frontier(results[cost][within], results[inputs.deaths_key][within])[0]]
    levers_set = "; ".join(f"{label.lower()}: {value}" for label, value in _shown(grid, best).items())
    toll = f"{prose.people(results[inputs.deaths_key][best])} {OUTPUTS[inputs.deaths_key].label.lower()}"
    return f"{opening} The cheapest option that keeps every region within its free beds has {toll} ({levers_set})."


def _chart(case: Case[PlannerInputs], grid: Grid, kept: list[int], cost: str) -> Chart:
    over, deaths = (grid.results["days_over_capacity"] > 0) & case.inputs.has_beds, case.inputs.deaths_key

    def line(name: str, options: list[int], colour: int) -> Line:
        labels = ["; ".join(f"{label}: {value}" for label, value in _shown(grid, at).items()) for at in options]
        x, y = grid.results[cost][options], grid.results[deaths][options]
        return Line(name, x, y, "points", colour, [grid.settings[at] for at in options], labels)

    here = (np.array([case.run.number(key)]) for key in (cost, deaths))
    lines = [
        replace(line("Frontier", kept, 0), style="solid"),
        line("Beds run out", np.flatnonzero(over).tolist(), 1),
        line("Within free beds" if case.inputs.has_beds else "Options", np.flatnonzero(~over).tolist(), 2),
        Line("This scenario", next(here), next(here), "points", 3),
    ]
    title = f"{OUTPUTS[deaths].label} by {prose.day(case.inputs.end_date)} against cost"
    caption = "Each point is one option, with all else as in this scenario."
    return Chart(title, OUTPUTS[cost], OUTPUTS[deaths], [line for line in lines if len(line.y)], caption=caption)


def _table(title: str, grid: Grid, options: list[int], keys: tuple[str, ...]) -> Table:
    return Table(
        title,
        [*(Quantity(label, "text") for label in _shown(grid, 0)), *(OUTPUTS[key] for key in keys)],
        [[*_shown(grid, at).values(), *(float(grid.results[key][at]) for key in keys)] for at in options],
        actions=[grid.settings[at] for at in options],
    )
