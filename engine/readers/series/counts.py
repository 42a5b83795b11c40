"""The cells of one count as numbers. Blanks stay missing."""

import numpy as np

from engine.base.errors import InputError
from engine.readers.cells import numbers
from engine.readers.cells.grid import quoted
from engine.readers.series import longer_totals, parts
from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.gaps import SMALL
from engine.readers.series.kind import Values
from engine.readers.series.labels import Rows
from engine.readers.series.parts import Entries
from engine.readers.series.regions import Place
from engine.readers.series.table import DatedTable, Dates, LeftOut

_LARGEST = 1e13
_DASHES = frozenset("-–—")


def read_entries(
    table: DatedTable, place: Place, rows: Rows, column: str, choices: Choices
) -> tuple[Entries, str, list[LeftOut]]:
    """One readable cell for each part and date, the decimal mark, and the rows without a number."""
    rows, days, texts = table.cells(rows, column)
    distinct = list(dict.fromkeys(texts))
    mark, warnings = (choices.decimal, []) if choices.decimal else _decimal_mark(table, column, distinct)
    parsed = {text: numbers.parse_number(text, mark) for text in distinct}
    known = {text: value for text, value in parsed.items() if value is not None and abs(value) < _LARGEST}
    values = np.fromiter((known.get(text, np.nan) for text in texts), float, len(texts))
    if table.of_people:
        return _events(rows, days, values), mark, []
    if _DASHES.intersection(distinct) and known and len(zeros := _dashes_for_zero(table, column, days, texts, values)):
        values[zeros] = 0
        warnings.append(
            f"The counts are small and none is written 0, so a dash was read as zero ({len(zeros):,} in all)."
        )
    missing = np.flatnonzero(np.isnan(values)).tolist()
    if len(missing) == len(values):
        raise QuestionError("column", f"{quoted([column])} has no numbers for this region.", table.counts)
    unreadable = [at for at in missing if not numbers.is_blank(texts[at])]
    if unreadable:
        first = unreadable[0]
        problem = f"{quoted([texts[first]])} in row {table.numbers[rows[first]]} is not a number"
        if len(unreadable) > 2 * (len(values) - len(missing)):
            raise InputError("column", f"{problem}, nor are most cells under {quoted([column])}.")
        warnings.append(f"{problem}. Such cells ({len(unreadable):,} in all) count as missing.")
    if any("%" in text for text in known) or np.nansum(values % 1):
        warnings.append(f"Not every number under {quoted([column])} is whole. Check that they are counts, not rates.")
    left_out = [
        entry
        for reason, cells in (
            ("blank, which is not zero", set(missing) - set(unreadable)),
            ("not a number", unreadable),
        )
        for entry in LeftOut.of(reason, np.unique(table.numbers[rows[list(cells)]]).tolist(), table.sheet)
    ]
    entries = Entries(rows, days, values, np.zeros(len(rows), np.intp), warnings=tuple(warnings))
    entries = parts.split(entries.only(~np.isnan(values)), table.labels, place.label, place.name, choices)
    sums = longer_totals.unmarked_sums(entries.days, entries.values) & (not entries.added)
    left_out += LeftOut.of(longer_totals.REASON, np.unique(table.numbers[entries.rows[sums]]).tolist(), table.sheet)
    return parts.without_repeats(entries.only(~sums), choices, table), mark, left_out


def _events(rows: Rows, days: Dates, values: Values) -> Entries:
    """A line list's groups together, on the dates that had any."""
    entries = Entries(rows, days, values, np.zeros(len(rows), np.intp))
    return entries.only(values > 0) if values.any() else entries


def _dashes_for_zero(table: DatedTable, column: str, days: Dates, texts: list[str], values: Values) -> Rows:
    """Statistical tables print a dash for none. Among large counts or running totals it means not reported."""
    figures = np.flatnonzero(~np.isnan(values))
    dashes = np.flatnonzero([text in _DASHES for text in texts])
    changes = np.diff(values[figures])
    if not values[figures].all() or (
        values[figures].max() > SMALL and (changes.min(initial=0) == 0 or changes.max() <= 0)
    ):
        return dashes[:0]
    small = np.interp(dashes, figures, values[figures]) <= SMALL
    return dashes[small & (days[dashes] <= table.span(column)[1])]


def _decimal_mark(table: DatedTable, column: str, distinct: list[str]) -> tuple[str, list[str]]:
    if mark := numbers.decimal_mark(distinct):
        return mark, []
    doubtful = next(filter(numbers.reads_two_ways, distinct), None)
    if doubtful is None:
        return numbers.POINT, []
    sample = np.arange(len(table.rows))[:: max(1, len(table.rows) * len(table.counts[column]) // 5000)]
    around = {*table.cells(sample, column)[2], *distinct}
    if mark := numbers.decimal_mark(around):
        return mark, []
    mark = numbers.mark_that_keeps_whole(doubtful)
    plain = [len(text) for text in around if text.isdecimal() and text != "0"]
    european = table.sheet.separator == "semicolon"
    # Counts are whole, unless other thousands go without a separator or nothing at all looks whole.
    if max(plain, default=0) > 3 and (mark == numbers.COMMA or european):
        raise QuestionError("decimal", f"Is {doubtful} under {quoted([column])} in thousands, or a decimal?")
    if mark == numbers.POINT and not european:
        return mark, []
    if not plain and not european and table.sheet.separator == "comma":
        raise QuestionError("decimal", f"Is {doubtful} under {quoted([column])} in thousands, or a decimal?")
    return mark, [f"Counts are whole numbers, so {doubtful} was read as {numbers.parse_number(doubtful, mark):.0f}."]
