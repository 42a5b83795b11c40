"""The planner's equations, for many runs at once.

Everyone moves by the tables of `layout.py`. This file sets the rates that follow the state at every step, and
`mornings.py` those that hold for a day.
"""

from numba import prange, uintp

from engine.models.planner.dynamics.rows import (
    COVERAGE,
    LINK_STEP,
    REGION_STEP,
    Header,
    Level,
    Link,
    Record,
    Region,
    RegionAge,
    RegionPair,
    Route,
    RouteAge,
    Run,
    by_age,
    by_pair,
    link_at,
    on_board,
    region_at,
)
from engine.numerics.compiled import compiled, compiled_without_allocation
from engine.numerics.flows import add_moves, add_terms, add_transfers, clear, entries, ratio
from engine.numerics.solver import Indices
from engine.results.result import Array


@compiled_without_allocation
def share(part: float, whole: float) -> float:
    """Round-off in an all but empty group must not give a share outside 0 to 1."""
    return min(max(ratio(part, whole), 0.0), 1.0)


@compiled_without_allocation
def _tanh(x: float) -> float:
    """For x >= 0, to 1e-14: Lambert's fraction at x/16, doubled four times. Unlike the library's, it vectorises."""
    x = min(x, 20.0) / 16
    square = x * x
    top = x * (135135 + square * (17325 + square * (378 + square)))
    bottom = 135135 + square * (62370 + square * (3150 + square * 28))
    for _ in range(4):
        top, bottom = 2 * top * bottom, top * top + bottom * bottom
    return top / bottom


@compiled_without_allocation
def over_visits(p: Array, layout: Indices, source: int, target: int, rows: int, at_place: bool, lanes: int) -> None:
    """Sums rows of `source` by shares of time: over the people at each place, or over the places each resident goes."""
    for at in entries(layout, Header.REGIONS, REGION_STEP):
        _, r = region_at(layout, at)
        for row in range(rows):
            for n in prange(lanes):
                p[uintp(r + target + row), n] = p[uintp(r + Region.STAYING), n] * p[uintp(r + source + row), n]
    for at in entries(layout, Header.LINKS, LINK_STEP):
        k, _, home, _, place = link_at(layout, at)
        read, write = (home + source, place + target) if at_place else (place + source, home + target)
        for row in prange(rows):
            for n in prange(lanes):
                p[uintp(write + row), n] += p[uintp(k + Link.VISITS), n] * p[uintp(read + row), n]


@compiled_without_allocation
def count_people(y: Array, p: Array, layout: Indices, lanes: int) -> None:
    ages = layout[Header.AGES]
    for at in entries(layout, Header.REGIONS, REGION_STEP):
        _, r = region_at(layout, at)
        clear(p, r + by_age(RegionAge.ILL, ages), (RegionAge.PRESENT - RegionAge.ILL) * ages, lanes)
    for at in entries(layout, Header.ROUTES, LINK_STEP):
        for n in prange(lanes):
            p[layout[at] + Route.ON_BOARD, n] = p[layout[at] + Route.INFECTIOUS, n] = 0.0
    add_terms(layout, Header.TERMS, y, p, lanes)


@compiled_without_allocation
def mix(p: Array, layout: Indices, lanes: int) -> None:
    """From each region's mobile people and carriers to those present and met in it."""
    ages = layout[Header.AGES]
    over_visits(p, layout, by_age(RegionAge.MOBILE, ages), by_age(RegionAge.PRESENT, ages), 2 * ages, True, lanes)


@compiled_without_allocation
def _infect(p: Array, layout: Indices, lanes: int) -> None:
    ages = layout[Header.AGES]
    mix(p, layout, lanes)
    for at in entries(layout, Header.REGIONS, REGION_STEP):
        _, r = region_at(layout, at)
        for age in range(ages):
            own = r + age
            ill, met = uintp(own + by_age(RegionAge.ILL, ages)), uintp(own + by_age(RegionAge.MET, ages))
            home, present = (
                uintp(own + by_age(RegionAge.HOUSEBOUND, ages)),
                uintp(own + by_age(RegionAge.PRESENT, ages)),
            )
            for n in prange(lanes):
                infectious = (1 - p[uintp(r + Level.ISOLATION), n]) * p[ill, n] + p[met, n]
                p[uintp(own + by_age(RegionAge.PREVALENCE, ages)), n] = share(infectious, p[home, n] + p[present, n])
        clear(p, r + by_age(RegionAge.PLACE, ages), ages, lanes)
        for other in range(ages):
            prevalence = uintp(r + by_age(RegionAge.PREVALENCE, ages) + other)
            for age in range(ages):
                spread = uintp(r + by_pair(RegionPair.SPREAD, ages) + age * ages + other)
                for n in prange(lanes):
                    p[uintp(r + by_age(RegionAge.PLACE, ages) + age), n] += p[spread, n] * p[prevalence, n]
    over_visits(p, layout, by_age(RegionAge.PLACE, ages), by_age(RegionAge.FORCE, ages), ages, False, lanes)


@compiled_without_allocation
def _vaccinate(y: Array, p: Array, layout: Indices, change: Array, s: int, r: int, turn: int, lanes: int) -> None:
    """Those whose turn it is share what is left of the day's doses, and slow down as the willing run out."""
    ages, turns = layout[Header.AGES], layout[Header.TURN_BY_AGE] + 1
    mobile, home = r + by_age(RegionAge.MOBILE, ages), r + by_age(RegionAge.HOUSEBOUND, ages)
    willing, dosing = r + by_age(RegionAge.WILLING, ages), r + by_age(RegionAge.DOSING, ages)
    clear(p, r + Region.ALL_WILLING, 1, lanes)
    for age in range(ages):
        if layout[turns + age] == turn:
            for n in prange(lanes):
                living = p[mobile + age, n] + p[home + age, n]
                p[willing + age, n] = max((p[Run.VACCINE_UPTAKE, n] - y[s + COVERAGE + age, n]) * living, 0.0)
                p[r + Region.ALL_WILLING, n] += p[willing + age, n]
    for n in prange(lanes):
        left, everyone = p[r + Region.DOSES_LEFT, n], p[r + Region.ALL_WILLING, n]
        given = left * _tanh(ratio(everyone, 7 * left))
        p[r + Region.DOSES_LEFT, n], p[r + Region.DOSES_EACH, n] = left - given, ratio(given, everyone)
    for age in range(ages):
        if layout[turns + age] == turn:
            for n in prange(lanes):
                living, doses = p[mobile + age, n] + p[home + age, n], p[r + Region.DOSES_EACH, n] * p[willing + age, n]
                change[s + COVERAGE + age, n], change[s + COVERAGE + ages + age, n] = ratio(doses, living), doses
                unprotected = (1 - p[Run.TAKE, n] * y[s + COVERAGE + age, n]) * living
                p[dosing + age, n] = ratio(doses, max(unprotected, y[s + layout[Header.SUSCEPTIBLE] + age, n]))


@compiled_without_allocation
def _vaccinate_and_import(y: Array, p: Array, layout: Indices, change: Array, lanes: int) -> None:
    ages = layout[Header.AGES]
    for at in entries(layout, Header.REGIONS, REGION_STEP):
        s, r = region_at(layout, at)
        for n in prange(lanes):
            p[r + Region.DOSES_LEFT, n] = p[r + Level.DOSES, n] * p[r + Region.DOSE_SHARE, n]
            change[s + Record.IMPORTED, n] = p[r + Region.IMPORTS, n]
        for turn in entries(layout, Header.TURNS, 1):
            _vaccinate(y, p, layout, change, s, r, layout[turn], lanes)
        for age in range(ages):
            exposed, part = uintp(s + layout[Header.EXPOSED] + age), uintp(r + by_age(RegionAge.SHARE, ages) + age)
            for n in prange(lanes):
                change[exposed, n] = p[uintp(r + Region.IMPORTS), n] * p[part, n]


@compiled_without_allocation
def _travel(p: Array, layout: Indices, lanes: int) -> None:
    ages = layout[Header.AGES]
    for at in entries(layout, Header.ROUTES, LINK_STEP):
        k, _, origin, _, _ = link_at(layout, at)
        clear(p, k + Route.BOARDING, 1, lanes)
        for age in range(ages):
            spread, force = k + on_board(RouteAge.SPREAD, ages) + age, k + on_board(RouteAge.FORCE, ages) + age
            for n in prange(lanes):
                p[k + Route.BOARDING, n] += p[origin + by_age(RegionAge.MOBILE, ages) + age, n]
                p[force, n] = p[spread, n] * share(p[k + Route.INFECTIOUS, n], p[k + Route.ON_BOARD, n])
        for n in prange(lanes):  # until here it has held the people who could board
            could_board = max(p[k + Route.BOARDING, n], p[origin + Region.LOADS, n])
            p[k + Route.BOARDING, n] = ratio(p[k + Route.LOAD, n], could_board)


@compiled_without_allocation
def set_rates(y: Array, p: Array, layout: Indices, change: Array, lanes: int) -> None:
    """Every rate that follows the state; and in `change`, what no table moves: imports, doses and coverage."""
    clear(change, 0, len(change), lanes)
    count_people(y, p, layout, lanes)
    _infect(p, layout, lanes)
    _vaccinate_and_import(y, p, layout, change, lanes)
    _travel(p, layout, lanes)


@compiled_without_allocation
def _change(y: Array, p: Array, layout: Indices, change: Array, lanes: int) -> None:
    set_rates(y, p, layout, change, lanes)
    add_transfers(layout, Header.TRANSFERS, y, p, change, lanes)
    add_moves(layout, Header.MOVES, y, p, change, lanes)


@compiled
def derivative(t: float, y: Array, p: Array, layout: Indices, change: Array) -> None:
    if y.shape[1] == p.shape[1] == change.shape[1] == 1:
        _change(y, p, layout, change, 1)
    else:
        _change(y, p, layout, change, y.shape[1])
