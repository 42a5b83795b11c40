"""Results as CSV."""

import csv
import io

from components import documents
from components.tables import tables_of
from engine import service
from engine.scenario import View


def write(view: View, analysis: bool) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    if analysis:
        for table in tables_of(service.report(view).blocks):
            writer.writerows([[column.heading for column in table.columns], *table.rows])
    else:
        series = documents.result(view.scenario)["series"]
        writer.writerows([list(series), *zip(*series.values(), strict=True)])
    return text.getvalue().encode()
