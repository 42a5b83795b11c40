"""A page's heavy analyses, with their progress. `assets/core/analysis.mjs` is the other half.

The server keeps no state, so the progress comes on the request itself, as lines of JSON, and hanging up cancels it.
"""

import threading
from collections.abc import Iterator
from concurrent.futures import Future, wait

from flask import Blueprint, Response, request

from components.present.documents import as_json, json_response
from components.web import failures, updates
from engine.base import progress
from engine.base.safe_json import load_json

routes = Blueprint("analysis_stream", __name__)
_LINE_SECONDS = 0.3  # only a write finds out that the reader has gone, so lines come even when there is no news


class _Job:
    def __init__(self, message: object) -> None:
        self.done: float | None = None  # until the analysis reports any
        self.unwanted = threading.Event()
        self.reply: Future[updates.Message] = Future()
        # Not an executor's thread, for which Ctrl+C would wait.
        threading.Thread(target=self._work, args=[message], daemon=True).start()

    def _work(self, message: object) -> None:
        try:
            with progress.shown_by(self._note), progress.stopped_when(self.unwanted.is_set):
                self.reply.set_result(updates.analysis_reply(message))
        except BaseException as error:
            self.reply.set_exception(error)

    def _note(self, done: float) -> None:
        self.done = done

    def ends_soon(self) -> bool:
        return bool(wait([self.reply], _LINE_SECONDS).done)

    def lines(self) -> Iterator[bytes]:
        while True:
            yield as_json({"progress": self.done})
            if self.ends_soon():
                break
        try:
            yield as_json({"reply": self.reply.result()})
        except Exception as error:  # too late for a status line
            status, document = failures.told(error)
            yield as_json(document | {"status": status})


@routes.post("/_analysis")
def analysis() -> Response:
    job = _Job(load_json(request.get_data(), "request"))
    if job.ends_soon():  # a cached result or a refusal: an ordinary answer, which is also the stream's last line
        return json_response({"reply": job.reply.result()})
    # Whoever buffers or compresses the lines holds them back. Our own compression leaves this media type alone.
    headers = {"X-Accel-Buffering": "no", "Cache-Control": "no-store, no-transform"}
    response = Response(job.lines(), mimetype="application/x-ndjson", headers=headers)
    response.call_on_close(job.unwanted.set)
    return response
