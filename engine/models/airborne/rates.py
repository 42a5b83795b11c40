"""The rates in effect once the multipliers and the air share are applied, and the R0 that they give."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:  # the inputs' hints use this module
    from engine.models.airborne.inputs import AirborneInputs

MULTIPLIERS = {
    "spread_multiplier": ("contact_rate", "air_rate"),
    "fatality_multiplier": ("death_detected", "death_hospital"),
    "seed_multiplier": ("initial_exposed", "initial_undetected", "initial_detected", "initial_hospital"),
}
# What `refit` finds on the reported deaths. They are kept here so that a link gives the same numbers on any server.
REFITTED = {"bangalore": (1.341, 0.974, 0.0299), "chennai": (1.274, 0.967, 0.0524)}
UNSCALED = {"refitted": False, **dict.fromkeys(MULTIPLIERS, 1.0)}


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


def in_effect(inputs: AirborneInputs) -> AirborneInputs:
    """The same scenario, with nothing left to apply to its rates."""
    unscaled = inputs.spread_multiplier == inputs.fatality_multiplier == inputs.seed_multiplier == 1
    if unscaled and not inputs.refitted and not inputs.set_air_share:
        return inputs
    ours = REFITTED.get(inputs.district, (1, 1, 1)) if inputs.refitted else (1, 1, 1)
    scaled = {
        name: getattr(inputs, name) * getattr(inputs, multiplier) * refit
        for (multiplier, names), refit in zip(MULTIPLIERS.items(), ours, strict=True)
        for name in names
    }
    plain = inputs.unchecked(**scaled, **UNSCALED, set_air_share=False)
    if not inputs.set_air_share:
        return plain
    r0, unit = sum(parts(plain)), unit_parts(plain)
    share = inputs.air_share
    return plain.unchecked(contact_rate=(1 - share) * r0 / unit.contact, air_rate=share * r0 / unit.air)


def parts(inputs: AirborneInputs) -> Parts:
    inputs = in_effect(inputs)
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


def unit_parts(inputs: AirborneInputs) -> Parts:
    """The parts of R0 for each unit of the two transmission rates."""
    return parts(in_effect(inputs).unchecked(contact_rate=1, air_rate=1))
