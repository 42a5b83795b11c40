"""Which column, or which value of a status column, holds the wanted measure."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.base.errors import InputError
from engine.readers.cells import terms
from engine.readers.cells.grid import quoted
from engine.readers.cells.numbers import is_blank, is_fraction
from engine.readers.series.choices import ADD_UP, Choices, QuestionError
from engine.readers.series.header import ACROSS
from engine.readers.series.labels import BLANK, Label, Rows, named
from engine.readers.series.regions import Place, list_regions
from engine.readers.series.table import UNNAMED, DatedTable
from engine.readers.series.timeline import spread


@dataclass(frozen=True)
class Picked:
    rows: Rows
    column: str
    statuses: dict[str, str]  # by heading, the value kept
    options: tuple[str, ...]  # all that `Choices.column` can be for this region
    measure: str | None
    warnings: list[str]

    @property
    def description(self) -> str:
        return " ".join([*self.statuses.values(), self.column])


def pick_measure(table: DatedTable, place: Place, choices: Choices, file_name: str) -> Picked:
    rows, statuses, options, wanted = place.rows, {}, list(place.counts), choices.column
    column = named(wanted, place.counts) if wanted else None
    settled = {named(heading, [label.name for label in table.labels]) for heading, _ in choices.where}
    for label in table.labels:
        if label.role not in ("measure", "disease") or label is place.label:
            continue
        values = label.among(rows)
        options += values if len(values) > 1 else []
        value = named(wanted, values) if wanted and not column else None
        if value:
            wanted = None
        elif len(values) == 1:
            value = values[0]
        elif label.name in settled or not (value := _status(table, label, rows, place.counts, choices, bool(column))):
            continue
        rows, statuses[label.name] = label.keep(rows, value), value
    if wanted and not column:
        about = f" for {quoted([place.name or ''])}" if place.in_headings else ""
        raise QuestionError("column", f"There is no column of counts called {quoted([wanted])}{about}.", options)
    if table.of_people and not column and choices.measure and not named(choices.measure, place.counts):
        raise InputError("measure", f"No column of the line list gives its {choices.measure}.")
    column = column or _choose(table, place, rows, choices, bool(statuses))
    said = [terms.measure_of(name) for name in (*statuses.values(), column)]
    measure = next((own for own in ("deaths", "admissions", *said) if own and own in said), None)
    measure = measure or _sole_measure(table.sheet.name) or _sole_measure(table.title)
    warnings = []
    by_name = None if measure or choices.column else _sole_measure(file_name)
    if by_name and choices.measure in (None, by_name):
        measure = by_name
        warnings.append(f"Only the file’s name says that these are {measure}.")
    elif by_name:
        warnings.append(f"These were read as {choices.measure}, but the file’s name says {by_name}: check which.")
    elif choices.measure and measure is None and not choices.column:
        warnings.append(f"Nothing in the file says that these are {choices.measure}: check that they are.")
    elif choices.measure and measure not in (None, choices.measure):
        problem = f"{quoted([' '.join([*statuses.values(), column])])} does not seem to count {choices.measure}."
        if not choices.column and not choices.where:
            raise QuestionError("column", f"{problem} Which column does?", options)
        warnings.append(problem)
    elif not choices.column and not place.in_headings and not statuses and _is_doubtful(column):
        warnings.append(f"The column {quoted([column])} was read. Check that it holds the count you mean.")
    known = choices.measure or (measure if measure != "other" else None)
    return Picked(rows, column, statuses, tuple(options), known, warnings)


def _status(
    table: DatedTable, label: Label, rows: Rows, counts: list[str], choices: Choices, column_given: bool
) -> str | None:
    """The value whose rows are wanted. None where the column is no reason to drop rows, as with a remark."""
    values, asking = label.among(rows), f"Which {quoted([label.name])} should be read?"
    if label.role == "disease":
        raise QuestionError("where", asking, [*values, ADD_UP], label.name)
    if not all(map(terms.measure_of, values)) and not _tells_apart(table, label, rows):
        return None
    if not any(map(terms.measure_of, values)) and (column_given or any(map(terms.measure_of, counts))):
        return None  # a type of test or of facility: `parts` asks if it splits a date's rows
    best = _best(label.tally(rows), choices.measure)
    # “Meningococcal infection” among forty diseases says cases by accident.
    if not best or (terms.qualifiers(best) and any(map(_is_unexplained, values))):
        raise QuestionError("where", asking, values, label.name)
    return best


def _tells_apart(table: DatedTable, label: Label, rows: Rows) -> bool:
    """Whether one place's date often has rows that differ in this column."""
    slots = np.zeros(len(rows), np.intp)
    if table.header.layout != ACROSS:
        slots = np.unique(table.timeline.days[rows], return_inverse=True)[1]
    for other in table.labels:
        if other.role in ("place", "breakdown"):
            slots = np.unique(slots * len(other.values) + other.codes[rows], return_inverse=True)[1]
    return bool(len(np.unique(slots * len(label.values) + label.codes[rows])) > 1.05 * (slots.max() + 1))


def _is_unexplained(name: str) -> bool:
    return name != BLANK and not terms.measure_of(name) and bool(terms.qualifiers(name))


def _is_doubtful(column: str) -> bool:
    return column not in UNNAMED and bool(terms.qualifiers(column))


def _sole_measure(text: str) -> str | None:
    meanings = zip(terms.MEASURES, (terms.CASES, terms.DEATHS, terms.ADMISSIONS), strict=True)
    said = [measure for measure, meaning in meanings if meaning.named_in(text)]
    return said[0] if len(said) == 1 else None


def _choose(table: DatedTable, place: Place, rows: Rows, choices: Choices, by_status: bool) -> str:
    sample = rows[:: max(1, len(rows) // 2000)]
    texts = {name: [text for text in table.cells(sample, name)[2] if not is_blank(text)] for name in place.counts}
    usable = [name for name in place.counts if texts[name]] or place.counts
    # Rates, and measurements such as rainfall, are no rivals to a count.
    whole = [name for name in usable if terms.measure_of(name) or not any(map(is_fraction, spread(texts[name])))]
    usable = [name for name in whole if not terms.RATE.named_in(name)] or usable
    if len(usable) == 1:
        return usable[0]
    best = _best({name: len(texts[name]) for name in usable}, choices.measure)
    if best and not (terms.names_a_disease(best) and any(map(_is_unexplained, usable))):
        return best
    plain = [name for name in usable if not terms.qualifiers(name) and not terms.measure_of(name)]
    if plain and (by_status or all(name in plain or terms.measure_of(name) == "other" for name in usable)):
        return min(plain, key=lambda name: not terms.PER_PERIOD.named_in(name))  # Value, or New beside Total
    if by_status and place.name is None and (regions := list_regions(table)):
        raise QuestionError("region", "The file has a column for each region. Which one?", regions)
    raise QuestionError("column", f"Which column holds the {choices.measure or 'counts to read'}?", usable)


def _best(filled: Mapping[str, int], measure: str | None) -> str | None:
    """The plainest name for the measure, new counts before running totals. None when it is a toss-up."""
    for wanted in [measure] if measure else terms.MEASURES:
        names = [name for name in filled if terms.measure_of(name) == wanted]
        if not names:
            continue
        fullest = max(filled[name] for name in names)
        names = [name for name in names if filled[name] >= fullest / 2]
        plain = [name for name in names if not terms.qualifiers(name)]
        if not plain and len({tuple(terms.qualifiers(name)) for name in names}) > 1:
            return None  # men and women, or two districts
        ranks = {name: _rank(name) for name in plain or names}
        first, *rest = sorted(ranks, key=ranks.__getitem__)
        if not plain and terms.diseases_in(*filled) - terms.diseases_in(first):
            return None
        return None if rest and ranks[rest[0]] == ranks[first] else first
    return None


def _rank(name: str) -> tuple[bool, bool, bool, bool]:
    cumulative, total = terms.CUMULATIVE.named_in(name), terms.TOTAL.named_in(name)
    return cumulative, "weekly" in terms.words(name), not terms.PER_PERIOD.named_in(name), total
