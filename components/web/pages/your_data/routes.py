"""The page's requests. Each is answered from its own body, and nothing of a file is kept."""

import gc

from flask import Blueprint, Response, request

from components.present.documents import json_response
from components.web.pages.your_data import checking, reading, sources
from engine.base import limits
from engine.base.safe_json import load_json
from engine.readers.cells.grid import check_size
from engine.runtime import workload

routes = Blueprint("your_data", __name__, url_prefix="/_data")

_SETTINGS_BYTES = 100_000


@routes.post("/read")
def read() -> Response:
    """The body is one line of JSON, then the files' bytes. A multipart form would be spooled to disk."""
    request.max_content_length = limits.UPLOAD_BYTES + _SETTINGS_BYTES
    check_size((request.content_length or 0) - _SETTINGS_BYTES)
    try:
        return _read()
    finally:
        if (request.content_length or 0) > limits.BODY_BYTES:
            gc.collect()  # a question's traceback ties the parsed file into a cycle, of up to several hundred MB


def _read() -> Response:
    settings, _, content = request.get_data(cache=False).partition(b"\n")
    check_size(len(content))
    with workload.heavy():
        return json_response(reading.reply(sources.Request.of(load_json(settings, "request"), content)))


@routes.post("/people")
def people() -> Response:
    with workload.heavy():
        return json_response(checking.pasted_people(load_json(request.get_data(), "request")))


@routes.post("/check")
def check() -> Response:
    with workload.heavy():
        return json_response(checking.reply(load_json(request.get_data(), "request")))


@routes.post("/backtest")
def backtest() -> Response:
    with workload.heavy():
        return json_response(checking.backtest_reply(load_json(request.get_data(), "request")))
