"""Results as bytes and back, for the cache. Only the plain classes of `engine.results` can come out."""

import dataclasses
from datetime import date
from typing import Any

import msgpack
import numpy as np

from engine.results import drawings, profile, result

_CLASSES = {
    name: item
    for name, item in (vars(result) | vars(drawings) | vars(profile)).items()
    if isinstance(item, type) and dataclasses.is_dataclass(item)
}
_TAG = "\x00"  # no name in a result contains it


def encode(value: object) -> bytes:
    return msgpack.packb(value, default=_plain)


def decode(content: bytes) -> Any:
    return msgpack.unpackb(content, object_hook=_rebuilt)


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return {_TAG: "array", "dtype": value.dtype.str, "shape": value.shape, "bytes": value.tobytes()}
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, date):
        return {_TAG: "date", "ordinal": value.toordinal()}
    if _CLASSES.get(type(value).__name__) is type(value):
        return {_TAG: type(value).__name__, **vars(value)}
    raise TypeError(f"a result cannot hold a {type(value).__name__}")


def _rebuilt(fields: dict[str, Any]) -> Any:
    match fields.pop(_TAG, None):
        case None:
            return fields
        case "array":
            return np.frombuffer(fields["bytes"], fields["dtype"]).reshape(fields["shape"])
        case "date":
            return date.fromordinal(fields["ordinal"])
        case name:
            return _CLASSES[name](**fields)
