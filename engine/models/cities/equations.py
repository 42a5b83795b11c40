"""SEIRS in each city with migration between them, for many runs at once. Both modes share these equations.

State rows are `compartment * cities + city`. `layout` holds the numbers of cities and routes, then each
route's origin and destination. The last route is the exodus.
"""

from numba import prange

from engine.numerics.compiled import compiled
from engine.numerics.solver import Indices, System
from engine.results.result import Array

SUSCEPTIBLE, EXPOSED, INFECTIOUS, RECOVERED, INFECTIONS, DEATHS, CLOSED = range(7)
COMPARTMENTS = 7

# Parameter rows: these, then a block for each city, then a block for each route.
(
    ONSET, RECOVERY, DEATH, WANING, BIRTHS, TURNOVER, BY_SHARE,
    FIRST_CLOSED, REOPENS, CYCLE, CLOSED_DAYS, TRIGGERED, TRIGGER_ON, TRIGGER_OFF, MIN_DAYS,
    EXODUS_START, EXODUS_END, EXODUS_RATE,
) = range(18)  # fmt: skip
_SHARED = 18
# In a block, a rate in force is followed by its values when open and when closed.
_BETA, _ETA, _CLOSED_ON, CITY_ROWS = 0, 3, 6, 7
ROUTE_ROWS = 3


@compiled
def _derivative(t: float, y: Array, r: Array, layout: Indices, change: Array) -> None:
    cities, routes, lanes = layout[0], layout[1], y.shape[1]
    for c in range(cities):
        block = _SHARED + CITY_ROWS * c
        for n in prange(lanes):
            s, e, i, rec = y[c, n], y[cities + c, n], y[2 * cities + c, n], y[3 * cities + c, n]
            sigma, gamma, alpha, delta, d = r[ONSET, n], r[RECOVERY, n], r[DEATH, n], r[WANING, n], r[TURNOVER, n]
            # Round-off below zero would meet the pole at I = -1/eta.
            x = max(i, 0.0) / (s + e + i + rec if r[BY_SHARE, n] else 1.0)
            infected = r[block + _BETA, n] * s * x / (1 + r[block + _ETA, n] * x)
            change[c, n] = r[BIRTHS, n] - infected + delta * rec - d * s
            change[cities + c, n] = infected - (sigma + d) * e
            change[2 * cities + c, n] = sigma * e - (gamma + alpha + d) * i
            change[3 * cities + c, n] = gamma * i - (delta + d) * rec
            change[INFECTIONS * cities + c, n] = infected
            change[DEATHS * cities + c, n] = alpha * i
            change[CLOSED * cities + c, n] = 0.0
    for route in range(routes):
        origin, destination = layout[2 + 2 * route], layout[3 + 2 * route]
        rate = _SHARED + CITY_ROWS * cities + ROUTE_ROWS * route
        for n in prange(lanes):
            for compartment in range(4):
                moving = r[rate, n] * y[compartment * cities + origin, n]
                change[compartment * cities + origin, n] -= moving
                change[compartment * cities + destination, n] += moving


@compiled
def _policy(t: float, y: Array, r: Array, layout: Indices) -> None:
    cities, routes = layout[0], layout[1]
    for n in range(y.shape[1]):
        since_first = int(t - r[FIRST_CLOSED, n])
        on_calendar = since_first >= 0 and t < r[REOPENS, n] and since_first % int(r[CYCLE, n]) < r[CLOSED_DAYS, n]
        for c in range(cities):
            block, closed = _SHARED + CITY_ROWS * c, on_calendar
            if r[TRIGGERED, n]:
                infectious = y[2 * cities + c, n]
                share = infectious / max(y[c, n] + y[cities + c, n] + infectious + y[3 * cities + c, n], 1e-9)
                if y[CLOSED * cities + c, n] > 0.5:
                    closed = t - r[block + _CLOSED_ON, n] < r[MIN_DAYS, n] or share > r[TRIGGER_OFF, n]
                else:
                    closed = share >= r[TRIGGER_ON, n]
                    r[block + _CLOSED_ON, n] = t
            y[CLOSED * cities + c, n] = closed
            r[block + _BETA, n] = r[block + _BETA + 1 + closed, n]
            r[block + _ETA, n] = r[block + _ETA + 1 + closed, n]
        for route in range(routes):
            origin, destination = layout[2 + 2 * route], layout[3 + 2 * route]
            rate = _SHARED + CITY_ROWS * cities + ROUTE_ROWS * route
            closed = y[CLOSED * cities + origin, n] + y[CLOSED * cities + destination, n] > 0.5
            r[rate, n] = r[rate + 1 + closed, n]
        if r[EXODUS_START, n] <= t < r[EXODUS_END, n]:
            r[len(r) - ROUTE_ROWS, n] = r[EXODUS_RATE, n]


SYSTEM = System(_derivative, _policy, rtol=1e-8, atol=1e-6)
