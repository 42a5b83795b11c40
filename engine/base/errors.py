"""The failures a user can be told about. Anything else is a bug."""

import traceback


class InputError(ValueError):
    """An input cannot be used. The message names it and says what is allowed."""

    def __init__(
        self, name: str, message: str, *, row: int | None = None, column: str | None = None, plain: str = ""
    ) -> None:
        super().__init__(message)
        self.input = name
        self.message = message
        self.row = row  # counted from 0; set with `column` for a table's cell
        self.column = column
        # For someone who typed in a box: without the names that links use, and in the unit on screen.
        self.plain = (plain or message).replace(f" ({name})", "").replace(f" ({column})", "")


class TooLargeError(InputError):
    """An input is past one of the stated limits."""


class CannotComputeError(Exception):
    """The inputs are valid, but the analysis has no answer for them. The message says why."""


class TooMuchWorkError(TooLargeError, CannotComputeError):
    """Each input is within its limit, but together they are not. A page shows this in place of the analysis."""

    def __init__(self, message: str) -> None:
        super().__init__("analysis", message)


class BusyError(Exception):
    """There is no room for more heavy work just now. The same request will pass later."""


def trace_without_values(error: BaseException) -> str:
    """A bug's kind and place, for the log. Its message is left out, because that may quote a user's data."""
    return "".join(traceback.format_tb(error.__traceback__)) + type(error).__name__
