"""The rows under a table's header, as named columns."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import compress
from operator import itemgetter

import numpy as np

from engine.base.errors import InputError, TooLargeError
from engine.readers.cells.grid import MOST_CELLS, Row, Sheet, cell
from engine.readers.cells.numbers import is_number
from engine.readers.series.dates import is_date
from engine.readers.series.header import Header
from engine.readers.series.labels import Rows
from engine.readers.series.table import LeftOut

Columns = dict[str, list[str]]


@dataclass(frozen=True)
class Body:
    sheet: Sheet
    header: Header
    rows: list[Row]  # none is shorter than the first
    numbers: Rows  # each row's number on the sheet
    title: str  # the text above the header
    left_out: list[LeftOut] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        names: dict[str, None] = {}
        for place in range(len(self.rows[0])):
            name = cell(self.header.cells, place) or cell(self.header.below, place) or f"Column {place + 1}"
            while name in names:
                name = f"{name} (column {place + 1})"
            names[name] = None
        return list(names)

    def column(self, place: int) -> list[str]:
        return list(map(itemgetter(place), self.rows))

    def columns(self) -> Columns:
        return {name: self.column(place) for place, name in enumerate(self.names)}


def read_body(sheet: Sheet, header: Header) -> Body:
    numbers = [number for number, row in enumerate(sheet.rows, 1) if number > header.body and any(row)]
    rows = [sheet.rows[number - 1] for number in numbers]
    if not rows:
        raise InputError("file", "No rows with a date and a count were found under the header.")
    widths = Counter(map(len, rows))
    if set(widths) == {len(header.cells) + 1} and all(row[0] == str(at) for at, row in enumerate(rows[:50], 1)):
        header = Header(header.layout, header.row, header.body, ("index", *header.cells))  # R's row names
    width = len(header.cells) or widths.most_common(1)[0][0]
    left_out, warnings = [], []
    if sheet.separator in ("comma", "spaces") and max(widths) > width:
        # An unquoted 1,234 moves every later cell one column to the right.
        fits = [len(row) <= width or not any(map(is_number, row[width:])) for row in rows]
        if overlong := [number for number, fit in zip(numbers, fits, strict=True) if not fit]:
            problem = f"Row {overlong[0]} has more cells than the header: a number or name may hold the separator."
            if len(overlong) > max(2, len(rows) / 20) or not any(fits):
                raise InputError("file", f"{problem} Put such cells in quotation marks, or save the file as .xlsx.")
            left_out = LeftOut.of("more cells than the header", overlong, sheet)
            warnings.append(f"{problem} Such rows were left out.")
            rows, numbers = list(compress(rows, fits)), list(compress(numbers, fits))
    elif not header.cells:
        width = max(widths)
    if sheet.separator and widths[width] == len(rows) - 1 > 1 and len(rows[-1]) < width and any(map(is_date, rows[-1])):
        warnings.append(f"Row {numbers[-1]}, the last, is shorter than the rest. The file may have been cut off.")
    if width * len(rows) > MOST_CELLS:
        raise TooLargeError("file", f"The table is past the limit of {MOST_CELLS:,} cells.")
    rows = [row if len(row) >= width else row + ("",) * (width - len(row)) for row in rows]
    rows[0] = rows[0][:width]
    above = [number for number in range(1, header.row or header.body + 1) if any(sheet.rows[number - 1])]
    title = " ".join(text[:300] for number in above[:20] for text in sheet.rows[number - 1][:20] if text)
    left_out = LeftOut.of("above the table", above, sheet) + left_out
    return Body(sheet, header, rows, np.array(numbers), title, left_out, warnings)
