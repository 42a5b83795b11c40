"""Reproduction numbers with everyone susceptible: each region alone, and both with travel."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.models.border.inputs import CARE, SPREAD, BorderInputs
from engine.models.border.regions import REGIONS, Region
from engine.results.result import Array


class Parts(NamedTuple):
    """The infections that one case causes at each stage of the illness."""

    presymptomatic: float
    symptomatic: float
    asymptomatic: float
    hospital: float


def parts(inputs: BorderInputs, region: Region, period: str) -> Parts:
    """A region alone, `before` or `during` lockdown, ahead of any change in contact."""
    beta_p, beta_i, beta_a, beta_h, phi, delta_i, delta_h = (
        region.of(inputs, f"{rate}_{period}") for rate in (*SPREAD, *CARE)
    )
    r = inputs.symptomatic_share
    days_ill = r / (phi + inputs.recovery_symptomatic + delta_i)
    return Parts(
        beta_p / inputs.symptom_rate,
        beta_i * days_ill,
        beta_a * (1 - r) / inputs.recovery_asymptomatic,
        beta_h * days_ill * phi / (inputs.recovery_hospital + delta_h),
    )


def r0_alone(inputs: BorderInputs, region: Region) -> float:
    """In lockdown, after the change in contact."""
    return sum(parts(inputs, region, "during")) * (1 + region.of(inputs, "contact_change"))


def r0_combined(inputs: BorderInputs, **grids: ArrayLike) -> Array:
    """Both regions in lockdown, with travel. Arrays may stand in for the time abroad and the contact changes."""

    def pair(stem: str) -> list[Array]:
        return [np.asarray(grids.get(region.key(stem), region.of(inputs, stem))) for region in REGIONS]

    (m_ab, m_ba), change, sizes = pair("time_abroad"), pair("contact_change"), pair("population")
    time = ((1 - m_ab, m_ab), (m_ba, 1 - m_ba))  # [home][place]
    own = [parts(inputs, region, "during") for region in REGIONS]
    travelling = [(own[j].presymptomatic + own[j].asymptomatic) * (1 + change[j]) for j in (0, 1)]
    at_home = [(own[j].symptomatic + own[j].hospital) * (1 + change[j]) for j in (0, 1)]

    def infected(k: int, n: int) -> Array:
        """Residents of k infected by one resident of n."""
        w = [time[k][j] * sizes[k] / (time[0][j] * sizes[0] + time[1][j] * sizes[1]) for j in (0, 1)]
        return w[0] * time[n][0] * travelling[0] + w[1] * time[n][1] * travelling[1] + w[n] * at_home[n]

    aa, ab, ba, bb = infected(0, 0), infected(0, 1), infected(1, 0), infected(1, 1)
    return (aa + bb) / 2 + np.sqrt(((aa - bb) / 2) ** 2 + ab * ba)  # the larger eigenvalue
