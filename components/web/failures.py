"""Every failure reaches a client as a short JSON message, and the log as a traceback with no data in it."""

import logging
import re
from typing import NoReturn

from dash.exceptions import DependencyException
from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException, NotFound, RequestEntityTooLarge

from components.present.documents import json_response
from engine.base.errors import BusyError, CannotComputeError, InputError, TooLargeError, trace_without_values

_RETRY_SECONDS = 2
_QUOTED_REQUEST = re.compile(r"(?s)(\?|\n|(?<=Invalid request)).*")


def add_handlers(server: Flask) -> None:
    for log in (server.logger, logging.getLogger("gunicorn.error"), logging.getLogger("waitress")):
        log.addFilter(_leave_out_data)

    @server.errorhandler(InputError)
    def bad_input(error: InputError) -> Response:
        return _failure(413 if isinstance(error, TooLargeError) else 400, error.input, error.message)

    @server.errorhandler(CannotComputeError)
    def no_answer(error: CannotComputeError) -> Response:
        return _failure(422, "analysis", str(error))

    @server.errorhandler(BusyError)
    def busy(error: BusyError) -> Response:
        response = _failure(429, "request", str(error))
        response.headers["Retry-After"] = str(_RETRY_SECONDS)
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


def raise_again(error: Exception) -> NoReturn:
    """For Dash's `on_error`. With no handler it prints the message of every error, which may quote a scenario."""
    raise error


def _failure(status: int, name: str, message: str) -> Response:
    return json_response({"error": {"input": name, "message": message}}, status)


def _leave_out_data(record: logging.LogRecord) -> bool:
    text = _QUOTED_REQUEST.sub("", record.getMessage())
    if record.exc_info and record.exc_info[1]:
        text += "\n" + trace_without_values(record.exc_info[1])
    record.msg, record.args, record.exc_info = text, (), None
    return True
