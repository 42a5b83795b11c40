"""What runs inside a helper process, and the messages that it exchanges with its server. Nothing is pickled."""

import os
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from typing import IO, Any

from engine.base import progress
from engine.base.errors import CannotComputeError, InputError, TooLargeError, TooMuchWorkError, trace_without_values
from engine.results.encoding import decode, encode
from engine.runtime.cache import ENGINE_VERSION

_NICENESS = 5
_REFUSALS = TooMuchWorkError, TooLargeError, InputError, CannotComputeError  # each before those that it is a kind of
_FIELDS = vars(InputError("", "")).keys()


def send(pipe: IO[bytes], message: Sequence[object]) -> None:
    content = encode(message)
    pipe.writelines([b"%d\n" % len(content), content])
    pipe.flush()


def messages(pipe: IO[bytes]) -> Iterator[list[Any]]:
    """Until the other end closes, or dies in the middle of one."""
    while (size := int(pipe.readline() or 0)) and len(content := pipe.read(size)) == size:
        yield decode(content)


def refusal_from(kind: int, text: str, fields: dict[str, Any]) -> Exception:
    error = _REFUSALS[kind].__new__(_REFUSALS[kind], text)
    vars(error).update(fields)
    return error


def serve(warm: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the server's to handle
    # The pipes get descriptors of their own, so that whatever a library prints cannot enter a reply.
    orders, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard in (0, 1):
        os.dup2(nowhere, standard)
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    worker, stop = ThreadPoolExecutor(1), threading.Event()
    if warm:
        worker.submit(lambda: import_module("engine.runtime.warming").warm_up())
    for order, *job in messages(orders):
        if order == "stop":
            stop.set()
        else:
            stop = threading.Event()
            worker.submit(_answer, replies, stop, *job)
    os._exit(0)  # the server has gone, so nobody waits for the work in hand


def _answer(replies: IO[bytes], stop: threading.Event, version: str, module: str, name: str, given: list[Any]) -> None:
    said = -1.0

    def say(done: float) -> None:
        nonlocal said
        if abs(done - said) >= 0.005:  # work may report a million times
            said = done
            send(replies, ["progress", done])

    try:
        with progress.shown_by(say), progress.stopped_when(stop.is_set):
            is_ours = version == ENGINE_VERSION
            send(replies, ["result", getattr(import_module(module), name)(*given)] if is_ours else ["another engine"])
    except progress.Stopped:
        send(replies, ["stopped"])
    except _REFUSALS as error:
        kind = next(place for place, kind in enumerate(_REFUSALS) if isinstance(error, kind))
        send(replies, ["refused", kind, str(error), {key: item for key, item in vars(error).items() if key in _FIELDS}])
    except BaseException as error:  # a library in Rust panics with one that is no Exception
        send(replies, ["bug", trace_without_values(error)])
