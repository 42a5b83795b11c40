"""Who can move where: the rows of the state, and every flow between them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.models.planner.dynamics import equations as eq
from engine.numerics.solver import Indices

Ends = tuple[tuple[int, int], ...]  # (origin, destination), as positions in the table of regions
_Flow = tuple[int, int, int]  # the state row it leaves, the one it enters, and the parameter row of its rate
_EVERYONE = range(eq.SYMPTOMATIC + 1)
_MOBILE = range(eq.SYMPTOMATIC)


@dataclass(frozen=True, eq=False)
class Layout:
    """What the runs of one batch share. The first three give each group's first state row."""

    regions: Indices
    routes: Indices
    quarantines: dict[int, range]  # all the rows of each region that receives a return
    states: int
    packed: Indices  # as the equations read it


@lru_cache(maxsize=16)
def layout_of(count: int, links: Ends, routes: Ends) -> Layout:
    homes = [index * eq.REGION_STATES for index in range(count)]
    journeys = [count * eq.REGION_STATES + index * eq.ROUTE_STATES for index in range(len(routes))]
    states = count * eq.REGION_STATES + len(routes) * eq.ROUTE_STATES
    quarantines = {}
    for region in sorted({destination for _, destination in routes}):
        quarantines[region] = range(states, states + eq.QUARANTINE_STAGES * len(_EVERYONE))
        states = quarantines[region].stop
    first_link = eq.RUN_ROWS + count * eq.REGION_ROWS
    first_route = first_link + len(links) * eq.LINK_ROWS

    flows: list[_Flow] = []
    tallies: list[_Flow] = []  # running totals: they count a flow and take nobody away
    for index, home in enumerate(homes):
        rates = eq.RUN_ROWS + index * eq.REGION_ROWS
        forces = rates + eq.FORCE, rates + eq.FORCE_VACCINATED
        flows += _illness(home, home) + _infection(home, home + eq.EXPOSED, *forces)
        flows += [
            (home + eq.SUSCEPTIBLE, home + eq.VACCINATED, rates + eq.DOSING),
            (home + eq.HOSPITAL, home + eq.DEAD, eq.DEATH),
            (home + eq.HOSPITAL, home + eq.RECOVERED, eq.DISCHARGE),
        ]
        tallies += _infection(home, home + eq.INFECTIONS, *forces)
    for index, (origin, destination) in enumerate(links):
        flows += _move(homes[origin], homes[destination], first_link + index * eq.LINK_ROWS + eq.MIGRATION)
    for index, (origin, destination) in enumerate(routes):
        journey, home, rates = journeys[index], homes[destination], first_route + index * eq.ROUTE_ROWS
        forces = rates + eq.ON_BOARD, rates + eq.ON_BOARD_VACCINATED
        boarding = _move(homes[origin], journey, rates + eq.BOARDING)
        arrival = _move(journey, home, rates + eq.TO_HOME, _EVERYONE)
        arrival += _move(journey, quarantines[destination].start, rates + eq.TO_QUARANTINE, _EVERYONE)
        flows += boarding + arrival + _illness(journey, home) + _infection(journey, journey + eq.EXPOSED, *forces)
        tallies += [(source, journey + eq.BOARDED, rate) for source, _, rate in boarding]
        tallies += [(source, home + eq.ARRIVED, rate) for source, _, rate in arrival]
        for total in (journey + eq.CAUGHT_ON_BOARD, home + eq.INFECTIONS):
            tallies += _infection(journey, total, *forces)
    for region, rows in quarantines.items():
        stages = rows[:: len(_EVERYONE)]
        for stage, following in zip(stages, [*stages[1:], homes[region]], strict=True):
            flows += _illness(stage, homes[region]) + _move(stage, following, eq.NEXT_STAGE)

    header = [count, len(links), len(routes), 1, len(flows), len(tallies)]
    parts = header, links, [origin for origin, _ in routes], flows, tallies
    packed = np.concatenate([np.array(part, np.int64).ravel() for part in parts])
    return Layout(np.array(homes, np.int64), np.array(journeys, np.int64), quarantines, states, packed)


def _illness(group: int, home: int) -> list[_Flow]:
    """The course of the illness in any group. Only a region, here `home`, has a hospital."""
    steps = (
        (eq.EXPOSED, eq.PRESYMPTOMATIC, eq.ONSET),
        (eq.PRESYMPTOMATIC, eq.SYMPTOMATIC, eq.TO_SYMPTOMS),
        (eq.PRESYMPTOMATIC, eq.ASYMPTOMATIC, eq.TO_NO_SYMPTOMS),
        (eq.SYMPTOMATIC, eq.RECOVERED, eq.RECOVERY),
        (eq.ASYMPTOMATIC, eq.RECOVERED, eq.SILENT_RECOVERY),
        (eq.RECOVERED, eq.SUSCEPTIBLE, eq.WANING),
    )
    admission = group + eq.SYMPTOMATIC, home + eq.HOSPITAL, eq.ADMISSION
    return [*((group + source, group + target, rate) for source, target, rate in steps), admission]


def _infection(group: int, target: int, force: int, force_vaccinated: int) -> list[_Flow]:
    return [(group + eq.SUSCEPTIBLE, target, force), (group + eq.VACCINATED, target, force_vaccinated)]


def _move(source: int, target: int, rate: int, who: range = _MOBILE) -> list[_Flow]:
    return [(source + compartment, target + compartment, rate) for compartment in who]
