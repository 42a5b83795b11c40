"""Each home state's epidemic, with any day-by-day arrivals, for many runs at once.

All states share one clock that starts on `DAY_ZERO`; each stands still until its own start date.
"""

from collections.abc import Sequence
from datetime import date
from enum import auto

import numpy as np
from numba import prange

from engine.models.repatriation.inputs import EARLIEST_ARRIVAL, LATEST_END, RepatriationInputs, by_home
from engine.models.repatriation.tables import HOME_PREVALENCE, HOMES, POPULATION
from engine.numerics.compiled import compiled
from engine.numerics.flows import Rows
from engine.numerics.lanes import columns
from engine.numerics.solver import Indices, System, solve
from engine.results.result import Array


class State(Rows):
    SUSCEPTIBLE = auto()
    EXPOSED = auto()
    UNDETECTED = auto()
    ACTIVE = auto()
    RECOVERED = auto()
    DEAD = auto()
    SHIELDED = auto()


class _Changing(Rows):
    """The rates that change with time are state too, because exp() would keep the lanes from vectorising."""

    DETECTION = len(State)
    RECOVERY = auto()
    DEATH = auto()


class _Rate(Rows):
    """The first rows of the parameters, each named as in `RATES`."""

    SHIELDING_LOSS = auto()
    TRANSMISSION = auto()
    ONSET_RATE = auto()
    DETECTION_RATE = auto()
    DETECTION_GROWTH = auto()
    RECOVERY_RATE = auto()
    RECOVERY_GROWTH = auto()
    DEATH_RATE = auto()
    DEATH_DECLINE = auto()


class _Given(Rows):
    """The rest: constants, what holds today, and from `PLAN` on each day's arrivals and then their cases."""

    SIZE = len(_Rate)
    START = auto()
    SILENT = auto()
    CAUGHT = auto()
    RUNNING = auto()
    ARRIVING = auto()
    SYMPTOMATIC = auto()
    PLAN = auto()


_PEOPLE = tuple(State)
CONFIRMED = [State.ACTIVE, State.RECOVERED, State.DEAD]
DAY_ZERO = min(home.start for home in HOMES)


def day_of(when: date) -> int:
    return (when - DAY_ZERO).days


PLAN_DAYS = np.arange(day_of(EARLIEST_ARRIVAL), day_of(LATEST_END) + 1)
"""The days on which workers can arrive. A plan is an array with a row for each."""


@compiled
def _derivative(t: float, y: Array, p: Array, layout: Indices, change: Array) -> None:
    for n in prange(y.shape[1]):
        on = p[_Given.RUNNING, n]
        alpha, beta = on * p[_Rate.SHIELDING_LOSS, n], on * p[_Rate.TRANSMISSION, n]
        gamma, delta = on * p[_Rate.ONSET_RATE, n], on * y[_Changing.DETECTION, n]
        lambda_, kappa = on * y[_Changing.RECOVERY, n], on * y[_Changing.DEATH, n]
        change[_Changing.DETECTION, n] = p[_Rate.DETECTION_GROWTH, n] * (on * p[_Rate.DETECTION_RATE, n] - delta)
        change[_Changing.RECOVERY, n] = p[_Rate.RECOVERY_GROWTH, n] * (on * p[_Rate.RECOVERY_RATE, n] - lambda_)
        change[_Changing.DEATH, n] = -p[_Rate.DEATH_DECLINE, n] * kappa
        a, s, r, c = p[_Given.ARRIVING, n], p[_Given.SYMPTOMATIC, n], p[_Given.SILENT, n], p[_Given.CAUGHT, n]

        infections = beta * y[State.SUSCEPTIBLE, n] * y[State.UNDETECTED, n] / p[_Given.SIZE, n]
        change[State.SUSCEPTIBLE, n] = alpha * y[State.SHIELDED, n] - infections
        change[State.EXPOSED, n] = infections - gamma * y[State.EXPOSED, n]
        change[State.UNDETECTED, n] = gamma * y[State.EXPOSED, n] - delta * y[State.UNDETECTED, n] + (1 - c) * r * s
        change[State.ACTIVE, n] = (
            delta * y[State.UNDETECTED, n] - (lambda_ + kappa) * y[State.ACTIVE, n] + s + c * r * s
        )
        change[State.RECOVERED, n] = lambda_ * y[State.ACTIVE, n]
        change[State.DEAD, n] = kappa * y[State.ACTIVE, n]
        change[State.SHIELDED, n] = -alpha * y[State.SHIELDED, n] + a - (1 + r) * s


@compiled
def _policy(t: float, state: Array, parameters: Array, layout: Indices) -> bool:
    first, days = layout
    today = int(t) + 1 - first  # a date's arrivals enter over the 24 hours that end on it
    for lane in range(state.shape[1]):
        parameters[_Given.RUNNING, lane] = t >= parameters[_Given.START, lane]
        if 0 <= today < days:
            parameters[_Given.ARRIVING, lane] = parameters[_Given.PLAN + today, lane]
            parameters[_Given.SYMPTOMATIC, lane] = parameters[_Given.PLAN + days + today, lane]
    return True


_SYSTEM = System(_derivative, _policy, rtol=1e-8, atol=1e-7)
_START_DAYS = np.array([day_of(home.start) for home in HOMES])
_RESIDENTS = np.array([POPULATION[home.code] for home in HOMES])
_FIRST_COUNTS = np.array([(home.active, home.recovered, home.dead) for home in HOMES]).T


def _start(runs: Sequence[RepatriationInputs]) -> Array:
    """`[row, run, home]`. The workers are not yet among the people."""
    start = np.zeros((len(State) + len(_Changing), len(runs), len(HOMES)))
    start[CONFIRMED] = _FIRST_COUNTS[:, None]
    factors = columns(runs, "susceptible_factor", "exposed_factor", "infectious_factor")
    start[[State.SUSCEPTIBLE, State.EXPOSED, State.UNDETECTED]] = factors[..., None] * _FIRST_COUNTS.sum(axis=0)
    start[State.SHIELDED] = _RESIDENTS - start.sum(axis=0)
    start[_Changing.DEATH] = by_home(runs, "death_rate")
    return start


def _constants(runs: Sequence[RepatriationInputs]) -> Array:
    """`[row, run, home]`. The size takes in the workers whether or not they arrive, so that runs compare."""
    rows = np.zeros((_Given.PLAN, len(runs), len(HOMES)))
    rows[: len(_Rate)] = [by_home(runs, rate.name.lower()) for rate in _Rate]
    rows[_Given.SIZE] = _RESIDENTS + by_home(runs, "total_workers")
    rows[_Given.START] = _START_DAYS
    rows[[_Given.SILENT, _Given.CAUGHT]] = columns(runs, "asymptomatic_ratio", "arrival_detection")[..., None]
    return rows


def trajectories(
    runs: Sequence[RepatriationInputs],
    arrivals: Array,
    symptomatic: Array,
    until: date,
    record: Sequence[int] = _PEOPLE,
) -> Array:
    """End-of-day states as `[day, row, plan, run, home]`, for plans given as `[plan day, plan, run, home]`."""
    lanes = arrivals.shape[1:]
    start, constants = (
        np.broadcast_to(rows[:, None], (len(rows), *lanes)) for rows in (_start(runs), _constants(runs))
    )
    parameters = np.concatenate([constants, arrivals, symptomatic])
    states = solve(
        _SYSTEM,
        start.reshape(len(start), -1),
        parameters.reshape(len(parameters), -1),
        np.arange(day_of(until) + 1),
        stops=np.append(_START_DAYS, PLAN_DAYS - 1),
        layout=(PLAN_DAYS[0], len(PLAN_DAYS)),
        record=record,
    )
    return states.reshape(*states.shape[:2], *lanes)


def without_arrivals(runs: Sequence[RepatriationInputs], until: date) -> Array:
    """Active, recovered and dead as `[day, row, run, home]`."""
    nobody = np.zeros((len(PLAN_DAYS), 1, len(runs), len(HOMES)))
    return trajectories(runs, nobody, nobody, until, CONFIRMED)[:, :, 0]


def beside_no_arrivals(
    runs: Sequence[RepatriationInputs],
    arrivals: Array,
    symptomatic: Array,
    until: date,
    record: Sequence[int] = _PEOPLE,
) -> tuple[Array, Array]:
    """The states with one plan, and with nobody arriving, each as `[day, row, run, home]`."""
    plans = [np.stack([plan, np.zeros_like(plan)], axis=1) for plan in (arrivals, symptomatic)]
    states = trajectories(runs, plans[0], plans[1], until, record)
    return states[:, :, 0], states[:, :, 1]


def arrived(runs: Sequence[RepatriationInputs], days: Indices) -> Array:
    """Workers home by the end of each day at constant paces, as `[day, run, home]`."""
    elapsed = days[:, None] + 1 - [day_of(run.first_arrival) for run in runs]
    return np.clip(elapsed[..., None] * by_home(runs, "daily_arrivals"), 0, by_home(runs, "total_workers"))


def constant_paces(
    runs: Sequence[RepatriationInputs], until: date, record: Sequence[int] = _PEOPLE
) -> tuple[Array, Array]:
    """`beside_no_arrivals` for each run's own paces."""
    arrivals = arrived(runs, PLAN_DAYS) - arrived(runs, PLAN_DAYS - 1)
    ill = columns(runs, "risk_multiplier").T * HOME_PREVALENCE
    return beside_no_arrivals(runs, arrivals, arrivals * ill, until, record)
