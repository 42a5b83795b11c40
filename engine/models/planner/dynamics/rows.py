"""The names of the rows that the planner's compiled code reads and writes. `layout.py` gives each block its place."""

from enum import IntEnum, auto
from typing import Any

from engine.models.planner.inputs.measures import KINDS
from engine.numerics.compiled import also_compiled, compiled_without_allocation
from engine.numerics.flows import Rows
from engine.numerics.solver import Indices

MOST_MIGRATION, MOST_VISITS = 1.0, 0.9


class Cap(IntEnum):
    """The bits of `Record.CAPS`: limits that keep extreme inputs solvable, but change what was asked for."""

    MIGRATION = 1
    VISITS = 2
    JOURNEY = 4
    SPREAD = 8


class Record(Rows):
    """A region's first state rows. Its coverage and doses by age follow, then its compartments and totals."""

    IMPORTED = auto()
    ARRIVED = auto()
    # The rest are not integrated: each morning's decisions are written here so that they get recorded.
    CLOSED = auto()
    CONTACT_LOST = auto()
    SCHOOLS_SHUT = auto()
    EXTRA_BEDS = auto()
    R_EFFECTIVE = auto()
    CAPS = auto()
    TRIGGERED = auto()
    FIRST_TRIGGERED = auto()  # the day after; 0 for never
    LAST_TRIGGERED = auto()


_SLIDERS = "closure", "watching", "exodus", "doses", "treatment", "restrictions", "season", "transmission"
Level: Any = Rows("Level", [name.upper() for name in (*KINDS, *_SLIDERS)])  # type: ignore[call-arg, arg-type]
"""A region's first parameter rows: the day's level of each kind of measure, and of what the sliders add."""


class Run(Rows):
    """The first parameter rows."""

    # Those that a plan, or the illness, has under the same name.
    MASK_EFFICACY = auto()
    CONTACT_CUT = auto()
    CUTS_FURTHER = auto()
    TRAVEL_CUT = auto()
    LOCKDOWN_DAYS = auto()
    TRIGGER_CLOSE = auto()
    TRIGGER_OPEN = auto()
    EXODUS_DAYS = auto()
    VACCINE_UPTAKE = auto()
    TAKE = auto()
    # The rest.
    NEXT_STAGE = auto()
    RETURN_DAY = auto()
    WARDS_MATTER = auto()  # 1 where the flows for patients with no bed exist
    ICU_MATTERS = auto()
    KEPT_FOR = auto()  # the day that may keep the last morning's measures, if its period is the same; 0 for none


class Age(Rows):
    """After those, each with a row for every age. The contacts follow, as `[setting, age, other age]`."""

    SUSCEPTIBILITY = auto()
    SHIELDED = auto()
    AWAY_DAYS = auto()
    HOME_DAYS = auto()


class Region(Rows):
    """After a region's levels."""

    BETA = len(Level)
    DOSE_SHARE = auto()
    FULL_IMPORTS = auto()
    BEDS = auto()
    FREE_BEDS = auto()
    ICU_BEDS = auto()
    FREE_ICU_BEDS = auto()
    # Worked out each morning.
    PATIENTS = auto()
    ICU_PATIENTS = auto()
    SPREAD = auto()
    JOURNEY_CHANGE = auto()
    USUAL_CONTACT = auto()
    KEPT_CONTACT = auto()
    IMPORTS = auto()
    LEAVING = auto()
    VISITING = auto()
    STAYING = auto()
    LOADS = auto()
    # Worked out at every step.
    DOSES_LEFT = auto()
    ALL_WILLING = auto()
    DOSES_EACH = auto()


class RegionAge(Rows):
    """After those, each with a row for every age."""

    SHARE = auto()
    # The sums over compartments lie side by side, as do the two that visits mix, and their results.
    ILL = auto()
    HOUSEBOUND = auto()
    MOBILE = auto()
    CARRIERS = auto()
    PRESENT = auto()
    MET = auto()
    PREVALENCE = auto()
    PLACE = auto()
    FORCE = auto()
    WILLING = auto()
    DOSING = auto()
    EIGENVECTOR = auto()
    # The same at every age. Like FORCE and DOSING, each is the `Driver` of that name.
    NO_BED = auto()
    TREATED = auto()
    TREATED_NO_BED = auto()
    NO_ICU_BED = auto()
    TREATED_IN_ICU = auto()
    TREATED_NO_ICU_BED = auto()


class RegionPair(Rows):
    """After those, each with a row for every two ages."""

    SPREAD = auto()
    CAUGHT_HERE = auto()
    GENERATION = auto()


class Link(Rows):
    USUAL_MIGRATION = auto()
    EXODUS = auto()
    USUAL_VISITS = auto()
    MIGRATION = auto()
    VISITS = auto()


class Route(Rows):
    WORKERS = auto()
    SEATS = auto()
    BETA = auto()
    TO_QUARANTINE = auto()
    TO_HOME = auto()
    LOAD = auto()
    BOARDING = auto()
    ON_BOARD = auto()
    INFECTIOUS = auto()


class RouteAge(Rows):
    SPREAD = auto()
    FORCE = auto()


class Header(Rows):
    """The start of the layout."""

    AGES = auto()
    SUSCEPTIBLE = auto()  # counted from a region's first state row, as is the next
    EXPOSED = auto()
    SCHEDULE = auto()  # the first parameter row of the levels by period
    NOTES_R = auto()
    # The rest point at tables.
    REGIONS = auto()  # of `region_at`
    LINKS = auto()  # of `link_at`
    ROUTES = auto()  # of `link_at` too
    TERMS = auto()
    MORNING_TERMS = auto()
    TRANSFERS = auto()
    MOVES = auto()
    TURNS = auto()  # of vaccination, if there is any
    TURN_BY_AGE = auto()
    LEVELS = auto()  # those in the schedule
    PERIOD_BY_DAY = auto()


COVERAGE = len(Record)
REGION_STEP, LINK_STEP = 2, 5
_RUN_ROWS, _AGE_ROWS, _ROUTE_ROWS = len(Run), len(Age), len(Route)
_REGION_ROWS, _REGION_AGE_ROWS = max(Region) + 1, len(RegionAge)


@compiled_without_allocation
def region_at(layout: Indices, at: int) -> tuple[int, int]:
    """Its first state row and its first parameter row."""
    return layout[at], layout[at + 1]


@compiled_without_allocation
def link_at(layout: Indices, at: int) -> tuple[int, int, int, int, int]:
    """Its own first parameter row, then `region_at` its origin and its destination."""
    return layout[at], layout[at + 1], layout[at + 2], layout[at + 3], layout[at + 4]


@also_compiled
def of_ages(name: int, ages: int) -> int:
    return _RUN_ROWS + name * ages


@also_compiled
def contacts(setting: int, ages: int) -> int:
    return of_ages(_AGE_ROWS, ages) + setting * ages * ages


@also_compiled
def by_age(name: int, ages: int) -> int:
    """Where a `RegionAge` starts in its region's block."""
    return _REGION_ROWS + name * ages


@also_compiled
def by_pair(name: int, ages: int) -> int:
    return by_age(_REGION_AGE_ROWS, ages) + name * ages * ages


@also_compiled
def on_board(name: int, ages: int) -> int:
    """Where a `RouteAge` starts in its route's block."""
    return _ROUTE_ROWS + name * ages
