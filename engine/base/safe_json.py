"""JSON from users, and its compact spelling in links. Both are bounded in size and depth."""

import base64
import binascii
import json
import zlib
from typing import Any

import orjson

from engine.base import limits
from engine.base.errors import InputError, TooLargeError

_NESTING = frozenset((dict, list))


def load_json(text: bytes, name: str) -> Any:
    """`name` is the input that an error blames."""
    if len(text) > limits.BODY_BYTES:
        raise TooLargeError(name, f"The {name} is larger than the limit of {limits.BODY_BYTES:,} bytes.")
    try:
        # PowerShell and Notepad may add a byte-order mark, or save as UTF-16.
        value = orjson.loads(text.decode(json.detect_encoding(text)))
    except UnicodeDecodeError:
        raise InputError(name, f"The {name} is not Unicode text, or is cut off. Save it as UTF-8.") from None
    except orjson.JSONDecodeError as error:
        if error.msg.startswith("depth limit"):
            raise _too_deep(name) from None
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(name, f"The {name} is not valid JSON, or is cut off ({where}).") from None
    level = [value] if type(value) in _NESTING else []
    for _ in range(limits.JSON_DEPTH - 1):
        nested = (item.values() if type(item) is dict else item for item in level)
        level = [child for children in nested for child in children if type(child) in _NESTING]
    if any(level):
        raise _too_deep(name)
    return value


def _too_deep(name: str) -> TooLargeError:
    return TooLargeError(name, f"The {name} is nested more than {limits.JSON_DEPTH} levels deep.")


def pack(value: object) -> str:
    """JSON, deflated, in the URL-safe Base64 alphabet. zlib's checksum gives away a link that was cut."""
    return base64.urlsafe_b64encode(zlib.compress(orjson.dumps(value), 9)).decode().rstrip("=")


def unpack(text: str, name: str) -> Any:
    inflater = zlib.decompressobj()
    try:
        inflated = inflater.decompress(base64.urlsafe_b64decode(text + "=="), limits.BODY_BYTES + 1)
    except (binascii.Error, zlib.error, ValueError):
        inflated = b""
    if len(inflated) > limits.BODY_BYTES:
        raise TooLargeError(name, f"The link's “{name}” part unpacks to more than {limits.BODY_BYTES:,} bytes.")
    if not inflater.eof or inflater.unused_data:
        raise InputError(name, f"The link's “{name}” part is cut off or damaged. Ask the sender for the whole link.")
    return load_json(inflated, name)
