"""What a user should know about a series that was read correctly."""

import numpy as np
from numpy.typing import NDArray

from engine.readers.series.choices import CUMULATIVE


def step_of(dates: NDArray[np.datetime64]) -> str:
    gaps = np.diff(dates).astype(int)
    if not len(gaps) or (gaps == 1).mean() >= 0.5:
        return "daily"
    return "weekly" if (gaps == 7).mean() >= 0.5 else "irregular"


def about(dates: NDArray[np.datetime64], values: NDArray[np.float64], kind: str, step: str) -> list[str]:
    warnings = []
    if kind == CUMULATIVE:
        if len(falls := dates[1:][np.diff(values) < 0]):
            warnings.append(f"The running total falls on {_listed(falls)}. The figures were kept as they are.")
        if values[0] > 0:
            warnings.append(f"The running total starts at {values[0]:,.10g}, which is not counted as new on that date.")
    elif len(negative := dates[values < 0]):
        warnings.append(f"The count is below zero on {_listed(negative)}. The figures were kept as they are.")
    gaps = np.diff(dates).astype(int)
    usual = 7 if step == "weekly" else 1
    if step == "irregular":
        warnings.append("The dates are neither daily nor weekly, so some weeks will have no total.")
    elif len(after := dates[:-1][gaps > usual]):
        warnings.append(f"There is a gap after {_listed(after)}. Missing dates are not counted as zero.")
    if len(gaps) > 3:
        for end, gap in ((dates[0], gaps[0]), (dates[-1], gaps[-1])):
            if gap > max(90, 10 * np.median(gaps)):
                warnings.append(f"{end} lies {gap:,} days from the other dates. Check it for a typing slip.")
    return warnings


def _listed(dates: NDArray[np.datetime64]) -> str:
    more = f" and {len(dates) - 3:,} more" if len(dates) > 3 else ""
    return ", ".join(map(str, dates[:3])) + more
