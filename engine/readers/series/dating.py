"""The date of each row, or of each column, and the length of time that it stands for."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.base.errors import InputError
from engine.readers.cells import terms
from engine.readers.cells.grid import cell, quoted
from engine.readers.cells.numbers import is_number
from engine.readers.series.body import Body, Columns
from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.dates import INTERVAL, MONTHS, YEAR, is_date, parse_date, parse_month
from engine.readers.series.labels import named
from engine.readers.series.table import HEADER_DATES, ONE_PER_DATE, too_coarse
from engine.readers.series.timeline import Timeline, date_columns, filled_down, read_timeline, spread

Candidates = Mapping[str, Sequence[str]]  # the columns that could give the dates, likeliest first
_QUARTER = re.compile(r"(?i)(\d{4}[-_ ]?)?(q|quarter )[1-4]([-_ ]\d{4})?")
_LENGTHS = {"Day": (1, 1), "Week": (7, 7), "Month": (28, 31), "Quarter": (89, 92), "Year": (364, 371)}


def with_weeks_named(columns: Columns) -> Columns:
    """SE and EW are epidemiological weeks where nothing else gives the dates. Elsewhere SE may be Sweden."""
    short = [name for name in columns if name.upper() in ("SE", "EW")]
    if not short or date_columns(columns):
        return columns
    return {f"{name} (epi week)" if name in short else name: cells for name, cells in columns.items()}


def dates_across(body: Body, choices: Choices) -> tuple[Timeline, dict[str, list[int]]]:
    """The timeline, and the columns of each count."""
    header = body.header
    cells = [cell(header.cells, place) for place in range(len(body.rows[0]))]
    cells = filled_down(cells) if header.below else cells
    timeline = _in_the_titles_year(lambda own: read_timeline(HEADER_DATES, cells, own, body.title), body, choices)
    counts: dict[str, list[int]] = {}
    for place in np.flatnonzero(~np.isnat(timeline.days)).tolist():
        if name := cell(header.below, place) if header.below else ONE_PER_DATE:
            counts.setdefault(name, []).append(place)
    return timeline, counts


def _in_the_titles_year(read: Callable[[Choices], Timeline], body: Body, choices: Choices) -> Timeline:
    """Dates without a year take the title's, if they then fall in just the years that it names."""
    try:
        return read(choices)
    except QuestionError as question:
        # A whole date in a title says when the file was made.
        whole = r"\d\d?[-/. ]+\w+[-/., ]+\d{4}|\d{4}[-/.]\d\d?[-/.]\d\d?|[A-Z][a-z]+ \d\d?, \d{4}"
        title = re.sub(whole, lambda found: "" if is_date(found[0]) else found[0], f"{body.title} | {body.sheet.name}")
        years = {int(found[1]) + later for found in YEAR.finditer(title) for later in range(1 + bool(found[2]))}
        if question.input != "year" or not years:
            raise
        timeline = read(replace(choices, year=min(years)))
        days = timeline.days[~np.isnat(timeline.days)] + 3 * (timeline.week_dates == "start")
        if {day.year for day in days.tolist()} != years:
            raise
        said = f"The dates have no year. They were taken to start in {min(years)}, as the title says."
        return replace(timeline, warnings=[*timeline.warnings, said])


def offered_dates(columns: Columns, found: Candidates, choices: Choices) -> Candidates:
    """The user's choice first. Raises when nothing gives dates."""
    if choices.date_column:
        name = named(choices.date_column, [*found, *columns])
        if name is None:
            question = f"There is no column {quoted([choices.date_column])}. Which holds the dates?"
            raise QuestionError("date_column", question, found or columns)
        return {name: found.get(name) or columns[name], **found}
    # Excel's day numbers, under any heading.
    if found := found or {name: cells for name, cells in columns.items() if _are_day_numbers(cells)}:
        return found
    for cells in (list(columns), *(spread(cells) for cells in columns.values())):
        if sum(text.casefold() in MONTHS or (not text.isdecimal() and bool(parse_month(text))) for text in cells) > 5:
            raise too_coarse("monthly")
        if sum(bool(_QUARTER.fullmatch(text)) for text in cells) > 3:
            raise too_coarse("quarterly")
    if any(terms.YEAR.named_in(name) for name in columns) or sum(bool(YEAR.fullmatch(name)) for name in columns) > 2:
        raise too_coarse("yearly")
    raise InputError(
        "date_column", f"No dates were found under {quoted(columns)}. Write them like 2020-03-14 or 14/03/2020."
    )


def dates_down(body: Body, columns: Columns, candidates: Candidates, choices: Choices) -> Timeline:
    hints = " ".join([body.title, *(text[:300] for row in body.rows[:3] for text in row[:50])])
    name, *others = candidates
    cells = candidates[name]
    if _is_merged_down(cells, columns):
        cells = filled_down(cells)
    try:
        timeline = _in_the_titles_year(lambda own: read_timeline(name, cells, own, hints), body, choices)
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
    return timeline


def with_lengths(timeline: Timeline, candidates: Candidates, choices: Choices) -> tuple[Timeline, list[str]]:
    """What a second date in each row says of the first. Also each row's period, if their lengths differ."""
    own = candidates[timeline.column]
    others = {name: cells for name, cells in candidates.items() if name != timeline.column}
    if any(map(INTERVAL.fullmatch, spread(own, 3))):
        others = {"end": [text.partition("/")[2] for text in own]}
    for name, cells in list(others.items())[:3]:
        if terms.PUBLISHED.named_in(name):
            continue
        with suppress(InputError):
            other = read_timeline(name, cells, replace(choices, day_order=timeline.day_order or choices.day_order))
            apart = (other.days - timeline.days) / np.timedelta64(1, "D")
            known = apart[~np.isnan(apart)]
            if other.numbered and len(known) and np.isin(known, (0, 1)).all():  # it starts the week of that number
                return replace(timeline, week_dates=timeline.week_dates or "start"), []
            if other.numbered or not len(known) or known.min() < 0 < known.max() or not known.any():
                continue
            fits = [(abs(apart) + 1 >= least) & (abs(apart) + 1 <= most) for least, most in _LENGTHS.values()]
            ends = {timeline.week_dates, other.week_dates} == {"start", "end"}
            if np.sum(fits if ends else fits[1:]) < 0.9 * len(known) or not (ends or fits[1].any()):
                continue
            periods = np.select(fits, list(_LENGTHS), "").tolist()
            first, last = (timeline, other) if known.max() > 0 else (other, timeline)
            chosen = last if fits[0].any() and not choices.date_column else timeline  # days that turn into weeks
            several = len(set(periods) - {""}) > 1
            return replace(chosen, week_dates="start" if chosen is first else "end"), periods if several else []
    return timeline, []


def _are_day_numbers(cells: list[str]) -> bool:
    days = sorted(
        {int(text) for text in cells if len(text) == 5 and text.isdecimal() and parse_date(text, "dmy", True)}
    )
    return len(days) > 3 and float(np.isin(np.diff(days), (1, 7)).mean()) > 0.9


def _is_merged_down(dates: Sequence[str], columns: Columns) -> bool:
    """Whether each date is written once, at the head of a block of rows that name different things."""
    filled = sum(map(bool, dates))
    if not 1 < filled <= len(dates) / 2 + 1:
        return False
    last = max(at for at, text in enumerate(dates) if text)
    inner = [at for at in range(min(last, 200)) if not dates[at]]
    texts = (cells for cells in columns.values() if not any(map(is_number, spread(cells))))
    return len(inner) > 1 and any(all(cells[at] for at in inner) for cells in texts)
