"""A workbook with a sheet for each month or year, as one sheet."""

import re
from functools import partial

from engine.base.errors import InputError
from engine.readers.cells.grid import Row, Sheet
from engine.readers.series.choices import Choices
from engine.readers.series.dates import MONTHS
from engine.readers.series.header import DOWN, find_header

_YEAR = re.compile(r"(19|20)\d\d")


def names_period(name: str) -> bool:
    return any(part in MONTHS or _YEAR.fullmatch(part) for part in _parts(name))


def _parts(name: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d_]+", name.casefold())


def joined_sheets(sheets: list[Sheet]) -> list[Sheet]:
    """One for each set of sheets whose names differ only in their month or year, and whose headings are the same."""
    sets: dict[tuple[str, ...], list[Sheet]] = {}
    for sheet in sheets:
        if names_period(sheet.name):
            rest = tuple(part for part in _parts(sheet.name) if not (part in MONTHS or part.isdigit()))
            sets.setdefault(rest, []).append(sheet)
    return [
        Sheet(f"{alike[0].name} to {alike[-1].name}, joined", partial(_stacked, alike, starts))
        for alike in sets.values()
        if len(alike) > 1 and (starts := _body_starts(alike))
    ]


def _body_starts(sheets: list[Sheet]) -> list[int]:
    """Empty unless all the sheets have dates down one table with the same headings."""
    try:
        headers = [find_header(sheet.rows, Choices()) for sheet in sheets]
    except InputError:
        return []
    shapes = {(header.layout, header.cells) for header in headers}
    return [header.body for header in headers] if shapes == {(DOWN, headers[0].cells)} else []


def _stacked(sheets: list[Sheet], starts: list[int]) -> list[Row]:
    return [row for sheet, start in zip(sheets, [0, *starts[1:]], strict=True) for row in sheet.rows[start:]]
