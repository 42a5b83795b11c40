"""What a heading may stand for: the spellings and the telling words of each known column."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from engine.inputs import Field
from engine.readers.cells import terms
from engine.readers.cells.ages import sex_of
from engine.readers.cells.terms import Meaning, key, words

Columns = Mapping[str, Field[Any]]
EXACT, BUT_FOR_A_UNIT, IN_GIST, BY_A_WORD = 4, 3, 2, 1  # how well a heading fits

# The finer place first: beside a district, a state only says where it lies.
_PLACES = ("district", "county", "city", "town", "place", "region", "province", "state", "country", "location")
NAMING = Meaning("name names nom nombre nome geographic* gebiet lieu localidad")
LEAVING, ARRIVING = Meaning("from origin* orig source origen origem von"), Meaning("to dest destin* target nach")
SCALES = Meaning("thousand* 000 000s 1000 1000s lakh* lac lacs million* mn crore*")
_BEDS = Meaning("bed beds lits camas leitos betten")
_INTENSIVE = Meaning("icu uci uti itu intensiv* critical")
_NOT_ALL_BEDS = "occup* used taken ventilat* oxygen "
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|%")
_AN_AGE = re.compile(r"(?i)(?<![-\d])\d\d?(?: ?\+|plus|(?:[-–_]| to )\d\d?(?![-\d]))|(under|over|aged?)[ _]?\d")
_IDLE = re.compile(r"no|num|number|of|name|in|the|km|miles?|census|percent|(19|20)\d\d")


@dataclass(frozen=True)
class _Known:
    spellings: tuple[str, ...] = ()
    telling: tuple[Meaning, ...] = ()  # a heading with a word of each fits too
    unless: str = ""  # but not with one of these


_KNOWN = {
    "name": _Known((*_PLACES, "age", "age group", "age band")),
    "population": _Known(
        ("total population", "pop", "people", "persons", "residents", "inhabitants", "t_tl", "tot_p"),
        (Meaning("pop popul* popest* poptotal poblacion einwohner* bevolkerung habitant* penduduk население 人口"),),
        "density dens densidad growth change chg rate ratio share percent rank urban rural per year code child* adult*",
    ),
    "share": _Known(("share", "population", "people", "persons", "total", "percent of population")),
    "beds": _Known(("total beds", "total hospital beds"), (_BEDS,), _NOT_ALL_BEDS + "free icu uci uti intensiv*"),
    "icu_beds": _Known(("icu", "icu beds"), (_BEDS, _INTENSIVE), _NOT_ALL_BEDS + "free non"),
    "free_beds": _Known(("free beds", "free hospital beds", "available beds", "vacant beds", "beds")),
    "patients": _Known(("patients today", "in hospital", "in hospital today")),
    "bed_occupancy": _Known(("occupancy", "beds occupied"), (Meaning("occupancy"),), "icu"),
    "vaccinated": _Known(("coverage", "mcv1"), (Meaning("vaccinated immuni* coverage"),), "not un non"),
    "latitude": _Known((), (Meaning("lat latitud*"),)),
    "longitude": _Known((), (Meaning("lon long lng longitud*"),)),
    "area_km2": _Known(("area", "land area"), (Meaning("area superficie flache"),), "code id per density"),
    "origin": _Known(("source",), (LEAVING,)),
    "destination": _Known(("target",), (ARRIVING,)),
    "between": _Known(("from", "origin")),
    "other": _Known(("to", "destination")),
    "migrants_per_day": _Known(("daily migrants",), (Meaning("migra* movers moves flow flows"),), "worker* net rate"),
    "visitors": _Known((), (Meaning("visitor*"),)),
    "workers": _Known(("migrant workers", "total workers")),
    "km": _Known((), (Meaning("distance"),)),
    "setting": _Known(("location", "layer")),
    "age": _Known(("age group", "participant age", "age of contactor")),
    "other_age": _Known(("contact age", "age of contact", "age of contactee")),
    "per_day": _Known(("contacts", "contacts a day", "contacts per day", "mean contacts")),
    "kind": _Known(("type", "intervention", "policy", "action")),
    "start_date": _Known(("start", "from", "begins", "date", "first day")),
    "days": _Known(("duration", "length", "weeks", "end", "ends", "end date", "to", "until", "last day")),
    "regions": _Known(("where", *_PLACES)),
    "price": _Known(("cost", "unit cost", "unit price")),
}


def fit(heading: str, name: str, column: Field[Any]) -> tuple[int, int]:
    """How well a heading fits a column, from 0 to EXACT; and, to settle a tie, how usual its spelling is."""
    known = _KNOWN.get(name, _Known())
    for level, form, ranks in zip(
        (EXACT, BUT_FOR_A_UNIT, IN_GIST), _forms(heading), _ranks(name, column.label), strict=True
    ):
        if form and form in ranks:
            return level, -ranks[form]
    said = _said(heading)
    if name == "name":
        return BY_A_WORD * any(terms.PLACE.has(word) or NAMING.has(word) for word in said), 0
    if not known.telling or not all(any(map(meaning.has, said)) for meaning in known.telling):
        return 0, 0
    in_part = name == "population" and (sex_of(heading) or _AN_AGE.search(heading))
    if in_part or any(map(Meaning(known.unless).has, said)):
        return 0, 0
    return BY_A_WORD, any(map(terms.TOTAL.has, said))


@cache
def _ranks(name: str, label: str) -> list[dict[str, int]]:
    """For each of the three forms, the place of each spelling in the column's list."""
    spellings = [_forms(spelling) for spelling in (label, name, *_KNOWN.get(name, _Known()).spellings)]
    return [{forms[at]: rank for rank, forms in reversed(list(enumerate(spellings)))} for at in range(3)]


def best_fit(heading: str, columns: Columns) -> int:
    if not any(map(str.isalpha, heading)):
        return 0
    return max(fit(heading, name, column)[0] for name, column in columns.items())


def year_in(heading: str) -> int | None:
    years = re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", heading)
    return int(years[-1]) if years else None


@lru_cache(maxsize=2048)
def _said(heading: str) -> list[str]:
    """With a year apart from its word, as in POP2020."""
    return words(re.sub(r"((?:19|20)\d\d)", r" \1 ", heading[:200]))


@lru_cache(maxsize=2048)
def _forms(heading: str) -> tuple[str, str, str]:
    """As written, without its unit, and in gist: “No. of beds” is beds, and “State/UT” a state."""
    bare = _BRACKETS.sub("", heading[:200])
    said = _said(re.sub(r"(?i)/ ?(ut|union territory)s?\b", "", bare))
    return key(heading), key(bare), "".join(word for word in said if not (_IDLE.fullmatch(word) or SCALES.has(word)))
