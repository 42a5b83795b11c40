"""The network's reproduction number, by the next-generation matrix."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from engine.analysis.reproduction import spectral_radius
from engine.models.planner.dynamics import equations as eq
from engine.models.planner.dynamics.network import Network, network_of, ratio
from engine.models.planner.dynamics.today import r0_of
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Array


def r0_network(inputs: PlannerInputs) -> float:
    """With everyone susceptible and no measure in force."""
    return _with_closed(inputs, np.zeros(len(inputs.regions), bool), r0_of(inputs))


def r_with_measures(inputs: PlannerInputs, *, everywhere: bool = False, susceptible: Array | float = 1.0) -> float:
    """While masks and the lockdown are both in force. Their dates play no part."""
    closed = np.array([inputs.has_lockdown if everywhere else inputs.closes(region) for region in inputs.regions])
    contact = np.minimum(1 - inputs.contact_cut * closed, inputs.contact_factor_lifted)
    return inputs.mask_factor * _with_closed(inputs, closed, r0_of(inputs) * contact * susceptible)


def _with_closed(inputs: PlannerInputs, closed: NDArray[np.bool_], r_alone: Array) -> float:
    """`r_alone` is each region's R if nobody travelled."""
    silent = (1 - inputs.symptomatic_share) * inputs.asymptomatic_infectiousness
    illness = (
        inputs.latent_days,
        inputs.presymptomatic_days,
        inputs.asymptomatic_days,
        silent,
        inputs.contagion.home_days[0],
    )
    travel_cuts, scales = tuple(inputs.travel_cut * closed), (inputs.migration_scale, inputs.visit_scale)
    return inputs.spread_per_r0 * _radius(network_of(inputs), tuple(r_alone), travel_cuts, scales, illness)


@lru_cache(maxsize=64)  # most levers only scale the matrix, or leave it alone
def _radius(
    network: Network,
    r_alone: tuple[float, ...],
    travel_cuts: tuple[float, ...],
    scales: tuple[float, float],
    illness: tuple[float, ...],
) -> float:
    """Every infection starts as exposed, so the matrix over stages and regions reduces to one over regions."""
    migration_scale, visit_scale = scales
    latent_days, presymptomatic_days, asymptomatic_days, silent, home_days = illness
    same, allowed = np.eye(len(r_alone)), 1 - np.maximum.outer(travel_cuts, travel_cuts)
    moves = _capped(migration_scale * allowed * _matrix(network, "migrants_per_day"), eq.MOST_MIGRATION)
    visits = _capped(visit_scale * allowed * _matrix(network, "visitors"), eq.MOST_VISITS)
    visits += np.diag(1 - visits.sum(axis=1))
    leaving = np.diag(moves.sum(axis=1)) - moves.T

    def after(days: float, entering: Array) -> Array:
        """Where people live as they end a stage, `[region, region where infected]`."""
        return np.linalg.solve(same + days * leaving, entering)

    presymptomatic = after(presymptomatic_days, after(latent_days, same))
    away = presymptomatic_days * presymptomatic + silent * asymptomatic_days * after(asymptomatic_days, presymptomatic)
    present = network["population"][:, None] * visits
    caught = ratio(present, present.sum(axis=0)) * np.array(r_alone)
    return float(spectral_radius(caught @ (visits.T @ away + home_days * presymptomatic)))


def _matrix(network: Network, column: str) -> Array:
    origins, destinations = np.array(network.link_ends, int).reshape(-1, 2).T
    matrix = np.zeros((len(network["population"]),) * 2)
    np.add.at(matrix, (origins, destinations), network[column])
    return matrix


def _capped(rates: Array, most: float) -> Array:
    return rates * most / np.maximum(rates.sum(axis=1, keepdims=True), most)
