"""Trade-offs: deaths against a cost, over a grid of two or three levers."""

from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np

from engine.analysis.frontier import Grid, frontier, run_grid
from engine.analysis.levers import (
    LeverChoice,
    lever_in,
    levers,
    steps,
    value_of,
    worth_varying,
)
from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.inputs import Choice, Date, Depends, Inputs
from engine.model.declaration import Case
from engine.models.planner.figures.outputs import OUTPUTS
from engine.models.planner.inputs.declared import PRICES
from engine.models.planner.inputs.hints import every_region
from engine.models.planner.inputs.levers import is_needed, leading_cell, opening_lever, suited
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Array, Block, Chart, Figure, Line, Note, Quantity, Report, Table

_STEPS = 5
_FULL_GRID_DAYS = 168  # a shorter run gets shorter lockdowns, closer together
_EVERYWHERE = {"lockdown_everywhere": PlannerInputs.lockdown_everywhere.label}
_LABELS = {name: lever.label for name, lever in levers(PlannerInputs).items()} | _EVERYWHERE
_COSTS = {
    "contact_days_lost": "Normal contact given up", "days_closed": "Days in lockdown",
    "school_days_lost": "School days lost", "total_cost": "Money, at your prices", "doses": "Vaccine doses",
    "quarantine_places": "Quarantine places", "trains": "Trains", "buses": "Buses",
}  # fmt: skip


def _with_lockdown(inputs: PlannerInputs) -> PlannerInputs:
    """Someone who plans no lockdown can still ask what one would buy."""
    return inputs.replace(lockdown_mode="one_off") if inputs.lockdown_mode == "none" else inputs


def _offered(inputs: PlannerInputs) -> dict[str, str]:
    locking = _with_lockdown(inputs)
    return worth_varying(locking) | (_EVERYWHERE if locking.has_effect("lockdown_everywhere") else {})


def _lever(label: str, default: Depends[str], also: dict[str, str]) -> Choice:
    return LeverChoice(
        label,
        default,
        also | _LABELS,
        offered=lambda inputs: also | _offered(inputs),
        help="A lever that the options differ in.",
    )


def _third(inputs: PlannerInputs) -> str | None:
    """Where every region locks down already, "every region" would only repeat each option."""
    if strength := leading_cell("strength")(inputs):
        return strength
    return "contact_cut" if inputs.ages and not is_needed(inputs, "lockdown_everywhere") else None


def _costs(inputs: PlannerInputs) -> list[str]:
    absent = {
        "school_days_lost": not any(age.in_school for age in inputs.ages),
        "total_cost": not inputs.prices,
        **dict.fromkeys(("quarantine_places", "trains", "buses"), not inputs.returns),
    }
    return [key for key in _COSTS if not absent.get(key)]


def _cost(inputs: PlannerInputs) -> str | None:
    """Days in lockdown see neither its strength nor any other measure."""
    return "contact_days_lost" if inputs.ages or inputs.measures else None


class TradeOffOptions(Inputs):
    first_lever = _lever("First lever", opening_lever("lockdown_days", "lockdown_days", "days"), {})
    second_lever = _lever("Second lever", opening_lever("lockdown_date", "lockdown_date", "start_date"), {})
    third_lever = _lever("Third lever", suited("lockdown_everywhere", _third), {"none": "No third lever"})
    cost = Choice("Cost", suited("days_closed", _cost), _COSTS, offered=_costs, help="What deaths are weighed against.")


def _values(inputs: PlannerInputs, name: str) -> list[Any]:
    if name == "lockdown_everywhere":
        return [False, True]
    scale = min(inputs.days / _FULL_GRID_DAYS, 1)
    if name == "lockdown_days":
        return [round(30 * scale) * step for step in range(_STEPS)]
    if name == "lockdown_date":  # fortnightly, through the weeks in which a new outbreak usually takes off
        first = 0 if inputs.from_today else round(17 * scale)
        return [inputs.start_date + timedelta(first + round(14 * scale) * step) for step in range(_STEPS)]
    lever = lever_in(inputs, name)
    if name not in inputs.fields and isinstance(lever, Date):  # a row's date: fortnightly, about where it is
        earliest = max(value_of(inputs, name) - timedelta(round(28 * scale)), inputs.start_date)
        return [earliest + timedelta(max(round(14 * scale), 1) * step) for step in range(_STEPS)]
    return steps(lever, inputs, _STEPS)


def trade_offs(case: Case[PlannerInputs], options: TradeOffOptions) -> Report:
    names = [name for name in (options.first_lever, options.second_lever, options.third_lever) if name != "none"]
    if len(set(names)) < len(names):
        raise CannotComputeError("Pick a different input for each lever.")
    if options.cost == "total_cost" and not case.inputs.prices:
        raise CannotComputeError(f"Weighing money needs prices. Add them under “{PRICES}”.")
    needs_lockdown = any(name in case.inputs.fields and not case.inputs.applies(name) for name in names)
    inputs = _with_lockdown(case.inputs) if needs_lockdown else case.inputs
    values = {name: _values(inputs, name) for name in names}
    if inputs.lockdown_mode != case.inputs.lockdown_mode:
        values["lockdown_mode"] = [inputs.lockdown_mode]
    grid, deaths = run_grid(case.model, inputs, values), inputs.deaths_key
    cost = "lockdown_person_days" if options.cost == "days_closed" else options.cost
    kept = frontier(_in_whole_units(inputs, grid, cost), grid.results[deaths])
    shown = options.cost, deaths, *(["days_over_capacity"] if inputs.has_beds else [])
    everything = list(range(len(grid.settings)))
    blocks: list[Block] = [
        _chart(case, grid, kept, options.cost),
        _table("Options on the frontier", grid, kept, shown),
        replace(_table("Every option", grid, everything, shown), folded=True),
    ]
    if inputs.has_bands:
        blocks.append(Note("Each option is one central run. Open one to see its bands in the overview."))
    summary = {
        "options": Figure(Quantity("Options tried", "count"), len(everything)),
        "on_frontier": Figure(Quantity("Options on the frontier", "count"), len(kept)),
    }
    return Report(_reading(inputs, grid, kept, cost), blocks, summary)


def _in_whole_units(inputs: PlannerInputs, grid: Grid, cost: str) -> Array:
    """The frontier rounds its costs, and a day of everyone's contact is too much to round away."""
    return grid.results[cost] * (inputs.population if cost == "contact_days_lost" else 1)


def _shown(grid: Grid, option: int) -> dict[str, str]:
    """An option's levers in words, by label."""
    return {lever.label: lever.shown(lever.parse(grid.settings[option][name])) for name, lever in grid.levers.items()}


def _reading(inputs: PlannerInputs, grid: Grid, kept: list[int], cost: str) -> str:
    tried, results = len(grid.settings), grid.results
    opening = f"{len(kept)} of {tried} options {'is' if len(kept) == 1 else 'are'} on the frontier"
    opening += ": no other has fewer deaths for the same cost or less."
    if inputs.has_bands:
        opening = f"In the central run, without the bands, {opening}"
    if not inputs.has_beds:
        return opening
    aim = f"keeps {every_region(inputs)} within its free beds"
    within = np.flatnonzero(results["days_over_capacity"] == 0).tolist()
    if not within:
        return f"{opening} None of the {tried} {aim}."
    best = within[frontier(_in_whole_units(inputs, grid, cost)[within], results[inputs.deaths_key][within])[0]]
    levers_set = "; ".join(f"{label.lower().replace(':', '')}: {value}" for label, value in _shown(grid, best).items())
    toll = f"{prose.people(results[inputs.deaths_key][best])} {OUTPUTS[inputs.deaths_key].label.lower()}"
    return f"{opening} The cheapest option that {aim} has {toll} ({levers_set})."


def _chart(case: Case[PlannerInputs], grid: Grid, kept: list[int], cost: str) -> Chart:
    over, deaths = (grid.results["days_over_capacity"] > 0) & case.inputs.has_beds, case.inputs.deaths_key

    def line(name: str, options: list[int], colour: int) -> Line:
        labels = ["\n".join(f"{label}: {value}" for label, value in _shown(grid, at).items()) for at in options]
        x, y = grid.results[cost][options], grid.results[deaths][options]
        return Line(name, x, y, "points", colour, [grid.changes[at] for at in options], labels)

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
        actions=[grid.changes[at] for at in options],
    )
