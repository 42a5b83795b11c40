"""A sheet as dated counts with labels, the same whichever way its dates run."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError, TooLargeError
from engine.readers.cells import terms
from engine.readers.cells.grid import MOST_CELLS, Row, Sheet, cell, quoted
from engine.readers.cells.numbers import is_blank, is_number
from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.dates import is_date, parse_date
from engine.readers.series.header import ACROSS, Header, find_header
from engine.readers.series.labels import Label, Rows, named
from engine.readers.series.timeline import Timeline, calendar_part, date_columns, filled_down, read_timeline, spread

ONE_PER_DATE = "(one column per date)"
HEADER_DATES = "(the header)"
SECTION = "Section heading"


@dataclass(frozen=True)
class LeftOut:
    reason: str
    count: int
    rows: tuple[int, ...]  # the first few, numbered as a spreadsheet shows them
    example: str

    @classmethod
    def of(cls, reason: str, rows: Sequence[int], sheet: Sheet) -> list["LeftOut"]:
        if not rows:
            return []
        example = ", ".join(filter(None, sheet.rows[rows[0] - 1]))
        return [cls(reason, len(rows), tuple(rows[:20]), example[:100])]


@dataclass(frozen=True)
class DatedTable:
    sheet: Sheet
    header: Header
    rows: list[Row]
    numbers: Rows  # each row's number on the sheet
    labels: list[Label]
    counts: dict[str, list[int]]  # each count's column, or its columns when dates run across
    timeline: Timeline
    date_columns: tuple[str, ...]
    title: str  # the text above and just under the header
    left_out: list[LeftOut]
    warnings: list[str]

    def cells(self, rows: Rows, count: str) -> tuple[Rows, NDArray[np.datetime64], list[str]]:
        """Every cell of one count in these rows: its row, its date and its text."""
        places = self.counts[count]
        texts = [self.rows[row][place] for row in rows.tolist() for place in places]
        if self.header.layout == ACROSS:
            return np.repeat(rows, len(places)), np.tile(self.timeline.days[places], len(rows)), texts
        return rows, self.timeline.days[rows], texts


def read_table(sheet: Sheet, choices: Choices) -> DatedTable:
    header = find_header(sheet.rows, choices)
    rows, numbers, header, left_out, warnings = _body(sheet, header)
    above = [number for number in range(1, header.row or header.body + 1) if any(sheet.rows[number - 1])]
    left_out = LeftOut.of("above the table", above, sheet) + left_out
    title = " ".join(text[:300] for number in above[:20] for text in sheet.rows[number - 1][:20] if text)
    names = _names(header, len(rows[0]))
    if header.layout == ACROSS:
        timeline, counts = _dates_across(header, len(names), choices, title)
        dated = {place for places in counts.values() for place in places}
        columns = {name: _column(rows, place) for place, name in enumerate(names) if place not in dated}
        keep = np.array([any(is_number(row[place]) for place in dated) for row in rows])
        candidates: tuple[str, ...] = (HEADER_DATES,)
        reason = "no counts"
        odd = [name for name in columns if name[0].isdigit()]
        if odd:
            warnings.append(f"Columns left out, as their headings are not dates: {quoted(odd)}.")
    else:
        columns = _with_weeks_named({name: _column(rows, place) for place, name in enumerate(names)})
        names = list(columns)
        hints = " ".join([title, *(text[:300] for row in rows[:3] for text in row[:50])])
        timeline, candidates = _dates_down(columns, choices, hints)
        keep, reason = ~np.isnat(timeline.days), "no date"
        columns = {n: cells for n, cells in columns.items() if n not in candidates and not calendar_part(n)}
        counts = {}
    if not keep.any():
        raise InputError("file", "No row has both a date and a count.")
    left_out += LeftOut.of(reason, numbers[~keep].tolist(), sheet)
    labels, places = [], {name: place for place, name in enumerate(names)}
    for name, cells in columns.items():
        kept = list(compress(cells, keep.tolist()))
        role = _role(name, spread(kept))
        if role == "label":
            labels.append(Label.of(name, kept))
        elif role == "count" and header.layout != ACROSS:
            counts[name] = [places[name]]
    labels += _sections(sheet, header, numbers[keep], numbers[~keep])
    if not counts:
        raise InputError("file", "No column of counts was found beside the dates. Each row needs a date and a number.")
    if header.layout != ACROSS:
        warnings += _undated(rows, numbers, keep, counts)
        timeline = replace(timeline, days=timeline.days[keep])
    rows = list(compress(rows, keep.tolist()))
    return DatedTable(
        sheet,
        header,
        rows,
        numbers[keep],
        labels,
        counts,
        timeline,
        candidates,
        title,
        left_out,
        warnings + timeline.warnings,
    )


def _body(sheet: Sheet, header: Header) -> tuple[list[Row], Rows, Header, list[LeftOut], list[str]]:
    """The rows under the header, all of one width."""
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
    return rows, np.array(numbers), header, left_out, warnings


def _names(header: Header, width: int) -> list[str]:
    names: dict[str, None] = {}
    for place in range(width):
        name = cell(header.cells, place) or cell(header.below, place) or f"Column {place + 1}"
        while name in names:
            name = f"{name} (column {place + 1})"
        names[name] = None
    return list(names)


def _column(rows: list[Row], place: int) -> list[str]:
    return list(map(itemgetter(place), rows))


def _with_weeks_named(columns: dict[str, list[str]]) -> dict[str, list[str]]:
    """SE and EW are epidemiological weeks where nothing else gives the dates. Elsewhere SE may be Sweden."""
    short = [name for name in columns if name.upper() in ("SE", "EW")]
    if not short or date_columns(columns):
        return columns
    return {f"{name} (epi week)" if name in short else name: cells for name, cells in columns.items()}


def _dates_across(header: Header, width: int, choices: Choices, title: str) -> tuple[Timeline, dict[str, list[int]]]:
    cells = [cell(header.cells, place) for place in range(width)]
    timeline = read_timeline(HEADER_DATES, filled_down(cells) if header.below else cells, choices, title)
    counts: dict[str, list[int]] = {}
    for place in np.flatnonzero(~np.isnat(timeline.days)).tolist():
        if name := cell(header.below, place) if header.below else ONE_PER_DATE:
            counts.setdefault(name, []).append(place)
    return timeline, counts


def _dates_down(columns: dict[str, list[str]], choices: Choices, hints: str) -> tuple[Timeline, tuple[str, ...]]:
    candidates = date_columns(columns)
    if choices.date_column:
        name = named(choices.date_column, [*candidates, *columns])
        if name is None:
            question = f"There is no column {quoted([choices.date_column])}. Which holds the dates?"
            raise QuestionError("date_column", question, candidates or columns)
        candidates = {name: candidates.get(name) or columns[name], **candidates}
    elif not candidates:  # Excel's day numbers under any heading
        candidates = {name: cells for name, cells in columns.items() if _are_day_numbers(cells)}
    if not candidates:
        raise InputError(
            "date_column",
            f"No dates were found under {quoted(columns)}. Write them like 2020-03-14 or 14/03/2020.",
        )
    name, *others = candidates
    cells = candidates[name]
    if _is_merged_down(cells, columns):
        cells = filled_down(cells)
    try:
        timeline = read_timeline(name, cells, choices, hints)
    except QuestionError:
        # A second spelling of the same dates, such as Date_YMD beside Date, answers the question.
        twins = [other for other in others if len(set(candidates[other])) == len(set(cells))]
        if choices.date_column or not twins:
            raise
        timeline = read_timeline(twins[0], candidates[twins[0]], choices, hints)
    spaced = [other for other in others if other in columns and other.startswith(f"{name} (column")]
    if any(candidates[other] != candidates[name] for other in spaced) and not choices.date_column:
        raise QuestionError(
            "date_column", "Tables stand side by side. Which dates go with your counts?", [name, *spaced]
        )
    return timeline, tuple(candidates)


def _are_day_numbers(cells: list[str]) -> bool:
    days = sorted(
        {int(text) for text in cells if len(text) == 5 and text.isdecimal() and parse_date(text, "dmy", True)}
    )
    return len(days) > 3 and float(np.isin(np.diff(days), (1, 7)).mean()) > 0.9


def _is_merged_down(dates: Sequence[str], columns: dict[str, list[str]]) -> bool:
    """Whether each date is written once, at the head of a block of rows that name different things."""
    filled = sum(map(bool, dates))
    if not 1 < filled <= len(dates) / 2 + 1:
        return False
    last = max(at for at, text in enumerate(dates) if text)
    inner = [at for at in range(min(last, 200)) if not dates[at]]
    texts = (cells for cells in columns.values() if not any(map(is_number, spread(cells))))
    return len(inner) > 1 and any(all(cells[at] for at in inner) for cells in texts)


def _sections(sheet: Sheet, header: Header, kept: Rows, dropped: Rows) -> list[Label]:
    """Tables stacked under one-cell headings, such as a block for each district, are labelled by them."""
    headings = {0: ""}
    for number in [*range(1, header.row), *dropped.tolist()]:
        texts = list(filter(None, sheet.rows[number - 1]))
        if len(texts) == 1 and len(texts[0]) <= 40 and texts[0][0].isalpha() and not is_date(texts[0]):
            headings[number] = texts[0]
    names, above = list(headings.values()), np.searchsorted(list(headings), kept) - 1
    if len(set(above.tolist())) < 2 or not above[0]:
        return []
    return [Label(SECTION, [names[at] for at in above.tolist()])]


def _role(name: str, sample: list[str]) -> str | None:
    sample = [text for text in sample if not is_blank(text)]
    counted = terms.measure_of(name) is not None
    if not sample:
        return "count" if counted else None
    figures = sum(map(is_number, sample))
    if figures <= len(sample) / 2 and not (counted and figures):
        return "label"
    if counted:
        return "count"
    said = terms.words(name)
    grouping = terms.PLACE.named_in(name) or terms.BREAKDOWN.named_in(name)
    coded = len(said) == 1 or any(word in ("id", "code", "number", "no", "group") for word in said)
    if len(said) == 1 and terms.BREAKDOWN.named_in(name):
        return "label"
    if grouping and coded and (len(sample) < 2 or len(set(sample)) < len(sample) or "id" in said):
        return "label"
    return None if terms.is_not_a_count(name) else "count"


def _undated(rows: list[Row], numbers: Rows, keep: NDArray[np.bool_], counts: dict[str, list[int]]) -> list[str]:
    """Rows whose counts are lost for want of a date, unlike titles, notes and totals."""
    lost = [
        int(numbers[at])
        for at in np.flatnonzero(~keep).tolist()
        if any(is_number(rows[at][place]) and rows[at][place] != "0" for [place] in counts.values())
        and not any(terms.TOTAL.named_in(text) for text in rows[at][:5])
    ]
    if not lost:
        return []
    if len(lost) > keep.sum():
        raise InputError("date_column", f"Most rows have no date that can be read, starting with row {lost[0]}.")
    return [f"Rows with counts but no readable date were left out: {len(lost):,}, the first being row {lost[0]}."]
