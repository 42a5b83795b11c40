"""Where the regions start, and how their transmission runs on: from their table, or from a fit to their counts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from engine.base.errors import CannotComputeError
from engine.calibration.core import DEAD, SUSCEPTIBLE, compartments
from engine.calibration.fit import Calibration, History
from engine.calibration.hospital_load import load_scale, with_load
from engine.calibration.inputs import DEATHS
from engine.calibration.projection import Future, central_future, future
from engine.disease.inputs import Disease
from engine.models.planner.dynamics.in_the_fit import meetings, spread_left, under
from engine.models.planner.dynamics.into_ages import into_ages
from engine.models.planner.dynamics.network import Network, network_of
from engine.models.planner.inputs.mixing import Contagion
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.reported import calibration_of
from engine.models.planner.inputs.tables import AT_START
from engine.results.result import Array

Fits = dict[int, Calibration]  # by position in the table of regions


@dataclass(frozen=True, eq=False)
class Start:
    """Arrays end in lanes, with one lane where all are alike."""

    people: dict[str, Array]  # `[region, age, lane]` by compartment, before `immune` and all-or-nothing vaccines
    immune: Array  # likewise: the share of the unprotected who cannot catch it. A fit has counted them already
    severity: Array  # `[region, lane]`: multiplies the share admitted
    transmission: Array  # `[day, region, lane]`, multiplying R₀; the last day's continues
    death_share: Array  # likewise: reported deaths for each death in the model

    @classmethod
    def side_by_side(cls, starts: Sequence[Self]) -> Self:
        if all(start is starts[0] for start in starts):
            return starts[0]

        def lanes(arrays: list[Array]) -> Array:
            rows = np.arange(max(map(len, arrays)))
            return np.concatenate([array.take(rows, axis=0, mode="clip") for array in arrays], axis=-1)

        nobody, names = 0 * starts[0].immune, {name for start in starts for name in start.people}
        people = {name: lanes([start.people.get(name, nobody) for start in starts]) for name in sorted(names)}
        others = (name for name in vars(starts[0]) if name != "people")
        return cls(people, **{name: lanes([getattr(start, name) for start in starts]) for name in others})


def fits_of(inputs: PlannerInputs) -> Fits:
    if not inputs.fitted:
        return {}
    return _fits(network_of(inputs), inputs.outlook, inputs.average_disease)


@lru_cache(maxsize=4)  # few, as each may hold a hundred fits
def _fits(network: Network, outlook: str, disease: Disease) -> Fits:
    fits = {}
    for index, (region, row) in network.reported.items():
        try:
            fits[index] = calibration_of(row, region.population, outlook, disease)
        except CannotComputeError as reason:
            raise CannotComputeError(f"{region.title}: {reason}") from None
    return fits


@lru_cache(maxsize=128)
def _transmission_today(fit: Calibration) -> float:
    return float(central_future(fit, 1).transmission[0, 0])


def r0_of(inputs: PlannerInputs) -> Array:
    """By region, before any measure. A fit includes today's measures, so they are divided out of it."""
    r0, fits = network_of(inputs)["r0"], fits_of(inputs)
    if fits:
        r0, fitted = r0.copy(), list(fits)
        r0[fitted] = [_transmission_today(fit) for fit in fits.values()] / spread_left(inputs)[fitted]
    return r0


def susceptible_today(inputs: PlannerInputs) -> Array:
    """By region, the share that its best fit leaves open to infection; 1 without a fit."""
    shares = np.ones(len(inputs.regions))
    for index, fit in fits_of(inputs).items():
        shares[index] = fit.best.today[SUSCEPTIBLE, 0] / fit.best.today[:DEAD, 0].sum()
    return shares


def central_start(inputs: PlannerInputs) -> Start:
    """The middle of each fit, with nothing unforeseen ahead."""
    return _central_start(network_of(inputs), _fitted(inputs), inputs.days)


class _Fitted(NamedTuple):
    position: int  # in the table of regions
    fit: Calibration
    contagion: Contagion  # under today's measures
    patients: int


def _fitted(inputs: PlannerInputs) -> tuple[_Fitted, ...]:
    if not (fits := fits_of(inputs)):
        return ()
    rows, today = network_of(inputs).reported, meetings(inputs)
    return tuple(
        _Fitted(at, fit, under(today[at], inputs.mixing, inputs.contagion), rows[at][1].patients)
        for at, fit in fits.items()
    )


@lru_cache(maxsize=4)
def _central_start(network: Network, fitted: tuple[_Fitted, ...], days: int) -> Start:
    if not fitted:
        return _from_table(network, min(len(network.transmission), days + 1), 1)
    ahead = [(own, own.fit.best, central_future(own.fit, days // 7 + 1)) for own in fitted]
    return _from_fits(network, ahead, days, slice(0, 1))


class Draws:
    """Each fit's draws and their futures. Equal counts give equal draws, which is what pairs two scenarios."""

    def __init__(self, inputs: PlannerInputs) -> None:
        self._inputs = inputs
        self._ahead = [(own, own.fit.draws, future(own.fit, inputs.days // 7 + 1)) for own in _fitted(inputs)]

    def start(self, lanes: slice) -> Start:
        """Only for one batch at a time: by day, all draws together would be large."""
        if not self._ahead:
            return central_start(self._inputs)
        return _from_fits(network_of(self._inputs), self._ahead, self._inputs.days, lanes)


def _from_table(network: Network, days: int, lanes: int, reported_days: int = 1) -> Start:
    def by_lane(values: Array) -> Array:
        return values[..., None].repeat(lanes, axis=-1)

    counts = {name: network[name] for name in AT_START}
    counts["susceptible"] = (network["population"] - sum(counts.values())).clip(0)
    shares = network["age_shares"]
    return Start(
        {name: by_lane(count[:, None] * shares) for name, count in counts.items()},
        by_lane(0 * shares + network.mixing.columns["immune"]),
        np.ones((len(shares), lanes)),
        by_lane(network.transmission.take(np.arange(days), axis=0, mode="clip")),
        np.ones((reported_days, len(shares), lanes)),
    )


def _from_fits(network: Network, ahead: list[tuple[_Fitted, History, Future]], days: int, lanes: slice) -> Start:
    start, week = _from_table(network, days + 1, lanes.stop - lanes.start, days + 1), np.arange(days + 1) // 7
    for (at, fit, contagion, patients), history, path in ahead:
        disease, load = (
            fit.window.disease,
            np.minimum(load_scale(fit, history, patients)[lanes], contagion.most_severity),
        )
        living = dict(zip(compartments(disease)[:DEAD], history.today[:DEAD, lanes], strict=True))
        aged = into_ages(with_load(living, load), network["age_shares"][at], contagion, disease)
        for name in {*start.people, *aged.people}:
            start.people.setdefault(name, np.zeros_like(start.immune))[at] = aged.people.get(name, 0)
        start.immune[at] = 0
        start.transmission[:, at] *= aged.to_keep_r * path.transmission[week, lanes] / _transmission_today(fit)
        # Admissions and reported deaths go on as they were fitted, whichever ages now catch it.
        start.severity[at] = np.minimum(load / aged.admitted, contagion.most_severity)
        start.death_share[:, at] = path.shares[DEATHS][week, lanes] / (start.severity[at] * aged.dying)
    return start
