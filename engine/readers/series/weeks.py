"""Seven-day totals, counted back from the last date."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError
from engine.readers.series.choices import CUMULATIVE
from engine.readers.series.data_file import ReportedSeries

_DAY, _WEEK = np.timedelta64(1, "D"), np.timedelta64(7, "D")


@dataclass(frozen=True)
class Weeks:
    ends: NDArray[np.datetime64]  # each week's last day, oldest first
    totals: NDArray[np.float64]  # NaN for a week that is incomplete or totals below zero


def weekly_totals(series: ReportedSeries, until: date | None = None) -> Weeks:
    """Every week that lies within the series, up to its last date on or before `until`."""
    return aligned_weeks([series], until)[0]


def aligned_weeks(several: Sequence[ReportedSeries], until: date | None = None) -> list[Weeks]:
    """Several series, such as cases and deaths, on the same weeks, up to the last date that all reach."""
    ends = [_period_ends(series, until) for series in several]
    last = min(days[-1] for days in ends)
    for series, days in zip(several, ends, strict=True):
        if series.step == "weekly" and days[0] <= last:  # only its own weeks can be formed
            last = days[days <= last][-1]
    # The first value of a running total holds all that went before, so it only opens a week.
    opening = min(
        days[0] - (0 if series.kind == CUMULATIVE else 7 if series.step == "weekly" else 1) * _DAY
        for series, days in zip(several, ends, strict=True)
    )
    week_ends = last - _WEEK * np.arange(max(0, int((last - opening) // _WEEK)))[::-1]
    return [Weeks(week_ends, _totals(s, days, week_ends)) for s, days in zip(several, ends, strict=True)]


def _period_ends(series: ReportedSeries, until: date | None) -> NDArray[np.datetime64]:
    days = series.dates + (6 if series.week_dates == "start" else 0) * _DAY
    if until is not None and np.datetime64(until) < days[0]:
        raise InputError("until", f"{until} is before the series, which runs from {days[0]} to {days[-1]}.")
    return days if until is None else days[days <= np.datetime64(until)]


def _totals(series: ReportedSeries, days: NDArray[np.datetime64], ends: NDArray[np.datetime64]) -> NDArray[np.float64]:
    def on(wanted: NDArray[np.datetime64]) -> NDArray[np.float64]:
        position = np.searchsorted(days, wanted).clip(max=len(days) - 1)
        return np.where(days[position] == wanted, series.values[position], np.nan)

    if series.kind == CUMULATIVE:
        totals = on(ends) - on(ends - _WEEK)
    elif series.step == "weekly":
        alone = np.searchsorted(days, ends) == np.searchsorted(days, ends - _WEEK, side="right")
        totals = np.where(alone, on(ends), np.nan)  # among daily figures, a value is not a week's
    else:
        totals = on(ends[:, None] - np.arange(7) * _DAY).sum(axis=1)
    return np.where(totals < 0, np.nan, totals)
