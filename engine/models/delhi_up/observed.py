"""What was reported in 2020: the installed series, or else a few cited totals."""

from datetime import date
from typing import Literal

from engine.analysis.curves import reported_daily, reported_totals
from engine.models.delhi_up.inputs import LAST_DAY, LOCKDOWN_END
from engine.models.delhi_up.regions import DELHI, UP, Region
from engine.readers.public import installed
from engine.results.result import Line, Points

Measure = Literal["confirmed", "deaths"]
CREDIT = installed.CREDITS[installed.STATES]
LABEL = f"Reported ({CREDIT})"

_EVE_OF_LOCKDOWN = date(2020, 3, 24)
CITED_TOTALS: dict[tuple[Region, Measure], dict[date, float]] = {
    (DELHI, "confirmed"): {_EVE_OF_LOCKDOWN: 30, LOCKDOWN_END: 19_844, LAST_DAY: 87_360},
    (UP, "confirmed"): {_EVE_OF_LOCKDOWN: 35, LOCKDOWN_END: 8_075, LAST_DAY: 23_492},
    (DELHI, "deaths"): {LOCKDOWN_END: 473},
    (UP, "deaths"): {LOCKDOWN_END: 217},
}


def series(name: str, measure: Measure = "confirmed") -> installed.Reported | None:
    return installed.reported(installed.STATES, name, measure)


def daily_dots(region: Region, dates: Points) -> list[Line]:
    return reported_daily(series(region.name), dates, region.colour)


def total_dots(region: Region, dates: Points, measure: Measure = "confirmed") -> list[Line]:
    return [reported_totals(series(region.name, measure), CITED_TOTALS[region, measure], CREDIT, dates, region.colour)]
