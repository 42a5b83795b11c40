"""The server says it is healthy only once every kernel is loaded."""

import gc
import os
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache

from flask import Response

from engine.runtime import helper_processes
from engine.runtime.warming import warm_up


def start_warming() -> "Future[None]":
    return _warming(os.getpid())  # by process, because a thread does not survive a fork


@cache
def _warming(process: int) -> "Future[None]":
    # In the background: gunicorn would kill a worker that spent a minute compiling.
    return ThreadPoolExecutor(1).submit(_warm_up_for_good)


def _warm_up_for_good() -> None:
    warm_up()
    gc.collect()
    gc.freeze()  # or else every few seconds a request would wait 0.1 s while all that was loaded is searched for cycles


def use_helpers() -> None:
    """For a server that others use. They start once it is warm, so that no kernel is compiled twice."""
    start_warming().add_done_callback(lambda _: helper_processes.start())


def wait_until_warm() -> None:
    start_warming().result()


def healthz() -> Response:
    warming = start_warming()
    if not warming.done():
        return Response("warming up\n", 503, {"Retry-After": "2"}, mimetype="text/plain")
    warming.result()
    return Response("ok\n", mimetype="text/plain")
