"""A frozen, validated set of inputs, and tables whose rows are such sets."""

import difflib
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, ClassVar, Generic, NoReturn, Self, TypeVar

import msgpack

from engine.base import limits, prose
from engine.base.errors import InputError, TooLargeError
from engine.base.identity import by_identity
from engine.base.recent import keep_recent
from engine.inputs.fields import Depends, Field, holds, is_blank, quoted
from engine.inputs.texts import Reference, References


def unknown(key: object, known: Collection[str], what: str = "input") -> InputError:
    close = difflib.get_close_matches(str(key)[:80], known, n=1)
    advice = f"Did you mean {close[0]}?" if close else f"Choose from {prose.listing(known, 'or')}."
    return InputError(quoted(key)[1:-1], f"There is no {what} called {quoted(key)}. {advice}")


class Inputs:
    """Subclasses declare fields as class attributes, in the order the page shows them."""

    fields: ClassVar[dict[str, Field[Any]]] = {}
    _selectors: ClassVar[frozenset[str]] = frozenset()

    def __init_subclass__(cls) -> None:
        declared = (item for base in reversed(cls.__mro__) for item in vars(base).items())
        cls.fields = {name: item for name, item in declared if isinstance(item, Field)}
        defaults = (item.default for item in cls.fields.values())
        cls._selectors = frozenset(default.on for default in defaults if isinstance(default, Depends))

    def __init__(self, scenario: "Inputs | None" = None, /, **given: object) -> None:
        """An analysis's options pass their `scenario`, which their defaults and references may follow."""
        for key in given:
            if key not in self.fields:
                raise unknown(key, self.fields)
        for name, declared in self.fields.items():
            value = declared.parse(given[name]) if name in given else self.default(name, scenario)
            self.__dict__[name] = declared.refuse(None) if value is None else value
        self._check_references(scenario or self, self.fields)
        self.check()

    def check(self) -> None:
        """Override for rules between inputs; raise InputError with the name of the one to mend."""

    def default(self, name: str, scenario: "Inputs | None" = None) -> Any:
        default = self.fields[name].default
        if isinstance(default, Depends):
            if default.instead and scenario and (suited := default.instead(scenario)) is not None:
                return suited
            return default.values[getattr(self if default.on in self.fields else scenario, default.on)]
        return default

    def changes(self, scenario: "Inputs | None" = None) -> dict[str, Any]:
        """What differs from the defaults, as a scenario file holds it."""
        return {
            name: self.fields[name].stored(value)
            for name, value in vars(self).items()
            if (value,) != (self.default(name, scenario),)  # in a tuple, NaN equals itself
        }

    def stored(self) -> dict[str, Any]:
        """Every value, as a scenario file holds it."""
        return {name: self.fields[name].stored(value) for name, value in vars(self).items()}

    def replace(self, **given: object) -> Self:
        """A checked copy with some inputs changed. Inputs at their default keep following it."""
        if not given.keys() <= self.fields.keys() or not self._selectors.isdisjoint(given):
            return type(self)(**(self.changes() | given))
        # Sweeps make thousands of copies, so only what changed is parsed again.
        copy = self.unchecked(**{name: self.fields[name].parse(raw) for name, raw in given.items()})
        if tables := [field for name in given if isinstance(field := self.fields[name], Rows | Reference)]:
            referred_to = any(isinstance(table, Rows) and "id" in table.row.fields for table in tables)
            copy._check_references(copy, self.fields if referred_to else given)
        copy.check()
        return copy

    def unchecked(self, **values: Any) -> Self:
        """A copy with values that the engine worked out, which may lie outside what a user is allowed to type."""
        copy = object.__new__(type(self))
        vars(copy).update(vars(self), **values)
        return copy

    def applies(self, name: str) -> bool:
        """Whether an input belongs to this kind of scenario. If not, it is hidden and cannot be varied."""
        return holds(self.fields[name].only_when, self)

    def has_effect(self, name: str) -> bool:
        """Override where an input that applies may still be idle, as a vehicle's speed is with no routes."""
        return self.applies(name)

    def is_assumed(self, name: str) -> bool:
        """Whether the control is tagged so. Override where a scenario can bring a source of its own."""
        return self.fields[name].source == "assumed"

    def cell_levers(self) -> Mapping[tuple[str, int, str], Field[Any]]:
        """Override to let analyses vary cells: by table, row index and column, each as it is labelled and ranged."""
        return {}

    def _check_references(self, scenario: "Inputs", names: Collection[str]) -> None:
        for name in names:
            declared = self.fields[name]
            if isinstance(declared, Rows):
                declared.check_references(getattr(self, name), scenario)
            elif isinstance(declared, Reference) and declared.table in scenario.fields:
                key = getattr(self, name)
                matters = scenario is not self or self.applies(name)
                if matters and (key or not declared.blank) and key not in _keys(scenario, declared.table):
                    raise InputError(name, f"{declared.label} ({name}) {_not_listed(key, declared)}")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is frozen; use replace({name}=...)")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={value!r}" for name, value in vars(self).items())
        return f"{type(self).__name__}({shown})"


def _keys(scenario: Inputs, table: str) -> set[str]:
    return {row.id for row in getattr(scenario, table)}


def _not_listed(key: str, reference: Reference | References) -> str:
    return f"is {quoted(key)}, which is not in the table of {reference.table}."


R = TypeVar("R", bound=Inputs)
# For each kind of table: about fifty countries' provinces. However few its rows, a table counts for some.
_KEPT_ROWS, _ROWS_A_TABLE, _KEPT_BYTES = 4_000, 40, 200_000


@dataclass(eq=False)
class Rows(Field[tuple[R, ...]], Generic[R]):
    """A table. The row's fields are its columns; a column called `id` is unique."""

    row: type[R] = field(kw_only=True)
    noun: str = field(kw_only=True)  # one row: "region", "route"
    allowed: tuple[int, int] = field(kw_only=True)

    kind = "rows"
    bulky = True

    def __post_init__(self) -> None:
        # A page sends its tables with every move of a slider, so each is read once and written once. Equal tables
        # become one object, so that what is worked out from one serves the next request too.
        recent = keep_recent(_KEPT_ROWS, lambda rows: len(rows) + _ROWS_A_TABLE)
        self._shared = recent(lambda rows: rows)
        self._unpacked = recent(lambda packed: self._parsed(msgpack.unpackb(packed, strict_map_key=False)))
        self._packed = by_identity(1, 16)(lambda rows: msgpack.packb([row.changes() for row in rows]))

    def parse(self, raw: object) -> tuple[R, ...]:
        try:
            packed = msgpack.packb(raw, strict_types=True)
        except (TypeError, ValueError, OverflowError):  # not from JSON: it holds rows or dates, say
            return self._parsed(raw)
        return self._unpacked(packed) if len(packed) < _KEPT_BYTES else self._parsed(raw)

    def _parsed(self, raw: object) -> tuple[R, ...]:
        rows = []
        for outcome in self._read(raw):
            if isinstance(outcome, InputError):
                raise outcome
            rows.append(outcome)
        return self._shared(tuple(rows))

    def faults(self, raw: object) -> list[InputError]:
        """The faulty cells, up to a limit, so that a page can mark them all at once."""
        try:
            found = (outcome for outcome in self._read(raw) if isinstance(outcome, InputError))
            return list(islice(found, limits.MARKED_CELLS))
        except InputError as error:
            return [error]

    def fault(self, index: int, column: str, message: str, plain: str = "") -> InputError:
        where = f"{self.label} ({self.name}), row {index + 1}"
        return InputError(
            self.name, f"{where}: {message}", row=index, column=column, plain=f"{where}: {plain or message}"
        )

    def check_references(self, rows: tuple[R, ...], scenario: Inputs) -> None:
        for name, column in self.row.fields.items():
            if isinstance(column, Reference | References) and rows:
                known = _keys(scenario, column.table)
                for index, row in enumerate(rows):
                    for key in column.keys(getattr(row, name)):
                        if key not in known:
                            raise self.fault(index, name, f"{column.label} ({name}) {_not_listed(key, column)}")

    def _read(self, raw: object) -> Iterator[R | InputError]:
        if not isinstance(raw, list | tuple):
            self.refuse(raw)
        if not self.allowed[0] <= len(raw) <= self.allowed[1]:
            error = TooLargeError if len(raw) > self.allowed[1] else InputError
            message = f"{self.label} ({self.name}) must be {self.allowed_text()}, but it has {len(raw):,}."
            raise error(self.name, message)
        seen = set()
        for index, cells in enumerate(raw):
            try:
                row = cells if isinstance(cells, self.row) else self.row(**self._filled(cells))
            except InputError as first:
                for fault in self._cell_faults(cells) or [first]:
                    yield self.fault(index, fault.input, fault.message, fault.plain)
                continue
            key = getattr(row, "id", index)
            if key in seen:
                yield self.fault(index, "id", f"{quoted(key)} is already in the table.")
            seen.add(key)
            yield row

    def _filled(self, cells: object) -> dict[str, object]:
        """A blank cell takes its column's default."""
        if not isinstance(cells, Mapping):
            raise InputError("", f"a row must give its columns by name, but it is {quoted(cells)}.")
        return {str(key): cell for key, cell in cells.items() if key not in self.row.fields or not is_blank(cell)}

    def _cell_faults(self, cells: object) -> list[InputError]:
        faults = []
        for name, column in self.row.fields.items() if isinstance(cells, Mapping) else ():
            cell = cells.get(name)  # type: ignore[attr-defined]
            if column.default is None or not is_blank(cell):
                try:
                    column.parse(cell)
                except InputError as fault:
                    faults.append(fault)
        return faults

    def allowed_text(self) -> str:
        return "a table of {:,} to {:,} rows".format(*self.allowed)

    def schema(self) -> dict[str, Any]:
        columns = self.row.fields
        row = {
            "type": "object",
            "properties": {name: column.schema() for name, column in columns.items()},
            "required": [name for name, column in columns.items() if column.default is None],
            "additionalProperties": False,
        }
        return {"type": "array", "items": row, "minItems": self.allowed[0], "maxItems": self.allowed[1]}

    def stored(self, value: tuple[R, ...]) -> list[dict[str, Any]]:
        return msgpack.unpackb(self._packed(value))  # a copy, which the caller may change

    def shown(self, value: tuple[R, ...]) -> str:
        return prose.plural(len(value), "row")
