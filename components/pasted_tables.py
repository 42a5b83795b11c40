"""Reads cells pasted or uploaded into the table editor. Nothing is kept."""

from typing import Any

from flask import Blueprint, Response, request

from components.documents import json_response
from engine.errors import InputError
from engine.inputs import Number, Rows, Share, Whole
from engine.inputs.fields import quoted
from engine.models import get_model
from engine.reported.records import read_records
from engine.workload import heavy

routes = Blueprint("pasted_tables", __name__)

_OTHER_NAMES = {
    "name": ("region", "state", "district", "city", "place", "province"),
    "origin": ("from", "source", "origin state"),
    "destination": ("to", "target", "destination state"),
    "km": ("distance", "distance km"),
}


@routes.post("/_table/<model>/<name>")
def read(model: str, name: str) -> Response:
    table = get_model(model).inputs.fields.get(name)
    if not isinstance(table, Rows):
        raise InputError("table", f"There is no table called {quoted(name)}.")
    # The editor hides ids, so cells without a header follow the columns that it shows.
    columns = dict(sorted(table.row.fields.items(), key=lambda item: item[0] == "id"))

    def those(kind: Any) -> list[str]:
        return [key for key, column in columns.items() if type(column) is kind]

    content = request.get_data()
    with heavy():
        records = read_records(
            content,
            {key: (column.label, key, *_OTHER_NAMES.get(key, ())) for key, column in columns.items()},
            numbers=those(Number),
            whole=those(Whole),
            shares=those(Share),
            most_rows=table.allowed[1],
        )
    rows = [{key: cell for key, cell in row.items() if cell is not None} for row in records.rows]
    return json_response({"rows": rows, "notes": records.notes})
