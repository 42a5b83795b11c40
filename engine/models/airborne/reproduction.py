"""Reproduction numbers by route of infection."""

from typing import NamedTuple

import numpy as np

from engine.models.airborne.equations import PROTECTED, SUSCEPTIBLE
from engine.models.airborne.inputs import AirborneInputs
from engine.result import Array


class Parts(NamedTuple):
    """The four parts of R0, with no measures."""

    contact_undetected: float
    contact_detected: float
    air_undetected: float
    air_detected: float

    @property
    def contact(self) -> float:
        return self.contact_undetected + self.contact_detected

    @property
    def air(self) -> float:
        return self.air_undetected + self.air_detected


def parts(inputs: AirborneInputs) -> Parts:
    mu, p = inputs.turnover, inputs.detected_share
    k = inputs.onset_rate / (inputs.onset_rate + mu)
    u = k * (1 - p) / (inputs.admission_undetected + inputs.recovery_undetected + mu)
    n = k * p / (inputs.admission_detected + inputs.recovery_detected + inputs.death_detected + mu)
    w = inputs.air_rate * inputs.population / inputs.air_clearance
    return Parts(
        u * inputs.contact_rate,
        n * inputs.detected_contact * inputs.contact_rate,
        u * inputs.shedding_undetected * w,
        n * inputs.shedding_detected * w,
    )


def mask_factor(inputs: AirborneInputs) -> float:
    return 1 - inputs.mask_compliance * inputs.mask_efficacy


def effective_r(inputs: AirborneInputs, baseline: AirborneInputs, states: Array) -> Array:
    """R on each day of `states[day, row]`."""
    masks = np.where(np.arange(len(states)) >= inputs.switch_day, mask_factor(inputs), mask_factor(baseline))
    routes, living = parts(inputs), states[:, : PROTECTED + 1].sum(axis=1)
    return masks * states[:, SUSCEPTIBLE] * (routes.contact / living + routes.air / inputs.population)
