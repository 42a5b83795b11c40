"""Tables that set years side by side, or give each year a row of weeks, turned into one row for each date."""

import re
from dataclasses import replace

import numpy as np

from engine.readers.cells import terms
from engine.readers.cells.grid import Row
from engine.readers.cells.numbers import is_blank
from engine.readers.series.body import Body
from engine.readers.series.dates import MONTHS, NO_YEAR, YEAR, parse_date, parse_week, week_number
from engine.readers.series.header import ACROSS, DOWN
from engine.readers.series.roles import LABEL, role_of
from engine.readers.series.table import ONE_PER_DATE, ONE_PER_YEAR
from engine.readers.series.timeline import filled_down, spread

Numbered = list[tuple[int, Row]]  # rows, each with its number on the sheet


def with_years_down(body: Body) -> Body:
    """Any other table is returned as it is."""
    names, rows = _row_for_each_year(body) if body.header.layout == ACROSS else _column_for_each_year(body)
    if not rows:
        return body
    header = replace(body.header, layout=DOWN, cells=names, below=())
    return replace(body, header=header, rows=[row for _, row in rows], numbers=np.array([at for at, _ in rows]))


def _column_for_each_year(body: Body) -> tuple[Row, Numbered]:
    names = body.names
    years = {place: found for place, name in enumerate(names) if (found := YEAR.search(name))}
    if len({found[0] for found in years.values()}) < 2 and not any(map(YEAR.fullmatch, names)):
        return (), []
    rest = [place for place in range(len(names)) if place not in years]
    key = next((place for place in rest if _lacks_year(names[place], spread(body.column(place)))), None)
    if key is None or any(terms.YEAR.named_in(names[place]) for place in rest):
        return (), []
    places: dict[str, dict[str, int]] = {}  # by year, then by what is counted
    for place, found in years.items():
        places.setdefault(found[0], {})[YEAR.sub("", names[place]).strip(" _-,()") or ONE_PER_YEAR] = place
    counts = list(dict.fromkeys(count for own in places.values() for count in own))
    labels = _labels(body, [place for place in rest if place != key])
    opening = next(filter(None, map(week_number, body.column(key))), 0)
    rows = []
    for at, (number, row) in enumerate(zip(body.numbers.tolist(), body.rows, strict=True)):
        for season, own in places.items():
            cells = [row[own[count]] if count in own else "" for count in counts]
            if not all(map(is_blank, cells)):
                year = _year(season, week_number(row[key]), opening)
                rows.append((number, (*(label[at] for label in labels.values()), year, _in(year, row[key]), *cells)))
    return (*labels, "Year", names[key], *counts), rows


def _row_for_each_year(body: Body) -> tuple[Row, Numbered]:
    names = body.names
    weeks = {place: week[1] for place, name in enumerate(names) if (week := parse_week(name)) and week[0] == NO_YEAR}
    rest = [place for place in range(len(names)) if place not in weeks]
    key = next((place for place in rest if _are_years(spread(body.column(place)))), None) if weeks else None
    if key is None:
        return (), []
    labels, years = _labels(body, [place for place in rest if place != key]), filled_down(body.column(key))
    first = min(weeks)
    rows = [
        (number, (*(label[at] for label in labels.values()), _year(years[at], week, weeks[first]), str(week), text))
        for at, (number, row) in enumerate(zip(body.numbers.tolist(), body.rows, strict=True))
        for place, week in weeks.items()
        if YEAR.fullmatch(years[at]) and not is_blank(text := row[place])
    ]
    return (*labels, "Year", re.sub(r"[\d\W]+$", "", names[first]), ONE_PER_DATE), rows


def _labels(body: Body, places: list[int]) -> dict[str, list[str]]:
    """Other numbers, such as a median of the years, belong to no date."""
    columns = {body.names[place]: body.column(place) for place in places}
    return {name: cells for name, cells in columns.items() if role_of(name, cells) == LABEL}


def _are_years(sample: list[str]) -> bool:
    return sum(bool(YEAR.fullmatch(text)) for text in sample) > len(sample) / 2


def _lacks_year(name: str, sample: list[str]) -> bool:
    if terms.WEEK.named_in(name) or terms.MONTH.named_in(name) or name.upper() in ("SE", "EW"):
        fitting = [text for text in sample if week_number(text) or text.casefold() in MONTHS]
    else:
        fitting = [text for text in sample if _is_day_alone(text)]
    return len(fitting) > len(sample) / 2


def _is_day_alone(text: str) -> bool:
    return any((day := parse_date(text, order, True)) and day.year == NO_YEAR for order in ("dmy", "mdy"))


def _year(season: str, week: int | None, opening: int) -> str:
    """In a season such as 2023/24, the weeks before its first belong to its second year."""
    return str(int(season[:4]) + (len(season) > 4 and (week or opening) < opening))


def _in(year: str, text: str) -> str:
    """A day and month with their year. A week or month is joined to its year later."""
    mark = re.search(r"[-/. ]", text)
    return f"{text}{mark[0]}{year}" if mark and _is_day_alone(text) else text
