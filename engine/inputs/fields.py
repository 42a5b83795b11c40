"""The kinds of input. Each knows how to read, store, show and describe its values."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, ClassVar, Generic, Literal, NoReturn, Self, TypeVar, overload

from engine.base import prose
from engine.base.errors import InputError

T = TypeVar("T")
N = TypeVar("N", int, float)
Source = Literal["paper", "inferred", "fitted", "ours", "assumed", "public data"]
Conditions = Mapping[str, Collection[Any]]  # input name -> the values for which something applies

# Stricter than float(): no "nan", no "1_0", and no "0." left by a link that was cut off.
_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]+)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def holds(conditions: Conditions, inputs: object) -> bool:
    return all(getattr(inputs, name) in values for name, values in conditions.items())


def quoted(raw: object) -> str:
    """A user's value, short and printable enough for a message."""
    text = UNPRINTABLE.sub("?", str(raw))
    return f"“{text[:40]}…”" if len(text) > 40 else f"“{text}”"


def is_blank(raw: object) -> bool:
    return raw is None or (isinstance(raw, str) and not raw.strip())


def exact(value: float) -> int | float:
    """The same number, without a needless ".0"."""
    return int(value) if abs(value) < 1e15 and value == int(value) else value


@dataclass(frozen=True)
class Depends(Generic[T]):
    """A default that follows an earlier input, as a district's population follows the district."""

    on: str
    values: Mapping[Any, T]
    instead: Callable[[Any], T | None] | None = None  # for an analysis's option: what suits the scenario better


@dataclass(eq=False)
class Field(Generic[T]):
    label: str
    default: T | Depends[T] | None = None  # None: a table column that must be filled in
    help: str = field(default="", kw_only=True)
    source: Source = field(default="ours", kw_only=True)
    symbol: str = field(default="", kw_only=True)
    unit: str = field(default="", kw_only=True)
    group: str = field(default="", kw_only=True)  # the folded group it sits in; "" for a main lever
    only_when: Conditions = field(default_factory=dict, kw_only=True)  # otherwise it is idle, and hidden
    hint: Callable[[Any], str] | None = field(default=None, kw_only=True)  # what the value means in people
    lever: bool = field(default=True, kw_only=True)  # False keeps it out of sweeps: a horizon, a setting
    off_by_default: bool = field(default=False, kw_only=True)  # its default switches a part of the model off
    name: str = field(default="", init=False)

    kind: ClassVar[str]
    bulky: ClassVar[bool] = False  # travels in a link's compact key

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> T: ...
    def __get__(self, instance: object, owner: type) -> Self | T:
        # Reached on the class only: an instance holds its values in its own __dict__.
        return self

    def parse(self, raw: object) -> T:
        """A checked value from a link's text, a file's JSON or a Python value."""
        raise NotImplementedError

    def allowed_text(self) -> str:
        raise NotImplementedError

    def schema(self) -> dict[str, Any]:
        """JSON Schema of the stored value."""
        raise NotImplementedError

    def stored(self, value: T) -> Any:
        """The value as a scenario file holds it."""
        return value

    def shown(self, value: T) -> str:
        return str(value)

    def refuse(self, raw: object, got: str = "") -> NoReturn:
        problem = "it is empty" if is_blank(raw) else f"it is {got or quoted(raw)}"
        raise InputError(self.name, f"{self.label} ({self.name}) must be {self.allowed_text()}, but {problem}.")


def _finite(raw: object) -> float | None:
    if isinstance(raw, str):
        raw = float(raw) if _NUMBER.fullmatch(raw.strip()) else None
    if isinstance(raw, bool) or not isinstance(raw, int | float) or not abs(raw) < 1e300:
        return None
    return float(raw) + 0.0  # adding zero turns -0.0 into 0.0


@dataclass(eq=False)
class Numeric(Field[N]):
    allowed: tuple[float, float] = (0, 1)
    # The stretch worth dragging over, when it is narrower than what may be typed.
    slider: tuple[float, float] | Callable[[Any], tuple[float, float]] | None = field(default=None, kw_only=True)
    log: bool = field(default=False, kw_only=True)  # needs a slider that starts above 0

    def span(self, inputs: object) -> tuple[float, float]:
        return self.slider(inputs) if callable(self.slider) else self.slider or self.allowed

    def _within(self, raw: object) -> float:
        value = _finite(raw)
        if value is None or not self.allowed[0] <= value <= self.allowed[1]:
            self.refuse(raw)
        return value

    def _range_text(self) -> str:
        return "from {} to {}".format(*(prose.number(end, 10) for end in self.allowed))

    def schema(self) -> dict[str, Any]:
        return {"type": "number", "minimum": self.allowed[0], "maximum": self.allowed[1]}

    def stored(self, value: N) -> Any:
        return exact(value)

    def shown(self, value: N) -> str:
        return prose.with_unit(prose.number(value, 10), self.unit)


class Number(Numeric[float]):
    kind = "number"

    def parse(self, raw: object) -> float:
        return self._within(raw)

    def allowed_text(self) -> str:
        return f"a number {self._range_text()}"


class OptionalNumber(Number):
    """One that may be unknown: null in files and NaN here. Its default is `math.nan`."""

    def parse(self, raw: object) -> float:
        return math.nan if _is_gap(raw) else self._within(raw)

    def schema(self) -> dict[str, Any]:
        return super().schema() | {"type": ["number", "null"]}

    def stored(self, value: float) -> Any:
        return None if math.isnan(value) else exact(value)


def _is_gap(raw: object) -> bool:
    """A gap is always read as the one object `math.nan`, so that equal inputs compare equal."""
    return is_blank(raw) or (isinstance(raw, float) and math.isnan(raw))


class Share(Number):
    """0 to 1 in links and files, per cent on screen."""

    kind = "share"

    def allowed_text(self) -> str:
        return f"{self._range_text()} ({self.shown(self.allowed[0])} to {self.shown(self.allowed[1])})"

    def shown(self, value: float) -> str:
        return f"{prose.number(100 * value, 10)}%"

    def refuse(self, raw: object, got: str = "") -> NoReturn:
        value = _finite(raw)
        typed = "empty" if is_blank(raw) else quoted(raw) if value is None else self.shown(value)
        given = typed if value is None else f"{prose.number(value, 10)} ({typed})"
        low, high = map(self.shown, self.allowed)
        raise InputError(
            self.name,
            f"{self.label} ({self.name}) must be {self.allowed_text()}, but it is {given}.",
            plain=f"{self.label} must be from {low} to {high}, but it is {typed}.",
        )


class Whole(Numeric[int]):
    kind = "whole"

    def parse(self, raw: object) -> int:
        value = self._within(raw)
        return int(value) if value.is_integer() else self.refuse(raw)

    def allowed_text(self) -> str:
        return f"a whole number {self._range_text()}"

    def schema(self) -> dict[str, Any]:
        return super().schema() | {"type": "integer"}


@dataclass(eq=False)
class Date(Field[date]):
    allowed: tuple[date, date] = (date(1900, 1, 1), date(2999, 12, 31))
    slider: tuple[date, date] | Callable[[Any], tuple[date, date]] | None = field(default=None, kw_only=True)

    kind = "date"

    def span(self, inputs: object) -> tuple[date, date]:
        return self.slider(inputs) if callable(self.slider) else self.slider or self.allowed

    def parse(self, raw: object) -> date:
        value = raw
        if isinstance(raw, str) and _ISO_DATE.fullmatch(raw.strip()):
            try:
                value = date.fromisoformat(raw.strip())
            except ValueError:
                self.refuse(raw)
        if type(value) is not date or not self.allowed[0] <= value <= self.allowed[1]:
            self.refuse(raw)
        return value

    def allowed_text(self) -> str:
        return "a date from {} to {}".format(*self.allowed)

    def schema(self) -> dict[str, Any]:
        return {"type": "string", "format": "date"}

    def stored(self, value: date) -> str:
        return value.isoformat()

    def shown(self, value: date) -> str:
        return prose.day(value)


@dataclass(eq=False)
class Choice(Field[str]):
    options: Mapping[str, str] = field(default_factory=dict)  # value -> label
    # Narrows the list on the page to what makes sense for the scenario. A mapping brings its own labels.
    offered: Callable[[Any], Collection[str]] | None = field(default=None, kw_only=True)

    kind = "choice"

    def parse(self, raw: object) -> str:
        value = str(raw) if type(raw) is int else raw
        return value if isinstance(value, str) and value in self.options else self.refuse(raw)

    def allowed_text(self) -> str:
        return f"one of {prose.listing(self.options, 'or')}"

    def schema(self) -> dict[str, Any]:
        return {"type": "string", "enum": list(self.options)}

    def shown(self, value: str) -> str:
        return self.options[value]


class Switch(Field[bool]):
    kind = "switch"

    def parse(self, raw: object) -> bool:
        spelling = str(raw).strip().lower()
        if spelling not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
            self.refuse(raw)
        return spelling in ("true", "yes", "on", "1")

    def allowed_text(self) -> str:
        return "true or false"

    def schema(self) -> dict[str, Any]:
        return {"type": "boolean"}

    def shown(self, value: bool) -> str:
        return "yes" if value else "no"


@dataclass(eq=False)
class Numbers(Field[tuple[float, ...]]):
    """A list such as weekly counts. With `gaps`, a missing entry is null in files and NaN here."""

    allowed: tuple[float, float] = (0, math.inf)
    longest: int = field(default=1100, kw_only=True)
    gaps: bool = field(default=False, kw_only=True)

    kind = "numbers"
    bulky = True

    def parse(self, raw: object) -> tuple[float, ...]:
        entries = (raw.replace(";", ",").split(",") if raw.strip() else []) if isinstance(raw, str) else raw
        if not isinstance(entries, list | tuple) or len(entries) > self.longest:
            self.refuse(raw)
        return tuple(self._entry(entry) for entry in entries)

    def _entry(self, raw: object) -> float:
        if self.gaps and _is_gap(raw):
            return math.nan
        value = _finite(raw)
        if value is None or not self.allowed[0] <= value <= self.allowed[1]:
            self.refuse("a list", f"a list with {quoted(raw)} in it")
        return value

    def allowed_text(self) -> str:
        low, high = (prose.number(end, 10) for end in self.allowed)
        each = f"{low} or more" if math.isinf(self.allowed[1]) else f"from {low} to {high}"
        return f"up to {self.longest:,} numbers, each {each}, with commas between"

    def schema(self) -> dict[str, Any]:
        entry = {"type": ["number", "null"] if self.gaps else "number", "minimum": self.allowed[0]}
        return {"type": "array", "items": entry, "maxItems": self.longest}

    def stored(self, value: tuple[float, ...]) -> list[float | None]:
        return [None if math.isnan(entry) else exact(entry) for entry in value]

    def shown(self, value: tuple[float, ...]) -> str:
        return prose.plural(len(value), "value")
