"""A fit has one age. This shares its people out among a plan's ages, as a settled outbreak would have them."""

from typing import NamedTuple

import numpy as np

from engine.analysis.reproduction import spectral_radius
from engine.disease.inputs import Disease
from engine.models.planner.dynamics.network import ratio
from engine.models.planner.inputs.mixing import Contagion
from engine.results.result import Array

_NEWTON_STEPS = 40


class ByAge(NamedTuple):
    people: dict[str, Array]  # `[age, lane]`
    to_keep_r: Array | float = 1.0  # what transmission must be multiplied by for R to stay as fitted
    admitted: Array | float = 1.0  # admissions for each infection at today's ages, against those of the fit
    dying: Array | float = 1.0  # likewise deaths


def into_ages(people: dict[str, Array], shares: Array, contagion: Contagion, fitted: Disease) -> ByAge:
    """`people` are by lane."""
    if len(shares) == 1:
        return ByAge({name: count[None] for name, count in people.items()})
    everyone = sum(people.values())
    residents = np.multiply.outer(everyone, shares)
    split = {"recovered": _fill(people["recovered"], residents, contagion.risks(shares > 0))}
    room = residents - split["recovered"]
    risks = contagion.risks(ratio(room, residents))
    for name, days in contagion.course.stays(contagion.values).items():
        if name in people:
            split[name] = _fill(people[name], room, ratio(risks * residents, room) * days)
            room = room - split[name]
    with_ages = spectral_radius(ratio(room, residents)[..., None] * contagion.generation) / contagion.radius
    by_lane = {name: count.T for name, count in (split | {"susceptible": room.clip(0)}).items()}
    infected, values = ratio(risks * shares, (risks * shares).sum(axis=-1, keepdims=True)), contagion.values
    admitted = values["symptomatic_share * admitted"]
    dying = admitted * values["(1 - icu_share) * hospital_fatality + icu_share * icu_fatality"]
    return ByAge(
        by_lane,
        ratio(people["susceptible"] / everyone, with_ages),
        _against(infected @ admitted, fitted.admission_rate),
        _against(infected @ dying, fitted.fatality),
    )


def _against(ours: Array, theirs: float) -> Array:
    return np.where(ours * theirs > 0, ours / (theirs or 1), 1.0)


def _fill(total: Array, room: Array, risks: Array) -> Array:
    """`[lane, age]`: in proportion to room times risk while there is plenty, and never more than the room."""
    risks = np.maximum(ratio(risks, risks.max(axis=-1, keepdims=True)), 1e-9)
    exposure = np.zeros((len(total), 1))
    for _ in range(_NEWTON_STEPS):
        placed = -room * np.expm1(-exposure * risks)
        missing = total - placed.sum(axis=-1)
        if (missing <= 1e-12 * total).all():
            break
        exposure[:, 0] += missing / np.maximum(((room - placed) * risks).sum(axis=-1), 1e-300)
    return placed
