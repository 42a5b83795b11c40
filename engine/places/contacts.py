"""Who meets whom in a country, from the synthetic matrices of Prem and others."""

from functools import cache

import numpy as np

from engine.places.ages import in_bands
from engine.places.bundle import dataset
from engine.places.countries import Country
from engine.results.result import Array

_SETTINGS = {"home": "home", "school": "school", "work": "work", "other": "community"}  # ours -> the bundle's
_EDITIONS = {"Prem 2021": "prem2021.h5", "Prem 2017": "prem/prem2017.h5"}  # ten countries are only in the older


@cache
def edition(country: Country) -> str:
    return next(name for name, file in _EDITIONS.items() if dataset(file, f"{country.location}/home") is not None)


@cache
def _published(country: Country, setting: str) -> Array:
    return np.asarray(dataset(_EDITIONS[edition(country)], f"{country.location}/{_SETTINGS[setting]}"), dtype=float)


def contacts(country: Country, people: Array) -> dict[str, Array]:
    """For each setting, the people of the column's band whom one person of the row's meets in a day.

    `people` is by 5-year group. A meeting has two sides, so the totals are averaged with their transpose.
    """
    matrices = {}
    for setting in _SETTINGS:
        per_person = _published(country, setting)
        oldest = len(per_person) - 1
        meetings = np.append(people[:oldest], people[oldest:].sum())[:, None] * per_person
        matrices[setting] = in_bands(in_bands((meetings + meetings.T) / 2), axis=1) / in_bands(people)[:, None]
    return matrices
