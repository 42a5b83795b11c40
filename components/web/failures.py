"""Every failure reaches a client as a short JSON message, and the log as a traceback with no data in it."""

import logging
import re
from contextlib import suppress
from typing import NoReturn

from dash.exceptions import DependencyException
from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException, InternalServerError, NotFound, RequestEntityTooLarge

from components.present.documents import Document, json_response
from engine.base import limits
from engine.base.errors import BusyError, CannotComputeError, InputError, TooLargeError, trace_without_values

_RETRY_SECONDS = 2
_QUOTED_REQUEST = re.compile(r"(?s)(\?|\n|(?<=Invalid request)).*")


def add_handlers(server: Flask) -> None:
    for log in (server.logger, logging.getLogger("gunicorn.error"), logging.getLogger("waitress")):
        log.addFilter(_leave_out_data)

    def foreseen(error: Exception) -> Response:
        status, document = told(error)
        response = json_response(document, status)
        if isinstance(error, BusyError):
            response.headers["Retry-After"] = str(_RETRY_SECONDS)
        return response

    for kind in (InputError, CannotComputeError, BusyError):
        server.register_error_handler(kind, foreseen)

    @server.after_request
    def read_to_the_end(response: Response) -> Response:
        """A refusal may leave the body unread. A proxy still sending it would take the closed line for our death."""
        is_bounded = request.environ.get("wsgi.input_terminated") and request.content_length
        if is_bounded and (request.content_length or 0) <= 2 * limits.UPLOAD_BYTES:
            with suppress(OSError):
                while request.input_stream.read(2**16):
                    pass
        return response

    @server.errorhandler(RequestEntityTooLarge)
    def too_large(error: RequestEntityTooLarge) -> Response:
        return _failure(413, "request", f"The request is past the limit of {request.max_content_length:,} bytes.")

    @server.errorhandler(DependencyException)
    def no_such_script(error: DependencyException) -> Response:
        return refused(NotFound())

    @server.errorhandler(HTTPException)  # Flask turns any other exception into one of these, once it is logged
    def refused(error: HTTPException) -> Response:
        response = _failure(error.code or 500, "request", error.description or error.name)
        response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
        return response


def told(error: Exception) -> tuple[int, Document]:
    """The status and the JSON for a failure. One that was not foreseen is logged."""
    match error:
        case InputError():
            return 413 if isinstance(error, TooLargeError) else 400, _document(error.input, error.message)
        case CannotComputeError():
            return 422, _document("analysis", str(error))
        case BusyError():
            return 429, _document("request", str(error))
    logging.getLogger(__name__).error("Exception in an analysis\n%s", trace_without_values(error))
    return 500, _document("request", InternalServerError.description)


def raise_again(error: Exception) -> NoReturn:
    """For Dash's `on_error`. With no handler it prints the message of every error, which may quote a scenario."""
    raise error


def _failure(status: int, name: str, message: str) -> Response:
    return json_response(_document(name, message), status)


def _document(name: str, message: str) -> Document:
    return {"error": {"input": name, "message": message}}


def _leave_out_data(record: logging.LogRecord) -> bool:
    text = _QUOTED_REQUEST.sub("", record.getMessage())
    if record.exc_info and record.exc_info[1]:
        text += "\n" + trace_without_values(record.exc_info[1])
    record.msg, record.args, record.exc_info = text, (), None
    return True
