"""A property that is worked out once for each instance, with no lock."""

from collections.abc import Callable
from typing import Any, Generic, Self, TypeVar, overload

Value = TypeVar("Value")


class cached_property(Generic[Value]):  # noqa: N801 - a decorator, named as the one it replaces
    """On Python 3.11 functools' own holds one lock for all instances, so one user's slow run stalls everyone's.

    Two threads that ask one instance at once may both do the work; both get the value that was stored first.
    """

    def __init__(self, work_out: Callable[[Any], Value]) -> None:
        self.work_out = work_out
        self.__doc__ = work_out.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, instance: None, owner: type | None = None) -> Self: ...

    @overload
    def __get__(self, instance: object, owner: type | None = None) -> Value: ...

    def __get__(self, instance: object, owner: type | None = None) -> Self | Value:
        if instance is None:
            return self
        # Straight into the instance's dictionary, which a frozen dataclass allows and later reads look in first.
        return vars(instance).setdefault(self.name, self.work_out(instance))
