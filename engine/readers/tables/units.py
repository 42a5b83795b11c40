"""The unit of a column of figures: said by its heading, shown by its cells, or asked for."""

import re
from dataclasses import dataclass
from typing import Any

from engine.inputs import Field, Share
from engine.readers.cells.grid import quoted
from engine.readers.cells.terms import words
from engine.readers.tables.decisions import Decisions
from engine.readers.tables.layout import Block

# Columns that count people or beds. 12.500 of them are never twelve and a half, and 70% is of the population.
_COUNTED = (
    "beds icu_beds free_beds patients exposed presymptomatic symptomatic asymptomatic in_hospital recovered "
    "vaccinated initial_exposed initial_infectious"
)
_OF_THE_PEOPLE = frozenset(_COUNTED.split())
_DAILY = frozenset(["migrants_per_day", "exodus_per_day", "train_per_day", "bus_per_day", "travellers"])
HEAD_COUNTS = _OF_THE_PEOPLE | {"population", "age_shares", "workers", "visitors"}
_STOCK = re.compile(r"all durations|life ?time|stock|birth")
_RATE = re.compile(r"\b(per|daily|weekly|monthly|yearly|annual\w*)\b")


@dataclass(frozen=True)
class Unit:
    label: str
    factor: float = 1
    said: str = "$^"  # a pattern for the words of a heading
    per_head: bool = False  # times the row's population


AS_WRITTEN = Unit("As written")
_SCALES = {
    "thousands": Unit("Thousands", 1e3, r"thousands?|1?000s?|milliers|miles de"),
    "lakhs": Unit("Lakhs", 1e5, r"lakhs?|lacs?"),
    "millions": Unit("Millions", 1e6, r"million\w*|mn|mio"),
    "crores": Unit("Crores", 1e7, r"crores?"),
}
_PER_HEAD = {
    "per_cent": Unit("Per cent of the population", 0.01, r"percent\w*|per cent|pct|per 100(?! 000)", True),
    "share": Unit("Share of the population, 0 to 1", 1, r"share|proportion|fraction", True),
    "per_1000": Unit("Per 1,000 people", 1e-3, r"per (1 ?000(?! 000)|thousand|1k)", True),
    "per_10000": Unit("Per 10,000 people", 1e-4, r"per (10 ?000|10k)", True),
    "per_100000": Unit("Per 100,000 people", 1e-5, r"per (100 ?000|1 00 000|100k|lakh)", True),
    "per_million": Unit("Per million people", 1e-6, r"per (million|1 ?000 ?000)", True),
}
_PERIODS = {
    "day": Unit("In a day", 1, r"daily|a day"),
    "week": Unit("In a week", 1 / 7, r"weekly|a week"),
    "month": Unit("In a month", 12 / 365, r"monthly|(per|a) month"),
    "year": Unit("In a year", 1 / 365, r"yearly|annual\w*|per annum|(per|a|last|one|(under|than) 1) (year|yr)"),
    "4_years": Unit("In 4 years", 1 / (4 * 365), r"(?<!0 to )(?<!0 )4 (years|yrs)"),
    "5_years": Unit("In 5 years", 1 / (5 * 365), r"(5|five|0 (to )?4|5 (to )?9) (years|yrs)"),
    "10_years": Unit("In 10 years", 1 / 3650, r"(10|ten|0 (to )?9) (years|yrs)|decade"),
}
_OTHERS = {
    "km": {"miles": Unit("Miles", 1.609344, r"miles?|mi")},
    "area_km2": {
        "square_miles": Unit("Square miles", 2.589988110336, r"miles?|mi2?|sqmi"),
        "hectares": Unit("Hectares", 0.01, r"ha|hectares?"),
    },
    "days": {"weeks": Unit("Weeks", 7, r"weeks?")},
}
_SHARES = {
    "per_cent": Unit("Per cent", 0.01, _PER_HEAD["per_cent"].said),
    "share": Unit("Shares, so 0.6 is 60%", 1, _PER_HEAD["share"].said),
}


def can_be_added(name: str) -> bool:
    return name in (HEAD_COUNTS | _DAILY | {"share"}) - {"age_shares"}


def suits(heading: str, name: str) -> bool:
    """“Visitors a year” and “Population per km²” are rates that no choice of unit turns into the column's own."""
    if name in _DAILY or name.endswith("per_day") or not _RATE.search(_spelt(heading)):
        return True
    return name in _OF_THE_PEOPLE and _stated(heading, _PER_HEAD) is not None


def is_scaled(heading: str) -> bool:
    """Whether head counts under it may well have a fraction."""
    return _stated(heading, _SCALES | _PER_HEAD) is not None


def unit_of(block: Block, at: int, name: str, column: Field[Any], bare: list[float], decisions: Decisions) -> Unit:
    """`bare` are the column's numbers that have no % sign."""
    if isinstance(column, Share):
        units = _SHARES
    elif name in HEAD_COUNTS | _DAILY:
        units = {"": AS_WRITTEN} | (_PER_HEAD if name in _OF_THE_PEOPLE else {}) | _SCALES
    else:
        units = {"": AS_WRITTEN} | _OTHERS.get(name, {})
    if len(units) == 1 or not bare:
        return AS_WRITTEN
    title = block.title(at)
    guess, ask = _guess(block, title, name, column, bare, _stated(title, units))
    options = {key: unit.label for key, unit in units.items()}
    question = ask.format(f"{next(filter(None, bare), 0):g}", quoted([title]))
    unit = units[decisions.settle(f"unit:{at}:{name}", "Unit", options, guess, column=at, ask=question)]
    if unit is not AS_WRITTEN and not (isinstance(column, Share) and _stated(title, units)):
        decisions.notes.append(f"Numbers under {quoted([title])} were read as: {unit.label.lower()}.")
    return unit


def _guess(
    block: Block, title: str, name: str, column: Field[Any], bare: list[float], stated: str | None
) -> tuple[str, str]:
    """The unit's key, and any question, with places for an example and the heading."""
    largest, of_one = max(bare), "Is {} under {} a share of 1, or per cent?"
    if stated == "share" and largest > 1:  # “Share of beds taken” may well be in per cent
        return "per_cent", ""
    if stated:  # an .xls or .ods gives a cell that shows 60% as 0.6
        return stated, of_one if stated == "per_cent" and not block.separator and 0 < largest <= 1 else ""
    as_stored = title == name and "_" in name  # a scenario file's own key, so also its unit
    if isinstance(column, Share):
        return (
            ("per_cent", "") if largest > column.allowed[1] else ("share", "" if as_stored or not largest else of_one)
        )
    above = _stated(re.sub(r"\d", "", block.caption.replace("'000", "thousands")), _SCALES)
    if above and name in ("population", "age_shares"):
        return above, ""
    if name == "vaccinated" and 0 < largest <= 100 and not as_stored:
        return "share" if largest < 1 else "", "Is {} under {} a number of people, or a part of the population?"
    fractional = name in ("population", "beds") and largest < 1000 and any(value % 1 for value in bare)
    return "", "In what unit is {} under {}? Not every number there is whole." if fractional else ""


def period_factor(name: str, title: str, at: int, decisions: Decisions) -> float:
    """What turns a flow into one a day."""
    if name not in _DAILY:
        return 1
    guess = _stated(title, _PERIODS) or ("day" if title == f"Column {at + 1}" else None)
    ask = "" if guess else f"Over how long were the people under {quoted([title])} counted?"
    if ask and _STOCK.search(_spelt(title)):
        ask = (
            f"{quoted([title])} seems to count all who ever moved, which gives no rate. "
            "Take another column, or say over how long they were counted."
        )
    options = {key: unit.label for key, unit in _PERIODS.items()}
    period = _PERIODS[decisions.settle(f"period:{at}:{name}", "Period", options, guess or "day", column=at, ask=ask)]
    if period.factor != 1:
        days = round(1 / period.factor, 1)
        decisions.notes.append(f"Numbers under {quoted([title])} were divided by {days:,g}, to give people a day.")
    return period.factor


def _spelt(heading: str) -> str:
    return " ".join(words(re.sub(r"/ ?(?=\d|day|week|month|year|km|sq)", " per ", heading)))


def _stated(heading: str, units: dict[str, Unit]) -> str | None:
    spelt = _spelt(heading)
    return next((key for key, unit in units.items() if re.search(rf"\b(?:{unit.said})\b", spelt) and spelt), None)
