"""Where a table lies in a file: its sheet, its header and its rows of data."""

import re
from dataclasses import dataclass
from datetime import date
from itertools import zip_longest

from engine.base.errors import InputError, TooLargeError
from engine.readers.cells import numbers
from engine.readers.cells.ages import age_band
from engine.readers.cells.grid import Row, Sheet, cell, quoted
from engine.readers.series.dates import is_date
from engine.readers.tables import headings
from engine.readers.tables.decisions import Decisions
from engine.readers.tables.headings import Columns

MOST_ROWS, MOST_COLUMNS = 50_000, 400  # before any are left out or added up
_HEADER_WITHIN = 50
_HEADINGS_SEARCHED = 60  # in each row, to find the header
_FOOTNOTE = re.compile(r"(?<=\d) ?(\[[^\]]*\]|\([a-zA-Z\d]\))$")
_IN_WORDS = re.compile(r"(?i)(\d+(?:[.,]\d\d?)?) ?(thousand|lakh|million|crore)s?")
_POWERS = {"thousand": 3, "lakh": 5, "million": 6, "crore": 7}


@dataclass(frozen=True)
class Block:
    """A rectangle of cells under its headings, which are empty when it has none."""

    header: Row
    rows: list[Row]
    caption: str = ""  # its sheet's name, and the titles above it
    separator: str | None = None  # None for a workbook

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.rows]

    def title(self, column: int) -> str:
        return self.header[column] or f"Column {column + 1}"

    def filled(self, column: int) -> list[str]:
        return [text for text in self.cells(column) if not numbers.is_blank(text)]

    def holds_figures(self, column: int) -> bool:
        sample = self.filled(column)[:200]
        return sum(numbers.is_number(plain_figure(text)) for text in sample) >= len(sample) / 2 > 0


def plain_figure(text: str) -> str:
    """Without a footnote, and with “1.5 million” in digits."""
    if found := _IN_WORDS.fullmatch(text[:40]):
        return f"{float(found[1].replace(',', '.')) * 10 ** _POWERS[found[2].lower()]:.0f}"
    return _FOOTNOTE.sub("", text)


def choose_sheet(sheets: list[Sheet], columns: Columns, decisions: Decisions) -> Sheet:
    filled = [sheet for sheet in sheets if any(map(any, sheet.rows))]
    if not filled:
        raise InputError("file", "There is nothing to read: the table is empty.")
    if len(filled) == 1:
        return filled[0]
    by_name = {sheet.name: sheet for sheet in filled}
    best = max(filled[:30], key=lambda sheet: _promise(sheet.rows, columns))
    name = decisions.settle("sheet", "Sheet", {name: name for name in by_name}, best.name)
    decisions.notes.append(f"The sheet {quoted([name])} was read.")
    return by_name[name]


def find_block(sheet: Sheet, columns: Columns, decisions: Decisions) -> Block:
    rows = sheet.rows
    if (count := sum(map(any, rows))) > MOST_ROWS:
        raise TooLargeError("file", f"The table has {count:,} rows and the limit is {MOST_ROWS:,}.")
    guess, ask = _guess_header(rows, columns)
    options = {"0": "None"} | {
        str(number): f"Row {number}: {', '.join(filter(None, row))[:40]}"
        for number, row in enumerate(rows[: max(guess + 3, 10)], 1)
        if any(row)
    }
    number = int(decisions.settle("header", "Headings", options, str(guess), ask=ask))
    header, start = (rows[number - 1] if number else ()), number
    while number and start < min(len(rows) - 1, number + 3) and _continues(header, rows[start], rows[start + 1 :]):
        header, start = _joined(header, rows[start]), start + 1
    above, body = _body(sheet, number, start, decisions)
    width = max(len(row) - next(at for at, text in enumerate(reversed(row)) if text) for row in body)
    if width > MOST_COLUMNS:
        raise TooLargeError("file", f"The table has {width:,} columns and the limit is {MOST_COLUMNS}.")
    header, *body = ((*row, *[""] * width)[:width] for row in (header, *body))
    return Block(header, body, " ".join([sheet.name, *above]).strip(), sheet.separator)


def _is_year(text: str) -> bool:
    return len(text) == 4 and text.isdecimal() and 1950 <= int(text) <= date.today().year + 80


def _figures(row: Row) -> list[str]:
    """The numbers that cannot be headings, as years and a run of ages can."""
    found = [text for text in row if numbers.is_number(text) and not _is_year(text)]
    return [] if found[:4] == ["0", "1", "2", "3"] and len(found) > 40 else found


def _scores(rows: list[Row], columns: Columns) -> list[int]:
    """How much each of the first rows looks like a header. A single telling word may be part of a name."""
    top = [row[:_HEADINGS_SEARCHED] for row in rows[:_HEADER_WITHIN]]
    wide = any(sum(map(bool, row)) > 1 for row in top)
    scores, data_seen = [], 0
    for row in top:
        fits = [headings.best_fit(text, columns) for text in row]
        sure, figures = sum(fit > headings.BY_A_WORD for fit in fits), _figures(row)
        unsure = data_seen > 1 or not wide or any(map(_is_year, row))
        if (wide and sum(map(bool, row)) < 2) or (figures and sure < 2) or (unsure and not sure):
            scores.append(0)
        else:
            scores.append(2 * sure + sum(map(bool, fits)) + any(map(age_band, row)))
        data_seen += bool(figures)
    return scores


def _promise(rows: list[Row], columns: Columns) -> tuple[bool, int]:
    """A sheet with figures goes before a cover, and then the one with the best header."""
    return sum(bool(_figures(row)) for row in rows[:_HEADER_WITHIN]) > 1, max(_scores(rows, columns))


def _guess_header(rows: list[Row], columns: Columns) -> tuple[int, str]:
    """The header's row, counted from 1, or 0; and the question, if that is in doubt."""
    scores = _scores(rows, columns)
    if max(scores):
        return scores.index(max(scores)) + 1, ""
    wide = [(number, row) for number, row in enumerate(rows[:_HEADER_WITHIN], 1) if sum(map(bool, row)) > 1]
    if len(wide) < 2 or _figures(wide[0][1]):
        return 0, ""
    number, first = wide[0]
    years = {at: int(text) for at, text in enumerate(first) if _is_year(text)}
    below = [
        numbers.parse_number(re.sub(r"[.,](?=\d{3})", "", cell(row, at))) or 0 for _, row in wide[1:] for at in years
    ]
    if years and not any(500 < value < 8000 for value in below):
        if len(years) > 1 or not first[0] or any(headings.best_fit(text, columns) for text in first):
            return number, ""
        year = min(years.values())
        return (number if year % 100 else 0), f"Is {year} in row {number} a year in the headings, or a figure?"
    heads = (text for at, text in enumerate(first) if numbers.is_number(cell(wide[1][1], at)))
    return (number if not years and not all(map(numbers.is_blank, heads)) else 0), ""


def _continues(header: Row, row: Row, below: list[Row]) -> bool:
    """A second row of headings lies under merged cells, and has no name of its own. HXL tags are one too."""
    if not any(row) or _figures(row) or any(map(is_date, row)):
        return False
    if all(text.startswith("#") for text in row if text):
        return True
    first = next(at for at, text in enumerate(header) if text) if any(header) else 0
    data = next((other for other in below[:5] if _figures(other)), ())
    over_figures = any(text and numbers.is_number(cell(data, at)) for at, text in enumerate(row))
    return not cell(row, first) and over_figures and not all(map(numbers.is_blank, row))


def _joined(upper: Row, lower: Row) -> Row:
    if all(text.startswith("#") for text in lower if text):
        return upper
    joined, spanning = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        spanning = above or spanning
        joined.append(f"{spanning} {below}".strip() if below else above)
    return tuple(joined)


def _body(sheet: Sheet, header_number: int, start: int, decisions: Decisions) -> tuple[list[str], list[Row]]:
    """The titles, and the rows of data."""
    header = sheet.rows[header_number - 1] if header_number else None
    filled = [
        (number, row)
        for number, row in enumerate(sheet.rows, 1)
        if any(row) and row != header and not header_number <= number <= start
    ]
    full = [number for number, row in filled if number > start and sum(map(bool, row)) > 1]
    above, remarks, body = list[str](), list[str](), list[Row]()
    for number, row in filled:
        first = next(filter(None, row))
        lone = bool(full) and sum(map(bool, row)) == 1
        if number < start or (lone and not start and number < full[0]):
            above.append(" ".join(filter(None, row)))
        elif lone and _is_remark(first, apart=number > full[-1] and not any(sheet.rows[number - 2])):
            remarks.append(first)
        elif not body and (_numbers_the_columns(row) or all(map(numbers.is_blank, row))):
            continue
        elif header and sheet.separator == "comma" and any(map(str.isdecimal, row[len(header) :])):
            decisions.notes.append(
                f"The row {quoted([first])} was left out for having more cells than the header. "
                "Put a number such as 1,234 in quotation marks."
            )
        else:
            body.append(row)
    if above:
        decisions.notes.append(f"Rows left out above the table: {quoted(above, 3)}.")
    if remarks:
        decisions.notes.append(f"Rows left out as notes: {quoted(dict.fromkeys(remarks), 3)}.")
    if not body:
        raise InputError("file", " ".join(["The table has no rows under its header.", *decisions.notes[:5]]))
    return above, body


def _numbers_the_columns(row: Row) -> bool:
    """Statistical offices print (1) (2) (3) under the headings."""
    cells = [text.strip("()-") for text in row if text]
    return len(cells) > 2 and cells == [str(number) for number in range(1, len(cells) + 1)]


def _is_remark(text: str, apart: bool) -> bool:
    """A lone cell may also be a name whose figures are still to be typed, so only clear remarks go."""
    return apart or len(text) > 60 or bool(re.match(r"(?i)[*†#©]|(notes?|sources?)\b|[-=_ ]+$|```", text))
