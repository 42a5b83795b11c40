"""Results and declarations as the JSON that the API and the command line give."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import orjson
from flask import Response

from components.present.tables import tables_of
from engine.inputs import Choice, Date, Depends, Field, Inputs, Numbers, Rows
from engine.inputs.fields import Numeric
from engine.model.declaration import Model
from engine.results.result import Action, Figure, Note, Table
from engine.runtime import service
from engine.scenarios.scenario import Scenario, View

Document = dict[str, Any]


def as_json(document: object) -> bytes:
    """orjson writes NaN and infinity as null."""
    return orjson.dumps(document, default=np.generic.item, option=orjson.OPT_APPEND_NEWLINE)


def json_response(document: object, status: int = 200) -> Response:
    return Response(as_json(document), status, mimetype="application/json")


def result(scenario: Scenario) -> Document:
    run = service.run(scenario)
    series = {key: series.values.tolist() for key, series in run.series.items()}
    return {
        "scenario": scenario.to_file(),
        "link": scenario.link,
        "summary": _summary(run.summary),
        "series": {run.time_key: run.time.tolist(), **series},
        "tables": {name: _table(table) for name, table in run.tables.items()},
        **scenario.model.records(scenario.inputs, run),
        "warnings": run.warnings,
    }


def analysis(view: View) -> Document:
    report = service.report(view)
    return {
        "scenario": view.scenario.to_file(),
        "link": view.link,
        "analysis": view.analysis.name,
        "options": view.options.stored(),
        "reading": report.reading,
        "summary": _summary(report.summary),
        "tables": [_table(table) for table in tables_of(report.blocks)],
        "actions": [vars(block) for block in report.blocks if isinstance(block, Action)],
        "notes": [block.text for block in report.blocks if isinstance(block, Note) and not block.warning],
        "warnings": service.warnings(view),
    }


def _summary(figures: Mapping[str, Figure]) -> Document:
    return {key: figure.value for key, figure in figures.items()}


def _table(table: Table) -> Document:
    columns = [{"label": column.label, "unit": column.unit, "kind": column.kind} for column in table.columns]
    return {"title": table.title, "columns": columns, "rows": table.rows, "totals": table.totals}


def declaration(model: Model[Any]) -> Document:
    defaults = model.inputs()
    return {
        "name": model.name,
        "title": model.title,
        "question": model.question,
        "inputs": _fields(type(defaults), defaults),
        "outputs": [{"name": name, "label": item.label, "unit": item.unit} for name, item in model.outputs.items()],
        "presets": [
            {"name": name, "label": preset.label, "inputs": model.preset(name).changes()}
            for name, preset in model.presets.items()
        ],
        "analyses": [
            {"name": item.name, "title": item.title, "options": _fields(item.options, defaults)}
            for item in model.analyses.values()
        ],
    }


def _fields(declared: type[Inputs], defaults: Inputs) -> list[Document]:
    return [_field(field, defaults) for field in declared.fields.values()]


def _range(field: Field[Any]) -> object:
    if isinstance(field, Choice):
        return list(field.options)
    return field.allowed if isinstance(field, Numeric | Date | Numbers | Rows) else None


def _field(field: Field[Any], defaults: Inputs) -> Document:
    default, extra = field.default, {}
    if isinstance(default, Depends):
        extra["default_follows"] = default.on
        default = default.values.get(getattr(defaults, default.on, None), next(iter(default.values.values())))
    if isinstance(field, Rows):
        extra["columns"] = _fields(field.row, defaults)  # type: ignore[assignment]
    return {
        "name": field.name,
        "label": field.label,
        "kind": field.kind,
        "unit": field.unit,
        "range": _range(field),
        "default": None if default is None else field.stored(default),
        "source": field.source,
        "symbol": field.symbol,
        "help": field.help,
        "only_when": {name: list(values) for name, values in field.only_when.items()},
        **extra,
    }
