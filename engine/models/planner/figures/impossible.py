"""Plans that cannot be what their author meant. They still run, so that a stored link opens, but never in silence."""

from collections.abc import Iterator
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from engine.base import prose
from engine.models.planner.dynamics.network import network_of, travel_of
from engine.models.planner.inputs.hints import some_of
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.tables import Region

_INFECTED = "exposed", "presymptomatic", "symptomatic", "asymptomatic"
_MOST_NAMED = 2


def impossible(inputs: PlannerInputs) -> Iterator[str]:
    yield from list(_more_leave_than_live_there(inputs))[:_MOST_NAMED]
    yield from _imports(inputs)
    yield from _never_infected(inputs)


def _more_leave_than_live_there(inputs: PlannerInputs) -> Iterator[str]:
    workers = dict.fromkeys((region.id for region in inputs.regions), 0.0)
    for route in inputs.returns:
        workers[route.origin] += route.workers
    fleeing = travel_of(inputs).exodus_per_day.sum(axis=1) * inputs.exodus_days
    for region, exodus in zip(inputs.regions, fleeing.tolist(), strict=True):
        living = prose.count(region.population)
        if workers[region.id] > region.population:
            yield (
                f"The return routes take {prose.count(workers[region.id])} workers out of {region.title}, where "
                f"{living} people live. Check the workers and the population."
            )
        if inputs.closes(region) and exodus > region.population > 0:
            yield (
                f"The exodus adds up to {prose.count(exodus)} people leaving {region.title}, where "
                f"{living} live, so it nearly empties. Check the exodus and “Migration”."
            )


def _imported(inputs: PlannerInputs) -> dict[Region, float]:
    """Infected people from outside over the whole run, before any measure."""
    weights = sum(region.import_weight for region in inputs.regions) or 1
    return {region: inputs.imports_per_day * inputs.days * region.import_weight / weights for region in inputs.regions}


def _imports(inputs: PlannerInputs) -> Iterator[str]:
    imported = _imported(inputs)
    if swamped := [region.title for region, people in imported.items() if people > region.population]:
        yield (
            f"More infected people arrive from outside than live in {some_of(swamped)}, and the patients and deaths "
            "there are theirs. Check the population, or set “Weight of imports” to 0."
        )
    if inputs.imports_per_day and not any(imported.values()):
        yield "Every region's “Weight of imports” is 0, so nobody arrives infected from outside."


def _never_infected(inputs: PlannerInputs) -> Iterator[str]:
    reached = {row.region for row in inputs.fitted} | {
        region.id
        for region, imported in _imported(inputs).items()
        if imported or any(getattr(region, stage) for stage in _INFECTED)
    }
    if not reached:
        yield (
            "Nobody is infected on the first day and nobody arrives infected, so there is no outbreak. "
            "Enter the first cases in the table of regions."
        )
        return
    if len(reached) == len(inputs.regions):
        return
    is_reached = np.array([region.id in reached for region in inputs.regions])
    ways = _ways(inputs)
    while (further := is_reached @ ways & ~is_reached).any():
        is_reached |= further
    if cut_off := [region.title for region in compress(inputs.regions, ~is_reached) if region.population]:
        yield (
            f"No cases, imports or travel bring the infection to {some_of(cut_off)}, so zero patients there "
            "is an assumption and not a result."
        )


def _ways(inputs: PlannerInputs) -> NDArray[np.bool_]:
    """`[origin, destination]`: where infection can pass. A visitor can bring it, or take it home."""
    travel, positions = travel_of(inputs), network_of(inputs).positions
    fleeing = travel.exodus_per_day * [[inputs.closes(region) * inputs.exodus_days] for region in inputs.regions]
    ways = travel.migrants_per_day + fleeing + travel.visitors + travel.visitors.T > 0
    for route in inputs.returns:
        if inputs.return_scale * route.workers * (route.train_per_day + route.bus_per_day):
            ways[positions[route.origin], positions[route.destination]] = True
    return ways
