"""The kinds of input that hold a user's own words, or the keys of a table's rows."""

import re
from dataclasses import dataclass, field
from typing import Any

from engine.inputs.fields import UNPRINTABLE, Field


@dataclass(eq=False)
class Text(Field[str]):
    identifier: bool = field(default=False, kw_only=True)  # a row's key; the page derives it from the name
    longest: int = field(default=80, kw_only=True)

    kind = "text"

    def parse(self, raw: object) -> str:
        if not isinstance(raw, str) or len(raw) > self.longest or UNPRINTABLE.search(raw):
            self.refuse(raw)
        if self.identifier and not re.fullmatch("[a-z0-9_]+", raw):
            self.refuse(raw)
        return raw.strip()

    def allowed_text(self) -> str:
        made_of = "letters a-z, digits or underscores" if self.identifier else "characters on one line"
        return f"up to {self.longest} {made_of}"

    def schema(self) -> dict[str, Any]:
        pattern = {"pattern": "^[a-z0-9_]+$"} if self.identifier else {}
        return {"type": "string", "maxLength": self.longest, **pattern}


@dataclass(eq=False)
class Reference(Text):
    """The `id` of a row in one of the scenario's tables; the page offers the rows by `name`."""

    table: str = field(kw_only=True)
    blank: str = field(default="", kw_only=True)  # what "" means, where it is allowed

    kind = "reference"

    def keys(self, value: str) -> tuple[str, ...]:
        return (value,) if value or not self.blank else ()


@dataclass(eq=False)
class References(Field[tuple[str, ...]]):
    """The `id`s of any rows of one of the scenario's tables."""

    table: str = field(kw_only=True)
    blank: str = field(kw_only=True)  # what none at all means
    longest: int = field(default=100, kw_only=True)

    kind = "references"

    def parse(self, raw: object) -> tuple[str, ...]:
        keys = raw.replace(";", " ").replace(",", " ").split() if isinstance(raw, str) else raw
        if not isinstance(keys, list | tuple) or len(keys) > self.longest or not all(type(key) is str for key in keys):
            self.refuse(raw)
        return tuple(dict.fromkeys(keys))

    def keys(self, value: tuple[str, ...]) -> tuple[str, ...]:
        return value

    def allowed_text(self) -> str:
        return f"a list of keys from the table of {self.table}"

    def schema(self) -> dict[str, Any]:
        return {"type": "array", "items": {"type": "string"}, "maxItems": self.longest}

    def stored(self, value: tuple[str, ...]) -> list[str]:
        return list(value)

    def shown(self, value: tuple[str, ...]) -> str:
        return ", ".join(value) or self.blank
