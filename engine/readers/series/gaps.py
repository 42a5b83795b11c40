"""The days that each new count stands for, and what a date without a row means."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.readers.series.cautions import listed
from engine.readers.series.choices import MISSING, ZERO
from engine.readers.series.kind import Values
from engine.readers.series.table import Dates

Days = NDArray[np.int64]
SMALL = 5  # beside counts up to this, a zero is likely


@dataclass(frozen=True)
class Periods:
    """Stretches of days with a known count, in order, and never overlapping."""

    ends: Dates
    lengths: Days
    values: Values


@dataclass(frozen=True)
class Counts:
    dates: Dates
    values: Values
    weekly: bool
    blank: Dates  # these have a row, and no number in it
    span: Dates  # the first and last dates of the whole table


def periods_of(counts: Counts, absent: str | None) -> tuple[Periods, str | None, list[str]]:
    """The periods; ZERO or MISSING, if that was said or holds for every absent date; and warnings."""
    unit = 7 if counts.weekly else 1
    ends, values, warnings = counts.dates, counts.values, []
    gaps = np.diff(ends, prepend=ends[0]).astype(np.int64)
    lengths = np.ones(len(ends), np.int64)
    if counts.weekly:  # among daily figures, a value is not a week's
        lengths[np.r_[gaps[1:2].min(initial=7), gaps[1:]] >= 7] = 7
    zeros = _absent_dates(counts, unit)
    if absent is None:
        zeros = _unlisted_zeros(counts, zeros, lengths if counts.weekly else _by_habit(ends, values, gaps))
        if len(zeros):
            warnings.append(
                f"The counts are small and none is zero, so dates without a row were taken as zero: {listed(zeros)}."
            )
    if absent != ZERO and not counts.weekly and not (absent is None and len(zeros)):
        lengths = _by_habit(ends, values, gaps)
        if absent == MISSING:
            lengths[lengths < 7] = 1
        warnings += _about_habits(ends, lengths)
    if absent != MISSING:
        order = np.argsort(np.r_[ends, zeros])
        ends, values = np.r_[ends, zeros][order], np.r_[values, np.zeros(len(zeros))][order]
        lengths = np.r_[lengths, np.full(len(zeros), unit)][order]
    holes = ends[:-1][np.diff(ends).astype(int) > lengths[1:]]
    if len(holes):
        warnings.append(f"There is a gap after {listed(holes)}. Missing dates are not counted as zero.")
    settled = ZERO if (gaps > unit).any() and not len(holes) else None
    return Periods(ends, lengths, values), absent or settled, warnings


def _absent_dates(counts: Counts, unit: int) -> Dates:
    """On the grid of days, or of the last date's weeks, from one end of the table to the other."""
    last = counts.dates[-1]
    before, after = (int(abs((end - last).astype(int))) // unit for end in counts.span)
    grid = last + unit * np.arange(-before, after + 1)
    listed = np.sort(np.r_[counts.dates, counts.blank])
    near = np.searchsorted(listed, grid - unit, side="right") < np.searchsorted(listed, grid + unit)
    return grid[~near]


def _unlisted_zeros(counts: Counts, absent: Dates, lengths: Days) -> Dates:
    """Many lists have a row only where there was a case."""
    dates, values = counts.dates, counts.values
    if values.min() != 1:
        return absent[:0]
    after = np.searchsorted(dates, absent).clip(max=len(dates) - 1)
    inside = (absent > dates[0]) & (absent < dates[-1])
    unexplained = inside & ((dates[after] - absent).astype(int) >= lengths[after])
    likely = np.minimum(values[after], values[np.where(inside, after - 1, after)]) <= SMALL
    return absent[likely] if (likely & unexplained).sum() >= max(3, 0.25 * inside.sum()) else absent[:0]


def _by_habit(dates: Dates, values: Values, gaps: Days) -> Days:
    """A report covers the days since the one before, if the same days are skipped in the weeks around it."""
    days = dates.astype(np.int64)
    gap_on = dict(zip(days.tolist(), gaps.tolist(), strict=True))
    lengths = np.ones(len(days), np.int64)
    for at in np.flatnonzero((gaps > 1) & (gaps <= 7)).tolist():
        alike = sum(gap_on.get(days[at] + shift) == gaps[at] for shift in (-14, -7, 7, 14))
        lengths[at] = gaps[at] if alike >= (1 if gaps[at] == 7 else 2) else 1
    lengths[0] = lengths[days == days[0] + 7].max(initial=1)
    if _are_single_days(values, lengths == 7):
        lengths[lengths == 7] = 1
    return lengths


def _are_single_days(values: Values, weekly: NDArray[np.bool_]) -> bool:
    """Whether figures a week apart are of the size of the daily ones beside them, and not seven times that."""
    turns = np.flatnonzero(np.diff(weekly))
    if not len(turns):
        return False
    nearest = np.argsort(np.abs(np.arange(len(values)) - turns[-1] - 0.5), kind="stable")
    return bool(values[nearest[weekly[nearest]][:2]].mean() < 2 * values[nearest[~weekly[nearest]][:7]].mean())


def _about_habits(dates: Dates, lengths: Days) -> list[str]:
    warnings = []
    if (lengths == 7).any():
        first, last = dates[lengths == 7][[0, -1]]
        warnings.append(f"From {first} to {last} the reports are weekly. Each was taken as the total of its week.")
    if ((lengths > 1) & (lengths < 7)).any():
        warnings.append("Some days of the week have no report. Each count was taken to cover the days since the last.")
    return warnings
