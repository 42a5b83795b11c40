"""Each home state's epidemic, with any day-by-day arrivals, for many runs at once.

All states share one clock that starts on `DAY_ZERO`; each stands still until its own start date.
"""

from collections.abc import Sequence
from datetime import date

import numpy as np
from numba import prange

from engine.models.repatriation.inputs import EARLIEST_ARRIVAL, LATEST_END, RATES, RepatriationInputs, by_home
from engine.models.repatriation.tables import HOME_PREVALENCE, HOMES, POPULATION
from engine.numerics.compiled import compiled
from engine.numerics.lanes import columns
from engine.numerics.solver import Indices, System, solve
from engine.results.result import Array

SUSCEPTIBLE, EXPOSED, UNDETECTED, ACTIVE, RECOVERED, DEAD, SHIELDED = range(7)
# The three rates that change with time are integrated too, because exp() would keep the lanes from vectorising.
_DETECTION, _RECOVERY, _DEATH = range(7, 10)
_PEOPLE = range(7)
CONFIRMED = [ACTIVE, RECOVERED, DEAD]
DAY_ZERO = min(home.start for home in HOMES)


def day_of(when: date) -> int:
    return (when - DAY_ZERO).days


PLAN_DAYS = np.arange(day_of(EARLIEST_ARRIVAL), day_of(LATEST_END) + 1)
"""The days on which workers can arrive. A plan is an array with a row for each."""

# Parameter rows: the nine rates, four constants, what holds today, then the plan's arrivals and their cases.
_SIZE, _START, _SILENT, _CAUGHT, _RUNNING, _ARRIVING, _SYMPTOMATIC, _PLAN = range(9, 17)


@compiled
def _derivative(t: float, y: Array, p: Array, layout: Indices, change: Array) -> None:
    for n in prange(y.shape[1]):
        on = p[_RUNNING, n]
        alpha, beta, gamma = on * p[0, n], on * p[1, n], on * p[2, n]
        delta, lambda_, kappa = on * y[_DETECTION, n], on * y[_RECOVERY, n], on * y[_DEATH, n]
        change[_DETECTION, n] = p[4, n] * (on * p[3, n] - delta)
        change[_RECOVERY, n] = p[6, n] * (on * p[5, n] - lambda_)
        change[_DEATH, n] = -p[8, n] * kappa
        a, s, r, c = p[_ARRIVING, n], p[_SYMPTOMATIC, n], p[_SILENT, n], p[_CAUGHT, n]

        infections = beta * y[SUSCEPTIBLE, n] * y[UNDETECTED, n] / p[_SIZE, n]
        change[SUSCEPTIBLE, n] = alpha * y[SHIELDED, n] - infections
        change[EXPOSED, n] = infections - gamma * y[EXPOSED, n]
        change[UNDETECTED, n] = gamma * y[EXPOSED, n] - delta * y[UNDETECTED, n] + (1 - c) * r * s
        change[ACTIVE, n] = delta * y[UNDETECTED, n] - (lambda_ + kappa) * y[ACTIVE, n] + s + c * r * s
        change[RECOVERED, n] = lambda_ * y[ACTIVE, n]
        change[DEAD, n] = kappa * y[ACTIVE, n]
        change[SHIELDED, n] = -alpha * y[SHIELDED, n] + a - (1 + r) * s


@compiled
def _policy(t: float, state: Array, parameters: Array, layout: Indices) -> None:
    first, days = layout[0], layout[1]
    today = int(t) + 1 - first  # a date's arrivals enter over the 24 hours that end on it
    for lane in range(state.shape[1]):
        parameters[_RUNNING, lane] = t >= parameters[_START, lane]
        if 0 <= today < days:
            parameters[_ARRIVING, lane] = parameters[_PLAN + today, lane]
            parameters[_SYMPTOMATIC, lane] = parameters[_PLAN + days + today, lane]


_SYSTEM = System(_derivative, _policy, rtol=1e-8, atol=1e-7)
_START_DAYS = np.array([day_of(home.start) for home in HOMES])
_RESIDENTS = np.array([POPULATION[home.code] for home in HOMES])
_FIRST_COUNTS = np.array([(home.active, home.recovered, home.dead) for home in HOMES]).T


def _start(runs: Sequence[RepatriationInputs]) -> Array:
    """`[row, run, home]`. The workers are not yet among the people."""
    start = np.zeros((_DEATH + 1, len(runs), len(HOMES)))
    start[CONFIRMED] = _FIRST_COUNTS[:, None]
    factors = columns(runs, "susceptible_factor", "exposed_factor", "infectious_factor")
    start[[SUSCEPTIBLE, EXPOSED, UNDETECTED]] = factors[..., None] * _FIRST_COUNTS.sum(axis=0)
    start[SHIELDED] = _RESIDENTS - start.sum(axis=0)
    start[_DEATH] = by_home(runs, "death_rate")
    return start


def _constants(runs: Sequence[RepatriationInputs]) -> Array:
    """`[row, run, home]`. The size takes in the workers whether or not they arrive, so that runs compare."""
    rows = np.zeros((_PLAN, len(runs), len(HOMES)))
    rows[:_SIZE] = [by_home(runs, stem) for stem in RATES]
    rows[_SIZE] = _RESIDENTS + by_home(runs, "total_workers")
    rows[_START] = _START_DAYS
    rows[[_SILENT, _CAUGHT]] = columns(runs, "asymptomatic_ratio", "arrival_detection")[..., None]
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
