"""What every command needs of the streams that it writes to."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from engine.base import progress


def allow_any_name() -> None:
    """Windows writes to a pipe or file in a code page that lacks most scripts. There we write UTF-8, as exports do."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")


@contextmanager
def progress_shown() -> Iterator[None]:
    """On standard error: one line that counts up on a terminal, and a line for each tenth in a log."""
    is_terminal, shown = sys.stderr.isatty(), None

    def show(done: float) -> None:
        nonlocal shown
        percent = int(100 * done) if is_terminal else int(10 * done) * 10
        if percent != shown:
            shown = percent
            print(f"{percent:>3}% done", end="\r" if is_terminal else "\n", file=sys.stderr, flush=True)

    try:
        with progress.shown_by(show):
            yield
    finally:
        if is_terminal and shown is not None:
            print(" " * len("100% done"), end="\r", file=sys.stderr, flush=True)
