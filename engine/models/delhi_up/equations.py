"""The equations, for many runs at once.

People reach Uttar Pradesh `travel_days` after leaving Delhi. Delhi does not depend on Uttar Pradesh, so a second
copy of Delhi that runs that much late supplies the arrivals exactly, and no delay solver is needed.
"""

from collections.abc import Sequence

import numpy as np
from numba import prange

from engine.models.delhi_up.inputs import DelhiUpInputs
from engine.models.delhi_up.regions import DELHI, UP, Rates
from engine.numerics.compiled import compiled
from engine.numerics.lanes import columns
from engine.numerics.solver import Indices, System, solve
from engine.results.result import Array

IN_DELHI, IN_UP, IN_LATE_DELHI = range(3)
PLACES = 3
PLACE_OF = {DELHI: IN_DELHI, UP: IN_UP}

# Each place has these rows of state: seven compartments, then running totals.
(
    SUSCEPTIBLE, EXPOSED, QUARANTINED, ASYMPTOMATIC, SYMPTOMATIC, ISOLATED, RECOVERED,
    DETECTED, DEATHS, INFECTIONS, DEPARTED, DEPARTED_INFECTED,
) = range(12)  # fmt: skip
COMPARTMENTS, ROWS = 7, 12

# And these rows of parameters: its rates, its timing, and what the policy has put in force.
_RATES = (
    "quarantine_rate", "tracing_rate", "isolation_rate", "death_rate", "turnover", "pool", "onset_rate",
    "recovery_rate", "isolation_leak", "contact_before", "lockdown_contact", "migration_rate",
)  # fmt: skip
(
    _K, _ALPHA, _PHI, _DELTA, _D, _POOL, _EPS, _CHI, _ETA, _CONTACT_BEFORE, _LOCKDOWN_CONTACT, _MIGRATION,
    _ARRIVAL_QUARANTINE, _STARTS, _LOCKS_DOWN, _RUNNING, _CONTACT, _LEAVING,
) = range(18)  # fmt: skip
_PARAMETERS = 18

NOBODY = 1e-4  # people added to a pool before dividing by it, since Delhi can empty


@compiled
def _derivative(t: float, y: Array, p: Array, layout: Indices, change: Array) -> None:
    for place in range(PLACES):
        x, dx, r = y[place * ROWS :], change[place * ROWS :], p[place * _PARAMETERS :]
        for n in prange(y.shape[1]):
            s, e, q, rec = x[SUSCEPTIBLE, n], x[EXPOSED, n], x[QUARANTINED, n], x[RECOVERED, n]
            ia, i_s, ih = x[ASYMPTOMATIC, n], x[SYMPTOMATIC, n], x[ISOLATED, n]
            k, alpha, phi, delta, d = r[_K, n], r[_ALPHA, n], r[_PHI, n], r[_DELTA, n], r[_D, n]
            eps, chi, m, running = r[_EPS, n], r[_CHI, n], r[_LEAVING, n], r[_RUNNING, n]

            new = r[_CONTACT, n] * s * (ia + i_s + r[_ETA, n] * ih) / (s + e + q + ia + i_s + ih + rec + NOBODY)
            dx[SUSCEPTIBLE, n] = running * (d * r[_POOL, n] - new - (d + m) * s)
            dx[EXPOSED, n] = running * (new - (eps + k + m) * e)
            dx[QUARANTINED, n] = running * (k * e + alpha * ia - chi * q)
            dx[ASYMPTOMATIC, n] = running * (k * eps * e - (alpha + chi + m) * ia)
            dx[SYMPTOMATIC, n] = running * ((1 - k) * eps * e - (phi + m) * i_s)
            dx[ISOLATED, n] = running * (phi * i_s - (chi + delta) * ih)
            dx[RECOVERED, n] = running * (chi * (q + ia + ih) - (d + m) * rec)
            dx[DETECTED, n] = running * (k * e + alpha * ia + phi * i_s)
            dx[DEATHS, n] = running * delta * ih
            dx[INFECTIONS, n] = running * new
            dx[DEPARTED, n] = m * (s + e + ia + i_s + rec)
            dx[DEPARTED_INFECTED, n] = m * (e + ia + i_s)

    x, dx, r = y[IN_LATE_DELHI * ROWS :], change[IN_UP * ROWS :], p[IN_LATE_DELHI * _PARAMETERS :]
    for n in prange(y.shape[1]):
        m, caught = r[_LEAVING, n], r[_ARRIVAL_QUARANTINE, n]
        e, ia, i_s = m * x[EXPOSED, n], m * x[ASYMPTOMATIC, n], m * x[SYMPTOMATIC, n]
        dx[SUSCEPTIBLE, n] += m * x[SUSCEPTIBLE, n]
        dx[RECOVERED, n] += m * x[RECOVERED, n]
        dx[EXPOSED, n] += (1 - caught) * e
        dx[ASYMPTOMATIC, n] += (1 - caught) * ia
        dx[SYMPTOMATIC, n] += (1 - caught) * i_s
        dx[QUARANTINED, n] += caught * (e + ia + i_s)
        dx[DETECTED, n] += caught * (e + ia + i_s)


@compiled
def _policy(t: float, state: Array, parameters: Array, layout: Indices) -> None:
    for place in range(PLACES):
        r = parameters[place * _PARAMETERS :]
        for n in range(state.shape[1]):
            locked_down = t >= r[_LOCKS_DOWN, n]
            r[_RUNNING, n] = 1.0 if t >= r[_STARTS, n] else 0.0
            r[_CONTACT, n] = r[_LOCKDOWN_CONTACT, n] if locked_down else r[_CONTACT_BEFORE, n]
            r[_LEAVING, n] = r[_MIGRATION, n] if locked_down else 0.0


_SYSTEM = System(_derivative, _policy)


def _start_and_parameters(runs: Sequence[DelhiUpInputs]) -> tuple[Array, Array]:
    """Each as `[place, row, run]`."""
    start, parameters = np.zeros((PLACES, ROWS, len(runs))), np.zeros((PLACES, _PARAMETERS, len(runs)))
    for region, place in PLACE_OF.items():
        rates = Rates._make(np.array([region.rates(run) for run in runs], np.float64).T)
        start[place, ASYMPTOMATIC], start[place, SYMPTOMATIC] = rates.initial_asymptomatic, rates.initial_symptomatic
        start[place, SUSCEPTIBLE] = rates.pool - rates.initial_asymptomatic - rates.initial_symptomatic
        parameters[place, : len(_RATES)] = [getattr(rates, name) for name in _RATES]
    lockdown, journey, quarantine = columns(runs, "lockdown_day", "travel_days", "arrival_quarantine")
    parameters[:, _LOCKS_DOWN], parameters[:, _ARRIVAL_QUARANTINE] = lockdown, quarantine
    start[IN_LATE_DELHI], parameters[IN_LATE_DELHI] = start[IN_DELHI], parameters[IN_DELHI]
    parameters[IN_LATE_DELHI, [_STARTS, _LOCKS_DOWN]] += journey
    return start, parameters


def trajectories(runs: Sequence[DelhiUpInputs]) -> Array:
    """States at each midnight as `[time, place, row, run]`, from the start of day 0. The runs share their last day."""
    start, parameters = _start_and_parameters(runs)
    times, stops = np.arange(runs[0].days + 1), parameters[:, [_STARTS, _LOCKS_DOWN]]
    states = solve(_SYSTEM, start.reshape(-1, len(runs)), parameters.reshape(-1, len(runs)), times, stops=stops)
    return states.reshape(len(times), *start.shape)


def jacobian(inputs: DelhiUpInputs, compartments: Array) -> Array:
    """The Jacobian at `compartments[state, row]`, in lockdown, with an instant journey and no arrival quarantine.

    Taken by complex step, which is exact to round-off: the slowest eigenvalues are too small for differences.
    """
    size, step = compartments.size, 1e-30
    parameters = _start_and_parameters([inputs.replace(arrival_quarantine=0)] * size)[1].reshape(-1, size)
    nudged = (compartments.reshape(size, 1) + 1j * step * np.eye(size)).reshape(*compartments.shape, size)
    state = np.zeros((PLACES, ROWS, size), np.complex128)
    state[:, :COMPARTMENTS] = nudged[[IN_DELHI, IN_UP, IN_DELHI]]
    change = np.zeros_like(state)
    # The uncompiled functions take complex numbers as they are.
    _policy.py_func(np.inf, state.reshape(-1, size), parameters, None)  # type: ignore[attr-defined]
    _derivative.py_func(0.0, state.reshape(-1, size), parameters, None, change.reshape(-1, size))  # type: ignore[attr-defined]
    return change[[IN_DELHI, IN_UP], :COMPARTMENTS].imag.reshape(size, size) / step
