"""What a user can settle about a file of counts, and how the reader asks for it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from engine.base.errors import InputError
from engine.readers.cells.grid import quoted
from engine.readers.cells.numbers import COMMA, POINT
from engine.readers.cells.text import SEPARATORS

CUMULATIVE, PER_PERIOD = "cumulative", "per-period"
ZERO, MISSING = "zero", "missing"
PEOPLE = "people"
ADD_UP = "(add up)"  # in `Choices.where`: every value of that column together

# The choices with fixed answers, each answer with its words for a page.
ANSWERS: Mapping[str, Mapping[str, str]] = {
    "measure": {"cases": "Cases", "deaths": "Deaths", "admissions": "Hospital admissions"},
    "kind": {CUMULATIVE: "Running totals", PER_PERIOD: "New counts for each day or week"},
    "day_order": {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"},
    "decimal": {POINT: "1,234.5 (decimal point)", COMMA: "1.234,5 (decimal comma)"},
    "week_dates": {"start": "The first day of each week", "end": "The last day of each week"},
    "absent": {ZERO: "Zero: there were none", MISSING: "Missing: not known"},
    "rows": {PEOPLE: "One person each", "counts": "Counts"},
    "covers": {"day": "That day alone", "week": "The seven days up to it"},
    "duplicates": {"sum": "Add them up", "first": "Keep the first row", "last": "Keep the last row"},
    "layout": {"dates-down": "Dates run down a column", "dates-across": "Dates run along the header"},
    "separator": {name: name.capitalize() for name in SEPARATORS},
}


@dataclass(frozen=True)
class Choices:
    """Overrides for the reader's guesses. None leaves a matter to the reader."""

    region: str | None = None
    measure: str | None = None  # cases, where the file has them
    column: str | None = None  # a heading, or a value of a status column
    sheet: str | None = None
    date_column: str | None = None
    day_order: str | None = None
    kind: str | None = None
    decimal: str | None = None
    week_dates: str | None = None
    absent: str | None = None  # what a date without a row means
    rows: str | None = None
    covers: str | None = None  # of a figure given every day
    duplicates: str | None = None
    where: tuple[tuple[str, str], ...] = ()  # keep the rows with this value under this heading
    year: int | None = None  # of the earliest date, when dates have none
    header_row: int | None = None  # counted from 1; 0 for a table without a header
    layout: str | None = None
    encoding: str | None = None
    separator: str | None = None

    def __post_init__(self) -> None:
        for name, answers in ANSWERS.items():
            if getattr(self, name) not in (None, *answers):
                raise InputError(name, f"The choice of {name.replace('_', ' ')} must be one of {quoted(answers)}.")
        for name, least, most in (("year", 1900, 2100), ("header_row", 0, 10_000)):
            value = getattr(self, name)
            if value is not None and not (isinstance(value, int) and least <= value <= most):
                raise InputError(name, f"The {name.replace('_', ' ')} must be a whole number from {least} to {most}.")

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Choices":
        """The inverse of `dataclasses.asdict`, also after a trip through JSON. Empty boxes count as None."""
        given = {name: value for name, value in stored.items() if value not in (None, "")}
        try:
            where = tuple((str(heading), str(value)) for heading, value in given.pop("where", ()))
            texts = {name: str(value) for name, value in given.items() if name not in ("year", "header_row")}
            return cls(**{**given, **texts}, where=where)
        except InputError:
            raise
        except (TypeError, ValueError):
            raise InputError("choices", "The choices for reading the file are not in a known form.") from None


class QuestionError(InputError):
    """The file can be read in several ways. `input` names the field of `Choices` that settles which."""

    def __init__(self, name: str, question: str, options: Iterable[str] = (), heading: str | None = None) -> None:
        self.question = question
        self.options = tuple(options) or tuple(ANSWERS.get(name, ()))  # none for the year, which is typed
        self.heading = heading  # the column that a `where` question is about
        super().__init__(name, f"{question} Choose from {quoted(self.options, 40)}." if self.options else question)

    @property
    def labels(self) -> dict[str, str]:
        """Each option, with its words for a page."""
        return {option: ANSWERS.get(self.input, {}).get(option, option) for option in self.options}

    def answer(self, choices: Choices, option: str | int) -> Choices:
        """The choices with this question settled."""
        if self.heading is not None:
            return replace(choices, where=tuple({**dict(choices.where), self.heading: str(option)}.items()))
        settled: dict[str, Any] = {self.input: option}
        return replace(choices, **settled)
