"""The paper's model (10), for many runs at once."""

from __future__ import annotations

from collections.abc import Sequence
from enum import auto
from typing import TYPE_CHECKING

import numpy as np
from numba import prange

from engine.models.airborne.levers import BASELINE_LEVERS
from engine.models.airborne.rates import in_effect
from engine.numerics.compiled import compiled
from engine.numerics.flows import Rows
from engine.numerics.lanes import columns
from engine.numerics.solver import Indices, System, solve
from engine.results.result import Array

if TYPE_CHECKING:  # the inputs' hints use this module
    from engine.models.airborne.inputs import AirborneInputs


class State(Rows):
    """People, the virus in the air, then running totals."""

    SUSCEPTIBLE = auto()
    EXPOSED = auto()
    UNDETECTED = auto()
    DETECTED = auto()
    HOSPITAL = auto()
    RECOVERED = auto()
    PROTECTED = auto()
    VIRUS = auto()
    DEATHS = auto()
    NOTIFIED = auto()
    VIA_CONTACT = auto()
    VIA_AIR = auto()


class Rate(Rows):
    """The first rows of the parameters, each named as its input."""

    POPULATION = auto()
    CONTACT_RATE = auto()
    AIR_RATE = auto()
    SHEDDING_UNDETECTED = auto()
    SHEDDING_DETECTED = auto()
    AIR_CLEARANCE = auto()
    DETECTED_CONTACT = auto()
    DETECTED_SHARE = auto()
    ONSET_RATE = auto()
    ADMISSION_UNDETECTED = auto()
    ADMISSION_DETECTED = auto()
    RECOVERY_UNDETECTED = auto()
    RECOVERY_DETECTED = auto()
    RECOVERY_HOSPITAL = auto()
    DEATH_DETECTED = auto()
    DEATH_HOSPITAL = auto()
    IMMUNITY_LOSS = auto()
    TURNOVER = auto()


class Lever(Rows):
    """Likewise. They follow twice: as in force, and as the user chose them for the days from `SWITCH` on."""

    MASK_COMPLIANCE = auto()
    MASK_EFFICACY = auto()
    TREATMENT_SPEEDUP = auto()
    VACCINATION_RATE = auto()
    VACCINATION_RATE_RECOVERED = auto()
    INFECTED_ARRIVALS = auto()


IN_FORCE = len(Rate)
CHOSEN = IN_FORCE + len(Lever)
SWITCH = CHOSEN + len(Lever)
_RATES, _LEVERS = ([row.name.lower() for row in rows] for rows in (Rate, Lever))
_BASELINE = np.array([[BASELINE_LEVERS[name]] for name in _LEVERS])
_AT_START = {
    State.SUSCEPTIBLE: "susceptible_share",
    State.EXPOSED: "initial_exposed",
    State.UNDETECTED: "initial_undetected",
    State.DETECTED: "initial_detected",
    State.HOSPITAL: "initial_hospital",
    State.RECOVERED: "initial_recovered",
    State.PROTECTED: "protected_share",
    State.VIRUS: "initial_virus",
}


@compiled
def _derivative(t: float, y: Array, r: Array, layout: Indices, change: Array) -> None:
    lever = r[IN_FORCE:]
    for n in prange(y.shape[1]):
        s, e, rec = y[State.SUSCEPTIBLE, n], y[State.EXPOSED, n], y[State.RECOVERED, n]
        iu, i_n, ih = y[State.UNDETECTED, n], y[State.DETECTED, n], y[State.HOSPITAL, n]
        prot, v = y[State.PROTECTED, n], y[State.VIRUS, n]
        size, mu, theta = r[Rate.POPULATION, n], r[Rate.TURNOVER, n], r[Rate.IMMUNITY_LOSS, n]
        beta1, beta2, mu_c = r[Rate.CONTACT_RATE, n], r[Rate.AIR_RATE, n], r[Rate.AIR_CLEARANCE, n]
        alpha_u, alpha_n = r[Rate.SHEDDING_UNDETECTED, n], r[Rate.SHEDDING_DETECTED, n]
        nu, p, gamma = r[Rate.DETECTED_CONTACT, n], r[Rate.DETECTED_SHARE, n], r[Rate.ONSET_RATE, n]
        eta_u, eta_n = r[Rate.ADMISSION_UNDETECTED, n], r[Rate.ADMISSION_DETECTED, n]
        sigma_u, sigma_n = r[Rate.RECOVERY_UNDETECTED, n], r[Rate.RECOVERY_DETECTED, n]
        sigma_h, delta_n, delta_h = r[Rate.RECOVERY_HOSPITAL, n], r[Rate.DEATH_DETECTED, n], r[Rate.DEATH_HOSPITAL, n]
        c_m, eps_m = lever[Lever.MASK_COMPLIANCE, n], lever[Lever.MASK_EFFICACY, n]
        xi_s, xi_r = lever[Lever.VACCINATION_RATE, n], lever[Lever.VACCINATION_RATE_RECOVERED, n]
        eps_t, imports = lever[Lever.TREATMENT_SPEEDUP, n], lever[Lever.INFECTED_ARRIVALS, n]

        exposed_to = (1 - c_m * eps_m) * s
        contact = beta1 * exposed_to * (iu + nu * i_n) / (s + e + iu + i_n + ih + rec + prot)
        air = beta2 * exposed_to * v
        change[State.SUSCEPTIBLE, n] = mu * size - contact - air - (mu + xi_s) * s + theta * rec
        change[State.EXPOSED, n] = contact + air - (gamma + mu) * e
        change[State.UNDETECTED, n] = imports + (1 - p) * gamma * e - (eta_u + sigma_u + mu) * iu
        change[State.DETECTED, n] = p * gamma * e - (eta_n + sigma_n + delta_n + mu) * i_n
        change[State.HOSPITAL, n] = eta_u * iu + eta_n * i_n - (eps_t * sigma_h + delta_h + mu) * ih
        change[State.RECOVERED, n] = sigma_u * iu + sigma_n * i_n + eps_t * sigma_h * ih - (theta + mu + xi_r) * rec
        change[State.PROTECTED, n] = xi_s * s + xi_r * rec - mu * prot
        change[State.VIRUS, n] = alpha_u * iu + alpha_n * i_n - mu_c * v
        change[State.DEATHS, n] = delta_n * i_n + delta_h * ih
        change[State.NOTIFIED, n] = p * gamma * e
        change[State.VIA_CONTACT, n] = contact
        change[State.VIA_AIR, n] = air


@compiled
def _policy(t: float, state: Array, parameters: Array, layout: Indices) -> bool:
    for lane in range(state.shape[1]):
        if t >= parameters[SWITCH, lane]:
            for lever in range(CHOSEN - IN_FORCE):
                parameters[IN_FORCE + lever, lane] = parameters[CHOSEN + lever, lane]
    return True


# Infection can fall to a tiny fraction of a person and grow back, so small numbers need their digits too.
SYSTEM = System(_derivative, _policy, rtol=1e-6, atol=1e-18)


def start_and_parameters(runs: Sequence[AirborneInputs]) -> tuple[Array, Array]:
    given = columns([in_effect(run) for run in runs], *_AT_START.values(), *_RATES, *_LEVERS, "switch_day")
    first, rates, chosen = np.split(given, [len(_AT_START), len(_AT_START) + len(Rate)])
    parameters = np.vstack([rates, _BASELINE.repeat(len(runs), axis=1), chosen])
    start = np.zeros((len(State), len(runs)))
    start[list(_AT_START)] = first
    start[[State.SUSCEPTIBLE, State.PROTECTED]] *= rates[Rate.POPULATION]
    return start, parameters


def trajectories(runs: Sequence[AirborneInputs], record: Sequence[int] | None = None, days: int | None = None) -> Array:
    """Daily states as `[day, row, run]`, for `days` or else to the first run's last day."""
    return _daily_states(*start_and_parameters(runs), runs[0].days if days is None else days, record)


def beside_baselines(runs: Sequence[AirborneInputs], record: Sequence[int] | None = None) -> tuple[Array, Array]:
    """The trajectories of runs that share their last day, and of their baselines.

    They take the same steps, so levers left alone change nothing at all. A baseline that all runs share has one lane.
    """
    start, parameters = start_and_parameters(runs)
    district = np.vstack([start, parameters[:IN_FORCE]])
    lanes = slice(1) if (district == district[:, :1]).all() else slice(None)
    start, parameters = (np.hstack([rows, rows[:, lanes]]) for rows in (start, parameters))
    parameters[CHOSEN:SWITCH, len(runs) :] = _BASELINE
    states = _daily_states(start, parameters, runs[0].days, record)
    return states[:, :, : len(runs)], states[:, :, len(runs) :]


def without_measures(runs: Sequence[AirborneInputs], days: int) -> Array:
    """The paper's model (1): no masks, vaccine or arrivals at any time."""
    start, parameters = start_and_parameters(runs)
    start[State.PROTECTED] = 0
    parameters[CHOSEN:SWITCH] = [[lever is Lever.TREATMENT_SPEEDUP] for lever in Lever]
    parameters[SWITCH] = 0
    return _daily_states(start, parameters, days, None)


def _daily_states(start: Array, parameters: Array, days: int, record: Sequence[int] | None) -> Array:
    return solve(SYSTEM, start, parameters, np.arange(days + 1.0), stops=parameters[SWITCH], record=record)


def daily_deaths(runs: Sequence[AirborneInputs], states: Array) -> Array:
    """`[day, run]`, from every row of `states`."""
    rates = columns([in_effect(run) for run in runs], "death_detected", "death_hospital")
    return _daily(states[:, State.DEATHS], (rates * states[0, [State.DETECTED, State.HOSPITAL]]).sum(axis=0))


def daily_cases(runs: Sequence[AirborneInputs], states: Array) -> Array:
    rate = columns(runs, "detected_share", "onset_rate").prod(axis=0)
    return _daily(states[:, State.NOTIFIED], rate * states[0, State.EXPOSED])


def _daily(total: Array, on_day_zero: Array) -> Array:
    return np.vstack([on_day_zero, np.diff(total, axis=0)]).clip(0)
