"""A matrix of flows or contacts, turned into the list with one row for each pair."""

from engine.base.errors import InputError, TooLargeError
from engine.inputs import Number
from engine.readers.cells import numbers, terms
from engine.readers.cells.grid import Row, Sheet, cell
from engine.readers.tables import headings
from engine.readers.tables.decisions import Decisions
from engine.readers.tables.headings import ARRIVING, LEAVING, Columns
from engine.readers.tables.layout import Block

JOURNEY = ("origin", "destination")
_PAIRS = (JOURNEY, ("age", "other_age"))
_HEADER_WITHIN = 10
_MOST_CELLS = 250_000


def as_list(sheet: Sheet, columns: Columns, decisions: Decisions) -> tuple[Block, list[str]] | None:
    """The list, and the column that each of its three is guessed to be. The corner or a title may name the third."""
    ends = next((pair for pair in _PAIRS if set(pair) <= set(columns)), None)
    rows = [row for row in sheet.rows if any(row)]
    start = next((at for at, row in enumerate(rows[:_HEADER_WITHIN]) if _heads_matrix(row, rows[at + 1 :])), None)
    if ends is None or start is None:
        return None
    header, body = rows[start], rows[start + 1 :]
    if len(body[0]) == len(header) + 1 and body[0][-1]:  # copied without its empty corner
        header = ("", *header)
    if len(body) * len(header) > _MOST_CELLS:
        raise TooLargeError("file", f"The matrix is past the limit of {_MOST_CELLS:,} cells.")
    captions = [text for text in (header[0], *(row[0] for row in rows[:start])) if text]
    flows = {name: column for name, column in columns.items() if isinstance(column, Number)}
    flow = max(flows, key=lambda name: max((headings.fit(text, name, flows[name])[0] for text in captions), default=0))
    said = [word for word in terms.words(header[0]) if LEAVING.has(word) or ARRIVING.has(word)]
    filled = [at for at in range(1, len(header)) if any(numbers.is_number(cell(row, at)) for row in body)]
    pairs: list[Row] = [
        (row[0], header[at], text)
        for row in body
        for at in filled
        if not numbers.is_blank(text := cell(row, at)) and numbers.parse_number(text) != 0
    ]
    if not pairs:
        raise InputError("file", "The matrix has no figure above zero.")
    decisions.notes.append("The cells were read as a matrix, which gives one row for each pair.")
    caption = ", ".join(captions)
    titles = ("Down the side", "Along the top", f"Cells: {caption}" if caption else "Cells")
    block = Block(titles, pairs, f"{sheet.name} {caption}".strip(), sheet.separator)
    return block, [*(ends[::-1] if said and ARRIVING.has(said[0]) else ends), flow]


def _heads_matrix(header: Row, body: list[Row]) -> bool:
    """The same names run along the top and down the side, or the corner says “From” and “To”."""
    along = {terms.key(text) for text in header[1:] if text}
    if not body or not along or any(map(numbers.is_number, header)) or not _holds_figures(body[0]):
        return False
    down = {terms.key(row[0]) for row in body[:1000]}
    shared = along & down - terms.ALL_TOGETHER
    return len(shared) >= len(along) / 2 or (LEAVING.named_in(header[0]) and ARRIVING.named_in(header[0]))


def _holds_figures(row: Row) -> bool:
    return numbers.is_number(cell(row, 1)) or numbers.is_blank(cell(row, 1)) or cell(row, 1).lower() == "x"
