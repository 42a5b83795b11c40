"""EpiRoute's computation. The names in `__all__` are public (docs/python.md); every module below is private."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.base.errors import CannotComputeError, InputError

if TYPE_CHECKING:
    from engine.models import get_model
    from engine.scenarios.scenario import Scenario
    from engine.tasks.public import analyse, new_plan, run

__all__ = ["CannotComputeError", "InputError", "Scenario", "analyse", "get_model", "new_plan", "run"]

# Loaded on first use, so that `epiroute --help` does not wait for NumPy and numba.
_HOMES = {"get_model": "models", "Scenario": "scenarios.scenario"}
_HOMES |= dict.fromkeys(("analyse", "new_plan", "run"), "tasks.public")


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
