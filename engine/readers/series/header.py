"""Where a table starts on a sheet, which way its dates run, and what its columns are called."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import islice, pairwise

from engine.base.errors import InputError
from engine.readers.cells import terms
from engine.readers.cells.grid import Row, cell
from engine.readers.cells.numbers import is_number
from engine.readers.series.choices import Choices
from engine.readers.series.dates import WHEN, YEAR, is_date, parse_date, parse_week, week_number
from engine.readers.series.timeline import filled_down

DOWN, ACROSS = "dates-down", "dates-across"
_LOOK_AT = 120  # filled rows


@dataclass(frozen=True)
class Header:
    layout: str
    row: int  # counted from 1; 0 when there is none
    body: int  # the index of the first row under it
    cells: Row  # for dates that run across, the row that holds them
    below: Row = ()  # under merged dates, what each column counts


def find_header(rows: list[Row], choices: Choices) -> Header:
    given = choices.header_row
    if given and (given > len(rows) or not any(rows[given - 1])):
        raise InputError("header_row", f"Row {given} is empty, so it cannot be the header.")
    filled = ((at, row) for at, row in enumerate(rows) if any(row) and at >= (given or 1) - 1)
    top = dict(islice(filled, _LOOK_AT))
    if not top:
        raise InputError("file", "There is nothing to read: the table is empty.")
    dated = cache(is_date)
    dates = {at: [place for place, text in enumerate(row[:80]) if dated(text)] for at, row in top.items()}
    down = Counter(place for places in dates.values() for place in places)
    widest = given - 1 if given else max(dates, key=lambda at: len(dates[at]))
    across = (
        len(dates[widest]) > 1 and max(down.values()) <= max(1, len(top) // 5, len(dates[widest]) // 4) and given != 0
    )
    if choices.layout == ACROSS or (across and not choices.layout and _figures_under(top, widest, dates[widest])):
        return _across(rows, widest, dates[widest])
    if max(down.values(), default=0) < 3 and not choices.layout and (numbered := _numbered_across(top)):
        return numbered
    if given is not None:
        return Header(DOWN, given, given, rows[given - 1] if given else ())
    return _years_across(top) or _down(top, dates, down)


def _figures_under(top: dict[int, Row], header: int, places: list[int]) -> bool:
    return any(is_number(cell(row, place)) for at, row in top.items() if at > header for place in places[-3:])


def _numbered_across(top: dict[int, Row]) -> Header | None:
    """A header of Excel dates that have lost their format (43900, 43901), or of weeks in any spelling."""
    for at, row in islice(top.items(), 10):
        days = [int(text) for text in row[:80] if len(text) == 5 and text.isdecimal() and parse_date(text, "dmy", True)]
        if len(days) > 3 and any(days == list(range(days[0], days[-1] + 1, step)) for step in (1, 7)):
            return Header(ACROSS, at + 1, at + 1, row)
        if header := _year_weeks(at, row) or _dated_headings(at, row):
            return header
        said = any(terms.WEEK.named_in(text) for above, cells in top.items() if above <= at for text in cells[:20])
        numbers = [week_number(text) if said or not text.isdecimal() else None for text in row]
        steps = [after - one for one, after in pairwise(filter(None, numbers)) if after != 1 or one < 52]
        lettered = not any(number and text.isdecimal() for number, text in zip(numbers, row, strict=True))
        counting = len(steps) > 2 if lettered else len(steps) > 6 and set(steps) == {1}
        if counting and not any(map(terms.DATE.named_in, row[:80])):
            word = "Epi week" if any(re.match(r"(?i)(ew|se) ?\d", text) for text in row[:80]) else "Week"
            weeks = (f"{word} {number}" if number else text for number, text in zip(numbers, row, strict=True))
            return Header(ACROSS, at + 1, at + 1, tuple(weeks))
    return None


def _year_weeks(at: int, row: Row) -> Header | None:
    """202401, 202402 and so on, where a number past 12 shows that they are no months."""
    weeks = [parse_week(text, bare=True) for text in row]
    found = [week for week in weeks if week]
    steps = {after[1] - one[1] for one, after in pairwise(found) if one[0] == after[0]}
    if len(found) < 4 or steps != {1} or max(number for _, number in found) <= 12:
        return None
    cells = (f"{week[0]}-W{week[1]}" if week else text for week, text in zip(weeks, row, strict=True))
    return Header(ACROSS, at + 1, at + 1, tuple(cells))


def _dated_headings(at: int, row: Row) -> Header | None:
    """Headings that say both when and what, as in “cases_w1, deaths_w1, cases_w2”."""
    found = [WHEN.search(text[:200]) for text in row]
    whats = tuple(WHEN.sub("", text).strip(" _-,:()") if when else "" for when, text in zip(found, row, strict=True))
    named = list(filter(None, whats))
    if len(named) < 4 or len(set(named)) > len(named) / 3 or not all(any(map(str.isalpha, what)) for what in named):
        return None
    cells = (
        re.sub(r"(?i)^w[-_ ]?(?=\d\d?$)", "Week ", when[0]) if when and what else text
        for when, what, text in zip(found, whats, row, strict=True)
    )
    return Header(ACROSS, at + 1, at + 1, tuple(cells), whats)


def _years_across(top: dict[int, Row]) -> Header | None:
    """“Week, 2023, 2024” would pass for a row of figures."""
    for at, row in islice(top.items(), 10):
        timed = any(meaning.named_in(text) for meaning in (terms.WEEK, terms.MONTH, terms.DATE) for text in row[:3])
        figures = list(filter(is_number, row))
        years = len(set(figures)) == len(figures) > 1 and all(map(YEAR.fullmatch, figures))
        if years and (timed or row[0].upper() in ("SE", "EW")) and not any(map(is_date, row)):
            return Header(DOWN, at + 1, at + 1, row)
    return None


def _across(rows: list[Row], at: int, places: list[int]) -> Header:
    below = rows[at + 1] if at + 1 < len(rows) else ()
    names = [cell(below, place) for place in places]
    if len(set(names)) == 1 and terms.measure_of(names[0]):
        return Header(ACROSS, at + 1, at + 2, rows[at], below)
    return Header(ACROSS, at + 1, at + 1, rows[at])


def _down(top: dict[int, Row], dates: dict[int, list[int]], down: Counter[int]) -> Header:
    figures = {at: sum(map(is_number, row[:80])) for at, row in top.items()}
    anchor, count = down.most_common(1)[0] if down else (0, 0)
    if count > len(top) / 3:
        data = [at for at in top if anchor in dates[at] and figures[at] > is_number(top[at][anchor])]
    else:  # the dates are numbers, or are spread over several columns
        data = [at for at in top if figures[at] > 1 or (figures[at] and (dates[at] or len(down) == 0))]
    order = list(top)
    following = dict(pairwise(order))
    start = next((at for at in data if following.get(at) in data), data[0] if data else order[-1] + 1)
    above = [at for at in order if at < start and sum(map(bool, top[at])) and anchor not in dates[at]]
    best = max(above, key=lambda at: (_likeness(top[at], figures[at]), at), default=None)
    if best is None or _likeness(top[best], figures[best]) < 2:
        return Header(DOWN, 0, data[0] if data else 0, ())
    used = {place for at in data for place, text in enumerate(top[at]) if text}
    for upper, lower in ((best, best + 1), (best - 1, best)):
        if upper in above and lower in above and _is_merged(top[upper], top[lower], used):
            return Header(DOWN, upper + 1, lower + 1, _join(top[upper], top[lower]))
    return Header(DOWN, best + 1, best + 1, top[best])


def _likeness(row: Row, figures: int) -> float:
    """How much a row looks like a header: many short, different names, some of them known."""
    names = {text for text in row[:80] if 0 < len(text) <= 40}
    dated = any(terms.DATE.named_in(name) or terms.WEEK.named_in(name) for name in names)
    counted = any(map(terms.measure_of, names))
    filled = sum(map(bool, row[:80]))
    return (len(names) + filled) / 2 - figures + (1.5 * dated + counted if filled > 1 or row[0] == "" else 0)


def _is_merged(upper: Row, lower: Row, used: set[int]) -> bool:
    """Group names over their columns: the upper row has gaps or repeats, and the two together name each."""
    groups, names = ([cell(row, place) for place in sorted(used)] for row in (upper, lower))
    incomplete = [not all(row) or len(set(row)) < len(row) for row in (groups, names)]
    spans = any(groups[1:]) and sum(map(bool, names)) > 1 and all(len(text) <= 60 for text in groups + names)
    measures = any(terms.measure_of(text) for text in groups[1:]) and not any(map(terms.measure_of, names))
    return spans and incomplete[0] and (incomplete[1] or measures or not groups[0])


def _join(upper: Row, lower: Row) -> Row:
    width = max(len(upper), len(lower))
    groups = filled_down([cell(upper, place) for place in range(width)])
    return tuple(
        f"{group} {cell(lower, place)}".strip() if cell(lower, place) else cell(upper, place)
        for place, group in enumerate(groups)
    )
