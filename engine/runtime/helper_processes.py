"""A server's heavy analyses run in helper processes.

There they hold no GIL that a slider needs, give way on a busy machine, and can be stopped when they run too long.
"""

import faulthandler
import logging
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import orjson

from engine.base import limits
from engine.base.errors import CannotComputeError, InputError, TooMuchWorkError, trace_without_values
from engine.results.encoding import decode, encode
from engine.results.result import Report
from engine.runtime.cache import ENGINE_VERSION
from engine.runtime.warming import warm_up
from engine.scenarios.scenario import Draft, View

_NICENESS = 5
_wanted = threading.Event()
_idle: list["subprocess.Popen[bytes]"] = []
_log = logging.getLogger(__name__)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)  # two processes on one pipe would read each other's answers


def start() -> None:
    """Use helpers from now on, and have one ready. `workload.heavy` bounds how many there are."""
    _wanted.set()
    _idle.append(_started())


def compute(view: View) -> Report:
    """The view's analysis, from a helper if they are in use."""
    match _ask(view) if _wanted.is_set() else None:
        case ["report", report]:
            return report
        case ["too much", message]:
            raise TooMuchWorkError(message)
        case ["no answer", message]:
            raise CannotComputeError(message)
        case ["bad input", name, message]:
            raise InputError(name, message)
        case ["bug", trace]:
            _log.error("Exception in a helper\n%s", trace)
            raise RuntimeError("The analysis failed in its helper.")
        case ["another engine"]:  # its files were replaced while this server ran
            _wanted.clear()
    return view.analysis.compute(view.scenario.case, view.options)


def _started() -> "subprocess.Popen[bytes]":
    command = [sys.executable, "-P", "-c", f"from {__name__} import _serve; _serve()"]
    same_code = {"PYTHONPATH": os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)}
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | same_code)


def _free_helper() -> "subprocess.Popen[bytes]":
    with suppress(IndexError):
        while (helper := _idle.pop()).poll() is not None:
            helper.communicate()  # closes its pipes
        return helper
    return _started()


def _ask(view: View) -> Any:
    options = view.options.changes(view.scenario.inputs)
    job = [ENGINE_VERSION, limits.HEAVY_SECONDS, view.scenario.to_file(), view.analysis.name, options]
    helper, began = _free_helper(), time.monotonic()
    assert helper.stdin and helper.stdout
    helper.stdin.write(orjson.dumps(job) + b"\n")
    helper.stdin.flush()
    if size := helper.stdout.readline():
        reply = decode(helper.stdout.read(int(size)))
        _idle.append(helper)
        return reply
    helper.communicate()
    if time.monotonic() - began < limits.HEAVY_SECONDS:
        return ["bug", f"It ended with status {helper.returncode}."]
    advice = "Try fewer days, rows or steps, or less extreme rates. “epiroute run” has no time limit."
    return ["too much", f"This analysis was stopped after {limits.HEAVY_SECONDS} seconds. {advice}"]


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the server's to handle
    # The pipes get descriptors of their own, so that whatever a library prints cannot enter a reply.
    jobs, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard in (0, 1):
        os.dup2(nowhere, standard)
    warm_up()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    worker = ThreadPoolExecutor(1)
    for line in jobs:
        worker.submit(_answer, replies, *orjson.loads(line))
    os._exit(0)  # the server has gone, so nobody waits for the work in hand


def _answer(replies: IO[bytes], version: str, seconds: float, file: Any, analysis: str, options: Any) -> None:
    faulthandler.dump_traceback_later(seconds, exit=True, file=sys.stdout)  # it can end compiled code too
    try:
        is_ours = version == ENGINE_VERSION
        reply = encode(["report", _report(file, analysis, options)] if is_ours else ["another engine"])
    except CannotComputeError as error:
        reply = encode(["too much" if isinstance(error, TooMuchWorkError) else "no answer", str(error)])
    except InputError as error:
        reply = encode(["bad input", error.input, error.message])
    except Exception as error:
        reply = encode(["bug", trace_without_values(error)])
    faulthandler.cancel_dump_traceback_later()
    replies.write(b"%d\n%b" % (len(reply), reply))
    replies.flush()


def _report(file: Any, analysis: str, options: Any) -> Report:
    draft = Draft.from_file(file, analysis)
    draft.options.update(options)
    view = draft.checked()
    return view.analysis.compute(view.scenario.case, view.options)
