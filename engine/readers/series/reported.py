"""One region's counts as they were read."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.readers.series.choices import CUMULATIVE
from engine.readers.series.gaps import Periods
from engine.readers.series.kind import Values
from engine.readers.series.table import LeftOut


@dataclass(frozen=True)
class ReportedSeries:
    """One region's counts and how they were read. A field named as in `Choices` can be overridden there."""

    dates: NDArray[np.datetime64]  # in order; only those with a value
    values: Values  # as in the file: see `kind`
    kind: str
    step: str  # "daily", "weekly", "monthly", "yearly" or "irregular"
    periods: Periods  # what weekly totals are made from: new counts with their zeros, or a running total's readings
    absent: str | None  # None when no date is absent, or nothing settles what an absent one means
    rows: str | None  # None for a table that is plainly one of counts
    covers: str | None  # None unless daily figures were, or might have been, totals of seven days
    week_dates: str | None  # for weekly counts, whether a date is the "start" or "end" of its week
    region: str | None
    regions: tuple[str, ...]
    measure: str | None
    column: str
    columns: tuple[str, ...]
    where: tuple[tuple[str, str], ...]  # by heading, the value kept or ADD_UP
    where_options: dict[str, tuple[str, ...]]
    date_column: str
    date_columns: tuple[str, ...]
    day_order: str | None  # None when the dates' spelling leaves no doubt
    decimal: str
    sheet: str  # empty for a text file
    sheets: tuple[str, ...]
    layout: str
    header_row: int
    encoding: str | None
    separator: str | None
    left_out: tuple[LeftOut, ...]
    warnings: tuple[str, ...]

    @property
    def has_gaps(self) -> bool:
        """Whether there are days among the new counts that none of them stands for."""
        ends, lengths = self.periods.ends, self.periods.lengths
        return bool(lengths.any() and (np.diff(ends).astype(int) > lengths[1:]).any())

    @property
    def total(self) -> float:
        return float(self.values[-1] if self.kind == CUMULATIVE else self.values.sum())
