"""The cells of one count as numbers. Blanks stay missing."""

import numpy as np

from engine.base.errors import InputError
from engine.readers.cells import numbers
from engine.readers.cells.grid import quoted
from engine.readers.series import parts
from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.labels import Rows
from engine.readers.series.parts import Entries
from engine.readers.series.regions import Place
from engine.readers.series.table import DatedTable, LeftOut

_LARGEST = 1e13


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
    return parts.without_repeats(entries, choices, table), mark, left_out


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
