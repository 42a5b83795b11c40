"""Reads cells pasted or uploaded into the table editor. Nothing is kept."""

from typing import Any

from flask import Blueprint, Response, request

from components.web import uploads
from engine.base.errors import InputError
from engine.inputs import Number, Rows, Share, Whole
from engine.inputs.fields import quoted
from engine.models import get_model
from engine.readers.tables.headings import PLACE_HEADINGS
from engine.readers.tables.records import read_records

routes = Blueprint("pasted_tables", __name__)

_OTHER_NAMES = {
    "name": PLACE_HEADINGS,
    "population": ("total population", "pop", "people", "residents", "inhabitants"),
    "beds": ("total beds", "total hospital beds"),
    "bed_occupancy": ("occupancy", "beds occupied"),
    "origin": ("source", *(f"{end} {place}" for end in ("from", "origin", "source") for place in PLACE_HEADINGS)),
    "destination": ("target", *(f"{end} {place}" for end in ("to", "destination") for place in PLACE_HEADINGS)),
    "between": ("from", "origin"),
    "other": ("to", "destination"),
    "migrants_per_day": ("daily migrants",),
    "workers": ("migrant workers", "total workers"),
}
_HEAD_COUNTS = {"population", "beds", "workers"}  # any number is allowed, but 12.500 people are not twelve and a half


@routes.post("/_table/<model>/<name>")
def read(model: str, name: str) -> Response:
    return uploads.answered(_rows, model, name, request.get_data())


def _rows(model: str, name: str, content: bytes) -> dict[str, Any]:
    table = get_model(model).inputs.fields.get(name)
    if not isinstance(table, Rows):
        raise InputError("table", f"There is no table called {quoted(name)}.")
    # The editor hides ids, so cells without a header follow the columns that it shows.
    columns = dict(sorted(table.row.fields.items(), key=lambda item: item[0] == "id"))

    def those(kind: Any) -> list[str]:
        return [key for key, column in columns.items() if type(column) is kind]

    records = read_records(
        content,
        {key: (column.label, key, *_OTHER_NAMES.get(key, ())) for key, column in columns.items()},
        numbers=those(Number),
        whole=[*those(Whole), *_HEAD_COUNTS.intersection(columns)],
        shares=those(Share),
        most_rows=table.allowed[1],
    )
    rows = [{key: cell for key, cell in row.items() if cell is not None} for row in records.rows]
    return {"rows": rows, "notes": records.notes}
