"""A disease's figures by age, pooled into a plan's age bands for one population."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.disease.presets.diseases import AgeRows
from engine.results.result import Array

GROUP_YEARS = 5


def pooled(rows: AgeRows, people: Array, bands: Sequence[int] = (0,)) -> list[dict[str, float]]:
    """For each band, the `ages` table's columns of illness. One band gives the figures of a plan without ages.

    `people` counts 5-year groups from birth, and `bands` are the ages at which bands begin. Each figure is weighted
    by those who reach its step of the illness, so admissions and deaths per infection are the same after pooling.
    """
    ages = GROUP_YEARS * np.arange(len(people))
    covering = np.searchsorted([row["from_age"] for row in rows], ages, side="right") - 1
    figure = {name: np.array([rows[index][name] for index in covering]) for name in rows[0]}

    at_risk = people * (1 - figure["immune"])
    infected = at_risk * figure["susceptibility"]
    ill = infected * figure["symptomatic_share"]
    admitted = ill * figure["hospital_share"]
    weights = {
        "immune": people,
        "susceptibility": at_risk,
        "symptomatic_share": infected,
        "hospital_share": ill,
        "icu_share": admitted,
        "hospital_fatality": admitted * (1 - figure["icu_share"]),
        "icu_fatality": admitted * figure["icu_share"],
    }

    def mean(name: str, within: NDArray[np.bool_]) -> float:
        weight = weights[name][within]
        return float(np.average(figure[name][within], weights=weight if weight.any() else people[within]))

    band_of = np.searchsorted(bands, ages, side="right") - 1
    return [{name: mean(name, band_of == band) for name in weights} for band in range(len(bands))]


def deaths_per_infection(age: Mapping[str, float]) -> float:
    """With a bed for everyone."""
    fatality = (1 - age["icu_share"]) * age["hospital_fatality"] + age["icu_share"] * age["icu_fatality"]
    return age["symptomatic_share"] * age["hospital_share"] * fatality
