"""The countries that have ages and contacts, by any of their usual names."""

import csv
import difflib
from dataclasses import dataclass
from functools import cache

from engine.base import prose
from engine.base.errors import InputError
from engine.inputs.fields import quoted
from engine.places.bundle import located
from engine.readers.cells.terms import key

_SPELLINGS = {"Cote_dIvoire": "Côte d'Ivoire", "Sao_Tome_and_Principe": "São Tomé and Príncipe"}
_IF_MISSING = "Give its English name or ISO code, or choose a similar country and give your own regions."


@dataclass(frozen=True)
class Country:
    name: str
    code: str  # ISO 3166-1, three letters
    location: str  # its key in the bundled files
    other_names: tuple[str, ...]


@cache
def all_countries() -> tuple[Country, ...]:
    with located("locations.csv").open(encoding="utf-8", newline="") as lines:
        found = [
            Country(
                _SPELLINGS.get(row["location"], row["location"].replace("_", " ")),
                row["iso3"],
                row["location"],
                tuple(filter(None, (row["iso_code"], row["official_name"], *row["aliases"].split("|")))),
            )
            for row in csv.DictReader(lines)
            if row["level"] == "0"
        ]
    return tuple(sorted(found, key=lambda country: key(country.name)))


@cache
def _by_spelling() -> dict[str, Country]:
    others = {key(name): country for country in all_countries() for name in (country.code, *country.other_names)}
    return others | {key(country.name): country for country in all_countries()}


def get_country(name: str) -> Country:
    """By name, ISO code or a common other name, in any case. Raises InputError with the nearest names."""
    known, spelt = _by_spelling(), key(str(name))
    if spelt in known:
        return known[spelt]
    names = [spelling for spelling in known if len(spelling) > 3]  # codes are near to everything
    containing = [key(country.name) for country in all_countries() if len(spelt) > 3 and spelt in key(country.name)]
    alike = difflib.get_close_matches(spelt, names, 5, cutoff=0.75)  # lower, and Somalia is taken for Romania
    near = dict.fromkeys(known[match].name for match in (*containing, *alike))
    advice = f"Did you mean {prose.listing(list(near)[:3], 'or')}?" if near else _IF_MISSING
    raise InputError("country", f"There is no data for a country called {quoted(name)}. {advice}")
