"""What the two districts reported, for drawing beside the model."""

from datetime import date
from typing import NamedTuple

import numpy as np

from engine.models.airborne.inputs import DAY_ZERO, DISTRICTS, AirborneInputs
from engine.readers.public import installed
from engine.results.result import Array, Line, Points, calendar

FIT_END, PAPER_END = date(2021, 10, 31), date(2022, 1, 31)
FIT_DAYS = (FIT_END - DAY_ZERO).days
CREDIT = installed.CREDITS[installed.DISTRICTS]
_REGIONS = {"bangalore": "Bengaluru Urban", "chennai": "Chennai"}


class Cited(NamedTuple):
    """Reported totals: up to the end of the fit, and over the paper's projection."""

    deaths_fitted: int
    deaths_after: int
    cases_after: int  # to the nearest thousand


CITED = {"bangalore": Cited(11_924, 312, 469_000), "chennai": Cited(4_490, 396, 178_000)}


def is_real(inputs: AirborneInputs) -> bool:
    """Whether the scenario is of a district whose reports we know."""
    return inputs.district in DISTRICTS and inputs.population == inputs.default("population")


def _series(inputs: AirborneInputs, column: str) -> installed.Reported | None:
    return installed.reported(installed.DISTRICTS, _REGIONS[inputs.district], column) if is_real(inputs) else None


def dots(inputs: AirborneInputs, column: str, dates: Points) -> list[Line]:
    """The 7-day mean of daily reports, where they are installed."""
    series = _series(inputs, column)
    if series is None:
        return []
    daily = series.daily(dates, 7)
    # A week that reaches back before the first row would count the whole total so far as new.
    known = np.isfinite(daily) & (dates - np.timedelta64(7, "D") >= series.dates[0])
    return [Line(f"Reported, 7-day mean ({CREDIT})", dates[known], daily[known], "reported")] if known.any() else []


def cited_deaths(inputs: AirborneInputs, last: date) -> list[Line]:
    """The cumulative deaths that can be marked with no series installed."""
    if not is_real(inputs) or last < FIT_END:
        return []
    cited, shown = CITED[inputs.district], 1 if last < PAPER_END else 2
    dates = np.array([FIT_END, PAPER_END], "datetime64[D]")
    totals = np.cumsum([cited.deaths_fitted, cited.deaths_after], dtype=np.float64)
    return [Line(f"Reported ({CREDIT})", dates[:shown], totals[:shown], "reported")]


def fitted_deaths(inputs: AirborneInputs) -> Array | None:
    """Daily deaths over the days that the authors fitted, or None unless every one is installed."""
    series, dates = _series(inputs, "deaths"), calendar(DAY_ZERO, FIT_DAYS)
    if series is None or series.dates[0] >= dates[0]:
        return None
    daily = series.daily(dates)
    return daily if np.isfinite(daily).all() else None
