"""A sheet as dated counts with labels, the same whichever way it was laid out."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError
from engine.readers.cells.grid import Row, Sheet
from engine.readers.cells.numbers import is_number
from engine.readers.series.header import ACROSS, Header
from engine.readers.series.labels import Label, Rows
from engine.readers.series.timeline import Timeline

Dates = NDArray[np.datetime64]
ONE_PER_DATE, ONE_PER_YEAR = UNNAMED = ("(one column per date)", "(the years’ columns)")
HEADER_DATES = "(the header)"


def too_coarse(step: str) -> InputError:
    return InputError("file", f"{step.capitalize()} counts are too coarse to fit. Give daily or weekly counts.")


@dataclass(frozen=True)
class LeftOut:
    reason: str
    count: int
    rows: tuple[int, ...]  # the first few, numbered as a spreadsheet shows them
    example: str

    @classmethod
    def of(cls, reason: str, rows: Sequence[int], sheet: Sheet) -> list["LeftOut"]:
        if not rows:
            return []
        example = ", ".join(filter(None, sheet.rows[rows[0] - 1]))
        return [cls(reason, len(rows), tuple(rows[:20]), example[:100])]


@dataclass(frozen=True)
class DatedTable:
    sheet: Sheet
    header: Header
    rows: list[Row]
    numbers: Rows  # each row's number on the sheet
    labels: list[Label]
    counts: dict[str, list[int]]  # each count's column, or its columns when dates run across
    timeline: Timeline
    date_columns: tuple[str, ...]
    title: str  # the text above and just under the header
    left_out: list[LeftOut]
    warnings: list[str]
    of_people: bool = False  # counted from a line list: rows can be added up, and a date without one had none
    _spans: dict[str, Dates] = field(default_factory=dict)

    def cells(self, rows: Rows, count: str) -> tuple[Rows, Dates, list[str]]:
        """Every cell of one count in these rows: its row, its date and its text."""
        places = self.counts[count]
        texts = [self.rows[row][place] for row in rows.tolist() for place in places]
        if self.header.layout == ACROSS:
            return np.repeat(rows, len(places)), np.tile(self.timeline.days[places], len(rows)), texts
        return rows, self.timeline.days[rows], texts

    def span(self, count: str) -> Dates:
        """The first and last dates on which any row has a number for this count, which one must have."""
        if count not in self._spans:
            _, days, texts = self.cells(np.arange(len(self.rows)), count)
            figures = set(filter(is_number, set(texts)))
            days = days[[text in figures for text in texts]]
            self._spans[count] = np.array([days.min(), days.max()])
        return self._spans[count]
