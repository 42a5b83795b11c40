"""A fit has one age. This shares its people out among a plan's ages, as a settled outbreak would have them."""

import numpy as np

from engine.analysis.reproduction import spectral_radius
from engine.models.planner.dynamics.network import ratio
from engine.models.planner.inputs.mixing import Contagion
from engine.results.result import Array

_NEWTON_STEPS = 40


def into_ages(people: dict[str, Array], shares: Array, contagion: Contagion) -> tuple[dict[str, Array], Array | float]:
    """From `[lane]` to `[age, lane]`; and what transmission must be multiplied by for R to stay as fitted."""
    if len(shares) == 1:
        return {name: count[None] for name, count in people.items()}, 1.0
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
    return by_lane, ratio(people["susceptible"] / everyone, with_ages)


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
