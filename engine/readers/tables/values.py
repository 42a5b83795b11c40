"""A column's cells as the values that its input takes. What cannot be read stays as text, for the input to name."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Any

from engine.base import prose
from engine.inputs import Choice, Date, Field, Numbers, References, Share, Switch, Whole
from engine.inputs.fields import Numeric
from engine.readers.cells import numbers, terms
from engine.readers.cells.grid import quoted
from engine.readers.series.dates import NO_YEAR, ORDERS, is_date, parse_date
from engine.readers.tables import units
from engine.readers.tables.decisions import Decisions
from engine.readers.tables.layout import Block, plain_figure

Value = str | float | bool | list[Any] | None
_YES_OR_NO = dict.fromkeys(["y", "yes", "true", "x", "✓", "si", "sim", "oui", "ja"], True) | dict.fromkeys(
    ["n", "no", "false", "non", "nein", "nao"], False
)
_LARGEST = 1e100  # leaves room to multiply and add
_EVERYWHERE = frozenset(["everywhere", "all", "allregions", "national", "nationwide"])
_LEADING_CODE = re.compile(r"(?:[A-Z]{0,3}\d{2,}|\d+\.)\s*[-–:]?\s+(?=[^\W\d]{2})")


def read_cells(block: Block, at: int, name: str, column: Field[Any], decisions: Decisions) -> list[Value]:
    """For any column but one of figures."""
    cells = block.cells(at)
    if isinstance(column, Date):
        return [
            day.isoformat() if day else text or None
            for text, day in zip(cells, dates(block, at, decisions), strict=True)
        ]
    if isinstance(column, Choice):
        return [choice_named(text, column) or text or None for text in cells]
    if isinstance(column, Switch):
        return [_YES_OR_NO.get(terms.key(text) or text, text or None) for text in cells]
    if isinstance(column, References):
        return [None if terms.key(text) in _EVERYWHERE else _listed(text) or None for text in cells]
    if isinstance(column, Numbers):
        return [_number_list(text) or None for text in cells]
    return [text or None for text in (cells if name == "id" else plain_names(cells))]


def plain_names(cells: Sequence[str]) -> list[str]:
    """Without the dots that indent them, their footnote marks, or a code in front of every one."""
    names = [terms.without_footnote(text.lstrip(". ")) or text for text in cells]
    uncoded = [_LEADING_CODE.sub("", name, count=1) if _LEADING_CODE.match(name) else name for name in names]
    coded = sum(short != name for short, name in zip(uncoded, names, strict=True))
    return uncoded if coded >= max(2, len(names) - 2) and len(set(uncoded)) == len(set(names)) else names


def choice_named(text: str, column: Choice) -> str | None:
    """The option that a text is, or the only one whose own word it has: “School closure” is `schools`."""
    for key, label in column.options.items():
        if terms.key(text) in (terms.key(key), terms.key(label)):
            return key
    said = {word.removesuffix("s") for word in terms.words(text)}
    named = [key for key in column.options if {word.removesuffix("s") for word in terms.words(key)} <= said]
    return named[0] if len(named) == 1 else None


def dates(block: Block, at: int, decisions: Decisions) -> list[date | None]:
    cells = block.cells(at)
    readings = {order: [parse_date(text, order, bare=True) for text in cells] for order in ORDERS[:2]}
    readings = {
        order: [day if day and day.year != NO_YEAR else None for day in days] for order, days in readings.items()
    }
    day_first, month_first = readings.values()
    if day_first == month_first or day_first.count(None) != month_first.count(None):
        return min(day_first, month_first, key=lambda days: days.count(None))
    text = next(text for text, one, other in zip(cells, day_first, month_first, strict=True) if one != other)
    options = {"dmy": "Day first", "mdy": "Month first"}
    ask = f"Does {quoted([text])} give the day or the month first?"
    return readings[decisions.settle(f"order:{at}", "Dates", options, "dmy", column=at, ask=ask)]


def holds_dates(block: Block, at: int) -> bool:
    filled = block.filled(at)
    return sum(map(is_date, filled)) > len(filled) / 2


def read_figures(
    block: Block, places: list[int], name: str, column: Field[Any], table_mark: str | None, decisions: Decisions
) -> list[list[Value]]:
    """The columns that fill one input, which share a unit. A part of the population stays text, such as “70%”."""
    first, title = places[0], block.title(places[0])
    texts = [list(map(plain_figure, block.cells(at))) for at in places]
    every = [text for cells in texts for text in cells]
    mark = numbers.decimal_mark(every) or _doubtful_mark(block, first, every, name, column, table_mark, decisions)
    parsed = {text: numbers.parse_number(text, mark) for text in set(every)}
    parsed = {text: None if abs(parsed[text] or 0) > _LARGEST else parsed[text] for text in every}
    bare = [value for text, value in parsed.items() if value is not None and "%" not in text]
    unit = units.unit_of(block, first, name, column, bare, decisions)
    if (blanks := sum(map(numbers.is_blank, texts[0]))) and len(places) == 1:
        decisions.notes.append(f"{quoted([title])} has no figure in {prose.plural(blanks, 'row')}.")
    per_day = units.period_factor(name, title, first, decisions)

    def value(text: str) -> Value:
        number = parsed[text]
        if number is None:
            return None if numbers.is_blank(text) else text
        if "%" in text:
            return (
                rounded(number)
                if isinstance(column, Share) or name in ("share", "age_shares")
                else f"{100 * number:.10g}%"
            )
        if unit.per_head:
            return f"{100 * number * unit.factor:.10g}%"
        return rounded(number * unit.factor) if per_day == 1 else float(f"{number * unit.factor * per_day:.4g}")

    return [list(map(value, cells)) for cells in texts]


def rounded(value: float) -> float:
    return float(f"{value:.13g}")


def _doubtful_mark(
    block: Block, at: int, cells: list[str], name: str, column: Field[Any], table_mark: str | None, decisions: Decisions
) -> str:
    """For cells such as 250.000, which prove no decimal mark by themselves."""
    usual = table_mark or (numbers.COMMA if block.separator == "semicolon" else numbers.POINT)
    doubtful = list(filter(numbers.reads_two_ways, cells))
    if not doubtful:
        return usual
    example, title = doubtful[0], block.title(at)
    readings = {mark: numbers.parse_number(example, mark) or 0 for mark in (numbers.POINT, numbers.COMMA)}
    whole = numbers.mark_that_keeps_whole(example)
    highest = column.allowed[1] * (100 if isinstance(column, Share) else 1) if isinstance(column, Numeric) else 1e300
    guess, ask = usual, ""
    if any(abs(numbers.parse_number(text.rstrip("%"), whole) or 0) > highest for text in doubtful):
        guess = next(mark for mark in readings if mark != whole)
    elif isinstance(column, Whole) or (name in units.HEAD_COUNTS and not units.is_scaled(f"{title} {block.caption}")):
        guess = whole
    elif not table_mark and not (whole == usual == numbers.POINT):
        ask = f"Which number is {example} under {quoted([title])}?"
    options = {mark: f"{example} is {_in_words(value)}" for mark, value in readings.items()}
    mark = decisions.settle(f"decimal:{at}", "Numbers", options, guess, column=at, ask=ask)
    if not mark == whole == numbers.POINT:
        decisions.notes.append(f"Under {quoted([title])}, {example} was read as {readings[mark]:.10g}.")
    return mark


def _in_words(value: float) -> str:
    """In a form that has one reading."""
    return f"{value:.0f}" if value.is_integer() else f"about {prose.number(value, 2)}"


def _listed(text: str) -> list[str]:
    return [part.strip() for part in re.split(r"[;|]" if re.search(r"[;|]", text) else ",", text) if part.strip()]


def _number_list(text: str) -> list[Any]:
    text = text.strip("[]()")
    parts = _listed(text) if re.search(r"[;|]", text) else re.split(r",? +", text) if " " in text else _listed(text)
    mark = numbers.decimal_mark(parts) or numbers.POINT
    return [part if (value := numbers.parse_number(part, mark)) is None else value for part in parts]
