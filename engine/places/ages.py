"""A country's people by age and the years that they have left, from the UN's World Population Prospects 2024."""

from functools import cache
from typing import Literal

import numpy as np

from engine.places.bundle import dataset
from engine.places.countries import Country, all_countries
from engine.results.result import Array

FIRST_AGES = {"0_4": 0, "5_19": 5, "20_49": 20, "50_64": 50, "65_up": 65}  # of a plan's five bands, by their ids
BANDS = tuple(FIRST_AGES.values())
GROUP_AGES = np.arange(0, 101, 5)  # the first of each of the UN's groups
YEARS = np.arange(1950.0, 2101, 10)
_RATE_AGES = np.array([0, 1, *GROUP_AGES[1:]])
_PANDEMIC_YEAR = 2020

Income = Literal["low", "lower-middle", "upper-middle", "high"]
_CHILD_DEATHS_BELOW: dict[Income, float] = {"high": 0.007, "upper-middle": 0.022, "lower-middle": 0.055, "low": 1}


@cache
def _by_decade(series: str, country: Country) -> Array:
    """By year, sex and age."""
    return np.asarray(dataset("demographics-2024.h5", f"{series}/{country.location}"), dtype=float)


def _in_year(values: Array, years: Array, year: int) -> Array:
    return np.apply_along_axis(lambda by_year: np.interp(year, years, by_year), 0, values)


def people_by_age(country: Country | None, year: int) -> Array:
    """In the groups of `GROUP_AGES`, on a straight line between the UN's tenth years. None is all the countries."""
    people = sum(_by_decade("population", each) for each in ([country] if country else all_countries()))
    return _in_year(np.sum(people, axis=1), YEARS, year)


def in_bands(by_group: Array, axis: int = 0) -> Array:
    """Sums 5-year groups into `BANDS`."""
    return np.add.reduceat(by_group, np.searchsorted(GROUP_AGES, BANDS), axis=axis)


def life_table(rates: Array) -> tuple[Array, Array]:
    """Survivors and years left at each of the death rates' ages, with each rate constant within its group."""
    surviving = np.exp(-rates * np.append(np.diff(_RATE_AGES), np.inf))
    alive = np.cumprod(np.append(1, surviving[:-1]))
    lived = alive * (1 - surviving) / rates
    return alive, np.cumsum(lived[::-1])[::-1] / alive


def life_expectancy(country: Country, year: int) -> Array:
    """Years left at the start of each 5-year group, in ordinary times: 2020's pandemic is left out of the trend."""
    ordinary = YEARS != _PANDEMIC_YEAR
    rates = _in_year(_by_decade("deaths", country)[ordinary], YEARS[ordinary], year)
    left = np.mean([life_table(of_sex)[1] for of_sex in rates], axis=0)
    return np.delete(left, 1)


def likely_income(country: Country) -> Income:
    """A guess from deaths under five in 2020, since the bundle has no incomes. The thresholds are our choice."""
    [rates] = _by_decade("deaths", country)[YEARS == _PANDEMIC_YEAR].mean(axis=1)
    died = 1 - life_table(rates)[0][2]
    return next(income for income, below in _CHILD_DEATHS_BELOW.items() if died < below)
