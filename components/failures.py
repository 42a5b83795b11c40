"""Every failure reaches a client as a short JSON message, never as a traceback."""

from flask import Flask, Response
from werkzeug.exceptions import HTTPException

from components.documents import json_response
from engine.errors import BusyError, CannotComputeError, InputError, TooLargeError


def add_handlers(server: Flask) -> None:
    @server.errorhandler(InputError)
    def bad_input(error: InputError) -> Response:
        return _failure(413 if isinstance(error, TooLargeError) else 400, error.input, error.message)

    @server.errorhandler(CannotComputeError)
    def no_answer(error: CannotComputeError) -> Response:
        return _failure(422, "analysis", str(error))

    @server.errorhandler(BusyError)
    def busy(error: BusyError) -> Response:
        response = _failure(429, "request", str(error))
        response.headers["Retry-After"] = "2"
        return response

    @server.errorhandler(HTTPException)
    def refused(error: HTTPException) -> Response:
        response = _failure(error.code or 500, "request", error.description or error.name)
        response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
        return response


def _failure(status: int, name: str, message: str) -> Response:
    return json_response({"error": {"input": name, "message": message}}, status)
