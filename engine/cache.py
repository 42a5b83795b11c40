"""Results by a hash of what they were computed from. A cache that is down, full or corrupt only costs time."""

import hashlib
import logging
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import diskcache
import orjson
import platformdirs

from engine.encoding import decode, encode
from engine.paths import DATA, ROOT
from engine.reported.installed import fingerprint

T = TypeVar("T")
SIZE_LIMIT = 500_000_000
_DIGEST = 16
_log = logging.getLogger(__name__)


@cache
def engine_version() -> str:
    """A hash of the engine's code and tables, so that no change can be served an older result."""
    digest = hashlib.sha256()
    for path in sorted([*(ROOT / "engine").rglob("*.py"), *DATA.rglob("*.csv"), *DATA.rglob("*.json")]):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def remembered(description: object, compute: Callable[[], T]) -> T:
    """`compute()`, or its stored result. `description` is JSON that says all it depends on."""
    identity = [engine_version(), fingerprint(), description]
    key = hashlib.sha256(orjson.dumps(identity, option=orjson.OPT_SORT_KEYS)).hexdigest()
    try:
        content = _store().get(key)
        if content is not None and content[:_DIGEST] == _checksum(key, content[_DIGEST:]):
            return decode(content[_DIGEST:])
    except Exception as error:
        _log.debug("cache read failed: %s", type(error).__name__)
    value = compute()
    content = encode(value)
    try:
        _store().set(key, _checksum(key, content) + content)
    except Exception as error:
        _log.debug("cache write failed: %s", type(error).__name__)
    return value


def _checksum(key: str, content: bytes) -> bytes:
    return hashlib.blake2b(key.encode() + content, digest_size=_DIGEST).digest()


class _BytesOnly(diskcache.Disk):
    """diskcache unpickles what it reads (CVE-2025-69872), so whoever could write its folder could run code."""

    def get(self, key: Any, raw: bool) -> Any:
        if not raw:
            raise OSError("refusing a pickled key")
        return key

    def store(self, value: Any, read: bool, key: Any = None) -> Any:
        if type(value) is not bytes:
            raise TypeError("the cache holds bytes only")
        return super().store(value, read, key)

    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        if mode not in (diskcache.core.MODE_RAW, diskcache.core.MODE_BINARY):
            raise OSError("refusing a value that is not bytes")  # diskcache takes this for a miss
        return super().fetch(mode, filename, value, read)


def _store() -> diskcache.Cache:
    return _open(Path(os.environ.get("EPIROUTE_CACHE_DIR") or platformdirs.user_cache_dir("epiroute")))


@cache
def _open(folder: Path) -> diskcache.Cache:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return diskcache.Cache(str(folder / "results"), timeout=0.2, disk=_BytesOnly, size_limit=SIZE_LIMIT)
