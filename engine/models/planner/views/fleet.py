"""The organised return: vehicles, and quarantine places."""

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.model.declaration import Case, NoOptions
from engine.models.planner.dynamics.fleet import days_needed
from engine.models.planner.figures.series import SERIES
from engine.models.planner.inputs.declared import PLACES
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.tables import Region
from engine.models.planner.views.costs import by_region, vehicles
from engine.models.planner.views.overview import MOST_CHARTS
from engine.results.result import Block, Chart, Line, Report, Run

_RETURN = "trains", "buses", "workers_moved", "workers_waiting", "journey_infections", "quarantine_places"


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
            by_region("Quarantine by region", run, receiving, ("quarantine_places", "quarantine_person_days")),
        ]
    return Report(_fleet_reading(inputs, run), blocks, {key: run.summary[key] for key in _RETURN})


def _fleet_reading(inputs: PlannerInputs, run: Run) -> str:
    moved, waiting, caught, places = (prose.people(run.number(key)) for key in _RETURN[2:])
    if run.number("workers_moved") < 1:
        return f"Nobody is brought home during the run; {waiting} workers are still waiting at its end."
    if run.number("workers_waiting") >= 1:
        pace = f"by {prose.day(inputs.end_date)}, leaving {waiting} waiting"
    else:
        pace = f"with {prose.plural(np.nanmax(days_needed(inputs), initial=1), 'day')} of departures"
    return (
        f"{prose.listing(vehicles(run))} carry {moved} workers {pace}. "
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
