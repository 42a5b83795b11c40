"""Totals over a longer time than the rows around them: years among weeks, or seven days' count given every day."""

import re

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError
from engine.readers.cells import terms
from engine.readers.cells.grid import quoted
from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.kind import Values
from engine.readers.series.labels import Rows, is_long_period, named
from engine.readers.series.table import DatedTable, Dates, LeftOut

REASON = "a total for a month or a year"
_SEVEN_DAYS = re.compile(
    r"(?i)(?<![\d.])(7|seven|sieben|siete|sete|sept)[-_ ]?(days?|tage|d[ií]as|jours|giorni)"
    r"|(in|over|for) the (past|last|previous|preceding) week"
)
_LONGER = re.compile(r"(?i)(?<![\d.])(14|28)[-_ ]?(?:d\b|days?|tage|d[ií]as|jours|giorni)(?! (?:of|after))")
_UNFINISHED = terms.Meaning("incomplete provisional preliminary revis* change delay* lag")


def without_long_periods(table: DatedTable, rows: Rows, choices: Choices) -> tuple[Rows, list[LeftOut]]:
    """Rows that say they cover a month or more are left out, where there are others."""
    kept = rows
    for label in table.labels:
        if label.role != "period" or named(label.name, [heading for heading, _ in choices.where]):
            continue
        values = label.among(kept)
        short = [label.values.index(value) for value in values if not is_long_period(value, coded=True)]
        finer = kept[np.isin(label.codes[kept], short)]
        if len(values) > 1 and len(finer) < len(kept) / 2:
            question = "The rows cover periods of several lengths. Which should be read?"
            raise QuestionError("where", question, values, label.name)
        kept = finer if short else kept
    return kept, LeftOut.of(REASON, table.numbers[np.setdiff1d(rows, kept)].tolist(), table.sheet)


def unmarked_sums(days: Dates, values: Values) -> NDArray[np.bool_]:
    """Values that equal all the others of their year, or in most months of their month."""
    found = np.zeros(len(values), bool)
    for unit, least in (("datetime64[Y]", 10), ("datetime64[M]", 4)):
        _, group, sizes = np.unique(days.astype(unit), return_inverse=True, return_counts=True)
        own = np.where(found, 0, values)
        sums = (2 * own == np.bincount(group, own)[group]) & (sizes[group] > least) & (own >= 20)
        if least == 10 or sums.sum() >= max(2, (sizes > least).sum() / 2):
            found |= sums
    return found | _between_weeks(days, values)


def _between_weeks(days: Dates, values: Values) -> NDArray[np.bool_]:
    """Among weekly rows, large ones that are dated at a month's start or end and not on the weeks' own day."""
    weekday = days.astype(int) % 7
    regular = weekday == np.bincount(weekday, minlength=1).argmax()
    if len(np.unique(days[regular])) < 8 or regular.mean() < 0.7:
        return np.zeros(len(days), bool)
    order = np.argsort(days[regular])
    usual = np.interp(days.astype(int), days[regular][order].astype(int), values[regular][order])
    at_an_end = (days - 1).astype("datetime64[M]") != (days + 1).astype("datetime64[M]")
    return ~regular & at_an_end & (values > 2 * usual + 5) & (~regular <= at_an_end).all()


def rolling_source(values: Values, column: str, columns: list[str], titles: list[str], notes: list[str]) -> str | None:
    """For daily figures: the name that says each is a total of seven days. Asks if that is in doubt."""
    if (values != 0).mean() <= 0.3 or terms.RATE.named_in(column.lower().replace("rolling", "")):
        return None  # a week's count on one day, or an average
    said = terms.words(column)
    if "weekly" in said:
        return column
    level = (values[1:] + values[:-1]) / 2
    swing = np.abs(np.diff(values))[level > 10] / level[level > 10]
    # From one day to the next, a total of seven changes by about one of them.
    smooth = len(values) >= 10 and not (len(swing) and np.median(swing) > 0.25)
    question = QuestionError("covers", f"What does each day’s number under {quoted([column])} cover?")
    if (longer := _LONGER.search(" ".join(said))) and not terms.DEATHS.named_in(column):  # within 28 days of a test
        raise _overlapping(column, longer[1])
    if "rolling" in said or "moving" in said:
        raise question
    if "daily" in said or any("weekly" in terms.words(name) for name in columns):
        return None  # the title then speaks of another column
    if title := next(filter(_names_seven_days, titles), None):
        if not smooth:
            raise QuestionError("covers", f"The title speaks of seven days. {question.question}")
        return title
    if smooth and any(_names_seven_days(note) and not _UNFINISHED.named_in(note) for note in notes):
        raise QuestionError("covers", f"A note speaks of seven days. {question.question}")
    for title in titles if smooth else ():
        if (longer := _LONGER.search(title)) and not terms.RATE.named_in(title) and "daily" not in terms.words(title):
            raise _overlapping(column, longer[1])
    return None


def _overlapping(column: str, days: str) -> InputError:
    return InputError(
        "covers",
        f"The numbers under {quoted([column])} seem to be totals of {days} days, given every day, which cannot be "
        "split into weeks. Choose another column, or say that each covers its day alone.",
    )


def _names_seven_days(title: str) -> bool:
    said = set(terms.words(title)) | set(terms.words(title[-200:]))
    averaged = any(terms.RATE.has(word) and word != "rolling" for word in said)
    return bool(_SEVEN_DAYS.search(title) or {"rolling", "weekly"} <= said) and not averaged and "daily" not in said
