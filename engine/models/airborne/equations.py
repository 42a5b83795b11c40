"""The paper's model (10), for many runs at once."""

from collections.abc import Sequence

import numpy as np

from engine.compiled import compiled
from engine.lanes import columns
from engine.models.airborne.inputs import BASELINE_LEVERS, LEVERS, AirborneInputs
from engine.result import Array
from engine.solver import Indices, System, solve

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
# Parameter rows: the rates, the levers in force, the user's levers, and the day they take over.
_IN_FORCE, _CHOSEN, _SWITCH = len(_RATES), len(_RATES) + 6, len(_RATES) + 12


@compiled
def _derivative(t: float, y: Array, r: Array, layout: Indices, change: Array) -> None:
    for n in range(y.shape[1]):
        s, e, iu, i_n, ih, rec, prot, v = (
            y[0, n],
            y[1, n],
            y[2, n],
            y[3, n],
            y[4, n],
            y[5, n],
            y[6, n],
            y[7, n],
        )
        size, beta1, beta2, alpha_u, alpha_n, mu_c = r[0, n], r[1, n], r[2, n], r[3, n], r[4, n], r[5, n]
        nu, p, gamma, eta_u, eta_n, sigma_u = r[6, n], r[7, n], r[8, n], r[9, n], r[10, n], r[11, n]
        sigma_n, sigma_h, delta_n, delta_h, theta, mu = (
            r[12, n],
            r[13, n],
            r[14, n],
            r[15, n],
            r[16, n],
            r[17, n],
        )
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


SYSTEM = System(_derivative, _policy, rtol=1e-7, atol=1e-7)


def start_and_parameters(runs: Sequence[AirborneInputs]) -> tuple[Array, Array]:
    start = np.zeros((12, len(runs)))
    population, *shares = columns(runs, "population", "susceptible_share", "protected_share")
    start[[SUSCEPTIBLE, PROTECTED]] = population * np.array(shares)
    start[[EXPOSED, UNDETECTED, DETECTED, HOSPITAL, RECOVERED, VIRUS]] = columns(
        runs, "initial_exposed", "initial_undetected", "initial_detected", "initial_hospital",
        "initial_recovered", "initial_virus",
    )  # fmt: skip
    baseline = np.repeat(np.array(list(BASELINE_LEVERS.values()))[:, None], len(runs), axis=1)
    return start, np.vstack([columns(runs, *_RATES), baseline, columns(runs, *LEVERS, "switch_day")])


def trajectories(runs: Sequence[AirborneInputs], record: Sequence[int] | None = None) -> Array:
    """Daily states as `[day, row, run]`. The runs share their last day."""
    start, parameters = start_and_parameters(runs)
    days = np.arange(runs[0].days + 1)
    return solve(SYSTEM, start, parameters, days, stops=parameters[_SWITCH], record=record)
