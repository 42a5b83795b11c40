"""From a sheet to dated counts: dates down or across, a column for each year, or a row for each person."""

from dataclasses import replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError
from engine.readers.cells import terms
from engine.readers.cells.grid import Row, Sheet, quoted
from engine.readers.cells.numbers import is_number
from engine.readers.series import dating, people
from engine.readers.series.body import Body, Columns, read_body
from engine.readers.series.choices import Choices
from engine.readers.series.dates import is_date
from engine.readers.series.header import ACROSS, Header, find_header
from engine.readers.series.labels import Label, Rows
from engine.readers.series.line_list import read_line_list
from engine.readers.series.roles import COUNT, LABEL, is_serial, role_of
from engine.readers.series.table import HEADER_DATES, DatedTable, LeftOut
from engine.readers.series.timeline import Timeline, calendar_part, date_columns
from engine.readers.series.years import with_years_down

SECTION, PERIOD = "Section heading", "Length of period"


def read_table(sheet: Sheet, choices: Choices) -> DatedTable:
    header = find_header(sheet.rows, choices)
    forced = (choices.header_row or choices.layout) and any(is_date(text) or is_number(text) for text in header.cells)
    if forced and people.may_be_personal(sheet):  # headings are quoted in messages
        raise InputError("header_row", f"Row {header.row} seems to be about one person, so it cannot be the header.")
    body = with_years_down(read_body(sheet, header))
    return _across(body, choices) if body.header.layout == ACROSS else _down(body, choices)


def _across(body: Body, choices: Choices) -> DatedTable:
    timeline, counts = dating.dates_across(body, choices)
    dated = {place for places in counts.values() for place in places}
    columns = {name: body.column(place) for place, name in enumerate(body.names) if place not in dated}
    keep = np.array([any(is_number(row[place]) for place in dated) for row in body.rows])
    odd = [name for name in columns if name[0].isdigit()]
    warnings = [f"Columns left out, as their headings are not dates: {quoted(odd)}."] if odd else []
    labels = [Label.of(name, cells) for name, cells in _kept(columns, keep).items() if role_of(name, cells) == LABEL]
    return _table(body, keep, "no counts", labels, counts, timeline, (HEADER_DATES,), warnings)


def _down(body: Body, choices: Choices) -> DatedTable:
    columns = dating.with_weeks_named(body.columns())
    candidates = dating.offered_dates(columns, date_columns(columns), choices)
    if people.is_line_list(columns, candidates, choices):
        return read_line_list(body, columns, candidates, choices)
    timeline = dating.dates_down(body, columns, candidates, choices)
    timeline, periods = dating.with_lengths(timeline, candidates, choices)
    keep = ~np.isnat(timeline.days)
    timeline = replace(timeline, days=timeline.days[keep])
    repeated = len(np.unique(timeline.days)) < len(timeline.days)
    labels = [Label(PERIOD, list(compress(periods, keep.tolist())), "period")] if periods else []
    counts, places = {}, {name: place for place, name in enumerate(columns)}
    for name, cells in _kept({n: c for n, c in columns.items() if n not in candidates}, keep).items():
        role = role_of(name, cells)
        if role == LABEL and (Label(name, cells).role == "period" if calendar_part(name) else True):
            labels.append(Label.of(name, cells))
        elif role == COUNT and not calendar_part(name) and not is_serial(name, cells, repeated):
            counts[name] = [places[name]]
    warnings = _undated(body.rows, body.numbers, keep, counts)
    return _table(body, keep, "no date", labels, counts, timeline, tuple(candidates), warnings)


def _kept(columns: Columns, keep: NDArray[np.bool_]) -> Columns:
    if not keep.any():
        raise InputError("file", "No row has both a date and a count.")
    kept = keep.tolist()
    return {name: list(compress(cells, kept)) for name, cells in columns.items()}


def _table(
    body: Body,
    keep: NDArray[np.bool_],
    why_not: str,
    labels: list[Label],
    counts: dict[str, list[int]],
    timeline: Timeline,
    candidates: tuple[str, ...],
    warnings: list[str],
) -> DatedTable:
    if not counts:
        raise InputError("file", "No column of counts was found beside the dates. Each row needs a date and a number.")
    return DatedTable(
        sheet=body.sheet,
        header=body.header,
        rows=list(compress(body.rows, keep.tolist())),
        numbers=body.numbers[keep],
        labels=labels + _sections(body.sheet, body.header, body.numbers[keep], body.numbers[~keep]),
        counts=counts,
        timeline=timeline,
        date_columns=candidates,
        title=body.title,
        left_out=body.left_out + LeftOut.of(why_not, np.unique(body.numbers[~keep]).tolist(), body.sheet),
        warnings=body.warnings + warnings + timeline.warnings,
    )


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
