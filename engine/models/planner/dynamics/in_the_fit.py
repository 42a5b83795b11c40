"""What is in force on the last reported day. A fit includes it, so it is divided out before the plan applies it."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.analysis.reproduction import spectral_radius
from engine.models.planner.inputs.mixing import Contagion, Mixing
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Array

_LEAST_LEFT = 0.05  # counts show that it spreads, whatever strength was entered


class Meeting(NamedTuple):
    """The levels of the kinds of measure that change who infects whom."""

    schools: float = 0.0
    work: float = 0.0
    gatherings: float = 0.0
    shielding: float = 0.0
    isolation: float = 0.0


def _level(inputs: PlannerInputs, kind: str) -> Array:
    """By region."""
    level = np.zeros(len(inputs.regions))
    for row in inputs.begun:
        if row.kind == kind:
            level = np.maximum(level, [row.strength * row.covers(region.id) for region in inputs.regions])
    return level


def meetings(inputs: PlannerInputs) -> tuple[Meeting, ...]:
    """By region."""
    if not any(row.kind in Meeting._fields for row in inputs.begun):
        return (Meeting(),) * len(inputs.regions)
    return tuple(map(Meeting._make, np.transpose([_level(inputs, kind) for kind in Meeting._fields]).tolist()))


@lru_cache(maxsize=64)
def under(meeting: Meeting, mixing: Mixing, contagion: Contagion) -> Contagion:
    """How the illness passes between ages with those measures."""
    if not any(meeting):
        return contagion
    exposure = mixing.exposure_with(meeting.schools, meeting.work, meeting.gatherings, meeting.shielding)
    generation = exposure * (contagion.away_days + (1 - meeting.isolation) * contagion.home_days)
    radius = float(spectral_radius(generation))
    return replace(contagion, generation=generation, radius=radius) if radius else contagion


def spread_left(inputs: PlannerInputs) -> Array:
    """By region, what today's measures, variant and season multiply R by."""
    masks, contact = inputs.mask_factor_today, inputs.contact_factor_today
    if not inputs.begun:
        return np.full(len(inputs.regions), masks * contact * (1 + inputs.season(np.zeros(1))[0]))
    contagion, combined = inputs.contagion, np.multiply if inputs.cuts_further else np.minimum
    left = (
        np.array([under(meeting, inputs.mixing, contagion).radius for meeting in meetings(inputs)]) / contagion.radius
    )
    left *= np.minimum(masks, 1 - inputs.mask_efficacy * _level(inputs, "masks"))
    left *= combined(1 - _level(inputs, "lockdown"), contact)
    return np.maximum(left, _LEAST_LEFT) * (1 + _level(inputs, "variant")) * (1 + inputs.season(np.zeros(1)))
