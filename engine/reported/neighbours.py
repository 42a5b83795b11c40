"""What a table's other columns and regions say about the one being read."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError
from engine.reported import parts, words
from engine.reported.choices import Choices, QuestionError
from engine.reported.counts import read_entries
from engine.reported.grid import quoted
from engine.reported.kind import Around, Values, kind_in_name
from engine.reported.labels import Rows
from engine.reported.measures import Picked
from engine.reported.regions import Place
from engine.reported.table import Table

Dates = NDArray[np.datetime64]
_MOST_READ = 12


def around(table: Table, place: Place, picked: Picked, choices: Choices, file_name: str) -> Around:
    def read(wanted: Iterable[tuple[Rows, str]]) -> Iterator[Values]:
        for rows, column in islice(wanted, _MOST_READ):
            if found := _read(table, place, rows, column, choices):
                yield found[1]

    measure = words.measure_of(picked.column)
    others = [name for name in place.counts if name != picked.column]
    twins = (name for name in others if {measure, words.measure_of(name)} == {"cases", "deaths"})
    return Around(
        title=f"{table.sheet.name} {table.title}",
        file_name=file_name,
        same_measure=read((picked.rows, name) for name in others if words.measure_of(name) in (None, measure)),
        other_regions=read(_elsewhere(table, place, picked)),
        other_measure=read((picked.rows, name) for name in twins if _wording(name) == _wording(picked.column)),
    )


def better_total(table: Table, place: Place, picked: Picked, choices: Choices, dates: Dates, new: Values) -> str | None:
    """Checks new counts that the reader chose against the running total beside them.

    Gives the total's column where it has dates that they lack: some publishers leave a zero blank.
    """
    measure = words.measure_of(picked.column)
    if choices.column or choices.kind or measure is None:
        return None
    for name in place.counts:
        alike = words.measure_of(name) == measure and words.qualifiers(name) == words.qualifiers(picked.column)
        summed = words.CUMULATIVE.named_in(name) or (words.TOTAL.named_in(name) and not kind_in_name(name))
        if not (alike and summed) or name == picked.column:
            continue
        days, totals = _read(table, place, picked.rows, name, choices) or (dates[:0], new[:0])
        within = (days >= dates[0]) & (days <= dates[-1])
        days, totals = days[within], totals[within]
        if len(days) < 4 or (np.diff(totals) < 0).mean() > 0.1:
            continue
        added = new[(dates > days[0]) & (dates <= days[-1])].sum()
        if not kind_in_name(picked.column) and added > 2 * (totals[-1] - totals[0]) + 10:  # such as people now ill
            question = (
                f"{quoted([picked.column])} adds up to far more than {quoted([name])}. Which holds the {measure}?"
            )
            raise QuestionError("column", question, picked.options)
        if len(dates) < 0.9 * len(days):
            return name
    return None


def _read(table: Table, place: Place, rows: Rows, column: str, choices: Choices) -> tuple[Dates, Values] | None:
    try:
        return parts.add_up(read_entries(table, place, rows, column, choices)[0])
    except InputError:
        return None


def _elsewhere(table: Table, place: Place, picked: Picked) -> Iterator[tuple[Rows, str]]:
    rows = np.arange(len(table.rows))
    for label in table.labels:
        if label.name in picked.statuses:
            rows = label.keep(rows, picked.statuses[label.name])
    if place.label:
        yield from ((place.label.keep(rows, value), picked.column) for value in place.label.among(rows))
    elif not words.measure_of(picked.column):
        yield from ((rows, column) for column in table.counts if not words.measure_of(column))


def _wording(name: str) -> tuple[object, ...]:
    return kind_in_name(name), words.TOTAL.named_in(name), words.qualifiers(name)
