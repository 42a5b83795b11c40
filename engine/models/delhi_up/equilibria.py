"""The states in which nothing changes any more, and whether each is stable.

They assume a lockdown that never ends, an instant journey and no quarantine on arrival.
"""

from dataclasses import dataclass

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.model.declaration import Case, NoOptions
from engine.models.delhi_up import equations as model
from engine.models.delhi_up.equations import State
from engine.models.delhi_up.inputs import DelhiUpInputs
from engine.models.delhi_up.outputs import COMPARTMENTS
from engine.models.delhi_up.regions import DELHI, REGIONS, UP, Rates
from engine.results.result import Array, Figure, Note, Quantity, Report, Table

_TRAVELLERS = [State.SUSCEPTIBLE, State.EXPOSED, State.ASYMPTOMATIC, State.SYMPTOMATIC, State.RECOVERED]
_LEAST_TURNOVER = 1e-7
_LEAST_FORCE = 1e-18


@dataclass(frozen=True)
class Equilibrium:
    compartments: Array  # [state, row]
    growth: float  # the largest real part of an eigenvalue: how fast a small nudge grows, a day

    @property
    def stable(self) -> bool:
        return self.growth < 0

    @property
    def infected(self) -> list[str]:
        """The states in which infection persists."""
        return [region.name for region, place in model.PLACE_OF.items() if self.compartments[place, State.EXPOSED] > 0]

    @property
    def label(self) -> str:
        if len(self.infected) == 1:
            return f"infection in {self.infected[0]} only"
        return "infection in both states" if self.infected else "no infection"


def equilibria(inputs: DelhiUpInputs) -> list[Equilibrium]:
    """Delhi's, then those of Uttar Pradesh given Delhi's outflow. The one with no infection is first."""
    if min(inputs.turnover_delhi, inputs.turnover_up) < _LEAST_TURNOVER:
        raise CannotComputeError("Without births there is no single long-run state. Raise “Births and other deaths”.")
    found = []
    for delhi in _steady_states(DELHI.rates(inputs), np.zeros(len(_TRAVELLERS))):
        for up in _steady_states(UP.rates(inputs), inputs.migration_rate * delhi[_TRAVELLERS]):
            both = np.array([delhi, up])
            found.append(Equilibrium(both, float(np.linalg.eigvals(model.jacobian(inputs, both)).real.max())))
    return found


def _steady_states(rates: Rates, arrivals: Array) -> list[Array]:
    from scipy.optimize import brentq  # slow to import

    def excess(log_force: float) -> float:
        """Zero when the steady state under a force of infection gives that force back."""
        x = _under_force(rates, arrivals, force := np.exp(log_force))
        infectious = x[State.ASYMPTOMATIC] + x[State.SYMPTOMATIC] + rates.isolation_leak * x[State.ISOLATED]
        return float(rates.lockdown_contact * infectious / x.sum() / force - 1)

    low, high = np.log([_LEAST_FORCE, rates.lockdown_contact])
    without_spread = _under_force(rates, arrivals, 0)
    if excess(low) <= 0:
        return [without_spread]
    endemic = _under_force(rates, arrivals, np.exp(brentq(excess, low, high, xtol=1e-13)))
    return [endemic] if without_spread[State.EXPOSED] > 0 else [without_spread, endemic]


def _under_force(rates: Rates, arrivals: Array, f: float) -> Array:
    """The steady state if each susceptible person is infected at the rate `f`."""
    m, k, eps, chi = rates.migration_rate, rates.quarantine_rate, rates.onset_rate, rates.recovery_rate
    alpha, phi, delta, d = rates.tracing_rate, rates.isolation_rate, rates.death_rate, rates.turnover
    in_s, in_e, in_ia, in_is, in_r = arrivals
    s = (d * rates.pool + in_s) / (f + d + m)
    e = (f * s + in_e) / (eps + k + m)
    ia = (k * eps * e + in_ia) / (alpha + chi + m)
    i_s = ((1 - k) * eps * e + in_is) / (phi + m)
    q, ih = (k * e + alpha * ia) / chi, phi * i_s / (chi + delta)
    return np.array([s, e, q, ia, i_s, ih, (chi * (q + ia + ih) + in_r) / (d + m)])


def long_run(case: Case[DelhiUpInputs], options: NoOptions) -> Report:
    found = equilibria(case.inputs)
    labels = [each.label[0].upper() + each.label[1:] for each in found]
    overview = Table(
        "Steady states",
        [
            Quantity("Steady state", "text"),
            Quantity("Stable", "text"),
            Quantity("Growth of a nudge", "number", "a day"),
        ],
        [[label, "yes" if each.stable else "no", each.growth] for label, each in zip(labels, found, strict=True)],
        caption="Stable means that every small nudge fades (all eigenvalues have a negative real part).",
    )
    people = Table(
        "People in each steady state",
        [Quantity("Steady state", "text"), Quantity("State", "text"), *(Quantity(n) for _, n in COMPARTMENTS.values())],
        [
            [label, region.name, *each.compartments[place].tolist()]
            for label, each in zip(labels, found, strict=True)
            for region, place in model.PLACE_OF.items()
        ],
    )
    note = Note(
        "These assume a lockdown that never ends, an instant journey and no quarantine on arrival. "
        "They take decades to reach: they check the mathematics, and are no guide to policy."
    )
    stable = [each for each in found if each.stable]
    summary = {
        "equilibria": Figure(Quantity("Steady states", "count"), len(found)),
        "stable_equilibria": Figure(Quantity("Stable steady states", "count"), len(stable)),
    }
    for region in REGIONS if len(stable) == 1 else ():
        susceptible = float(stable[0].compartments[model.PLACE_OF[region], State.SUSCEPTIBLE])
        quantity = Quantity(f"Susceptible in the stable state, {region.name}")
        summary[f"stable_susceptible_{region.key}"] = Figure(quantity, susceptible)
    verdict = (
        f"over decades it settles with {prose.listing((each.label for each in stable), 'or')}"
        if stable
        else "none is stable"
    )
    reading = f"The model has {prose.plural(len(found), 'steady state')}; {verdict}."
    return Report(reading, [overview, people, note], summary)
