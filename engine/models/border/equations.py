"""Two regions whose residents spend part of their time in each other's, for many runs at once."""

from collections.abc import Sequence
from enum import auto
from typing import NamedTuple

import numpy as np
from numba import njit, prange

from engine.models.border.inputs import CARE, INFECTED, PERIODS, SPREAD, BorderInputs
from engine.models.border.regions import REGIONS, day_of
from engine.numerics.compiled import compiled
from engine.numerics.flows import Rows
from engine.numerics.lanes import columns
from engine.numerics.solver import Indices, System, solve
from engine.results.result import Array


class State(Rows):
    """These rows for India, then for Pakistan."""

    SUSCEPTIBLE = auto()
    EXPOSED = auto()
    PRESYMPTOMATIC = auto()
    SYMPTOMATIC = auto()
    ASYMPTOMATIC = auto()
    HOSPITAL = auto()
    RECOVERED = auto()
    DEATHS = auto()
    INFECTIONS = auto()


class _Shared(Rows):
    """The first rows of the parameters. A block for each region follows."""

    SIGMA_1 = auto()
    SIGMA_2 = auto()
    R = auto()
    GAMMA_I = auto()
    GAMMA_A = auto()
    GAMMA_H = auto()
    AVOIDANCE = auto()
    CARE_DAY = auto()
    CONTACT_DAY = auto()
    TRAVEL_DAY = auto()


class _Rate(Rows):
    """A block starts with these three times: in force, as chosen for before the lockdown, and for during it."""

    BETA_P = auto()
    BETA_I = auto()
    BETA_A = auto()
    BETA_H = auto()
    PHI = auto()
    DELTA_I = auto()
    DELTA_H = auto()


class Own(Rows):
    """The rest of a block."""

    ABROAD = 3 * len(_Rate)  # in force
    CHOSEN_ABROAD = auto()
    CONTACT_CHANGE = auto()
    LOCKDOWN_DAY = auto()


STAGES, BEFORE, DURING, _BLOCK = len(State), len(_Rate), 2 * len(_Rate), max(Own) + 1
INDIA = len(_Shared)  # where its block starts
_PAKISTAN = INDIA + _BLOCK
_SHARED_RATES = {
    _Shared.SIGMA_1: "onset_rate",
    _Shared.SIGMA_2: "symptom_rate",
    _Shared.R: "symptomatic_share",
    _Shared.GAMMA_I: "recovery_symptomatic",
    _Shared.GAMMA_A: "recovery_asymptomatic",
    _Shared.GAMMA_H: "recovery_hospital",
    _Shared.AVOIDANCE: "avoidance",
}
_SHARED_DAYS = {
    _Shared.CARE_DAY: "care_date",
    _Shared.CONTACT_DAY: "contact_change_date",
    _Shared.TRAVEL_DAY: "travel_date",
}
_SWITCHES = [INDIA + Own.LOCKDOWN_DAY, _PAKISTAN + Own.LOCKDOWN_DAY, *_SHARED_DAYS]

_inlined = njit(inline="always")  # a call inside the loop over lanes would slow it


@_inlined
def _dying(y: Array, p: Array, region: int, n: int) -> float:
    at, own = region * STAGES, INDIA + region * _BLOCK
    i, h = y[at + State.SYMPTOMATIC, n], y[at + State.HOSPITAL, n]
    return p[own + _Rate.DELTA_I, n] * i + p[own + _Rate.DELTA_H, n] * h


@_inlined
def _abroad(y: Array, p: Array, region: int, n: int) -> float:
    """The share of time really spent abroad. The 1 is one death a day, so the state must stay in people."""
    here, there = _dying(y, p, region, n), _dying(y, p, 1 - region, n)
    return p[INDIA + region * _BLOCK + Own.ABROAD, n] * (1 + here) / (1 + here + p[_Shared.AVOIDANCE, n] * there)


@_inlined
def _mobile(y: Array, at: int, n: int) -> float:
    infected = y[at + State.EXPOSED, n] + y[at + State.PRESYMPTOMATIC, n] + y[at + State.ASYMPTOMATIC, n]
    return y[at + State.SUSCEPTIBLE, n] + infected + y[at + State.RECOVERED, n]


@_inlined
def _risk(y: Array, p: Array, place: int, n: int, home: float, visiting: float) -> float:
    """The force of infection in a place, where residents spend `home` and neighbours `visiting` of their time."""
    at, other, own = place * STAGES, (1 - place) * STAGES, INDIA + place * _BLOCK
    i, h = y[at + State.SYMPTOMATIC, n], y[at + State.HOSPITAL, n]
    present = home * _mobile(y, at, n) + i + h + visiting * _mobile(y, other, n)
    early = home * y[at + State.PRESYMPTOMATIC, n] + visiting * y[other + State.PRESYMPTOMATIC, n]
    silent = home * y[at + State.ASYMPTOMATIC, n] + visiting * y[other + State.ASYMPTOMATIC, n]
    spread = (
        p[own + _Rate.BETA_P, n] * early
        + p[own + _Rate.BETA_A, n] * silent
        + p[own + _Rate.BETA_I, n] * i
        + p[own + _Rate.BETA_H, n] * h
    )
    # Round-off below zero must not grow into a negative outbreak, nor an empty place give 0/0.
    return max(spread, 0.0) / max(present, 1e-6)


@_inlined
def _progress(y: Array, p: Array, region: int, n: int, force: float, change: Array) -> None:
    at, own = region * STAGES, INDIA + region * _BLOCK
    i, a, h = y[at + State.SYMPTOMATIC, n], y[at + State.ASYMPTOMATIC, n], y[at + State.HOSPITAL, n]
    new = force * y[at + State.SUSCEPTIBLE, n]
    onset = p[_Shared.SIGMA_1, n] * y[at + State.EXPOSED, n]
    past = p[_Shared.SIGMA_2, n] * y[at + State.PRESYMPTOMATIC, n]
    ill, admitted = p[_Shared.R, n] * past, p[own + _Rate.PHI, n] * i
    well_i, well_a, well_h = p[_Shared.GAMMA_I, n] * i, p[_Shared.GAMMA_A, n] * a, p[_Shared.GAMMA_H, n] * h
    dead_i, dead_h = p[own + _Rate.DELTA_I, n] * i, p[own + _Rate.DELTA_H, n] * h
    change[at + State.SUSCEPTIBLE, n] = -new
    change[at + State.EXPOSED, n] = new - onset
    change[at + State.PRESYMPTOMATIC, n] = onset - past
    change[at + State.SYMPTOMATIC, n] = ill - admitted - well_i - dead_i
    change[at + State.ASYMPTOMATIC, n] = past - ill - well_a
    change[at + State.HOSPITAL, n] = admitted - well_h - dead_h
    change[at + State.RECOVERED, n] = well_i + well_a + well_h
    change[at + State.DEATHS, n] = dead_i + dead_h
    change[at + State.INFECTIONS, n] = new


@compiled
def _derivative(t: float, y: Array, p: Array, layout: Indices, change: Array) -> None:
    for n in prange(y.shape[1]):
        q_ab, q_ba = _abroad(y, p, 0, n), _abroad(y, p, 1, n)
        h_a, h_b = _risk(y, p, 0, n, 1 - q_ab, q_ba), _risk(y, p, 1, n, 1 - q_ba, q_ab)
        _progress(y, p, 0, n, (1 - q_ab) * h_a + q_ab * h_b, change)
        _progress(y, p, 1, n, (1 - q_ba) * h_b + q_ba * h_a, change)


@compiled
def _policy(t: float, state: Array, p: Array, layout: Indices) -> bool:
    for own in (INDIA, _PAKISTAN):
        for n in range(p.shape[1]):
            spread = own + (DURING if t >= p[own + Own.LOCKDOWN_DAY, n] else BEFORE)
            care = own + (DURING if t >= p[_Shared.CARE_DAY, n] else BEFORE)
            contact = 1 + p[own + Own.CONTACT_CHANGE, n] if t >= p[_Shared.CONTACT_DAY, n] else 1.0
            for rate in range(_Rate.PHI.value):
                p[own + rate, n] = contact * p[spread + rate, n]
            for rate in range(_Rate.PHI.value, BEFORE):
                p[own + rate, n] = p[care + rate, n]
            p[own + Own.ABROAD, n] = p[own + Own.CHOSEN_ABROAD, n] if t >= p[_Shared.TRAVEL_DAY, n] else 0.0
    return True


@compiled
def _read_flows(states: Array, p: Array, layout: Indices, infections: Array, deaths: Array, abroad: Array) -> None:
    change = np.empty_like(states[0])
    for day in range(len(states)):
        _policy(float(day), states[day], p, layout)
        _derivative(float(day), states[day], p, layout, change)
        for region in range(2):
            for n in range(p.shape[1]):
                infections[day, region, n] = change[region * STAGES + State.INFECTIONS, n]
                deaths[day, region, n] = change[region * STAGES + State.DEATHS, n]
                abroad[day, region, n] = _abroad(states[day], p, region, n)


# Elimination is read from a fraction of a person a day, so the absolute tolerance is tight.
SYSTEM = System(_derivative, _policy, rtol=1e-8, atol=1e-8)


def start_and_parameters(runs: Sequence[BorderInputs]) -> tuple[Array, Array]:
    def days(name: str) -> list[int]:
        return [day_of(getattr(run, name)) for run in runs]

    start = np.zeros((len(REGIONS), STAGES, len(runs)))
    parameters = np.zeros((INDIA + len(REGIONS) * _BLOCK, len(runs)))
    parameters[list(_SHARED_RATES)] = columns(runs, *_SHARED_RATES.values())
    parameters[list(_SHARED_DAYS)] = [days(name) for name in _SHARED_DAYS.values()]
    for region, own, block in zip(REGIONS, start, np.split(parameters[INDIA:], len(REGIONS)), strict=True):
        counts = (region.key(f"initial_{stage}") for stage in (*INFECTED, "recovered", "deaths"))
        own[State.EXPOSED : State.INFECTIONS] = columns(runs, *counts)
        population, abroad, contact = columns(runs, *map(region.key, ("population", "time_abroad", "contact_change")))
        own[State.SUSCEPTIBLE] = population - own[State.EXPOSED : State.DEATHS].sum(axis=0)
        rates = (region.key(f"{rate}_{period}") for period in PERIODS for rate in (*SPREAD, *CARE))
        block[BEFORE : Own.ABROAD] = columns(runs, *rates)
        block[Own.CHOSEN_ABROAD], block[Own.CONTACT_CHANGE] = abroad, contact
        block[Own.LOCKDOWN_DAY] = days(region.key("lockdown_date"))
    return start.reshape(-1, len(runs)), parameters


def integrate(start: Array, parameters: Array, days: Array | Sequence[int], rows: Sequence[int] | None = None) -> Array:
    """The state on the given days, the first being day 0, as `[day, row, run]`."""
    return solve(SYSTEM, start, parameters, days, stops=parameters[_SWITCHES].ravel(), record=rows)


def final_deaths(runs: Sequence[BorderInputs]) -> Array:
    """Cumulative deaths as `[region, run]`, on the last day that the runs share."""
    return integrate(*start_and_parameters(runs), [0, runs[0].days], [State.DEATHS, STAGES + State.DEATHS])[-1].clip(0)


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
    _read_flows(states, np.ascontiguousarray(parameters), np.empty(0, np.int64), *flows)
    return Course(states.reshape(days + 1, 2, STAGES, -1), *flows)
