"""What a table's other columns and regions say about the one being read."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from engine.base.errors import InputError
from engine.readers.cells import terms
from engine.readers.cells.grid import quoted
from engine.readers.series import parts
from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.counts import read_entries
from engine.readers.series.kind import Around, Values, kind_in_name
from engine.readers.series.labels import Rows
from engine.readers.series.measures import Picked
from engine.readers.series.regions import Place
from engine.readers.series.table import DatedTable, Dates

_MOST_READ, _LEAST_DATES = 12, 4


def around(table: DatedTable, place: Place, picked: Picked, choices: Choices, file_name: str) -> Around:
    def read(wanted: Iterable[tuple[Rows, str]]) -> Iterator[Values]:
        for rows, column in islice(wanted, _MOST_READ):
            if found := _read(table, place, rows, column, choices):
                yield found[1]

    measure = terms.measure_of(picked.column)
    others = [name for name in place.counts if name != picked.column]
    twins = (name for name in others if len({measure, terms.measure_of(name)} & set(terms.MEASURES)) == 2)
    return Around(
        title=f"{table.sheet.name} {table.title}",
        file_name=file_name,
        same_measure=read((picked.rows, name) for name in others if terms.measure_of(name) in (None, measure)),
        other_regions=read(_elsewhere(table, place, picked)),
        other_measure=read((picked.rows, name) for name in twins if _wording(name) == _wording(picked.column)),
    )


@dataclass(frozen=True)
class Total:
    """A running total of the same thing as the column that the reader chose."""

    column: str
    dates: Dates
    values: Values

    def replaces(self, picked: Picked, dates: Dates, new: Values) -> bool:
        """Whether it has dates that the new counts lack: some publishers leave a zero blank."""
        within = (self.dates >= dates[0]) & (self.dates <= dates[-1])
        days, totals = self.dates[within], self.values[within]
        if len(days) < _LEAST_DATES:
            return False
        added = new[(dates > days[0]) & (dates <= days[-1])].sum()
        if not kind_in_name(picked.column) and added > 2 * (totals[-1] - totals[0]) + 10:  # such as people now ill
            problem = f"{quoted([picked.column])} adds up to far more than {quoted([self.column])}."
            raise QuestionError("column", f"{problem} Which holds the {picked.measure}?", picked.options)
        return len(dates) < 0.9 * len(days)


def total_beside(table: DatedTable, place: Place, picked: Picked, choices: Choices) -> Total | None:
    """None too where the user has said how to read the column."""
    measure = terms.measure_of(picked.column)
    if choices.column or choices.kind or measure is None:
        return None
    for name in place.counts:
        alike = terms.measure_of(name) == measure and terms.qualifiers(name) == terms.qualifiers(picked.column)
        summed = terms.CUMULATIVE.named_in(name) or (terms.TOTAL.named_in(name) and not kind_in_name(name))
        found = alike and summed and name != picked.column and _read(table, place, picked.rows, name, choices)
        if found and len(found[0]) >= _LEAST_DATES and (np.diff(found[1]) < 0).mean() <= 0.1:
            return Total(name, *found)
    return None


def _read(table: DatedTable, place: Place, rows: Rows, column: str, choices: Choices) -> tuple[Dates, Values] | None:
    try:
        return parts.add_up(read_entries(table, place, rows, column, choices)[0])
    except InputError:
        return None


def _elsewhere(table: DatedTable, place: Place, picked: Picked) -> Iterator[tuple[Rows, str]]:
    rows = np.arange(len(table.rows))
    for label in table.labels:
        if label.name in picked.statuses:
            rows = label.keep(rows, picked.statuses[label.name])
    if place.label:
        yield from ((place.label.keep(rows, value), picked.column) for value in place.label.among(rows))
    elif not terms.measure_of(picked.column):
        yield from ((rows, column) for column in table.counts if not terms.measure_of(column))


def _wording(name: str) -> tuple[object, ...]:
    return kind_in_name(name), terms.TOTAL.named_in(name), terms.qualifiers(name)
