"""Keeps heavy work from starving the sliders."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from engine.base import limits
from engine.base.errors import BusyError

# A request lets go of the GIL dozens of times, and by default waits 5 ms each time for a busy thread to hand it back.
_SWITCH_SECONDS = 0.0005
_USUAL_SWITCH_SECONDS = sys.getswitchinterval()
_lock = threading.Lock()
_working: set[int] = set()  # threads


@contextmanager
def heavy() -> Iterator[None]:
    """Wraps work that takes over about 0.1 s. Raises BusyError when this process has enough of it.

    A job inside another shares its place.
    """
    thread = threading.get_ident()
    if thread in _working:
        yield
        return
    with _lock:
        if len(_working) >= limits.HEAVY_JOBS:
            raise BusyError("The server is busy with other heavy analyses. Try again in a few seconds.")
        _working.add(thread)
        sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        yield
    finally:
        with _lock:
            _working.remove(thread)
            if not _working:
                sys.setswitchinterval(_USUAL_SWITCH_SECONDS)
