"""An origin-destination matrix, turned into the list with one row for each pair."""

import re
from dataclasses import replace

from engine.base.errors import InputError, TooLargeError
from engine.readers.cells import numbers, terms
from engine.readers.cells.grid import Row, Sheet, cell, quoted
from engine.readers.tables import headings

ENDS = ("origin", "destination")
_LEAVING, _ARRIVING = terms.Meaning("from origin*"), terms.Meaning("to destination*")
_HEADER_WITHIN = 10
_MOST_CELLS = 250_000


def as_list(sheet: Sheet, columns: headings.Columns, flows: list[str]) -> tuple[Sheet, str] | None:
    """The list, and a sentence on how the matrix was taken. Its corner or title may name one of `flows`."""
    rows = [row for row in sheet.rows if any(row)]
    start = next((at for at, row in enumerate(rows[:_HEADER_WITHIN]) if _heads_matrix(row, rows[at + 1 :])), None)
    if start is None:
        return None
    header, body = rows[start], rows[start + 1 :]
    if len(body[0]) == len(header) + 1 and body[0][-1]:  # copied without its empty corner
        header = ("", *header)
    if set(ENDS) <= set(headings.match(header, columns)):
        return None
    if len(body) * len(header) > _MOST_CELLS:
        raise TooLargeError("file", f"The matrix is past the limit of {_MOST_CELLS:,} cells.")
    captions = (header[0], *(row[0] for row in rows[:start]))
    named = headings.match(captions, {name: columns[name] for name in flows})
    flow = next(iter(named), flows[0])
    title = columns[flow][0]
    unit = next((text for text in captions if headings.factor(text, flow, columns[flow]) != 1), None)
    heading = f"{title} ({re.sub(r'[()]', '', unit)})" if unit else title
    ends = [word for word in terms.words(header[0]) if _LEAVING.has(word) or _ARRIVING.has(word)]
    down, along = ENDS[::-1] if ends and _ARRIVING.has(ends[0]) else ENDS
    filled = [at for at in range(1, len(header)) if any(numbers.is_number(cell(row, at)) for row in body)]
    pairs = [
        (row[0], header[at], text)
        for row in body
        for at in filled
        if not numbers.is_blank(text := cell(row, at)) and numbers.parse_number(text) != 0
    ]
    if not pairs:
        raise InputError("file", "The matrix has no figure above zero.")
    note = (
        f"The cells were read as a matrix of {quoted([title])}, with each {down} down the side and each "
        f"{along} along the top. To fill another column, write its name in the matrix’s corner."
    )
    return replace(sheet, _read=lambda: [(down, along, heading), *pairs]), note


def _heads_matrix(header: Row, body: list[Row]) -> bool:
    """The same names run along the top and down the side, or the corner says “From” and “To”."""
    along = {terms.key(text) for text in header[1:] if text}
    if not body or not along or any(map(numbers.is_number, header)) or not _holds_figures(body[0]):
        return False
    down = {terms.key(row[0]) for row in body}
    shared = along & down - terms.ALL_TOGETHER
    return len(shared) >= len(along) / 2 or (_LEAVING.named_in(header[0]) and _ARRIVING.named_in(header[0]))


def _holds_figures(row: Row) -> bool:
    return numbers.is_number(cell(row, 1)) or numbers.is_blank(cell(row, 1)) or cell(row, 1).lower() == "x"
