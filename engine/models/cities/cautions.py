"""What a reader must know before trusting a run."""

import numpy as np

from engine.base import prose
from engine.models.cities.equations import State
from engine.models.cities.inputs import CitiesInputs
from engine.models.cities.solving import samples_a_day
from engine.results.result import Array, Figure

IDLE_LOCKDOWN = (
    "Closing changes nothing here: the values when closed, under “Cities and travel”, equal those when open."
)


def cautions(inputs: CitiesInputs, states: Array, summary: dict[str, Figure]) -> list[str]:
    """`states` is `[sample, compartment, city]`."""
    found = [_published_pace(inputs, states, summary)] if inputs.is_paper else []
    if inputs.is_paper and inputs.schedule in ("one_off", "triggered"):
        found.append("This lockdown pattern is our addition: the paper has only stop and go.")
    if inputs.schedule != "none" and not summary["days_closed"].value:
        found.append(f"No city closes by day {inputs.days}.")
    elif inputs.schedule != "none" and closing_is_idle(inputs):
        found.append(IDLE_LOCKDOWN)
    return found


def closing_is_idle(inputs: CitiesInputs) -> bool:
    network = inputs.network
    return inputs.is_paper and np.array_equal(*network.saturation) and np.array_equal(*network.rates)


def day_infected(inputs: CitiesInputs, states: Array, share: float) -> float | None:
    """When that share of the largest city is no longer susceptible."""
    people = states[:, : State.RECOVERED + 1, inputs.network.population.argmax()]
    reached = people[:, State.SUSCEPTIBLE] < (1 - share) * people.sum(axis=1)
    return int(reached.argmax()) / samples_a_day(inputs) if reached.any() else None


def _published_pace(inputs: CitiesInputs, states: Array, summary: dict[str, Figure]) -> str:
    r0, network = summary["r0_network"], inputs.network
    facts = [f"R₀ is {r0.quantity.written(r0.value)}"]
    half, most = (day_infected(inputs, states, share) for share in (0.5, 0.9))
    if half is not None:
        later = "" if most is None else f" (90% by day {most:g})"
        facts.append(f"half of the largest city is infected by day {half:g}{later}")
    ever_alive = network.population.sum() + inputs.births * inputs.days * len(network.ids)
    dead = states[-1, State.DEATHS].sum() / ever_alive
    facts.append(f"{prose.share(dead, 2)} of everyone dies of the disease by day {inputs.days}")
    return f"The published model is not for planning: here {prose.listing(facts)}."
