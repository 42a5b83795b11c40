"""Checked parts of what the browser sends."""

from typing import Any

from engine.base.errors import InputError

Message = dict[str, Any]


def part(message: object, key: str, kind: type) -> Any:
    """One value of a JSON object; an empty one of its kind when it is absent."""
    value = message.get(key) if isinstance(message, dict) else ...
    if value is None:
        return kind()
    if not isinstance(value, kind):
        raise InputError(key, f"“{key}” is not of the form that the page sends.")
    return value


def parts(message: object, key: str, kind: type, most: int) -> list[Any]:
    """A list of values of one kind."""
    values = part(message, key, list)
    if len(values) > most:
        raise InputError(key, f"There can be at most {most} {key}, but there are {len(values):,}.")
    return [part({key: value}, key, kind) for value in values]
