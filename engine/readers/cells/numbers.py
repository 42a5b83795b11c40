"""Numbers as people write them: 1,234.5, 1.234,5, 1 234, 1,23,456, (12) and 60%."""

import math
import re
import unicodedata
from collections.abc import Iterable

from engine.readers.cells.terms import without_footnote

POINT, COMMA = "point", "comma"  # the decimal mark
_MARKS_FOR_MISSING = "- -- – — . .. ... … : ? na n/a n.a. #n/a nan null none nr"
_NOT_REPORTED = frozenset(["", *_MARKS_FOR_MISSING.split()])
_CHANGE = re.compile(r"(?<=\d) ?\((?:[+-][\d.,]+%?|=)\)$")  # 1,234 (+56), as bulletins write a total and its rise
_LONGEST = 40


def _pattern(group: str, mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:[{group} ]\d\d)+[{group} ]\d{{3}}"
    return re.compile(rf"([+-]?)({grouped}|\d*)(?:[{mark}](\d*))?([eE][+-]?\d{{1,3}})? ?(%?)")


_PATTERNS = {POINT: _pattern(",", "."), COMMA: _pattern(".", ",")}


def is_blank(text: str) -> bool:
    """Whether a cell says “not reported”, which is never a zero."""
    return text.lower() in _NOT_REPORTED


def parse_number(text: str, decimal: str = POINT) -> float | None:
    """A cell's value, or None when it is no number with that decimal mark. 60% is 0.6."""
    if len(text) > _LONGEST:
        return None
    if text.isdecimal():
        return float(text)
    text = unicodedata.normalize("NFKC", without_footnote(text)).replace("−", "-").replace("–", "-")
    text = _CHANGE.sub("", text)
    if text.lower() == "nil":
        return 0.0
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    elif text.endswith("-"):  # as accounting programs write it
        text = "-" + text[:-1]
    found = _PATTERNS[decimal].fullmatch(text)
    if not found or not (found[2] or found[3]):
        return None
    sign, whole, fraction, exponent, percent = found.groups("")
    value = float(f"{sign}{''.join(filter(str.isdecimal, whole)) or 0}.{fraction or 0}{exponent}")
    if not math.isfinite(value):
        return None
    return value / 100 if percent else value


def is_number(text: str) -> bool:
    return parse_number(text, POINT) is not None or parse_number(text, COMMA) is not None


def is_fraction(text: str) -> bool:
    """Whether a number is not whole under either decimal mark."""
    values = [value for mark in _PATTERNS if (value := parse_number(text, mark)) is not None]
    return bool(values) and all(value % 1 for value in values)


def reads_two_ways(text: str) -> bool:
    """True of 1.234 and 1,234, whose value depends on the decimal mark."""
    point, comma = parse_number(text, POINT), parse_number(text, COMMA)
    return point is not None and comma is not None and point != comma


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the cells themselves prove, as 0,5 and 1,234,567 do; None when they prove neither."""
    lead = 0
    for text in cells:
        if "," in text or "." in text:
            lead += (parse_number(text, POINT) is not None) - (parse_number(text, COMMA) is not None)
    return None if lead == 0 else POINT if lead > 0 else COMMA


def mark_that_keeps_whole(text: str) -> str:
    """The decimal mark under which a cell that reads two ways is a whole number."""
    return POINT if "," in text else COMMA
