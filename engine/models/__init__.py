"""The models. Each is a folder whose `__init__` defines `MODEL`; to add one, add its name here."""

from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import Any

from engine.analysis.general import general_analyses
from engine.inputs.record import unknown
from engine.model.declaration import Model

NAMES = ("planner", "delhi-up", "cities", "border", "repatriation", "airborne")


def get_model(name: object) -> Model[Any]:
    """A model by the name in its link. It is imported on first use."""
    if not isinstance(name, str) or name not in NAMES:
        error = unknown(name, NAMES, "model")
        error.input = "model"
        raise error
    return _registered(name)


@cache
def _registered(name: str) -> Model[Any]:
    declared = import_module(folder_of(name)).MODEL
    return replace(declared, general_analyses=general_analyses(declared))


def folder_of(name: str) -> str:
    """The package that holds a model."""
    return f"{__name__}.{name.replace('-', '_')}"


def all_models() -> list[Model[Any]]:
    return [get_model(name) for name in NAMES]
