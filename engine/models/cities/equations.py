"""SEIRS in each city with migration between them, for many runs at once. Both modes share these equations.

State rows are `compartment * cities + city`. The last route is the exodus.
"""

from enum import auto

from numba import prange

from engine.numerics.compiled import compiled
from engine.numerics.flows import Rows
from engine.numerics.solver import Indices, System
from engine.results.result import Array


class State(Rows):
    """The living, two running totals, and whether the city is closed."""

    SUSCEPTIBLE = auto()
    EXPOSED = auto()
    INFECTIOUS = auto()
    RECOVERED = auto()
    INFECTIONS = auto()
    DEATHS = auto()
    CLOSED = auto()


class Shared(Rows):
    """The first rows of the parameters. A block for each city follows, then one for each route."""

    ONSET = auto()
    RECOVERY = auto()
    DEATH = auto()
    WANING = auto()
    BIRTHS = auto()
    TURNOVER = auto()
    BY_SHARE = auto()
    FIRST_CLOSED = auto()
    REOPENS = auto()
    CYCLE = auto()
    CLOSED_DAYS = auto()
    TRIGGERED = auto()
    TRIGGER_ON = auto()
    TRIGGER_OFF = auto()
    MIN_DAYS = auto()
    EXODUS_START = auto()
    EXODUS_END = auto()
    EXODUS_RATE = auto()


class CityRow(Rows):
    BETA = auto()  # in force
    BETA_OPEN = auto()
    BETA_CLOSED = auto()
    ETA = auto()  # in force
    ETA_OPEN = auto()
    ETA_CLOSED = auto()
    CLOSED_ON = auto()


class RouteRow(Rows):
    RATE = auto()  # in force
    OPEN = auto()
    CLOSED = auto()


class _Layout(Rows):
    """Each route's origin and destination follow, from `ENDS` on."""

    CITIES = auto()
    ROUTES = auto()
    ENDS = auto()


_FIRST_CITY, _CITY_ROWS, _ROUTE_ROWS = len(Shared), len(CityRow), len(RouteRow)


@compiled
def _derivative(t: float, y: Array, r: Array, layout: Indices, change: Array) -> None:
    cities, routes, lanes = layout[_Layout.CITIES], layout[_Layout.ROUTES], y.shape[1]
    for c in range(cities):
        block = _FIRST_CITY + _CITY_ROWS * c
        for n in prange(lanes):
            s, e = y[State.SUSCEPTIBLE * cities + c, n], y[State.EXPOSED * cities + c, n]
            i, rec = y[State.INFECTIOUS * cities + c, n], y[State.RECOVERED * cities + c, n]
            sigma, gamma, alpha = r[Shared.ONSET, n], r[Shared.RECOVERY, n], r[Shared.DEATH, n]
            delta, d = r[Shared.WANING, n], r[Shared.TURNOVER, n]
            # Round-off below zero would meet the pole at I = -1/eta.
            x = max(i, 0.0) / (s + e + i + rec if r[Shared.BY_SHARE, n] else 1.0)
            infected = r[block + CityRow.BETA, n] * s * x / (1 + r[block + CityRow.ETA, n] * x)
            change[State.SUSCEPTIBLE * cities + c, n] = r[Shared.BIRTHS, n] - infected + delta * rec - d * s
            change[State.EXPOSED * cities + c, n] = infected - (sigma + d) * e
            change[State.INFECTIOUS * cities + c, n] = sigma * e - (gamma + alpha + d) * i
            change[State.RECOVERED * cities + c, n] = gamma * i - (delta + d) * rec
            change[State.INFECTIONS * cities + c, n] = infected
            change[State.DEATHS * cities + c, n] = alpha * i
            change[State.CLOSED * cities + c, n] = 0.0
    for route in range(routes):
        origin, destination = layout[_Layout.ENDS + 2 * route], layout[_Layout.ENDS + 2 * route + 1]
        block = _FIRST_CITY + _CITY_ROWS * cities + _ROUTE_ROWS * route
        for n in prange(lanes):
            for compartment in range(State.RECOVERED + 1):
                moving = r[block + RouteRow.RATE, n] * y[compartment * cities + origin, n]
                change[compartment * cities + origin, n] -= moving
                change[compartment * cities + destination, n] += moving


@compiled
def _policy(t: float, y: Array, r: Array, layout: Indices) -> bool:
    cities, routes = layout[_Layout.CITIES], layout[_Layout.ROUTES]
    for n in range(y.shape[1]):
        since_first = int(t - r[Shared.FIRST_CLOSED, n])
        in_closed_part = since_first % int(r[Shared.CYCLE, n]) < r[Shared.CLOSED_DAYS, n]
        on_calendar = since_first >= 0 and t < r[Shared.REOPENS, n] and in_closed_part
        for c in range(cities):
            block, closed = _FIRST_CITY + _CITY_ROWS * c, on_calendar
            if r[Shared.TRIGGERED, n]:
                living = 0.0
                for compartment in range(State.RECOVERED + 1):
                    living += y[compartment * cities + c, n]
                share = y[State.INFECTIOUS * cities + c, n] / max(living, 1e-9)
                if y[State.CLOSED * cities + c, n] > 0.5:
                    too_soon = t - r[block + CityRow.CLOSED_ON, n] < r[Shared.MIN_DAYS, n]
                    closed = too_soon or share > r[Shared.TRIGGER_OFF, n]
                else:
                    closed = share >= r[Shared.TRIGGER_ON, n]
                    r[block + CityRow.CLOSED_ON, n] = t
            y[State.CLOSED * cities + c, n] = closed
            r[block + CityRow.BETA, n] = r[block + (CityRow.BETA_CLOSED if closed else CityRow.BETA_OPEN), n]
            r[block + CityRow.ETA, n] = r[block + (CityRow.ETA_CLOSED if closed else CityRow.ETA_OPEN), n]
        for route in range(routes):
            origin, destination = layout[_Layout.ENDS + 2 * route], layout[_Layout.ENDS + 2 * route + 1]
            block = _FIRST_CITY + _CITY_ROWS * cities + _ROUTE_ROWS * route
            closed = y[State.CLOSED * cities + origin, n] + y[State.CLOSED * cities + destination, n] > 0.5
            r[block + RouteRow.RATE, n] = r[block + (RouteRow.CLOSED if closed else RouteRow.OPEN), n]
        if r[Shared.EXODUS_START, n] <= t < r[Shared.EXODUS_END, n]:
            r[len(r) - _ROUTE_ROWS + RouteRow.RATE, n] = r[Shared.EXODUS_RATE, n]
    return True


SYSTEM = System(_derivative, _policy, rtol=1e-8, atol=1e-6)
