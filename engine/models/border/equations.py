"""Two regions whose residents spend part of their time in each other's, for many runs at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import njit, prange

from engine.models.border.inputs import CARE, INFECTED, PERIODS, SPREAD, BorderInputs
from engine.models.border.regions import REGIONS, day_of
from engine.numerics.compiled import compiled
from engine.numerics.lanes import columns
from engine.numerics.solver import Indices, System, solve
from engine.results.result import Array

# State rows: these nine for India, then for Pakistan.
SUSCEPTIBLE, EXPOSED, PRESYMPTOMATIC, SYMPTOMATIC, ASYMPTOMATIC, HOSPITAL, RECOVERED, DEATHS, INFECTIONS = range(9)
STAGES = 9

# Parameter rows: a block for each region, then those that both share.
_BETA_P, _BETA_I, _BETA_A, _BETA_H, _PHI, _DELTA_I, _DELTA_H, _ABROAD = range(8)  # in force; the policy sets them
BEFORE, DURING = 8, 15  # the first seven again, as chosen for each period
_CONTACT, _CHOSEN_ABROAD, LOCKDOWN_DAY, _BLOCK = range(22, 26)
_SHARED = (
    "onset_rate", "symptom_rate", "symptomatic_share", "recovery_symptomatic", "recovery_asymptomatic",
    "recovery_hospital", "avoidance",
)  # fmt: skip
_SIGMA_1, _SIGMA_2, _R, _GAMMA_I, _GAMMA_A, _GAMMA_H, _AVOIDANCE, _CARE_DAY, _CONTACT_DAY, _TRAVEL_DAY = range(
    2 * _BLOCK, 2 * _BLOCK + 10
)
_SWITCHES = [LOCKDOWN_DAY, _BLOCK + LOCKDOWN_DAY, _CARE_DAY, _CONTACT_DAY, _TRAVEL_DAY]

_inlined = njit(inline="always")  # a call inside the loop over lanes would slow it


@_inlined
def _dying(y: Array, p: Array, region: int, n: int) -> float:
    at, own = region * STAGES, region * _BLOCK
    return p[own + _DELTA_I, n] * y[at + SYMPTOMATIC, n] + p[own + _DELTA_H, n] * y[at + HOSPITAL, n]


@_inlined
def _abroad(y: Array, p: Array, region: int, n: int) -> float:
    """The share of time really spent abroad. The 1 is one death a day, so the state must stay in people."""
    here, there = _dying(y, p, region, n), _dying(y, p, 1 - region, n)
    return p[region * _BLOCK + _ABROAD, n] * (1 + here) / (1 + here + p[_AVOIDANCE, n] * there)


@_inlined
def _mobile(y: Array, at: int, n: int) -> float:
    infected = y[at + EXPOSED, n] + y[at + PRESYMPTOMATIC, n] + y[at + ASYMPTOMATIC, n]
    return y[at + SUSCEPTIBLE, n] + infected + y[at + RECOVERED, n]


@_inlined
def _risk(y: Array, p: Array, place: int, n: int, home: float, visiting: float) -> float:
    """The force of infection in a place, where residents spend `home` and neighbours `visiting` of their time."""
    at, other, own = place * STAGES, (1 - place) * STAGES, place * _BLOCK
    i, h = y[at + SYMPTOMATIC, n], y[at + HOSPITAL, n]
    present = home * _mobile(y, at, n) + i + h + visiting * _mobile(y, other, n)
    spread = (
        p[own + _BETA_P, n] * (home * y[at + PRESYMPTOMATIC, n] + visiting * y[other + PRESYMPTOMATIC, n])
        + p[own + _BETA_A, n] * (home * y[at + ASYMPTOMATIC, n] + visiting * y[other + ASYMPTOMATIC, n])
        + p[own + _BETA_I, n] * i
        + p[own + _BETA_H, n] * h
    )
    # Round-off below zero must not grow into a negative outbreak, nor an empty place give 0/0.
    return max(spread, 0.0) / max(present, 1e-6)


@_inlined
def _progress(y: Array, p: Array, region: int, n: int, force: float, change: Array) -> None:
    at, own = region * STAGES, region * _BLOCK
    i, h = y[at + SYMPTOMATIC, n], y[at + HOSPITAL, n]
    new = force * y[at + SUSCEPTIBLE, n]
    onset, past = p[_SIGMA_1, n] * y[at + EXPOSED, n], p[_SIGMA_2, n] * y[at + PRESYMPTOMATIC, n]
    ill, admitted = p[_R, n] * past, p[own + _PHI, n] * i
    well_i, well_a, well_h = p[_GAMMA_I, n] * i, p[_GAMMA_A, n] * y[at + ASYMPTOMATIC, n], p[_GAMMA_H, n] * h
    dead_i, dead_h = p[own + _DELTA_I, n] * i, p[own + _DELTA_H, n] * h
    change[at + SUSCEPTIBLE, n] = -new
    change[at + EXPOSED, n] = new - onset
    change[at + PRESYMPTOMATIC, n] = onset - past
    change[at + SYMPTOMATIC, n] = ill - admitted - well_i - dead_i
    change[at + ASYMPTOMATIC, n] = past - ill - well_a
    change[at + HOSPITAL, n] = admitted - well_h - dead_h
    change[at + RECOVERED, n] = well_i + well_a + well_h
    change[at + DEATHS, n] = dead_i + dead_h
    change[at + INFECTIONS, n] = new


@compiled
def _derivative(t: float, y: Array, p: Array, layout: Indices, change: Array) -> None:
    for n in prange(y.shape[1]):
        q_ab, q_ba = _abroad(y, p, 0, n), _abroad(y, p, 1, n)
        h_a, h_b = _risk(y, p, 0, n, 1 - q_ab, q_ba), _risk(y, p, 1, n, 1 - q_ba, q_ab)
        _progress(y, p, 0, n, (1 - q_ab) * h_a + q_ab * h_b, change)
        _progress(y, p, 1, n, (1 - q_ba) * h_b + q_ba * h_a, change)


@compiled
def _policy(t: float, state: Array, p: Array, layout: Indices) -> None:
    for own in (0, _BLOCK):
        for n in range(p.shape[1]):
            spread = own + (DURING if t >= p[own + LOCKDOWN_DAY, n] else BEFORE)
            care = own + (DURING if t >= p[_CARE_DAY, n] else BEFORE)
            contact = 1 + p[own + _CONTACT, n] if t >= p[_CONTACT_DAY, n] else 1.0
            for rate in range(_PHI):
                p[own + rate, n] = contact * p[spread + rate, n]
            for rate in range(_PHI, _ABROAD):
                p[own + rate, n] = p[care + rate, n]
            p[own + _ABROAD, n] = p[own + _CHOSEN_ABROAD, n] if t >= p[_TRAVEL_DAY, n] else 0.0


@compiled
def _read_flows(states: Array, p: Array, layout: Indices, out: Array) -> None:
    change = np.empty_like(states[0])
    for day in range(len(states)):
        _policy(float(day), states[day], p, layout)
        _derivative(float(day), states[day], p, layout, change)
        for region in range(2):
            for n in range(p.shape[1]):
                out[0, day, region, n] = change[region * STAGES + INFECTIONS, n]
                out[1, day, region, n] = change[region * STAGES + DEATHS, n]
                out[2, day, region, n] = _abroad(states[day], p, region, n)


# Elimination is read from a fraction of a person a day, so the absolute tolerance is tight.
SYSTEM = System(_derivative, _policy, rtol=1e-8, atol=1e-8)


def start_and_parameters(runs: Sequence[BorderInputs]) -> tuple[Array, Array]:
    def days(name: str) -> Array:
        return np.array([[day_of(getattr(run, name)) for run in runs]], np.float64)

    start, blocks = np.zeros((2, STAGES, len(runs))), []
    for region, own in zip(REGIONS, start, strict=True):
        counts = (region.key(f"initial_{stage}") for stage in (*INFECTED, "recovered", "deaths"))
        own[EXPOSED:INFECTIONS] = columns(runs, *counts)
        own[SUSCEPTIBLE] = columns(runs, region.key("population"))[0] - own[EXPOSED:DEATHS].sum(axis=0)
        rates = [f"{rate}_{period}" for period in PERIODS for rate in (*SPREAD, *CARE)]
        chosen = columns(runs, *map(region.key, (*rates, "contact_change", "time_abroad")))
        blocks += [np.zeros((BEFORE, len(runs))), chosen, days(region.key("lockdown_date"))]
    shared = columns(runs, *_SHARED), *map(days, ("care_date", "contact_change_date", "travel_date"))
    return start.reshape(2 * STAGES, -1), np.vstack([*blocks, *shared])


def integrate(start: Array, parameters: Array, days: Array | Sequence[int], rows: Sequence[int] | None = None) -> Array:
    """The state on the given days, the first being day 0, as `[day, row, run]`."""
    return solve(SYSTEM, start, parameters, days, stops=parameters[_SWITCHES].ravel(), record=rows)


def final_deaths(runs: Sequence[BorderInputs]) -> Array:
    """Cumulative deaths as `[region, run]`, on the last day that the runs share."""
    return integrate(*start_and_parameters(runs), [0, runs[0].days], [DEATHS, STAGES + DEATHS])[-1].clip(0)


class Course(NamedTuple):
    """Runs day by day. Rates are those at each whole day, under the policy that starts on it."""

    states: Array  # [day, region, stage, run]
    daily_infections: Array  # [day, region, run], as are the rest
    daily_deaths: Array
    time_abroad: Array


def course(runs: Sequence[BorderInputs], days: int) -> Course:
    start, parameters = start_and_parameters(runs)
    states = integrate(start, parameters, np.arange(days + 1.0)).clip(0)  # round-off can dip below zero
    flows = np.empty((3, days + 1, 2, len(runs)))
    _read_flows(states, np.ascontiguousarray(parameters), np.empty(0, np.int64), flows)
    return Course(states.reshape(days + 1, 2, STAGES, -1), *flows)
