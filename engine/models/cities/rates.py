"""Either mode's inputs as the rates of the shared equations."""

from typing import NamedTuple

import numpy as np

from engine.models.cities.inputs import CitiesInputs
from engine.models.cities.tables import Network
from engine.results.result import Array


class Rates(NamedTuple):
    network: Network
    onset: float
    recovery: float
    death: float
    waning: float
    births: float
    turnover: float
    transmission: Array  # [open or closed, city]
    saturation: Array  # [open or closed, city]
    migration: Array  # [open or closed, route]

    def matrix(self, closed: bool = False) -> Array:
        """Migration as the paper writes it: `[i, j]` is the rate from j to i."""
        matrix = np.zeros((len(self.network.ids),) * 2)
        matrix[self.network.destinations, self.network.origins] = self.migration[int(closed)]
        return matrix


def rates_of(inputs: CitiesInputs) -> Rates:
    network = inputs.network
    everywhere, migration = np.ones_like(network.saturation), inputs.travel_multiplier * network.rates
    if inputs.is_paper:
        return Rates(
            network,
            onset=inputs.onset_rate,
            recovery=inputs.recovery_rate,
            death=inputs.death_rate,
            waning=inputs.immunity_loss,
            births=inputs.births,
            turnover=inputs.natural_death_rate,
            transmission=inputs.transmission_rate * everywhere,
            saturation=network.saturation,
            migration=migration,
        )
    migration[1] *= 1 - inputs.travel_cut
    return Rates(
        network,
        onset=1 / inputs.latent_days,
        recovery=(1 - inputs.fatality_share) / inputs.infectious_days,
        death=inputs.fatality_share / inputs.infectious_days,
        waning=inputs.immunity_wanes / inputs.immunity_days,
        births=0.0,
        turnover=0.0,
        transmission=np.outer([1, 1 - inputs.contact_cut], network.contact) * inputs.r0 / inputs.infectious_days,
        saturation=inputs.caution * everywhere,
        migration=migration,
    )
