"""Inputs, declared once. Controls, links, validation, the API's schema and the docs are made from them."""

from engine.inputs.fields import Choice, Date, Depends, Field, Number, Numbers, OptionalNumber, Share, Switch, Whole
from engine.inputs.record import Inputs, Rows
from engine.inputs.texts import Reference, References, Text

__all__ = [
    "Choice",
    "Date",
    "Depends",
    "Field",
    "Inputs",
    "Number",
    "Numbers",
    "OptionalNumber",
    "Reference",
    "References",
    "Rows",
    "Share",
    "Switch",
    "Text",
    "Whole",
]
