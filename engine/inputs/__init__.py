"""Inputs, declared once. Controls, links, validation, the API's schema and the docs are made from them."""

from engine.inputs.fields import (
    Choice,
    Date,
    Depends,
    Field,
    Number,
    Numbers,
    Reference,
    Share,
    Switch,
    Text,
    Whole,
)
from engine.inputs.record import Inputs, Rows

__all__ = [
    "Choice",
    "Date",
    "Depends",
    "Field",
    "Inputs",
    "Number",
    "Numbers",
    "Reference",
    "Rows",
    "Share",
    "Switch",
    "Text",
    "Whole",
]
