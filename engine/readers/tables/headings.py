"""The headings of a table with known columns: which column each is, and the unit that it states."""

import re
from collections.abc import Callable, Mapping, Sequence

from engine.readers.cells.grid import Row
from engine.readers.cells.terms import key, words

Columns = Mapping[str, Sequence[str]]  # each column's accepted spellings, the one to suggest first

# The finer place first: beside a district, a state only says where it lies.
PLACE_HEADINGS = ("district", "county", "city", "town", "place", "region", "province", "state", "country", "location")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|%")
_FACTORS = {"thousand": 1e3, "000": 1e3, "1000": 1e3, "lakh": 1e5, "lac": 1e5, "million": 1e6, "mn": 1e6, "crore": 1e7}
_RATES = frozenset(["per", "percent", "daily", "weekly", "monthly", "yearly", "annual"])
_KM_IN_A_MILE = 1.609344
_IDLE = re.compile(r"no|num|number|of|name|in|the|km|miles?|census|(19|20)\d\d")


def match(row: Row, columns: Columns) -> dict[str, int]:
    """Where each column is. Exact spellings go first, then those with a unit, then those with idle words."""
    places: dict[str, int] = {}
    readings: tuple[Callable[[str], str], ...] = (key, lambda text: key(_BRACKETS.sub("", text)), _gist)
    for reading in readings:
        keys = [reading(text[:200]) for text in row[:200]]
        for name, spellings in columns.items():
            for wanted in filter(None, map(reading, (*spellings, name))):
                free = [at for at, found in enumerate(keys) if found == wanted and at not in places.values()]
                if free:
                    places.setdefault(name, free[0])
    return {name: places[name] for name in columns if name in places}


def _gist(heading: str) -> str:
    """“No. of beds” is beds, and “State/UT” a state."""
    said = words(re.sub(r"(?i)/ ?(ut|union territory)\b", "", _BRACKETS.sub("", heading)))
    return "".join(word for word in said if not _IDLE.fullmatch(word) and word.removesuffix("s") not in _FACTORS)


def factor(heading: str, column: str, spellings: Sequence[str]) -> float | None:
    """What turns the numbers under a heading into the column's own unit; None when nothing does."""
    own = {word for spelling in (column, *spellings) for word in words(spelling.replace(" a day", " daily"))}
    said = [word.removesuffix("s") for word in words(re.sub("/ ?(?=\\d|day|week|month|year)", " per ", heading))]
    if _RATES.intersection(said) - own:
        return None
    if "mile" in said:
        return _KM_IN_A_MILE if column == "km" else None
    return next((_FACTORS[word] for word in said if word in _FACTORS), 1.0)
