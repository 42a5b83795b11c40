"""Where the regions start, and how their transmission runs on: from their table, or from a fit to their counts."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.base.errors import CannotComputeError
from engine.calibration.core import DEAD, SUSCEPTIBLE, compartments
from engine.calibration.fit import Calibration
from engine.calibration.inputs import DEATHS
from engine.calibration.projection import central_future, future
from engine.disease.inputs import Disease
from engine.models.planner.dynamics.network import Network, network_of
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.reported import calibration_of
from engine.models.planner.inputs.tables import AT_START
from engine.results.result import Array

Fits = dict[int, Calibration]  # by position in the table of regions


@dataclass(frozen=True, eq=False)
class Start:
    """Arrays end in `[region, lane]`, with one lane where all are alike."""

    people: dict[str, Array]  # `population`, and each of `AT_START`
    transmission: Array  # by day, multiplying R₀; the last day's continues
    death_share: Array  # by day likewise: reported deaths for each death in the model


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
    r0, today = network_of(inputs)["r0"].copy(), inputs.mask_factor_today * inputs.contact_factor_today
    for index, fit in fits_of(inputs).items():
        r0[index] = _transmission_today(fit) / today
    return r0


def susceptible_today(inputs: PlannerInputs) -> Array:
    """By region, the share that its best fit leaves open to infection; 1 without a fit."""
    shares = np.ones(len(inputs.regions))
    for index, fit in fits_of(inputs).items():
        shares[index] = fit.best.today[SUSCEPTIBLE, 0] / fit.best.today[:DEAD, 0].sum()
    return shares


def central_start(inputs: PlannerInputs) -> Start:
    """Each fit's optimum, with nothing unforeseen ahead."""
    return _central_start(network_of(inputs), tuple(fits_of(inputs).items()), inputs.days)


@lru_cache(maxsize=4)
def _central_start(network: Network, fits: tuple[tuple[int, Calibration], ...], days: int) -> Start:
    weeks = days // 7 + 1
    ahead = {
        index: (fit.best.today, path.transmission, path.shares[DEATHS])
        for index, fit in fits
        for path in [central_future(fit, weeks)]
    }
    return _start(network, dict(fits), ahead, days, 1)


class Draws:
    """Each fit's draws and their futures. Equal counts give equal draws, which is what pairs two scenarios."""

    def __init__(self, inputs: PlannerInputs) -> None:
        self._inputs, self._fits = inputs, fits_of(inputs)
        self._futures = {index: future(fit, inputs.days // 7 + 1) for index, fit in self._fits.items()}

    def start(self, lanes: slice) -> Start:
        """Only for one batch at a time: by day, all draws together would be large."""
        if not self._fits:
            return central_start(self._inputs)
        ahead = {
            index: (self._fits[index].draws.today[:, lanes], path.transmission[:, lanes], path.shares[DEATHS][:, lanes])
            for index, path in self._futures.items()
        }
        return _start(network_of(self._inputs), self._fits, ahead, self._inputs.days, lanes.stop - lanes.start)


def _start(network: Network, fits: Fits, ahead: dict[int, tuple[Array, Array, Array]], days: int, lanes: int) -> Start:
    """`ahead` holds each fit's compartments today, then its transmission and death share by week."""
    span = np.arange(days + 1 if fits else min(len(network.transmission), days + 1))
    people = {name: network[name][:, None].repeat(lanes, axis=1) for name in ("population", *AT_START)}
    transmission = network.transmission.take(span, axis=0, mode="clip")[..., None].repeat(lanes, axis=2)
    death_share = np.ones_like(transmission if fits else transmission[:1])
    for index, (today, weekly_transmission, weekly_share) in ahead.items():
        names = compartments(fits[index].window.disease)
        fitted = dict(zip(names, today, strict=True)) | {"population": today[:DEAD].sum(axis=0)}
        for name, values in people.items():
            values[index] = fitted.get(name, 0)
        transmission[:, index] *= weekly_transmission[span // 7] / _transmission_today(fits[index])
        death_share[:, index] = weekly_share[span // 7]
    return Start(people, transmission, death_share)
