"""Reported deaths: the installed series, or else a few cited totals."""

from datetime import date

from engine.analysis.curves import reported_daily, reported_totals
from engine.models.border.inputs import BorderInputs
from engine.models.border.regions import Region
from engine.readers.public import installed
from engine.results.result import Line, Points

CREDIT = installed.CREDITS[installed.COUNTRIES]
# Cumulative deaths in India and in Pakistan, from JHU CSSE.
CITED_TOTALS = {
    date(2021, 3, 1): (157_248, 12_938),
    date(2021, 6, 6): (349_186, 21_323),
    date(2021, 9, 4): (440_533, 26_175),
}
WEEK = 7


def series(region: Region) -> installed.Reported | None:
    return installed.reported(installed.COUNTRIES, region.name, "deaths")


def is_the_real_country(inputs: BorderInputs, region: Region) -> bool:
    """Reports say nothing about a scenario with another population or another count of deaths so far."""
    keys = map(region.key, ("population", "initial_deaths"))
    return all(getattr(inputs, key) == inputs.default(key) for key in keys)


def total_dots(region: Region, dates: Points) -> list[Line]:
    cited = {day: totals[region.index] for day, totals in CITED_TOTALS.items()}
    return [reported_totals(series(region), cited, CREDIT, dates, region.index)]


def daily_dots(region: Region, dates: Points) -> list[Line]:
    return reported_daily(series(region), dates, region.index, WEEK)
