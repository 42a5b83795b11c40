"""A scenario's or a comparison's results as files."""

from collections.abc import Callable
from dataclasses import dataclass

from components.exports import briefing, csv_file, workbook
from components.exports.contents import Contents, Reader
from components.present import documents


@dataclass(frozen=True)
class Format:
    media_type: str
    write: Callable[[Contents, Reader], bytes]


FORMATS = {
    "json": Format("application/json", lambda contents, _: documents.as_json(contents.document())),
    "csv": Format("text/csv", lambda contents, _: csv_file.write(contents)),
    "xlsx": Format("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", workbook.write),
    "html": Format("text/html", briefing.write),
}
