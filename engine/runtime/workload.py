"""Keeps heavy work from starving the sliders."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from engine.base import limits
from engine.base.errors import BusyError, TooMuchWorkError
from engine.inputs import Inputs, Rows
from engine.model.declaration import Case

# A request lets go of the GIL dozens of times, and by default waits 5 ms each time for a busy thread to hand it back.
_SWITCH_SECONDS = 0.0005
_USUAL_SWITCH_SECONDS = sys.getswitchinterval()
_lock = threading.Lock()
_working: set[int] = set()  # threads


def is_large(inputs: Inputs) -> bool:
    """Whether one run is heavy work already: it has very long tables, or is repeated for bands."""
    return _table_rows(inputs) > limits.LIGHT_ROWS or getattr(inputs, "has_bands", False)


def _table_rows(inputs: Inputs) -> int:
    """The regions, links and routes in effect. A run's cost grows in line with them."""
    tables = (name for name, field in inputs.fields.items() if isinstance(field, Rows) and inputs.applies(name))
    return sum(len(getattr(inputs, name)) for name in tables)


def check_runs(case: Case[Any], runs: int) -> None:
    """Refuses so many runs of this scenario, when each number is within its limit but their product is not."""
    rows = _table_rows(case.inputs)
    if not rows:
        return
    days = getattr(case.inputs, "days", None) or len(case.run.time) - 1  # one large run would itself take seconds
    if runs * rows * days > limits.GRID_WORK:
        raise TooMuchWorkError(
            f"This analysis needs {runs:,} runs of {days:,} days with {rows:,} table rows, and the limit on their "
            f"product is {limits.GRID_WORK:,}. Use fewer days, rows or steps."
        )


@contextmanager
def heavy() -> Iterator[None]:
    """Wraps work that takes over about 0.1 s. Raises BusyError when this process has enough of it.

    A job inside another shares its place.
    """
    thread = threading.get_ident()
    if thread in _working:
        yield
        return
    with _lock:
        if len(_working) >= limits.HEAVY_JOBS:
            raise BusyError("The server is busy with other heavy analyses. Try again in a few seconds.")
        _working.add(thread)
        sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        yield
    finally:
        with _lock:
            _working.remove(thread)
            if not _working:
                sys.setswitchinterval(_USUAL_SWITCH_SECONDS)
