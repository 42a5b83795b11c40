"""Reads cells pasted or uploaded into the table editor. Nothing is kept."""

from collections.abc import Iterable
from typing import Any

from flask import Blueprint, Response, request

from components.web import uploads
from engine.base.errors import InputError
from engine.base.safe_json import load_json
from engine.inputs import Reference, References, Rows
from engine.inputs.fields import quoted
from engine.models import get_model
from engine.places.names import recognise
from engine.readers.cells.terms import key
from engine.readers.tables.records import Records, propose_records

routes = Blueprint("pasted_tables", __name__)

WITH_SETTINGS = "application/x.settings-then-file"  # one line of JSON, then the file's bytes
_MOST_NAMES = 2000  # searched for other spellings of a row's name


@routes.post("/_table/<model>/<name>")
def read(model: str, name: str) -> Response:
    """The settings are the user's `answers`, and the plan's `tables`, each a list of ids with their names."""
    settings, content = b"{}", request.get_data()
    if request.mimetype == WITH_SETTINGS:
        settings, _, content = content.partition(b"\n")
    return uploads.answered(_reply, model, name, settings, content)


def _reply(model: str, name: str, settings: bytes, content: bytes) -> dict[str, Any]:
    table = get_model(model).inputs.fields.get(name)
    if not isinstance(table, Rows):
        raise InputError("table", f"There is no table called {quoted(name)}.")
    message = _mapping(load_json(settings, "request"), dict)
    plan = {title: _names(rows) for title, rows in message.get("tables", {}).items()}
    ages = list(plan.get("ages", {}).values())
    records = propose_records(content, table.row.fields, _mapping(message.get("answers", {}), str), ages)
    naming = {
        own: column.table for own, column in table.row.fields.items() if isinstance(column, Reference | References)
    }
    named = {title: list[str]() for title in (name, *naming.values())}
    for row in records.rows:
        for own, title in (naming | {"name": name}).items():
            cell = row.get(own)
            named[title] += cell if isinstance(cell, list) else [str(cell)] if cell else []
    return {
        "rows": [{own: cell for own, cell in row.items() if cell is not None} for row in records.rows],
        "notes": records.notes,
        "columns": _columns(records),
        "decisions": [vars(decision) | {"options": list(decision.options.items())} for decision in records.decisions],
        "ids": {title: _ids(names, plan.get(title, {})) for title, names in named.items()},
    }


def _mapping(given: object, kind: type) -> dict[str, Any]:
    if not isinstance(given, dict) or len(given) > 1000 or not all(isinstance(value, kind) for value in given.values()):
        raise InputError("request", "The settings are not of the form that the page sends.")
    return given


def _names(rows: object) -> dict[str, str]:
    pairs = rows if isinstance(rows, list) and all(isinstance(row, list) and len(row) == 2 for row in rows) else None
    return _mapping(None if pairs is None else {str(own): name for own, name in pairs}, str)


def _columns(records: Records) -> list[dict[str, Any]]:
    source = records.source
    return [
        {"at": at, "title": source.title(at), "cells": [text[:40] for text in dict.fromkeys(filled[:100])][:3]}
        for at in range(len(source.header))
        if (filled := source.filled(at))
    ]


def _ids(names: Iterable[str], known: dict[str, str]) -> list[tuple[str, str]]:
    """The plan's row that each name stands for, by its own name, its key or another spelling."""
    listed, ids = list(dict.fromkeys(names)), list(known)
    exact = {key(spelling): own for own in ids for spelling in (own, known[own])}
    found = {name: exact[key(name)] for name in listed if key(name) and key(name) in exact}
    others = recognise(listed[:_MOST_NAMES], list(known.values()))
    return list(({name: ids[at] for name, at in others.items()} | found).items())
