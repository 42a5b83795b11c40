"""The page's requests. Each is answered from its own body, and nothing of a file is kept."""

from flask import Blueprint, Response, request

from components.web import uploads
from components.web.pages.your_data import checking, planning, reading, regions, sources
from components.web.pages.your_data.messages import Message
from engine.base import limits
from engine.base.safe_json import load_json
from engine.readers.cells.grid import check_size

routes = Blueprint("your_data", __name__, url_prefix="/_data")

_SETTINGS_BYTES = 100_000
_STEPS = {
    "people": regions.pasted_people,
    "check": checking.reply,
    "backtest": checking.backtest_reply,
    "plan": planning.entered_in,
    "download": checking.download,
}


@routes.post("/read")
def read() -> Response:
    """The body is one line of JSON, then the files' bytes. A multipart form would be spooled to disk."""
    request.max_content_length = limits.UPLOAD_BYTES + _SETTINGS_BYTES
    check_size((request.content_length or 0) - _SETTINGS_BYTES)
    settings, _, content = request.get_data(cache=False).partition(b"\n")
    check_size(len(content))
    return uploads.answered(_read, settings, content)


def _read(settings: bytes, content: bytes) -> Message:
    return reading.reply(sources.Request.of(load_json(settings, "request"), content))


@routes.post(f"/<any({', '.join(_STEPS)}):step>")
def later_step(step: str) -> Response:
    return uploads.answered(_later_step, step, request.get_data())


def _later_step(step: str, message: bytes) -> Message:
    return _STEPS[step](load_json(message, "request"))
