"""A pasted or uploaded table with known columns, such as the planner's regions and routes."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from engine.base.errors import InputError, TooLargeError
from engine.readers.cells import numbers as numerals
from engine.readers.cells.grid import Row, Sheet, cell, quoted, read_sheets
from engine.readers.cells.terms import key
from engine.readers.tables import headings, matrix

Value = str | float | None
_HEADER_WITHIN = 50
_TOTAL = re.compile(r"(?i)(grand |sub[- ]?)?tota(l[es]?|al)\b")


@dataclass(frozen=True)
class Records:
    """Each row has every column in `columns`. A blank is None; a number that cannot be read stays text."""

    rows: list[dict[str, Value]]
    columns: tuple[str, ...]  # those of the wanted columns that the table has
    notes: list[str]  # what was left out or assumed, as sentences


def read_records(
    source: bytes | str,
    columns: headings.Columns,
    *,
    numbers: Collection[str] = (),
    whole: Collection[str] = (),
    shares: Collection[str] = (),
    most_rows: int = 20_000,
) -> Records:
    """Read a table by its header, or by the order of `columns` when it has none.

    `columns` gives each column's other accepted spellings. Those named in `numbers`, `whole` or `shares` come
    back as floats. In `whole` columns (head counts) 1.234 is 1234; `shares` come back as 0 to 1, from 60%,
    60 or 0.6. A table with an origin and a destination may also be a matrix of one of its `numbers`.
    """
    numeric = {*numbers, *whole, *shares}
    sheets = read_sheets(source, per_cents=True)
    notes = []
    flows = [name for name in columns if name in numeric]
    if flows and set(matrix.ENDS) <= set(columns) and (listed := matrix.as_list(sheets[0], columns, flows)):
        sheets[0], notes = listed[0], [listed[1]]
    sheet, start, places = _find_header(sheets, columns, numeric)
    header = sheet.rows[start - 1] if start else ()
    notes += [f"The sheet {quoted([sheet.name])} was read."] if len(sheets) > 1 else []
    scaled = [name for name in places if name in numeric and name not in shares]
    factors = {name: headings.factor(cell(header, places[name]), name, columns[name]) for name in scaled}
    for name in [name for name in scaled if factors[name] is None]:
        given = quoted([cell(header, places.pop(name))])
        notes.append(f"{given} is in another unit than {quoted([_title(name, columns)])}.")
    body = _body(sheet, start, places, numeric, most_rows, notes)
    unused = {at for row in body for at, text in enumerate(row) if text} - set(places.values())
    if unused:
        names = (cell(header, at) or f"column {at + 1}" for at in sorted(unused))
        absent = [_title(name, columns) for name in flows if name not in places]
        hint = f" The table also takes {quoted(absent, 4)}." if absent and header else ""
        notes.append(f"Columns left out: {quoted(names)}.{hint}")
    texts = {name: [cell(row, at) for row in body] for name, at in places.items()}
    table_mark = numerals.decimal_mark(text for name in numeric & set(texts) for text in texts[name])
    usual_mark = table_mark or (numerals.COMMA if sheet.separator == "semicolon" else numerals.POINT)
    values: dict[str, list[Value]] = {}
    for name, cells in texts.items():
        if name not in numeric:
            values[name] = [text or None for text in cells]
            continue
        title = cell(header, places[name]) or name.replace("_", " ")
        factor = factors.get(name) or 1
        values[name] = _numbers(cells, title, usual_mark, name in whole and factor == 1, notes)
        if factor != 1:
            values[name] = [round(v * factor, 6) if isinstance(v, float) else v for v in values[name]]
            notes.append(f"Numbers under {quoted([title])} were multiplied by {factor:,.8g}.")
        if name in shares:
            values[name] = _as_shares(values[name], cells, title, notes)
    rows = [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]
    return Records(rows, tuple(places), notes + _unnamed_total(values))


def _title(name: str, columns: headings.Columns) -> str:
    return next(iter(columns[name]), name)


def _unnamed_total(values: dict[str, list[Value]]) -> list[str]:
    """A row such as “India” among its states."""
    people = [value if isinstance(value, float) else 0 for value in values.get("population", ())]
    if "name" not in values or len(people) < 3 or not sum(people) or abs(2 * max(people) / sum(people) - 1) > 1e-4:
        return []
    name = str(values["name"][people.index(max(people))])
    return [f"{quoted([name])} has as many people as all the other rows together. If it is their total, remove it."]


def _find_header(
    sheets: list[Sheet], columns: headings.Columns, numeric: set[str]
) -> tuple[Sheet, int, dict[str, int]]:
    """The sheet, the index of its first row of data, and the position of each column found."""
    best: tuple[Sheet, int, dict[str, int]] | None = None
    for sheet in sheets:
        for index, row in enumerate(sheet.rows[:_HEADER_WITHIN]):
            places = headings.match(row, columns)
            is_data = len(places) < 2 and any(map(numerals.is_number, row))
            if not is_data and len(places) > (len(best[2]) if best else 0):
                best = sheet, index + 1, places
    if best and (len(best[2]) > 1 or len(columns) == 1 or _width(best[0]) == 1):
        return best
    filled = [best[0]] if best else list(filter(_width, sheets))
    if not filled:
        raise InputError("file", "There is nothing to read: the table is empty.")
    sheet = filled[0]
    places = dict(zip(columns, range(_is_numbered(sheet), _width(sheet)), strict=False))
    first = next((row for row in sheet.rows if sum(map(bool, row)) > 1), ())
    figures = [cell(first, at) for name, at in places.items() if name in numeric]
    if any(figures) and not any(map(numerals.is_number, first)) and sum(map(any, sheet.rows)) > 1:
        if best and best[0].rows[best[1] - 1] == first:
            return best
        # Taking the columns in order under a header that says otherwise would swap them unseen.
        expected = (_title(name, columns) for name in columns)
        raise InputError(
            "file", f"The headings {quoted(filter(None, first))} are not known. Use {quoted(expected, 20)}."
        )
    return best if best and not numeric else (sheet, 0, places)


def _width(sheet: Sheet) -> int:
    return max((at + 1 for row in sheet.rows[:1000] for at, text in enumerate(row) if text), default=0)


def _is_numbered(sheet: Sheet) -> bool:
    """Whether each row starts with its serial number, and then a name."""
    rows = [row for row in sheet.rows if any(row)][:3]
    return all(row[0].rstrip(".") == str(number) and cell(row, 1)[:1].isalpha() for number, row in enumerate(rows, 1))


def _body(
    sheet: Sheet, start: int, places: dict[str, int], numeric: set[str], most_rows: int, notes: list[str]
) -> list[Row]:
    header = sheet.rows[start - 1] if start else None
    filled = [(number, row) for number, row in enumerate(sheet.rows, 1) if any(row) and row != header]
    if len(filled) > most_rows + _HEADER_WITHIN:
        raise TooLargeError("file", f"The table has {len(filled):,} rows and the limit is {most_rows:,}.")
    full = [number for number, row in filled if number > start and sum(map(bool, row)) > 1]
    ends = [places[end] for end in matrix.ENDS if end in places]
    naming = [at for name, at in places.items() if name not in numeric]
    body, left_out = [], dict[str, list[str]]()
    for number, row in filled:
        first = next(filter(None, row))
        lone = bool(full) and sum(map(bool, row)) == 1
        reason = None
        if number < start or (lone and not start and number < full[0]):
            reason = "above the table"
        elif lone and _is_remark(first, apart=number > full[-1] and not any(sheet.rows[number - 2])):
            reason = "as notes"
        elif numeric and (total := next(filter(_TOTAL.match, [first, *(cell(row, at) for at in naming)]), None)):
            reason, first = "as totals", total
        elif len(ends) == 2 and key(cell(row, ends[0])) == key(cell(row, ends[1])) != "":
            reason = "for starting and ending in one place"
        elif header and sheet.separator == "comma" and any(map(str.isdecimal, row[len(header) :])):
            reason = "for having more cells than the header (put a number such as 1,234 in quotation marks)"
        if reason:
            left_out.setdefault(reason, []).append(first)
        elif any(cell(row, at) for at in places.values()):
            body.append(row)
    notes.extend(f"Rows left out {reason}: {quoted(dict.fromkeys(firsts), 3)}." for reason, firsts in left_out.items())
    if len(body) > most_rows:
        raise TooLargeError("file", f"The table has {len(body):,} rows and the limit is {most_rows:,}.")
    if not body:
        raise InputError("file", " ".join(["The table has no rows under its header.", *notes]))
    return body


def _is_remark(text: str, apart: bool) -> bool:
    """A lone cell may also be a name whose figures are still to be typed, so only clear remarks go."""
    return apart or len(text) > 60 or bool(re.match(r"(?i)[*†#]|(notes?|sources?)\b|[-=_ ]+$", text))


def _numbers(cells: list[str], title: str, usual_mark: str, whole: bool, notes: list[str]) -> list[Value]:
    mark = numerals.decimal_mark(cells)
    doubtful = next(filter(numerals.reads_two_ways, cells), None)
    if mark is None and doubtful:
        mark = numerals.mark_that_keeps_whole(doubtful) if whole else usual_mark
        if not whole or mark == numerals.COMMA:
            value = numerals.parse_number(doubtful, mark)
            notes.append(f"Under {quoted([title])}, {doubtful} was read as {value:g}.")
    parsed = [numerals.parse_number(text, mark or usual_mark) for text in cells]
    return [
        value if value is not None else None if numerals.is_blank(text) else text
        for text, value in zip(cells, parsed, strict=True)
    ]


def _as_shares(values: list[Value], cells: list[str], title: str, notes: list[str]) -> list[Value]:
    bare = {at: value for at, value in enumerate(values) if isinstance(value, float) and "%" not in cells[at]}
    said = bool(re.search(r"(?i)%|per ?cent|pct", title))
    per_cent = said or any(value > 1 for value in bare.values())
    if not said and any(bare.values()):
        scale = "per cent" if per_cent else "shares, so that 0.6 is 60%"
        notes.append(f"Numbers under {quoted([title])} were read as {scale}.")
    return [bare[at] / 100 if per_cent and at in bare else value for at, value in enumerate(values)]
