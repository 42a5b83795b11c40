"""The equations, for many runs at once.

People reach Uttar Pradesh `travel_days` after leaving Delhi. Delhi does not depend on Uttar Pradesh, so a second
copy of Delhi that runs that much late supplies the arrivals exactly, and no delay solver is needed.
"""

from collections.abc import Sequence
from enum import auto

import numpy as np
from numba import prange

from engine.models.delhi_up.inputs import DelhiUpInputs
from engine.models.delhi_up.regions import DELHI, UP, Rates
from engine.numerics.compiled import compiled
from engine.numerics.flows import Rows
from engine.numerics.lanes import columns
from engine.numerics.solver import Indices, System, solve
from engine.results.result import Array


class Place(Rows):
    """Each has a block of state and a block of parameters."""

    DELHI = auto()
    UP = auto()
    LATE_DELHI = auto()


class State(Rows):
    """People, then running totals."""

    SUSCEPTIBLE = auto()
    EXPOSED = auto()
    QUARANTINED = auto()
    ASYMPTOMATIC = auto()
    SYMPTOMATIC = auto()
    ISOLATED = auto()
    RECOVERED = auto()
    DETECTED = auto()
    DEATHS = auto()
    INFECTIONS = auto()
    DEPARTED = auto()
    DEPARTED_INFECTED = auto()


class _Rate(Rows):
    """A place's first parameters, each named as in `Rates`."""

    QUARANTINE_RATE = auto()
    TRACING_RATE = auto()
    ISOLATION_RATE = auto()
    DEATH_RATE = auto()
    TURNOVER = auto()
    POOL = auto()
    ONSET_RATE = auto()
    RECOVERY_RATE = auto()
    ISOLATION_LEAK = auto()
    CONTACT_BEFORE = auto()
    LOCKDOWN_CONTACT = auto()
    MIGRATION_RATE = auto()


class _Policy(Rows):
    """Its other parameters: the timing, then what that has put in force."""

    ARRIVAL_QUARANTINE = len(_Rate)
    STARTS = auto()
    LOCKS_DOWN = auto()
    RUNNING = auto()
    CONTACT = auto()
    LEAVING = auto()


PLACE_OF = {DELHI: Place.DELHI, UP: Place.UP}
COMPARTMENTS = State.RECOVERED + 1
_PLACES, _STATES, _PARAMETERS = len(Place), len(State), len(_Rate) + len(_Policy)
NOBODY = 1e-4  # people added to a pool before dividing by it, since Delhi can empty


@compiled
def _derivative(t: float, y: Array, p: Array, layout: Indices, change: Array) -> None:
    for place in range(_PLACES):
        x, dx, r = y[place * _STATES :], change[place * _STATES :], p[place * _PARAMETERS :]
        for n in prange(y.shape[1]):
            s, e, rec = x[State.SUSCEPTIBLE, n], x[State.EXPOSED, n], x[State.RECOVERED, n]
            ia, i_s = x[State.ASYMPTOMATIC, n], x[State.SYMPTOMATIC, n]
            q, ih = x[State.QUARANTINED, n], x[State.ISOLATED, n]
            k, alpha, phi = r[_Rate.QUARANTINE_RATE, n], r[_Rate.TRACING_RATE, n], r[_Rate.ISOLATION_RATE, n]
            eps, chi, eta = r[_Rate.ONSET_RATE, n], r[_Rate.RECOVERY_RATE, n], r[_Rate.ISOLATION_LEAK, n]
            delta, d = r[_Rate.DEATH_RATE, n], r[_Rate.TURNOVER, n]
            beta, m, running = r[_Policy.CONTACT, n], r[_Policy.LEAVING, n], r[_Policy.RUNNING, n]

            new = beta * s * (ia + i_s + eta * ih) / (s + e + q + ia + i_s + ih + rec + NOBODY)
            dx[State.SUSCEPTIBLE, n] = running * (d * r[_Rate.POOL, n] - new - (d + m) * s)
            dx[State.EXPOSED, n] = running * (new - (eps + k + m) * e)
            dx[State.QUARANTINED, n] = running * (k * e + alpha * ia - chi * q)
            dx[State.ASYMPTOMATIC, n] = running * (k * eps * e - (alpha + chi + m) * ia)
            dx[State.SYMPTOMATIC, n] = running * ((1 - k) * eps * e - (phi + m) * i_s)
            dx[State.ISOLATED, n] = running * (phi * i_s - (chi + delta) * ih)
            dx[State.RECOVERED, n] = running * (chi * (q + ia + ih) - (d + m) * rec)
            dx[State.DETECTED, n] = running * (k * e + alpha * ia + phi * i_s)
            dx[State.DEATHS, n] = running * delta * ih
            dx[State.INFECTIONS, n] = running * new
            dx[State.DEPARTED, n] = m * (s + e + ia + i_s + rec)
            dx[State.DEPARTED_INFECTED, n] = m * (e + ia + i_s)

    x, dx, r = y[Place.LATE_DELHI * _STATES :], change[Place.UP * _STATES :], p[Place.LATE_DELHI * _PARAMETERS :]
    for n in prange(y.shape[1]):
        m, caught = r[_Policy.LEAVING, n], r[_Policy.ARRIVAL_QUARANTINE, n]
        e, ia, i_s = m * x[State.EXPOSED, n], m * x[State.ASYMPTOMATIC, n], m * x[State.SYMPTOMATIC, n]
        dx[State.SUSCEPTIBLE, n] += m * x[State.SUSCEPTIBLE, n]
        dx[State.RECOVERED, n] += m * x[State.RECOVERED, n]
        dx[State.EXPOSED, n] += (1 - caught) * e
        dx[State.ASYMPTOMATIC, n] += (1 - caught) * ia
        dx[State.SYMPTOMATIC, n] += (1 - caught) * i_s
        dx[State.QUARANTINED, n] += caught * (e + ia + i_s)
        dx[State.DETECTED, n] += caught * (e + ia + i_s)


@compiled
def _policy(t: float, state: Array, parameters: Array, layout: Indices) -> bool:
    for place in range(_PLACES):
        r = parameters[place * _PARAMETERS :]
        for n in range(state.shape[1]):
            locked_down = t >= r[_Policy.LOCKS_DOWN, n]
            r[_Policy.RUNNING, n] = 1.0 if t >= r[_Policy.STARTS, n] else 0.0
            r[_Policy.CONTACT, n] = r[_Rate.LOCKDOWN_CONTACT, n] if locked_down else r[_Rate.CONTACT_BEFORE, n]
            r[_Policy.LEAVING, n] = r[_Rate.MIGRATION_RATE, n] if locked_down else 0.0
    return True


_SYSTEM = System(_derivative, _policy)


def _start_and_parameters(runs: Sequence[DelhiUpInputs]) -> tuple[Array, Array]:
    """Each as `[place, row, run]`."""
    start, parameters = np.zeros((_PLACES, _STATES, len(runs))), np.zeros((_PLACES, _PARAMETERS, len(runs)))
    for region, place in PLACE_OF.items():
        rates = Rates._make(np.array([region.rates(run) for run in runs], np.float64).T)
        start[place, State.ASYMPTOMATIC] = rates.initial_asymptomatic
        start[place, State.SYMPTOMATIC] = rates.initial_symptomatic
        start[place, State.SUSCEPTIBLE] = rates.pool - rates.initial_asymptomatic - rates.initial_symptomatic
        parameters[place, : len(_Rate)] = [getattr(rates, row.name.lower()) for row in _Rate]
    lockdown, journey, quarantine = columns(runs, "lockdown_day", "travel_days", "arrival_quarantine")
    parameters[:, _Policy.LOCKS_DOWN], parameters[:, _Policy.ARRIVAL_QUARANTINE] = lockdown, quarantine
    start[Place.LATE_DELHI], parameters[Place.LATE_DELHI] = start[Place.DELHI], parameters[Place.DELHI]
    parameters[Place.LATE_DELHI, [_Policy.STARTS, _Policy.LOCKS_DOWN]] += journey
    return start, parameters


def trajectories(runs: Sequence[DelhiUpInputs]) -> Array:
    """States at each midnight as `[time, place, row, run]`, from the start of day 0. The runs share their last day."""
    start, parameters = _start_and_parameters(runs)
    times, stops = np.arange(runs[0].days + 1), parameters[:, [_Policy.STARTS, _Policy.LOCKS_DOWN]]
    states = solve(_SYSTEM, start.reshape(-1, len(runs)), parameters.reshape(-1, len(runs)), times, stops=stops)
    return states.reshape(len(times), *start.shape)


def jacobian(inputs: DelhiUpInputs, compartments: Array) -> Array:
    """The Jacobian at `compartments[state, row]`, in lockdown, with an instant journey and no arrival quarantine.

    Taken by complex step, which is exact to round-off: the slowest eigenvalues are too small for differences.
    """
    size, step = compartments.size, 1e-30
    parameters = _start_and_parameters([inputs.replace(arrival_quarantine=0)] * size)[1].reshape(-1, size)
    nudged = (compartments.reshape(size, 1) + 1j * step * np.eye(size)).reshape(*compartments.shape, size)
    state = np.zeros((_PLACES, _STATES, size), np.complex128)
    state[:, :COMPARTMENTS] = nudged[[Place.DELHI, Place.UP, Place.DELHI]]
    change = np.zeros_like(state)
    # The uncompiled functions take complex numbers as they are.
    _policy.py_func(np.inf, state.reshape(-1, size), parameters, None)  # type: ignore[attr-defined]
    _derivative.py_func(0.0, state.reshape(-1, size), parameters, None, change.reshape(-1, size))  # type: ignore[attr-defined]
    return change[[Place.DELHI, Place.UP], :COMPARTMENTS].imag.reshape(size, size) / step
