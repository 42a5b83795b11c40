"""A scenario's results as files."""

from collections.abc import Callable
from dataclasses import dataclass

from components import documents
from components.exports import csv_file
from engine.scenario import View


@dataclass(frozen=True)
class Format:
    media_type: str
    write: Callable[[View, bool], bytes]  # the flag asks for the view's analysis in place of the run


def _json(view: View, analysis: bool) -> bytes:
    return documents.as_json(documents.analysis(view) if analysis else documents.result(view.scenario))


FORMATS = {"json": Format("application/json", _json), "csv": Format("text/csv", csv_file.write)}
