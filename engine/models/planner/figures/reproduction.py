"""The network's reproduction number, by the next-generation matrix."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.analysis.reproduction import perron_root
from engine.disease.illness import Compartment, Reach
from engine.models.planner.dynamics.network import Network, Travel, network_of, ratio, travel_of
from engine.models.planner.dynamics.rows import MOST_MIGRATION, MOST_VISITS
from engine.models.planner.dynamics.today import r0_of
from engine.models.planner.inputs.mixing import Contagion
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Array


def r0_network(inputs: PlannerInputs) -> float:
    """With everyone susceptible and no measure in force."""
    return _with_closed(inputs, np.zeros(len(inputs.regions), bool), r0_of(inputs))


def r_with_measures(inputs: PlannerInputs, *, everywhere: bool = False, susceptible: Array | float = 1.0) -> float:
    """While masks and the lockdown are both in force. Their dates play no part."""
    closed = np.array([inputs.has_lockdown if everywhere else inputs.closes(region) for region in inputs.regions])
    combined = np.multiply if inputs.cuts_further else np.minimum
    contact = combined(1 - inputs.contact_cut * closed, inputs.contact_factor_lifted)
    return inputs.mask_factor * _with_closed(inputs, closed, r0_of(inputs) * contact * susceptible)


def _with_closed(inputs: PlannerInputs, closed: NDArray[np.bool_], r_alone: Array) -> float:
    """`r_alone` is each region's R if nobody travelled."""
    places = network_of(inputs), travel_of(inputs)
    return inputs.spread_per_r0 * _radius(*places, inputs.contagion, tuple(r_alone), tuple(inputs.travel_cut * closed))


@lru_cache(maxsize=64)  # most levers only scale the matrix, or leave it alone
def _radius(
    network: Network, travel: Travel, contagion: Contagion, r_alone: tuple[float, ...], travel_cuts: tuple[float, ...]
) -> float:
    """Every infection starts as exposed, so the matrix over stages reduces to one over regions and ages."""
    population, same = network["population"][:, None], np.eye(len(r_alone))
    allowed = 1 - np.maximum.outer(travel_cuts, travel_cuts)
    moves = _capped(allowed * ratio(travel.migrants_per_day, population), MOST_MIGRATION)
    visits = _capped(allowed * ratio(travel.visitors, population), MOST_VISITS)
    visits += np.diag(1 - visits.sum(axis=1))
    moving_out = np.diag(moves.sum(axis=1)) - moves.T

    def stay(compartment: Compartment, entering: Any, leaving: Any) -> Array:
        """Days there, as `[region where they live, region where infected, age]`."""
        entering = entering if np.ndim(entering) else same[..., None]
        if compartment.reach is not Reach.ANYWHERE:
            return entering / leaving
        exits = np.reshape(leaving, (-1, 1, 1)) * same + moving_out
        return np.linalg.solve(exits, entering.transpose(2, 0, 1)).transpose(1, 2, 0)

    away, home = contagion.course.infectious_days(contagion.values, contagion.course.stays(contagion.values, stay))
    people = population * network["age_shares"]
    met = np.tensordot(visits.T, away, 1) + home
    prevalence = ratio(np.array(r_alone)[:, None], visits.T @ people)[:, None] * met
    # By head, which keeps the entries alike in size however the populations differ.
    caught = np.einsum("ijb,ab->iajb", np.tensordot(visits, prevalence, 1) * people, network.mixing.exposure)
    return perron_root(caught.reshape(people.size, people.size))


def _capped(rates: Array, most: float) -> Array:
    return rates * most / np.maximum(rates.sum(axis=1, keepdims=True), most)
