"""What a new plan assumes about a place. A plan's figures are later held against these, to tell what was changed."""

from collections.abc import Collection

from engine.disease.presets.defaults import PLACES
from engine.places.ages import Income

ICU_SHARE_OF_BEDS: dict[Income, float] = {"low": 0.015, "lower-middle": 0.02, "upper-middle": 0.029, "high": 0.033}
"""Medians from squire."""
OCCUPANCY = PLACES["bed_occupancy"].value
TRAVEL = {name: PLACES[name].value for name in ("estimated_migration", "estimated_visitors", "estimated_exodus")}
HUBS = 4  # regions without coordinates are each joined to this many of the largest
_PEOPLE_PER_IMPORT = 50e6


def rounded(value: float, figures: int = 3) -> float:
    """Short enough for a link, and no finer than the data."""
    near = float(f"{value:.{figures}g}")
    return int(near) if near.is_integer() else near


def whole_beds(beds: float) -> int:
    """At least one, since 0 means that the number is not known."""
    return max(round(rounded(beds)), 1)


def icu_beds(beds: float, income: Income) -> int:
    return whole_beds(beds * ICU_SHARE_OF_BEDS[income]) if beds else 0


def income_behind(beds_and_icu_beds: Collection[tuple[float, float]]) -> Income | None:
    """The income whose share gives these regions' intensive-care beds; None where they were given."""
    fitting = (
        income
        for income in ICU_SHARE_OF_BEDS
        if all(care == icu_beds(beds, income) for beds, care in beds_and_icu_beds)
    )
    return next(fitting, None)


def imports_per_day(population: float) -> float:
    """A trickle: enough to restart an outbreak, too few to outrun the first region."""
    return rounded(min(population / _PEOPLE_PER_IMPORT, 1), 1)
