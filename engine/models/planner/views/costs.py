"""What a plan takes: vehicles, quarantine places, doses and days closed."""

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.base.prose import Value
from engine.model.declaration import Case, NoOptions
from engine.models.planner.dynamics.fleet import days_needed
from engine.models.planner.figures.outputs import OUTPUTS, REGION
from engine.models.planner.figures.run import REGIONAL
from engine.models.planner.figures.series import SERIES
from engine.models.planner.inputs.core import PLACES
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.tables import Region
from engine.models.planner.views.answer import same_period
from engine.models.planner.views.overview import MOST_CHARTS
from engine.results.against_baseline import key_figure
from engine.results.result import Block, Chart, Line, Note, Quantity, Report, Run, Table

_RETURN = "trains", "buses", "workers_moved", "workers_waiting", "journey_infections", "quarantine_places"
_SPENT = (
    "days_closed", "lockdown_person_days", "doses", "quarantine_places", "quarantine_person_days",
    "trains", "buses", "train_days", "bus_days",
)  # fmt: skip
_NOTHING = "no lockdown, doses, quarantine places or vehicles"
_COLUMNS = REGIONAL | {"days_closed": Quantity("Days in lockdown", "number", digits=4)}
_GAINED = "infections", "days_over_capacity", "bed_days_short", "workers_moved"


def fleet(case: Case[PlannerInputs], options: NoOptions) -> Report:
    inputs, run = case.inputs, case.run
    if not inputs.returns:
        raise CannotComputeError(f"There are no return routes. Add one under “{PLACES}”.")
    destinations = {route.destination for route in inputs.returns}
    receiving = [region for region in inputs.regions if region.id in destinations]
    receiving.sort(key=lambda region: -run[f"arrived_{region.id}"][-1])
    blocks: list[Block] = [run.tables["fleet"]]
    if run.number("workers_moved") >= 1:
        blocks += [
            _during_the_return(case, "arrived", "Workers home", receiving[:MOST_CHARTS]),
            _during_the_return(case, "quarantine_places", "Quarantine places", receiving[:MOST_CHARTS]),
            _by_region("Quarantine by region", run, receiving, ("quarantine_places", "quarantine_person_days")),
        ]
    return Report(_fleet_reading(inputs, run), blocks, {key: run.summary[key] for key in _RETURN})


def _vehicles(run: Run) -> list[str]:
    return [prose.plural(run.number("trains"), "train"), prose.plural(run.number("buses"), "bus", "buses")]


def _fleet_reading(inputs: PlannerInputs, run: Run) -> str:
    moved, waiting, caught, places = (prose.people(run.number(key)) for key in _RETURN[2:])
    if run.number("workers_moved") < 1:
        return f"Nobody is brought home during the run; {waiting} workers are still waiting at its end."
    if run.number("workers_waiting") >= 1:
        pace = f"by {prose.day(inputs.end_date)}, leaving {waiting} waiting"
    else:
        pace = f"with {prose.plural(np.nanmax(days_needed(inputs), initial=1), 'day')} of departures"
    return (
        f"{prose.listing(_vehicles(run))} carry {moved} workers {pace}. "
        f"Quarantine needs {places} places at once, and {caught} infections are caught on board."
    )


def _during_the_return(case: Case[PlannerInputs], key: str, title: str, regions: list[Region]) -> Chart:
    """The weeks in which something happens, and a few days either side."""
    run = case.run
    busy = np.flatnonzero(run["in_transit"] + run["quarantine_places"] > 1e-3 * run["in_transit"].max())
    days = slice(max(busy[0] - 3, 0), busy[-1] + 4) if len(busy) else slice(None)
    lines = [
        Line(region.title, run.time[days], run[f"{key}_{region.id}"][days], colour=case.inputs.regions.index(region))
        for region in regions
    ]
    return Chart(title, run.time_axis, SERIES[key], lines)


def costs(case: Case[PlannerInputs], options: NoOptions) -> Report:
    run = case.run
    amounts = {
        "days_closed": f"{prose.number(run.number('days_closed'))} days of lockdown for the average person",
        "doses": f"{prose.people(run.number('doses'))} vaccine doses",
        "quarantine_places": f"{prose.people(run.number('quarantine_places'))} quarantine places",
    }
    if run.number("workers_moved") >= 1:  # a return dated after the run has a fleet, but uses none of it
        amounts |= zip(("trains", "buses"), _vehicles(run), strict=True)
    spent = [text for key, text in amounts.items() if run.number(key) > 1e-6]
    closed_longest = sorted(case.inputs.regions, key=lambda region: -run.number(f"lockdown_person_days_{region.id}"))
    blocks: list[Block] = [
        _beside_the_baseline(case, "What it costs", _SPENT),
        _beside_the_baseline(case, "What comes of it", (case.inputs.deaths_key, *_GAINED)),
        _by_region("Costs by region", run, closed_longest, _SPENT[:5]),
    ]
    reading = f"By {prose.day(case.inputs.end_date)} this plan takes {prose.listing(spent) or _NOTHING}."
    if case.inputs.has_bands:
        blocks.append(Note("These figures are for one central run. “Over time” has the ranges."))
    return Report(reading, blocks, {key: run.summary[key] for key in _SPENT})


def _beside_the_baseline(case: Case[PlannerInputs], title: str, keys: tuple[str, ...]) -> Table:
    def row(key: str) -> list[Value]:
        ours, theirs = case.run.number(key), case.baseline_run.number(key)
        change = key_figure(OUTPUTS[key], ours, theirs).note if same_period(case) else "over other dates"
        if change.startswith("from "):  # the baseline has its own column
            change = f"{prose.number(abs(ours - theirs))} {'fewer' if ours < theirs else 'more'}"
        return [OUTPUTS[key].label, round(ours, 2), None if np.isnan(theirs) else round(theirs, 2), change]

    columns = [Quantity("Item", "text"), Quantity("This scenario", "number"), Quantity("Baseline", "number")]
    return Table(title, [*columns, Quantity("Change", "text")], [row(key) for key in keys])


def _by_region(title: str, run: Run, regions: list[Region], keys: tuple[str, ...]) -> Table:
    rows: list[list[Value]] = [
        [region.title, *(run.summary[f"{key}_{region.id}"].value for key in keys)] for region in regions
    ]
    totals: list[Value] = ["All regions", *(run.summary[key].value for key in keys)]
    caption = "The total of places is the most needed on any one day."
    if "days_closed" in keys:
        caption += " The total of days in lockdown is the average person's."
    return Table(title, [REGION, *(_COLUMNS[key] for key in keys)], rows, totals, caption)
