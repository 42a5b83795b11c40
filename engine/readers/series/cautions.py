"""What a user should know about a series that was read correctly."""

import numpy as np
from numpy.typing import NDArray

from engine.readers.series.choices import CUMULATIVE
from engine.readers.series.table import DatedTable, too_coarse

COARSE = ("monthly", "yearly")
_STEPS = {"daily": (1, 1), "weekly": (7, 7), "monthly": (28, 31), "yearly": (365, 366)}


def step_of(dates: NDArray[np.datetime64], table: DatedTable) -> str:
    """A region with few rows has the step of the whole table."""
    gaps = np.diff(dates).astype(int)
    everyone = np.diff(np.unique(table.timeline.days[~np.isnat(table.timeline.days)])).astype(int)
    if table.of_people:
        gaps = everyone if len(everyone) > 3 and everyone.min() >= 7 else gaps[:0]
    elif (gaps == 1).sum() >= 6 and (gaps == 7).any():
        return "daily"  # if only for a time
    if not len(gaps):
        return "daily"
    for step, (least, most) in _STEPS.items():
        if ((gaps >= least) & (gaps <= most)).mean() >= 0.5:
            return step
    return "weekly" if not (np.r_[gaps, everyone] % 7).any() else "irregular"


def about(dates: NDArray[np.datetime64], values: NDArray[np.float64], kind: str, step: str) -> list[str]:
    warnings = []
    if kind == CUMULATIVE:
        if len(falls := dates[1:][np.diff(values) < 0]):
            warnings.append(f"The running total falls on {listed(falls)}. The figures were kept as they are.")
        if values[0] > 0:
            warnings.append(f"The running total starts at {values[0]:,.10g}, which is not counted as new on that date.")
    elif len(negative := dates[values < 0]):
        warnings.append(f"The count is below zero on {listed(negative)}. The figures were kept as they are.")
    gaps = np.diff(dates).astype(int)
    if step in COARSE:
        warnings.append(too_coarse(step).message)
    elif kind == CUMULATIVE and step == "irregular":
        warnings.append("The dates are neither daily nor weekly, so some weeks may have no total.")
    elif kind == CUMULATIVE and len(after := dates[:-1][gaps > (7 if step == "weekly" else 1)]):
        warnings.append(f"There is a gap after {listed(after)}. Missing dates are not counted as zero.")
    if len(gaps) > 3:
        for end, gap in ((dates[0], gaps[0]), (dates[-1], gaps[-1])):
            if gap > max(90, 10 * np.median(gaps)):
                warnings.append(f"{end} lies {gap:,} days from the other dates. Check it for a typing slip.")
    return warnings


def listed(dates: NDArray[np.datetime64]) -> str:
    more = f" and {len(dates) - 3:,} more" if len(dates) > 3 else ""
    return ", ".join(map(str, dates[:3])) + more
