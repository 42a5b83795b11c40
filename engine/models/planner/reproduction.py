"""The network's reproduction number, by the next-generation matrix."""

from functools import lru_cache

import numpy as np

from engine.analysis.reproduction import spectral_radius
from engine.models.planner import equations as eq
from engine.models.planner.inputs import PlannerInputs
from engine.models.planner.network import Network, network_of, ratio
from engine.result import Array


def r0_network(inputs: PlannerInputs) -> float:
    """With everyone susceptible and no measure in force."""
    return _with_closed(inputs, (False,) * len(inputs.regions))


def r_with_measures(inputs: PlannerInputs, *, everywhere: bool = False) -> float:
    """With everyone susceptible, while masks and the lockdown are both in force. Their dates play no part."""
    closed = tuple(inputs.has_lockdown if everywhere else inputs.closes(region) for region in inputs.regions)
    return (1 - inputs.mask_compliance * inputs.mask_efficacy) * _with_closed(inputs, closed)


def _with_closed(inputs: PlannerInputs, closed: tuple[bool, ...]) -> float:
    cuts = (inputs.contact_cut, inputs.travel_cut) if any(closed) else (0.0, 0.0)
    silent = (1 - inputs.symptomatic_share) * inputs.asymptomatic_infectiousness
    illness = inputs.latent_days, inputs.presymptomatic_days, inputs.asymptomatic_days, silent, inputs.home_days
    scales = inputs.migration_scale, inputs.visit_scale
    return inputs.spread_per_r0 * _radius(network_of(inputs), closed, cuts, scales, illness)


@lru_cache(maxsize=64)  # most levers only scale the matrix, or leave it alone
def _radius(
    network: Network,
    closed: tuple[bool, ...],
    cuts: tuple[float, float],
    scales: tuple[float, float],
    illness: tuple[float, ...],
) -> float:
    """Every infection starts as exposed, so the matrix over stages and regions reduces to one over regions."""
    (contact_cut, travel_cut), (migration_scale, visit_scale) = cuts, scales
    latent_days, presymptomatic_days, asymptomatic_days, silent, home_days = illness
    lock, same = np.array(closed, float), np.eye(len(closed))
    allowed = 1 - travel_cut * np.maximum.outer(lock, lock)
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
    caught = ratio(present, present.sum(axis=0)) * network["r0"] * (1 - contact_cut * lock)
    return float(spectral_radius(caught @ (visits.T @ away + home_days * presymptomatic)))


def _matrix(network: Network, column: str) -> Array:
    origins, destinations = np.array(network.link_ends, int).reshape(-1, 2).T
    matrix = np.zeros((len(network["population"]),) * 2)
    np.add.at(matrix, (origins, destinations), network[column])
    return matrix


def _capped(rates: Array, most: float) -> Array:
    return rates * most / np.maximum(rates.sum(axis=1, keepdims=True), most)
