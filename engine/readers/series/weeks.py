"""Seven-day totals, counted back from the last date."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError
from engine.readers.series.cautions import COARSE
from engine.readers.series.choices import CUMULATIVE
from engine.readers.series.reported import ReportedSeries
from engine.readers.series.table import too_coarse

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
        if (series.step == "weekly" or series.periods.lengths.max() > 1) and days[0] <= last:
            last = days[days <= last][-1]  # a week can end only where one of its reports does
    # The first value of a running total holds all that went before, so it has no length and only opens a week.
    opening = min(series.periods.ends[0] - series.periods.lengths[0] * _DAY for series in several)
    week_ends = last - _WEEK * np.arange(max(0, int((last - opening) // _WEEK)))[::-1]
    return [Weeks(week_ends, _totals(series, week_ends)) for series in several]


def _period_ends(series: ReportedSeries, until: date | None) -> NDArray[np.datetime64]:
    if series.step in COARSE:
        raise too_coarse(series.step)
    days = series.periods.ends
    if until is not None and np.datetime64(until) < days[0]:
        raise InputError("until", f"{until} is before the series, which runs from {days[0]} to {days[-1]}.")
    return days if until is None else days[days <= np.datetime64(until)]


def _totals(series: ReportedSeries, ends: NDArray[np.datetime64]) -> NDArray[np.float64]:
    periods = series.periods
    before, through = (np.searchsorted(periods.ends, days, side="right") for days in (ends - _WEEK, ends))
    whole = periods.ends[through - 1] == ends
    if series.kind == CUMULATIVE:
        whole &= periods.ends[before - 1] == ends - _WEEK
        totals = periods.values[through - 1] - periods.values[before - 1]
    else:
        days, sums = np.r_[0, periods.lengths.cumsum()], np.r_[0, periods.values.cumsum()]
        first = before.clip(max=len(periods.ends) - 1)
        whole &= (days[through] - days[before] == 7) & (periods.ends[first] - periods.lengths[first] == ends - _WEEK)
        totals = (sums[through] - sums[before]).round(6)
    return np.where(whole & (totals >= 0), totals, np.nan)
