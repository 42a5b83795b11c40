"""Numbers and dates as an official reads them. Pages, tables and briefings all come through here."""

import math
from collections.abc import Iterable
from datetime import date
from typing import Literal

Kind = Literal["people", "count", "number", "share", "percent", "date", "text"]
"""How a value is written. `people` has three figures and "<1"; `count` is exact; `share` runs from 0 to 1."""

Value = float | int | date | str | None

MISSING = "–"
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def number(value: float, digits: int = 3) -> str:
    """`digits` significant figures, grouped, without trailing zeros."""
    if not math.isfinite(value):
        return MISSING
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0:
        return "0"
    if not 1e-4 <= abs(rounded) < 1e15:
        mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
        return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"
    decimals = max(digits - 1 - math.floor(math.log10(abs(rounded))), 0)
    text = f"{rounded:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def people(value: float, digits: int = 3) -> str:
    """Whole people to three figures. Below a millionth of a person is the solver's round-off."""
    if not math.isfinite(value):
        return MISSING
    if abs(value) < 1:
        return "0" if abs(value) < 1e-6 else "<1"
    return number(round(value) if abs(value) < 10 ** (digits - 1) else value, digits)


def count(value: float) -> str:
    return f"{round(value):,}" if math.isfinite(value) else MISSING


def percent(value: float, digits: int = 3) -> str:
    """A value that is already in per cent. It reads 100% only when it is."""
    if not math.isfinite(value):
        return MISSING
    text = number(round(value, digits - 1) if abs(value) < 1 else value, digits)
    if text == "100" and value < 100 - 1e-9:
        text = ">99" if digits < 3 else ">99." + "9" * (digits - 2)
    return f"{text}%"


def share(value: float, digits: int = 3) -> str:
    """One in a million or more never reads 0%: a border's ordinary travel is that small."""
    text = percent(100 * value, digits)
    return f"{number(100 * value, 2)}%" if text == "0%" and abs(value) >= 1e-6 else text


def day(value: date, *, year: bool = True) -> str:
    # Not strftime: its month names follow the server's locale.
    return f"{value.day} {month(value) if year else _MONTHS[value.month - 1]}"


def month(value: date) -> str:
    return f"{_MONTHS[value.month - 1]} {value.year}"


def plural(value: float, noun: str, nouns: str = "") -> str:
    """An exact count with its noun: "1 day", "12 days"."""
    return f"{count(value)} {noun if round(value) == 1 else nouns or noun + 's'}"


def duration(days: int) -> str:
    """In weeks where they are whole: "3 weeks", "10 days"."""
    return plural(days // 7, "week") if days and not days % 7 else plural(days, "day")


def with_unit(text: str, unit: str) -> str:
    return f"{text} {unit.removesuffix('s') if text == '1' and unit in ('days', 'hours') else unit}".strip()


def listing(items: Iterable[str], last: str = "and") -> str:
    *rest, final = list(items) or [""]
    return f"{', '.join(rest)} {last} {final}" if rest else final


def written(value: Value, kind: Kind, digits: int = 3) -> str:
    """Any value of a result. Text passes through, so a cell may say "still rising" in place of a date."""
    if value is None:
        return MISSING
    if isinstance(value, str):
        return value
    if isinstance(value, date):
        return day(value)
    if kind == "count":
        return count(value)
    return {"people": people, "share": share, "percent": percent}.get(kind, number)(value, digits)
