"""A server's heavy work runs in helper processes.

There it holds no GIL that a slider needs, gives way on a busy machine, and can be stopped. `helper.py` is the other
end of the pipes.
"""

import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from engine.base import progress
from engine.runtime import helper
from engine.runtime.cache import ENGINE_VERSION

T = TypeVar("T")
_LOOK_SECONDS = 0.1  # between looks at the clock, and at whether the work is still wanted
_GRACE_SECONDS = 2.0  # for unwanted work to stop by itself; a new helper costs about as much
_log = logging.getLogger(__name__)


class OutOfTimeError(Exception):
    """The caller words it, since only it knows what to advise."""


class _Helper:
    def __init__(self, *, warm: bool) -> None:
        command = [sys.executable, "-P", "-c", f"from {helper.__name__} import serve; serve({warm})"]
        same_code = {"PYTHONPATH": os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)}
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=os.environ | same_code)
        self.said: SimpleQueue[list[Any]] = SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        with suppress(OSError), self.process:  # leaving it closes the pipes
            assert self.process.stdout
            for message in helper.messages(self.process.stdout):
                self.said.put(message)
        self.said.put(["ended", self.process.wait()])

    def tell(self, *message: object) -> None:
        assert self.process.stdin
        with suppress(OSError, ValueError):  # it has died, which `said` will tell
            helper.send(self.process.stdin, message)


_wanted = threading.Event()
_idle: list[_Helper] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)  # two processes on one pipe would read each other's answers


def start() -> None:
    """Use helpers from now on, and have one ready. `workload.heavy` bounds how many there are."""
    _wanted.set()
    _idle.append(_Helper(warm=True))


def are_in_use() -> bool:
    return _wanted.is_set()


def call(function: Callable[..., T], *arguments: object, seconds: float) -> T:
    """`function(*arguments)`, in a helper if they are in use; only there does it get the time limit.

    The function must be at the top of its module. It takes and gives what `engine.results.encoding` can carry.
    """
    job = ENGINE_VERSION, function.__module__, function.__name__, arguments
    match _ask(job, seconds) if are_in_use() else None:
        case ["result", result]:
            return result
        case ["refused", *refusal]:
            raise helper.refusal_from(*refusal)
        case ["stopped"]:
            raise progress.Stopped
        case ["bug" | "ended" as how, detail]:
            _log.error("Failure in a helper (%s)\n%s", how, detail)
            raise RuntimeError("The work failed in its helper.")
        case ["another engine"]:  # its files were replaced while this server ran
            _wanted.clear()
    return function(*arguments)


def _free_helper() -> _Helper:
    with suppress(IndexError):
        while (found := _idle.pop()).process.poll() is not None:
            pass
        return found
    return _Helper(warm=False)  # somebody is waiting, so it loads only what their job needs


def _ask(job: tuple[object, ...], seconds: float) -> list[Any]:
    chosen = _free_helper()
    try:
        chosen.tell("job", *job)
        try:
            reply = _last_word(chosen, seconds, is_wanted=True)
        except progress.Stopped:
            chosen.tell("stop")
            try:
                reply = _last_word(chosen, _GRACE_SECONDS, is_wanted=False)  # a result is still worth caching
            except OutOfTimeError:
                raise progress.Stopped from None
    except BaseException:
        chosen.process.kill()  # the only way to end compiled code
        chosen.process.wait()
        raise
    _idle.append(chosen)
    return reply


def _last_word(chosen: _Helper, seconds: float, *, is_wanted: bool) -> list[Any]:
    """Passes on the job's progress until it ends."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(Empty):
            message = chosen.said.get(timeout=_LOOK_SECONDS)
            if message[0] != "progress":
                return message
            if is_wanted:
                progress.report_progress(message[1])
        if is_wanted:
            progress.stop_if_asked()
    raise OutOfTimeError
