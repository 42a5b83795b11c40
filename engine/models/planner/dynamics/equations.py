"""The planner's equations, for many runs at once.

Everyone moves by a flow: a rate times the compartment it leaves. `layout.py` lists the flows. This file sets
their rates, once a day for the measures and at every step for those that follow the state.
"""

import numpy as np
from numba import prange

from engine.models.planner.inputs.core import MOST_SPREAD
from engine.numerics.compiled import compiled
from engine.numerics.solver import Indices, System
from engine.results.result import Array

# State rows of one region; the first six can travel. A journey or a quarantine stage has the first seven.
# The last three are not integrated: each morning's decisions are written there so that they get recorded.
(
    SUSCEPTIBLE, VACCINATED, EXPOSED, PRESYMPTOMATIC, ASYMPTOMATIC, RECOVERED, SYMPTOMATIC,
    HOSPITAL, DEAD, COVERAGE, INFECTIONS, DOSES, IMPORTED, ARRIVED, CLOSED, R_EFFECTIVE, CAPS, REGION_STATES,
) = range(18)  # fmt: skip
BOARDED, CAUGHT_ON_BOARD, ROUTE_STATES = range(7, 10)
MIGRATION_CAP, VISIT_CAP, JOURNEY_CAP, SPREAD_CAP = 1, 2, 4, 8  # the bits of CAPS
MOST_MIGRATION, MOST_VISITS = 1.0, 0.9
NONE, ONE_OFF, CYCLING, TRIGGERED = range(4)
QUARANTINE_STAGES = 4

# Parameter rows: the run's, each region's, each link's, each route's, then each day's transmission by region.
# In each block the inputs come first, and the rest (from DISCHARGE, FIRST_CLOSED, MIGRATION, LOAD) are worked out here.
(
    ONSET, TO_SYMPTOMS, TO_NO_SYMPTOMS, ADMISSION, RECOVERY, SILENT_RECOVERY, DEATH, USUAL_DISCHARGE, WANING,
    NEXT_STAGE, SILENT_SPREAD, LEAK, UPTAKE, AWAY_DAYS, HOME_DAYS, PATTERN, CLOSED_DAYS, CYCLE_DAYS, CYCLES,
    CONTACT_CUT, TRAVEL_CUT, EXODUS_DAYS, MASK_DAY, MASK_FACTOR, VACCINATION_DAY, TREATMENT_DAY, SPEEDUP, RETURN_DAY,
    MASK_TODAY, CONTACT_TODAY, LIFT_DAY, CONTACT_LIFTED,
    DISCHARGE, MASK, CONTACT, RUN_ROWS,
) = range(36)  # fmt: skip
(
    BETA, FULL_SUPPLY, FULL_IMPORTS, LOCKDOWN_DAY, CLOSE_AT, OPEN_AT,
    FIRST_CLOSED, LAST_CLOSED, SPREAD, SUPPLY, IMPORTS, LEAVING, VISITING, STAYING, LOADS,
    MOBILE, CARRIERS, PRESENT, MET, PLACE, FORCE, FORCE_VACCINATED, DOSING, REGION_ROWS,
) = range(24)  # fmt: skip
USUAL_MIGRATION, EXODUS, USUAL_VISITS, MIGRATION, VISITS, LINK_ROWS = range(6)
(
    WORKERS, SEATS, JOURNEY_BETA, TO_QUARANTINE, TO_HOME,
    LOAD, JOURNEY_SPREAD, BOARDING, ON_BOARD, ON_BOARD_VACCINATED, ROUTE_ROWS,
) = range(11)  # fmt: skip

# The layout: these counts, each link's origin and destination, each route's origin, the flows, the tallies.
REGIONS, LINKS, ROUTES, PATH_DAYS, FLOWS, TALLIES, HEADER = range(7)
NEVER = 1e9


@compiled
def _ratio(top: float, bottom: float) -> float:
    return top / bottom if bottom > 1e-9 else 0.0


@compiled
def _share(part: float, whole: float) -> float:
    """Round-off in an all but empty group must not give a share outside 0 to 1."""
    return min(max(_ratio(part, whole), 0.0), 1.0)


@compiled
def _tanh(x: float) -> float:
    """For x >= 0, to 1e-14: Lambert's fraction at x/16, doubled four times. Unlike the library's, it vectorises."""
    x = min(x, 20.0) / 16
    square = x * x
    top = x * (135135 + square * (17325 + square * (378 + square)))
    bottom = 135135 + square * (62370 + square * (3150 + square * 28))
    for _ in range(4):
        top, bottom = 2 * top * bottom, top * top + bottom * bottom
    return top / bottom


@compiled
def _region(index: int) -> int:
    return RUN_ROWS + index * REGION_ROWS


@compiled
def _link(regions: int, index: int) -> int:
    return _region(regions) + index * LINK_ROWS


@compiled
def _route(regions: int, links: int, index: int) -> int:
    return _link(regions, links) + index * ROUTE_ROWS


@compiled
def _over_visits(p: Array, layout: Indices, source: int, target: int, at_place: bool) -> None:
    """Sums `source` by shares of time: over the people at each place, or over the places each resident goes."""
    regions, lanes = layout[REGIONS], p.shape[1]
    for region in range(regions):
        r = _region(region)
        for n in prange(lanes):
            p[r + target, n] = p[r + STAYING, n] * p[r + source, n]
    for link in range(layout[LINKS]):
        home, place = _region(layout[HEADER + 2 * link]), _region(layout[HEADER + 2 * link + 1])
        read, write = (home + source, place + target) if at_place else (place + source, home + target)
        share = _link(regions, link) + VISITS
        for n in prange(lanes):
            p[write, n] += p[share, n] * p[read, n]


@compiled
def _count_people(y: Array, p: Array, layout: Indices) -> None:
    for region in range(layout[REGIONS]):
        s, r = region * REGION_STATES, _region(region)
        for n in prange(y.shape[1]):
            well = y[s + SUSCEPTIBLE, n] + y[s + VACCINATED, n] + y[s + RECOVERED, n]
            p[r + MOBILE, n] = well + y[s + EXPOSED, n] + y[s + PRESYMPTOMATIC, n] + y[s + ASYMPTOMATIC, n]
    _over_visits(p, layout, MOBILE, PRESENT, True)


@compiled
def _infect(y: Array, p: Array, layout: Indices) -> None:
    regions, lanes = layout[REGIONS], y.shape[1]
    for region in range(regions):
        s, r = region * REGION_STATES, _region(region)
        for n in prange(lanes):
            p[r + CARRIERS, n] = y[s + PRESYMPTOMATIC, n] + p[SILENT_SPREAD, n] * y[s + ASYMPTOMATIC, n]
    _over_visits(p, layout, CARRIERS, MET, True)
    for region in range(regions):
        s, r = region * REGION_STATES, _region(region)
        for n in prange(lanes):
            ill = y[s + SYMPTOMATIC, n]
            everyone = ill + y[s + HOSPITAL, n] + p[r + PRESENT, n]
            p[r + PLACE, n] = p[r + SPREAD, n] * _share(ill + p[r + MET, n], everyone)
    _over_visits(p, layout, PLACE, FORCE, False)
    for region in range(regions):
        r = _region(region)
        for n in prange(lanes):
            p[r + FORCE_VACCINATED, n] = p[LEAK, n] * p[r + FORCE, n]


@compiled
def _vaccinate_and_import(y: Array, p: Array, layout: Indices, change: Array) -> None:
    for region in range(layout[REGIONS]):
        s, r = region * REGION_STATES, _region(region)
        for n in prange(y.shape[1]):
            living = p[r + MOBILE, n] + y[s + SYMPTOMATIC, n] + y[s + HOSPITAL, n]
            willing = max((p[UPTAKE, n] - y[s + COVERAGE, n]) * living, 0.0)
            change[s + DOSES, n] = p[r + SUPPLY, n] * _tanh(_ratio(willing, 7 * p[r + SUPPLY, n]))
        for n in prange(y.shape[1]):
            living, doses = p[r + MOBILE, n] + y[s + SYMPTOMATIC, n] + y[s + HOSPITAL, n], change[s + DOSES, n]
            change[s + COVERAGE, n] = _ratio(doses, living)
            p[r + DOSING, n] = _ratio(doses, max((1 - y[s + COVERAGE, n]) * living, y[s + SUSCEPTIBLE, n]))
        for n in prange(y.shape[1]):
            change[s + EXPOSED, n] = change[s + IMPORTED, n] = p[r + IMPORTS, n]


@compiled
def _travel(y: Array, p: Array, layout: Indices) -> None:
    regions, links = layout[REGIONS], layout[LINKS]
    for route in range(layout[ROUTES]):
        s, r = regions * REGION_STATES + route * ROUTE_STATES, _route(regions, links, route)
        origin = _region(layout[HEADER + 2 * links + route])
        for n in prange(y.shape[1]):
            p[r + BOARDING, n] = _ratio(p[r + LOAD, n], max(p[origin + MOBILE, n], p[origin + LOADS, n]))
        for n in prange(y.shape[1]):
            spreading, silent = y[s + PRESYMPTOMATIC, n] + y[s + SYMPTOMATIC, n], y[s + ASYMPTOMATIC, n]
            others = y[s + SUSCEPTIBLE, n] + y[s + VACCINATED, n] + y[s + EXPOSED, n] + y[s + RECOVERED, n]
            infectious = _share(spreading + p[SILENT_SPREAD, n] * silent, spreading + silent + others)
            p[r + ON_BOARD, n] = p[r + JOURNEY_SPREAD, n] * infectious
        for n in prange(y.shape[1]):
            p[r + ON_BOARD_VACCINATED, n] = p[LEAK, n] * p[r + ON_BOARD, n]


@compiled
def _derivative(t: float, y: Array, p: Array, layout: Indices, change: Array) -> None:
    change.fill(0.0)
    _count_people(y, p, layout)
    _infect(y, p, layout)
    _vaccinate_and_import(y, p, layout, change)
    _travel(y, p, layout)
    first = HEADER + 2 * layout[LINKS] + layout[ROUTES]
    tallies = first + 3 * layout[FLOWS]
    for at in range(first, tallies, 3):
        source, target, rate = np.uint64(layout[at]), np.uint64(layout[at + 1]), np.uint64(layout[at + 2])
        for n in prange(y.shape[1]):
            moved = p[rate, n] * y[source, n]
            change[source, n] -= moved
            change[target, n] += moved
    for at in range(tallies, tallies + 3 * layout[TALLIES], 3):
        source, target, rate = np.uint64(layout[at]), np.uint64(layout[at + 1]), np.uint64(layout[at + 2])
        for n in prange(y.shape[1]):
            change[target, n] += p[rate, n] * y[source, n]


@compiled
def _decide_lockdowns(day: float, y: Array, p: Array, layout: Indices) -> None:
    for region in range(layout[REGIONS]):
        s, r = region * REGION_STATES, _region(region)
        for n in prange(y.shape[1]):
            since, length, cycle = day - p[r + LOCKDOWN_DAY, n], p[CLOSED_DAYS, n], p[CYCLE_DAYS, n]
            if day == 0:
                p[r + FIRST_CLOSED, n] = NEVER if p[PATTERN, n] == TRIGGERED else p[r + LOCKDOWN_DAY, n]
            if since < 0:
                closed = False
            elif p[PATTERN, n] == ONE_OFF:
                closed = since < length
            elif p[PATTERN, n] == CYCLING:
                closed = int(since) % int(cycle) < length and since < cycle * p[CYCLES, n]
            elif y[s + CLOSED, n]:
                closed = day - p[r + LAST_CLOSED, n] < length or y[s + HOSPITAL, n] >= p[r + OPEN_AT, n]
            else:
                closed = y[s + HOSPITAL, n] >= p[r + CLOSE_AT, n]
                if closed:
                    p[r + LAST_CLOSED, n] = day
                    p[r + FIRST_CLOSED, n] = min(p[r + FIRST_CLOSED, n], day)
            y[s + CLOSED, n] = closed


@compiled
def _set_measures(day: float, y: Array, p: Array, layout: Indices) -> None:
    regions = layout[REGIONS]
    path = _route(regions, layout[LINKS], layout[ROUTES]) + min(int(day), layout[PATH_DAYS] - 1) * regions
    for n in prange(y.shape[1]):
        p[MASK, n] = p[MASK_FACTOR, n] if day >= p[MASK_DAY, n] else p[MASK_TODAY, n]
        p[CONTACT, n] = p[CONTACT_LIFTED, n] if day >= p[LIFT_DAY, n] else p[CONTACT_TODAY, n]
        p[DISCHARGE, n] = p[USUAL_DISCHARGE, n] * (p[SPEEDUP, n] if day >= p[TREATMENT_DAY, n] else 1.0)
    for region in range(regions):
        s, r = region * REGION_STATES, _region(region)
        for n in prange(y.shape[1]):
            closed = y[s + CLOSED, n]
            contact = min(1 - p[CONTACT_CUT, n] * closed, p[CONTACT, n])  # the stricter of the two
            spread = p[r + BETA, n] * p[path + region, n] * p[MASK, n] * contact
            p[r + SPREAD, n], y[s + CAPS, n] = min(spread, MOST_SPREAD), SPREAD_CAP * (spread > MOST_SPREAD + 1e-9)
            p[r + SUPPLY, n] = p[r + FULL_SUPPLY, n] if day >= p[VACCINATION_DAY, n] else 0.0
            p[r + IMPORTS, n] = p[r + FULL_IMPORTS, n] * (1 - p[TRAVEL_CUT, n] * closed)
            p[r + LEAVING, n] = p[r + VISITING, n] = p[r + LOADS, n] = 0.0


@compiled
def _set_links(day: float, y: Array, p: Array, layout: Indices) -> None:
    regions, lanes = layout[REGIONS], y.shape[1]
    for link in range(layout[LINKS]):
        origin, destination = layout[HEADER + 2 * link], layout[HEADER + 2 * link + 1]
        k, r = _link(regions, link), _region(origin)
        for n in prange(lanes):
            closed = max(y[origin * REGION_STATES + CLOSED, n], y[destination * REGION_STATES + CLOSED, n])
            allowed, fleeing = 1 - p[TRAVEL_CUT, n] * closed, 0 <= day - p[r + FIRST_CLOSED, n] < p[EXODUS_DAYS, n]
            p[k + MIGRATION, n] = p[k + USUAL_MIGRATION, n] * allowed + p[k + EXODUS, n] * fleeing
            p[k + VISITS, n] = p[k + USUAL_VISITS, n] * allowed
            p[r + LEAVING, n] += p[k + MIGRATION, n]
            p[r + VISITING, n] += p[k + VISITS, n]
    for link in range(layout[LINKS]):
        k, r = _link(regions, link), _region(layout[HEADER + 2 * link])
        for n in prange(lanes):
            p[k + MIGRATION, n] *= MOST_MIGRATION / max(p[r + LEAVING, n], MOST_MIGRATION)
            p[k + VISITS, n] *= MOST_VISITS / max(p[r + VISITING, n], MOST_VISITS)
    for region in range(regions):
        s, r = region * REGION_STATES, _region(region)
        for n in prange(lanes):
            leaving, visiting = p[r + LEAVING, n], p[r + VISITING, n]
            p[r + STAYING, n] = 1 - min(visiting, MOST_VISITS)
            y[s + CAPS, n] += MIGRATION_CAP * (leaving > MOST_MIGRATION) + VISIT_CAP * (visiting > MOST_VISITS)


@compiled
def _set_routes(day: float, y: Array, p: Array, layout: Indices) -> None:
    regions, links = layout[REGIONS], layout[LINKS]
    for route in range(layout[ROUTES]):
        r, origin = _route(regions, links, route), layout[HEADER + 2 * links + route]
        caps = origin * REGION_STATES + CAPS
        for n in prange(y.shape[1]):
            since, seats, spread = day - p[RETURN_DAY, n], p[r + SEATS, n], p[r + JOURNEY_BETA, n] * p[MASK, n]
            load = min(max(p[r + WORKERS, n] - since * seats, 0.0), seats) if since >= 0 else 0.0
            p[r + LOAD, n], p[r + JOURNEY_SPREAD, n] = load, min(spread, MOST_SPREAD)
            p[_region(origin) + LOADS, n] += load
            if load > 0 and spread > MOST_SPREAD:
                y[caps, n] = int(y[caps, n]) | JOURNEY_CAP


@compiled
def _note_effective_r(y: Array, p: Array, layout: Indices) -> None:
    """The force of infection's sums, with those who can catch it in place of those who pass it on."""
    regions, lanes = layout[REGIONS], y.shape[1]
    _count_people(y, p, layout)
    for region in range(regions):
        s, r = region * REGION_STATES, _region(region)
        for n in prange(lanes):
            p[r + CARRIERS, n] = y[s + SUSCEPTIBLE, n] + p[LEAK, n] * y[s + VACCINATED, n]
    _over_visits(p, layout, CARRIERS, MET, True)
    for region in range(regions):
        s, r = region * REGION_STATES, _region(region)
        for n in prange(lanes):
            everyone = y[s + SYMPTOMATIC, n] + y[s + HOSPITAL, n] + p[r + PRESENT, n]
            p[r + PLACE, n] = p[r + SPREAD, n] * _share(p[r + MET, n], everyone)
    _over_visits(p, layout, PLACE, FORCE, False)
    for region in range(regions):
        s, r = region * REGION_STATES, _region(region)
        for n in prange(lanes):
            y[s + R_EFFECTIVE, n] = p[AWAY_DAYS, n] * p[r + FORCE, n] + p[HOME_DAYS, n] * p[r + PLACE, n]


@compiled
def _each_morning(day: float, y: Array, p: Array, layout: Indices) -> None:
    _decide_lockdowns(day, y, p, layout)
    _set_measures(day, y, p, layout)
    _set_links(day, y, p, layout)
    _set_routes(day, y, p, layout)
    _note_effective_r(y, p, layout)


SYSTEM = System(_derivative, _each_morning, rtol=1e-6, atol=1e-4)
