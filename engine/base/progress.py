"""How long work says how far it is, and learns that it should stop. With nobody watching, both do nothing."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_shows: ContextVar[tuple[Callable[[float], object], ...]] = ContextVar("shows", default=())
_stops: ContextVar[tuple[Callable[[], bool], ...]] = ContextVar("stops", default=())


class Stopped(BaseException):
    """The work is no longer wanted. Like KeyboardInterrupt, it passes every `except Exception`."""


def report_progress(done: float) -> None:
    """Say what share of the whole analysis is done, from 0 to 1. Call it from the thread that began the work."""
    stop_if_asked()
    for show in _shows.get():
        show(min(max(float(done), 0.0), 1.0))


def stop_if_asked() -> None:
    if any(is_time() for is_time in _stops.get()):
        raise Stopped


def shown_by(show: Callable[[float], object]) -> AbstractContextManager[None]:
    return _added(_shows, show)


def stopped_when(is_time: Callable[[], bool]) -> AbstractContextManager[None]:
    return _added(_stops, is_time)


@contextmanager
def _added(watchers: ContextVar[tuple[T, ...]], watcher: T) -> Iterator[None]:
    earlier = watchers.set((*watchers.get(), watcher))
    try:
        yield
    finally:
        watchers.reset(earlier)
