"""Users' files and pasted cells are read apart from the server, where a reading that never ends can be stopped."""

import gc
from collections.abc import Callable
from importlib import import_module

from flask import Response

from components.present.documents import as_json
from engine.base import limits
from engine.base.errors import TooLargeError
from engine.runtime import helper_processes, workload


def answered(reply: Callable[..., object], *arguments: str | bytes) -> Response:
    """The JSON that `reply(*arguments)` gives. It must be at the top of its module, and cannot see the request."""
    try:
        with workload.heavy():
            job = reply.__module__, reply.__name__, *arguments
            content = helper_processes.call(_written, *job, seconds=limits.UPLOAD_SECONDS)
    except helper_processes.OutOfTimeError:
        raise TooLargeError(
            "file",
            f"Work on your data was stopped after {limits.UPLOAD_SECONDS} seconds. Keep only the sheets, rows and "
            "regions that you need, or save the sheet as CSV, and try again.",
        ) from None
    return Response(content, mimetype="application/json")


def _written(module: str, name: str, *arguments: str | bytes) -> bytes:
    try:
        return as_json(getattr(import_module(module), name)(*arguments))
    finally:
        if sum(map(len, arguments)) > limits.BODY_BYTES:
            gc.collect()  # a question's traceback ties the parsed file into a cycle, of up to several hundred MB
