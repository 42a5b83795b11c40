"""The paper's model (10), for many runs at once."""

from collections.abc import Sequence

import numpy as np
from numba import prange

from engine.models.airborne.inputs import BASELINE_LEVERS, LEVERS, AirborneInputs
from engine.models.airborne.rates import in_effect
from engine.numerics.compiled import compiled
from engine.numerics.lanes import columns
from engine.numerics.solver import Indices, System, solve
from engine.results.result import Array

(
    SUSCEPTIBLE, EXPOSED, UNDETECTED, DETECTED, HOSPITAL, RECOVERED, PROTECTED, VIRUS,
    DEATHS, NOTIFIED, VIA_CONTACT, VIA_AIR,
) = range(12)  # fmt: skip

_RATES = (
    "population", "contact_rate", "air_rate", "shedding_undetected", "shedding_detected", "air_clearance",
    "detected_contact", "detected_share", "onset_rate", "admission_undetected", "admission_detected",
    "recovery_undetected", "recovery_detected", "recovery_hospital", "death_detected", "death_hospital",
    "immunity_loss", "turnover",
)  # fmt: skip
_AT_START = (  # in the order of the rows
    "susceptible_share", "initial_exposed", "initial_undetected", "initial_detected", "initial_hospital",
    "initial_recovered", "protected_share", "initial_virus",
)  # fmt: skip
_BASELINE = np.array(list(BASELINE_LEVERS.values()))[:, None]
# Parameter rows: the rates, the levers in force, the user's levers, and the day they take over.
_IN_FORCE, _CHOSEN, _SWITCH = len(_RATES), len(_RATES) + 6, len(_RATES) + 12


@compiled
def _derivative(t: float, y: Array, r: Array, layout: Indices, change: Array) -> None:
    for n in prange(y.shape[1]):
        s, e, iu, i_n, ih = y[SUSCEPTIBLE, n], y[EXPOSED, n], y[UNDETECTED, n], y[DETECTED, n], y[HOSPITAL, n]
        rec, prot, v = y[RECOVERED, n], y[PROTECTED, n], y[VIRUS, n]
        size, beta1, beta2, alpha_u, alpha_n, mu_c = r[0, n], r[1, n], r[2, n], r[3, n], r[4, n], r[5, n]
        nu, p, gamma, eta_u, eta_n, sigma_u = r[6, n], r[7, n], r[8, n], r[9, n], r[10, n], r[11, n]
        sigma_n, sigma_h, delta_n, delta_h, theta, mu = r[12, n], r[13, n], r[14, n], r[15, n], r[16, n], r[17, n]
        c_m, eps_m, eps_t, xi_s, xi_r, imports = r[18, n], r[19, n], r[20, n], r[21, n], r[22, n], r[23, n]

        exposed_to = (1 - c_m * eps_m) * s
        contact = beta1 * exposed_to * (iu + nu * i_n) / (s + e + iu + i_n + ih + rec + prot)
        air = beta2 * exposed_to * v
        change[SUSCEPTIBLE, n] = mu * size - contact - air - (mu + xi_s) * s + theta * rec
        change[EXPOSED, n] = contact + air - (gamma + mu) * e
        change[UNDETECTED, n] = imports + (1 - p) * gamma * e - (eta_u + sigma_u + mu) * iu
        change[DETECTED, n] = p * gamma * e - (eta_n + sigma_n + delta_n + mu) * i_n
        change[HOSPITAL, n] = eta_u * iu + eta_n * i_n - (eps_t * sigma_h + delta_h + mu) * ih
        change[RECOVERED, n] = sigma_u * iu + sigma_n * i_n + eps_t * sigma_h * ih - (theta + mu + xi_r) * rec
        change[PROTECTED, n] = xi_s * s + xi_r * rec - mu * prot
        change[VIRUS, n] = alpha_u * iu + alpha_n * i_n - mu_c * v
        change[DEATHS, n] = delta_n * i_n + delta_h * ih
        change[NOTIFIED, n] = p * gamma * e
        change[VIA_CONTACT, n] = contact
        change[VIA_AIR, n] = air


@compiled
def _policy(t: float, state: Array, parameters: Array, layout: Indices) -> None:
    for lane in range(state.shape[1]):
        if t >= parameters[_SWITCH, lane]:
            for lever in range(_CHOSEN - _IN_FORCE):
                parameters[_IN_FORCE + lever, lane] = parameters[_CHOSEN + lever, lane]


# Infection can fall to a tiny fraction of a person and grow back, so small numbers need their digits too.
SYSTEM = System(_derivative, _policy, rtol=1e-6, atol=1e-18)


def start_and_parameters(runs: Sequence[AirborneInputs]) -> tuple[Array, Array]:
    given = columns([in_effect(run) for run in runs], *_RATES, *LEVERS, "switch_day", *_AT_START)
    start, parameters = np.zeros((VIA_AIR + 1, len(runs))), np.empty((_SWITCH + 1, len(runs)))
    parameters[:_IN_FORCE] = given[:_IN_FORCE]
    parameters[_IN_FORCE:_CHOSEN] = _BASELINE
    parameters[_CHOSEN:] = given[_IN_FORCE : -len(_AT_START)]
    start[: len(_AT_START)] = given[-len(_AT_START) :]
    start[SUSCEPTIBLE] *= given[0]
    start[PROTECTED] *= given[0]
    return start, parameters


def trajectories(runs: Sequence[AirborneInputs], record: Sequence[int] | None = None, days: int | None = None) -> Array:
    """Daily states as `[day, row, run]`, for `days` or else to the first run's last day."""
    return _daily_states(*start_and_parameters(runs), runs[0].days if days is None else days, record)


def beside_baselines(runs: Sequence[AirborneInputs], record: Sequence[int] | None = None) -> tuple[Array, Array]:
    """The trajectories of runs that share their last day, and of their baselines.

    They take the same steps, so levers left alone change nothing at all. A baseline that all runs share has one lane.
    """
    start, parameters = start_and_parameters(runs)
    district = np.vstack([start, parameters[:_IN_FORCE]])
    lanes = slice(1) if (district == district[:, :1]).all() else slice(None)
    start, parameters = (np.hstack([rows, rows[:, lanes]]) for rows in (start, parameters))
    parameters[_CHOSEN:_SWITCH, len(runs) :] = _BASELINE
    states = _daily_states(start, parameters, runs[0].days, record)
    return states[:, :, : len(runs)], states[:, :, len(runs) :]


def without_measures(runs: Sequence[AirborneInputs], days: int) -> Array:
    """The paper's model (1): no masks, vaccine or arrivals at any time."""
    start, parameters = start_and_parameters(runs)
    start[PROTECTED] = 0
    parameters[_CHOSEN:_SWITCH] = [[name == "treatment_speedup"] for name in LEVERS]
    parameters[_SWITCH] = 0
    return _daily_states(start, parameters, days, None)


def _daily_states(start: Array, parameters: Array, days: int, record: Sequence[int] | None) -> Array:
    return solve(SYSTEM, start, parameters, np.arange(days + 1.0), stops=parameters[_SWITCH], record=record)


def daily_deaths(runs: Sequence[AirborneInputs], states: Array) -> Array:
    """`[day, run]`, from every row of `states`."""
    rates = columns([in_effect(run) for run in runs], "death_detected", "death_hospital")
    return _daily(states[:, DEATHS], (rates * states[0, [DETECTED, HOSPITAL]]).sum(axis=0))


def daily_cases(runs: Sequence[AirborneInputs], states: Array) -> Array:
    return _daily(states[:, NOTIFIED], columns(runs, "detected_share", "onset_rate").prod(axis=0) * states[0, EXPOSED])


def _daily(total: Array, on_day_zero: Array) -> Array:
    return np.vstack([on_day_zero, np.diff(total, axis=0)]).clip(0)
