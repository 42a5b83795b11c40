"""Remembering by which objects were given, for tables that are slow to compare and never change."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


class _Same:
    """Holds the objects, so that no others can take their addresses."""

    __slots__ = ("given", "key")

    def __init__(self, given: tuple[Any, ...], tables: int) -> None:
        self.given, self.key = given, (*map(id, given[:tables]), *given[tables:])

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.key == self.key


def by_identity(tables: int, size: int) -> Callable[[F], F]:
    """Like `lru_cache`, but the first `tables` arguments must be the very same objects."""

    def decorate(function: F) -> F:
        remembered = lru_cache(size)(lambda same: function(*same.given))
        return cast(F, wraps(function)(lambda *given: remembered(_Same(given, tables))))

    return decorate
