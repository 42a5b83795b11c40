"""Results by a hash of what they were computed from. A cache that is down, full or corrupt only costs time."""

import hashlib
import logging
import os
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import diskcache
import orjson
import platformdirs

from engine.base.lazy import cached_property
from engine.base.paths import DATA, ROOT
from engine.readers.public.installed import fingerprint
from engine.results.encoding import decode, encode

T = TypeVar("T")
SIZE_LIMIT = 500_000_000  # bytes on disk
EXPIRY_SECONDS = 7 * 24 * 3600
PATIENCE_SECONDS = 0.25  # a store that takes longer is slower than most results are to compute
REST_SECONDS = 10  # how long a store is left alone after it fails
_DIGEST = 16
_log = logging.getLogger(__name__)


def _version_of(*files: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(files):
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:16]


# Taken on import, so that it is the version of the code that runs even if the files are then replaced.
ENGINE_VERSION = _version_of(*(ROOT / "engine").rglob("*.py"), *DATA.rglob("*.csv"), *DATA.rglob("*.json"))


def remembered(description: object, compute: Callable[[], T]) -> T:
    """`compute()`, or its stored result. `description` is JSON that says all it depends on."""
    identity = [ENGINE_VERSION, fingerprint(), description]
    key = "epiroute:" + hashlib.sha256(orjson.dumps(identity, option=orjson.OPT_SORT_KEYS)).hexdigest()
    content = _on_first_working(lambda store: store.read(key))
    if isinstance(content, bytes) and content[:_DIGEST] == _checksum(key, content[_DIGEST:]):
        with suppress(Exception):  # whatever is wrong with it, computing it again mends it
            return decode(content[_DIGEST:])
    value = compute()
    encoded = encode(value)
    _on_first_working(lambda store: store.write(key, _checksum(key, encoded) + encoded))
    return value


def _checksum(key: str, content: bytes) -> bytes:
    return hashlib.blake2b(key.encode() + content, digest_size=_DIGEST).digest()


class _Store:
    """Connects on first use, so that a wrong address or folder is a failure like any other."""

    setting: str
    resting_until = 0.0

    def __init__(self, place: str) -> None:
        self.place = place

    def read(self, key: str) -> object:
        raise NotImplementedError

    def write(self, key: str, content: bytes) -> None:
        raise NotImplementedError


class _Folder(_Store):
    setting = "EPIROUTE_CACHE_DIR"

    @cached_property
    def _results(self) -> diskcache.Cache:
        Path(self.place).mkdir(mode=0o700, parents=True, exist_ok=True)
        folder = str(Path(self.place, "results"))
        return diskcache.Cache(folder, timeout=PATIENCE_SECONDS, disk=_BytesOnly, size_limit=SIZE_LIMIT)

    def read(self, key: str) -> object:
        return self._results.get(key)

    def write(self, key: str, content: bytes) -> None:
        with suppress(diskcache.Timeout):  # another writer holds the lock, which is no fault of the folder
            self._results.set(key, content, expire=EXPIRY_SECONDS)


class _Redis(_Store):
    setting = "EPIROUTE_CACHE_URL"

    @cached_property
    def _client(self) -> Any:
        from redis import Redis  # an optional extra
        from redis.backoff import NoBackoff
        from redis.retry import Retry

        return Redis.from_url(
            self.place,
            socket_timeout=PATIENCE_SECONDS,
            socket_connect_timeout=PATIENCE_SECONDS,
            retry=Retry(NoBackoff(), 0),
        )

    def read(self, key: str) -> object:
        return self._client.get(key)

    def write(self, key: str, content: bytes) -> None:
        self._client.set(key, content, ex=EXPIRY_SECONDS)


def _on_first_working(action: Callable[[_Store], T]) -> T | None:
    folder = os.environ.get(_Folder.setting) or platformdirs.user_cache_dir("epiroute")
    for store in _stores(os.environ.get(_Redis.setting), folder):
        if time.monotonic() >= store.resting_until:
            try:
                return action(store)
            except Exception as error:
                if time.monotonic() >= store.resting_until:
                    # Only the kind of error: its message may hold the address's password.
                    _log.warning("Working without the cache at %s (%s).", store.setting, type(error).__name__)
                store.resting_until = time.monotonic() + REST_SECONDS
    return None


@cache
def _stores(address: str | None, folder: str) -> list[_Store]:
    """The folder stands in while Redis is down."""
    return [_Redis(address), _Folder(folder)] if address else [_Folder(folder)]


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
