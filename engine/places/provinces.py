"""A country's first-level units, with the faults of the bundled table mended."""

import unicodedata
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from engine.places.ages import people_by_age
from engine.places.bundle import dataset
from engine.places.countries import Country
from engine.readers.cells.terms import key

_FEWEST_PEOPLE = 10  # below this, the population grid missed the unit
_RENAMED = {
    "Dki Jakarta": "DKI Jakarta",
    "Rio de Jeneiro": "Rio de Janeiro",
    "Rio Granda do Norte": "Rio Grande do Norte",
    "Guangzhou Province": "Guangdong Province",
    "Ningxia Ningxia Hui Autonomous Region": "Ningxia Hui Autonomous Region",
}
# These straddle the 180th meridian, and their published centres average east with west.
_LONGITUDES = {("RUS", "Chukotka Autonomous Okrug"): 173.0, ("FJI", "Northern"): 179.3}
# The UN counts these apart from China, and the table finds only a fifth of their people.
_COUNTED_APART = {"Hong Kong Special Administrative Region", "Macau Special Administrative Region"}

GAPS = {
    "CHN": "Hong Kong and Macao are not among these regions: each can be chosen on its own.",
    "FIN": "The data has no population for Åland, which is left out.",
    "PAK": "The data has no Gilgit-Baltistan or Azad Kashmir.",
    "USA": "The data has no population for the five territories, which are left out.",
}
"""What a country's list of provinces lacks, by its code."""


@dataclass(frozen=True)
class Province:
    name: str
    population: float
    centre: tuple[float, float] | None = None  # latitude and longitude, of the land and not of the people
    area_km2: float = 0


def provinces(country: Country, year: int) -> list[Province]:
    """By name, scaled to add up to the UN's total for the year. A country without any is its own one province."""
    units = _published(country) or (Province(country.name, 1),)
    scale = float(people_by_age(country, year).sum()) / sum(unit.population for unit in units)
    return [replace(unit, population=unit.population * scale) for unit in units]


@cache
def _published(country: Country) -> tuple[Province, ...]:
    table = dataset("nodes.h5", country.location)
    rows = () if table is None else table[(table["level"] == 1) & (table["population"] >= _FEWEST_PEOPLE)]
    units = (_province(row, country) for row in rows)
    return tuple(sorted((unit for unit in units if unit.name not in _COUNTED_APART), key=lambda unit: key(unit.name)))


def _province(row: Any, country: Country) -> Province:
    name = _tidied(row["name"].decode(), country)
    centre = float(row["lat"]), _LONGITUDES.get((country.code, name), float(row["lon"]))
    return Province(name, float(row["population"]), centre, float(row["area_km2"]))


def _tidied(name: str, country: Country) -> str:
    with suppress(UnicodeError):  # some names were encoded twice
        name = name.encode("latin-1").decode()
    if country.code == "IND":  # its own offices write Maharashtra, not Mahārāshtra
        name = unicodedata.normalize("NFD", name).replace("\N{COMBINING MACRON}", "")
    name = " ".join((name.title() if name.isupper() and len(name) > 3 else name).split())
    return _RENAMED.get(name, name)
