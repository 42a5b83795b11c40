"""The network's reproduction number, by the next-generation matrix."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from engine.analysis.reproduction import perron_root
from engine.disease.illness import Compartment, Reach
from engine.models.planner.dynamics.network import TRAVEL_SLIDERS, Network, network_of, ratio, travel_with
from engine.models.planner.dynamics.rows import MOST_MIGRATION, MOST_VISITS, Level
from engine.models.planner.dynamics.schedule import dated_rows
from engine.models.planner.dynamics.today import r0_of
from engine.models.planner.inputs.mixing import Contagion
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Array

InForce = tuple[tuple[int, float, tuple[str, ...]], ...]
"""Measures without their dates: each one's `Level`, strength and regions."""

_BY_AGE = [Level.SCHOOLS, Level.WORK, Level.GATHERINGS, Level.SHIELDING, Level.ISOLATION]
BEARING_ON_R = {
    *_BY_AGE, Level.LOCKDOWN, Level.MASKS, Level.TRAVEL, Level.VARIANT, Level.CLOSURE, Level.WATCHING,
    Level.RESTRICTIONS,
}  # fmt: skip


class Mix(NamedTuple):
    """What the matrix is made from, but for a factor. Most levers change only that, so one root serves many plans."""

    network: Network
    contagion: Contagion
    travel: tuple[float, ...]  # the values of `TRAVEL_SLIDERS`
    limits: bytes  # `[2, region]`: the travel that a lockdown stops, and that a limit on travel stops
    meetings: bytes  # `[kind, region]`: the levels in `_BY_AGE`
    spread: bytes  # by region, against the highest
    protected: float  # the share of each age that is offered the vaccine; 0 where all are, and it is a factor


def all_at_once(inputs: PlannerInputs, *, everywhere: bool = False) -> InForce:
    """At full strength, whatever their dates. `everywhere` extends the slider's lockdown to every region."""
    rows = [(Level[row.kind.upper()], row.strength, row.regions) for row in inputs.measures if inputs.days_in_run(row)]
    rows += [(Level.MASKS, inputs.mask_compliance, ()), (Level.RESTRICTIONS, 1 - inputs.contact_factor_lifted, ())]
    if inputs.has_lockdown and (everywhere or inputs.lockdown_everywhere):
        rows.append((Level.CLOSURE, 1, ()))
    elif inputs.has_lockdown and (marked := tuple(region.id for region in inputs.regions if region.locks_down)):
        rows.append((Level.CLOSURE, 1, marked))
    return tuple(rows)


def on_day(inputs: PlannerInputs, day: int) -> InForce:
    """A hospital trigger counts as closed from the day that it is watched."""
    return tuple(
        (row.level, row.strength * min((day - row.first + 1) / (row.ramp_days + 1), 1), row.regions)
        for row in dated_rows(inputs)
        if row.level in BEARING_ON_R and row.strength and row.first <= day < row.first + row.days
    )


def r0_network(inputs: PlannerInputs) -> float:
    """With everyone susceptible and no measure in force."""
    return r_under(inputs, ())


def r_with_measures(inputs: PlannerInputs) -> float:
    return r_under(inputs, all_at_once(inputs))


def r_under(
    inputs: PlannerInputs, in_force: InForce, susceptible: Array | float = 1.0, vaccinated: bool = False
) -> float:
    """In an average season. `vaccinated` counts everyone who is willing, and of an age that is offered it."""
    factor, mix = factor_and_mix(inputs, in_force, susceptible, vaccinated)
    return factor * _radius(mix)


def factor_and_mix(
    inputs: PlannerInputs, in_force: InForce, susceptible: Array | float = 1.0, vaccinated: bool = False
) -> tuple[float, Mix]:
    """What each level does is as in `dynamics/mornings.py`."""
    network = network_of(inputs)
    levels = _levels(network, in_force)
    closure = np.maximum(levels[Level.CLOSURE], levels[Level.WATCHING])
    combined = np.multiply if inputs.cuts_further else np.minimum
    cut = np.maximum(inputs.contact_cut * closure, levels[Level.LOCKDOWN])
    spread = r0_of(inputs) * susceptible * combined(1 - cut, 1 - levels[Level.RESTRICTIONS])
    spread *= (1 + levels[Level.VARIANT]) * (1 - inputs.mask_efficacy * levels[Level.MASKS])
    protected = vaccinated * inputs.vaccine_uptake * inputs.vaccine_efficacy
    if all(network.shape.vaccine_order):
        spread, protected = spread * (1 - protected), 0
    highest = float(spread.max())
    limits = (inputs.travel_cut * (closure + levels[Level.LOCKDOWN] > 0)).tobytes() + levels[Level.TRAVEL].tobytes()
    travel, shares = tuple(getattr(inputs, name) for name in TRAVEL_SLIDERS), (spread / (highest or 1)).round(12)
    mix = Mix(network, inputs.contagion, travel, limits, levels[_BY_AGE].tobytes(), shares.tobytes(), protected)
    return highest * inputs.transmission_scale / mix.contagion.radius, mix


@lru_cache(maxsize=32)
def _levels(network: Network, in_force: InForce) -> Array:
    """`[level, region]`. Where rows of one kind overlap, the highest counts."""
    levels = np.zeros((len(Level), network.shape.regions))
    for level, strength, regions in in_force:
        covered = [network.positions[key] for key in regions] or slice(None)
        levels[level, covered] = np.maximum(levels[level, covered], strength)
    return levels


@lru_cache(maxsize=512)  # a map's worth, so that a drag finds them again
def _radius(mix: Mix) -> float:
    """Every infection starts as exposed, so the matrix over stages reduces to one over regions and ages."""
    network, mixing = mix.network, mix.network.mixing
    visits, away, home = _whereabouts(network, mix.contagion, mix.travel, mix.limits)
    schools, work, gatherings, shielding, isolation = np.frombuffer(mix.meetings).reshape(len(_BY_AGE), -1, 1, 1)
    exposure = mixing.exposure_with(schools, work, gatherings, shielding)
    exposure *= 1 - mix.protected * (mixing.columns["vaccine_order"] > 0)[:, None]
    people = network["population"][:, None] * network["age_shares"]
    # From `[place, region where infected, age]`; by head, which keeps the entries alike however populations differ.
    prevalence = ratio(np.frombuffer(mix.spread)[:, None], visits.T @ people)[:, None] * (away + (1 - isolation) * home)
    caught = visits @ (exposure[:, :, None] * (prevalence * people)[:, None]).reshape(len(visits), -1)
    return perron_root(caught.reshape(people.size, people.size))


@lru_cache(maxsize=32)
def _whereabouts(
    network: Network, contagion: Contagion, sliders: tuple[float, ...], limits: bytes
) -> tuple[Array, Array, Array]:
    """Residents' shares of time in each place; and an infection's infectious days there, mobile and staying put."""
    travel, population = travel_with(network, *sliders), network["population"][:, None]
    same = np.eye(len(population))
    allowed = np.prod([1 - np.maximum.outer(cuts, cuts) for cuts in np.frombuffer(limits).reshape(2, -1)], axis=0)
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
    return visits, np.tensordot(visits.T, away, 1), home


def _capped(rates: Array, most: float) -> Array:
    return rates * most / np.maximum(rates.sum(axis=1, keepdims=True), most)
