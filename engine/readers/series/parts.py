"""One value for each date, from rows that may be parts (provinces, age groups), totals or repeats."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.readers.cells import terms
from engine.readers.cells.ages import age_band
from engine.readers.cells.grid import quoted
from engine.readers.series.choices import ADD_UP, Choices, QuestionError
from engine.readers.series.labels import BLANK, Label, Rows, named
from engine.readers.series.table import DatedTable

_INCIDENTAL = ("other", "note")


@dataclass(frozen=True)
class Entries:
    """Readable cells, in file order."""

    rows: Rows
    days: NDArray[np.datetime64]
    values: NDArray[np.float64]
    parts: Rows  # the same number for the cells of one part
    added: tuple[str, ...] = ()  # headings whose values are added up
    kept: dict[str, str] = field(default_factory=dict)  # by heading, the value that stands for the whole
    warnings: tuple[str, ...] = ()

    def only(self, keep: NDArray[np.bool_] | Rows) -> "Entries":
        return replace(
            self, rows=self.rows[keep], days=self.days[keep], values=self.values[keep], parts=self.parts[keep]
        )

    def warn(self, warning: str) -> "Entries":
        return replace(self, warnings=(*self.warnings, warning))

    def slots(self, parts: Rows | None = None) -> Rows:
        """Equal for the cells of one part on one date."""
        return (self.parts if parts is None else parts) * 100_000 + (self.days - self.days.min()).astype(np.intp)


def split(entries: Entries, labels: list[Label], region: Label | None, name: str | None, choices: Choices) -> Entries:
    """Go through the columns that tell a date's rows apart: keep a total, add up the parts, or ask."""
    asked = {named(heading, [label.name for label in labels]) for heading, value in choices.where if value == ADD_UP}
    for label in sorted(labels, key=lambda label: (label.role in _INCIDENTAL, label.role != "place")):
        slots = len(np.unique(entries.slots()))
        if slots == len(entries.rows):
            break
        codes = label.codes[entries.rows]
        finer = np.unique(entries.parts * len(label.values) + codes, return_inverse=True)[1]
        if label is region or len(np.unique(entries.slots(finer))) == slots:
            continue
        if label.role in _INCIDENTAL and len(np.unique(entries.slots(finer))) - slots < slots / 10:
            continue  # a remark or a time of day on the odd repeated row
        values = label.among(entries.rows)
        total = next((value for value in values if terms.key(value) in terms.ALL_TOGETHER), None)
        if total := total or _unnamed_total(entries, label, name):
            whole = codes == label.values.index(total)
            if len(np.unique(entries.days[whole])) >= len(np.unique(entries.days)) / 2:
                entries = replace(entries.only(whole), kept={**entries.kept, label.name: total})
                continue
            if label.name in asked:  # a total on a few dates only: the parts give them all
                entries, finer = entries.only(~whole), finer[~whole]
                values.remove(total)
        if label.name not in asked and (total or not _can_add(entries, label, values, region)):
            question = f"Each date has rows for several values of {quoted([label.name])}. Which should be read?"
            raise QuestionError("where", question, [*values, ADD_UP], label.name)
        entries = replace(entries, parts=finer, added=(*entries.added, label.name))
        entries = entries.warn(f"The rows for each {quoted([label.name])} were added up: {quoted(values, 4)}.")
    return entries


def _sizes(entries: Entries, label: Label) -> NDArray[np.float64]:
    return np.bincount(label.codes[entries.rows], entries.values, len(label.values)).astype(float)


def _unnamed_total(entries: Entries, label: Label, region: str | None) -> str | None:
    """The value that stands for all the others because it equals their sum."""
    values = label.among(entries.rows)
    sizes = _sizes(entries, label)
    largest = label.values[int(sizes.argmax())]
    rest = sizes.sum() - sizes.max()
    likely = largest == BLANK or terms.TOTAL.named_in(largest) or bool(region and named(region, [largest]))
    if likely and abs(sizes.max() - rest) <= 0.05 * rest:
        return largest
    return largest if len(values) > 2 and rest > 0 and abs(sizes.max() - rest) <= 0.001 * rest else None


def _can_add(entries: Entries, label: Label, values: list[str], region: Label | None) -> bool:
    sizes = _sizes(entries, label)
    if len(values) > 2 and abs(2 * sizes.max() - sizes.sum()) < 0.03 * sizes.max():
        return False  # one value nearly equals the rest, so it may be their total
    if label.role == "breakdown":
        bands = sorted(band for value in values if (band := age_band(value)))
        return BLANK not in values and all(low[1] <= high[0] for low, high in pairwise(bands))
    if label.role != "place" or (region and not label.lies_within(region)):
        return False  # such as two districts of one name in different states
    if BLANK in values:  # a mainland beside small islands, or a total beside only some of its parts?
        blank = sizes[label.values.index(BLANK)]
        return not 0.05 * blank < sizes.sum() - blank < blank
    return True


def without_repeats(entries: Entries, choices: Choices, table: DatedTable) -> Entries:
    """One cell for each part and date."""
    _, first, slot, times = np.unique(entries.slots(), return_index=True, return_inverse=True, return_counts=True)
    if len(first) == len(slot):
        return entries
    originals = first[slot]
    repeats = np.flatnonzero(originals != np.arange(len(slot))).tolist()
    differing = (at for at in repeats if not _is_copy(entries, table, originals[at], at))
    if not choices.duplicates and (other := next(differing, None)) is not None:
        one = originals[other]
        raise QuestionError(
            "duplicates",
            f"{entries.days[one]} appears more than once, with {entries.values[one]:,.10g} in row "
            f"{table.numbers[entries.rows[one]]} and {entries.values[other]:,.10g} in row "
            f"{table.numbers[entries.rows[other]]}. What should be done with repeated dates?",
        )
    if not choices.duplicates and len(first) > 5 and (entries.values == 1).all():
        raise QuestionError("duplicates", "Each row may be one person. What should be done with repeated dates?")
    result, done = entries.only(first), "the first row of each was kept"
    if choices.duplicates == "sum":
        result, done = (
            replace(result, values=np.bincount(slot, entries.values).astype(float)),
            "they were added up",
        )
    elif choices.duplicates == "last":
        last = len(slot) - 1 - np.unique(slot[::-1], return_index=True)[1]
        result, done = entries.only(last), "the last row of each was kept"
    example = entries.days[first[times > 1]].min()
    return result.warn(f"Some dates appear more than once, such as {example}; {done}.")


def _is_copy(entries: Entries, table: DatedTable, one: int, other: int) -> bool:
    """Two rows that agree in this count but not in the others are separate reports."""
    rows = table.rows[entries.rows[one]], table.rows[entries.rows[other]]
    alike = (rows[0][place] == rows[1][place] for place, *_ in table.counts.values())
    return bool(entries.values[one] == entries.values[other]) and all(alike)


def add_up(entries: Entries) -> tuple[NDArray[np.datetime64], NDArray[np.float64]]:
    days, day = np.unique(entries.days, return_inverse=True)
    return days, np.bincount(day, entries.values).astype(float)


def complete_dates(entries: Entries) -> NDArray[np.bool_]:
    """For each date of `add_up`, whether every part that was reporting then has a value.

    A part counts from its first date to its last, or to the end when it stops only days before the rest.
    """
    days, day = np.unique(entries.days, return_inverse=True)
    part = np.unique(entries.parts, return_inverse=True)[1]
    first, last = np.full(part.max() + 1, len(days)), np.zeros(part.max() + 1, np.intp)
    np.minimum.at(first, part, day)
    np.maximum.at(last, part, day)
    last[last >= len(days) - 8] = len(days) - 1
    changes = np.bincount(first, minlength=len(days) + 1) - np.bincount(last + 1, minlength=len(days) + 1)
    return np.bincount(day) == changes.cumsum()[:-1]
