"""How much work a scenario is."""

from typing import Any

from engine.base import limits
from engine.base.errors import TooMuchWorkError
from engine.inputs import Inputs, Rows
from engine.model.declaration import Case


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
