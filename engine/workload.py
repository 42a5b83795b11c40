"""Keeps heavy work from starving the sliders."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from engine import limits
from engine.errors import BusyError

_places = threading.BoundedSemaphore(limits.HEAVY_JOBS)
_thread = threading.local()


@contextmanager
def heavy() -> Iterator[None]:
    """Wraps work that takes over about 0.1 s. Raises BusyError when this process has enough of it.

    A job inside another shares its place.
    """
    if getattr(_thread, "has_place", False):
        yield
        return
    if not _places.acquire(blocking=False):
        raise BusyError("The server is busy with other heavy analyses. Try again in a few seconds.")
    _thread.has_place = True
    try:
        yield
    finally:
        _thread.has_place = False
        _places.release()
