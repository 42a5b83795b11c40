"""Which column holds the dates, and how that column writes them."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError
from engine.readers.cells import terms
from engine.readers.cells.grid import quoted
from engine.readers.cells.numbers import is_number
from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.dates import (
    INTERVAL,
    NO_YEAR,
    ORDERS,
    is_date,
    is_range,
    parse_date,
    parse_month,
    parse_week,
    week_number,
    week_start,
)

Dates = dict[str, date]
_MOST_SPELLINGS = 400_000
_FROM_SUNDAY = re.compile(r"(?i)\bepi\w*[- ]?w(ee)?k|sema(na|ine)s? [eé]pi|mmwr|^\S*(sunw|ew)[-_ ]?\d")


@dataclass(frozen=True)
class Timeline:
    column: str
    days: NDArray[np.datetime64]  # one for each cell; NaT where it is no date
    day_order: str | None  # None when the spelling leaves no doubt
    week_dates: str | None  # what the file says of weekly dates: "start" or "end"
    warnings: list[str] = field(default_factory=list)
    numbered: bool = False  # whether the cells are week numbers


def spread(cells: Sequence[str], most: int = 60) -> list[str]:
    """A few filled cells from all over a column."""
    filled = list(filter(None, cells))
    return filled[:: max(1, len(filled) // most)]


def date_columns(columns: Mapping[str, Sequence[str]]) -> dict[str, Sequence[str]]:
    """The columns that could give the dates, likeliest first. Year, month, day and week are joined."""
    ranked = []
    for name, cells in columns.items():
        sample = spread(cells)
        if _holds_dates(name, sample):
            constant, published = len(set(sample)) == 1, terms.PUBLISHED.named_in(name)
            sparse = sum(map(bool, cells)) < len(cells) / 2
            week = parse_week(sample[0], bare=True)
            if week and week[0] == NO_YEAR:
                continue  # joined with the year below
            unnamed = sample[0].isdecimal() and not terms.DATE.named_in(name)
            ranked.append(((constant, sparse, published, bool(week), unnamed, terms.END.named_in(name)), name))
    found = {name: columns[name] for _, name in sorted(ranked, key=lambda entry: entry[0])}
    joined = _joined(columns) or ({} if any(not (rank[0] or rank[2]) for rank, _ in ranked) else _months(columns))
    return {**joined, **found} if all(rank[0] or rank[2] for rank, _ in ranked) else {**found, **joined}


def _holds_dates(name: str, sample: list[str]) -> bool:
    weeks, counts = terms.WEEK.named_in(name), terms.says_count(name)
    bare = (weeks or terms.DATE.named_in(name)) and not counts
    hits = sum(
        bool(
            (is_date(text) and not (counts and text.isdecimal()))
            or (bare and (parse_date(text, "dmy", True) or parse_date(text, "mdy", True)))
            or (bare and weeks and parse_week(text, True))
        )
        for text in sample
    )
    return hits > len(sample) * 0.4


def calendar_part(name: str) -> terms.Meaning | None:
    """Which of year, week, month and day a column is called, if it is called nothing else."""
    said = terms.words(name)
    if terms.says_count(name) or "this" in said or len(said) > 4:
        return None
    return next((part for part in (terms.WEEK, terms.YEAR, terms.MONTH, terms.DAY) if part.named_in(name)), None)


def _joined(columns: Mapping[str, Sequence[str]]) -> dict[str, Sequence[str]]:
    named = {calendar_part(name): name for name in reversed(list(columns))}
    year, month, day, week = (named.get(part) for part in (terms.YEAR, terms.MONTH, terms.DAY, terms.WEEK))
    if year and month and day:
        parts = zip(filled_down(columns[year]), filled_down(columns[month]), columns[day], strict=True)
        return {f"{year} + {month} + {day}": ["-".join(three) for three in parts]}
    week = week or next((name for name in columns if parse_week(columns[name][0]) == (NO_YEAR, 1)), None)
    if not week or not any(numbers := list(map(week_number, columns[week]))):
        return {}
    years = filled_down(columns[year]) if year else [str(NO_YEAR)] * len(numbers)
    cells = [f"{y}-W{number}" if number else "" for y, number in zip(years, numbers, strict=True)]
    return {f"{year} + {week}" if year else week: cells}


def _months(columns: Mapping[str, Sequence[str]]) -> dict[str, Sequence[str]]:
    """The last resort: months, or weeks that are written like them (2024-37)."""
    for name, cells in columns.items():
        sample, said = spread(cells), terms.DATE.named_in(name) or terms.MONTH.named_in(name)
        hits = [
            text for text in sample if (said and parse_week(text, True)) or (not is_number(text) and parse_month(text))
        ]
        if len(hits) > len(sample) / 2 and not terms.says_count(name):
            return {name: cells}
    named = {calendar_part(name): name for name in columns}
    if (year := named.get(terms.YEAR)) and (month := named.get(terms.MONTH)):
        pairs = zip(filled_down(columns[year]), columns[month], strict=True)
        return {f"{year} + {month}": list(map("-".join, pairs))}
    return {}


def filled_down(cells: Sequence[str]) -> list[str]:
    """Merged cells keep their text in the first cell only."""
    last = ""
    return [last := text or last for text in cells]


def read_timeline(name: str, cells: Sequence[str], choices: Choices, hints: str = "") -> Timeline:
    """Read one column of dates. `hints` is any text around the header that may spell out their order."""
    distinct = [text for text in dict.fromkeys(cells) if text]
    if len(distinct) > _MOST_SPELLINGS:
        raise InputError("date_column", f"{quoted([name])} has over {_MOST_SPELLINGS:,} different dates and times.")
    about = f"{name} {distinct[len(distinct) // 2] if distinct else ''}".replace("/", "")
    starts, ends = terms.START.named_in(about), terms.END.named_in(about) or any(map(is_range, spread(distinct, 3)))
    starts = starts or any(map(INTERVAL.fullmatch, spread(distinct, 3)))
    order, week_dates, warnings = None, "end" if ends else "start" if starts else None, list[str]()
    weeks = {text: week for text in distinct if (week := parse_week(text, bare=True))}
    if not terms.WEEK.named_in(name) and sum(number > 12 for _, number in weeks.values()) <= len(weeks) / 10:
        weeks = {text: week for text, week in weeks.items() if parse_week(text)}  # 2024-01 is then a month
    if numbered := len(weeks) > len(distinct) / 2:
        found, week_dates = _weeks(name, weeks, choices, hints, warnings), "start"
    elif months := _as_months(distinct):
        found = months
    else:
        found, order = _dates(name, distinct, choices, hints, warnings)
        found = _with_years(name, found, choices)
    numbers = {text: np.datetime64(day, "D").astype(np.int64).item() for text, day in found.items()}
    missing = np.iinfo(np.int64).min  # NaT
    days = np.fromiter((numbers.get(text, missing) for text in cells), np.int64, len(cells))
    return Timeline(name, days.view("datetime64[D]"), order, week_dates, warnings, numbered)


def _as_months(distinct: list[str]) -> Dates:
    """Empty unless most cells are months. Jan-24 is one where the month changes and the number hardly does."""
    spelt = {text: text for text in distinct}
    short = [found for text in distinct[:1000] if (found := re.fullmatch(r"([^\W\d]+)[- ](\d\d)", text))]
    if len(short) > 3 and len({found[2] for found in short}) <= len(short) // 12 + 2:
        spelt |= {found[0]: f"{found[1]} 20{found[2]}" for found in short}
    if sum(bool(parse_month(spelt[text])) for text in spread(distinct, 20)) <= len(spread(distinct, 20)) / 2:
        return {}
    return {text: month for text in distinct if (month := parse_month(spelt[text]))}


def _dates(
    name: str, distinct: list[str], choices: Choices, hints: str, warnings: list[str]
) -> tuple[Dates, str | None]:
    readings: dict[str, Dates] = {order: {} for order in ORDERS}
    known: dict[str, list[date | None]] = {}
    for text in distinct:
        stem = re.sub(r"(?<=\d)[T ]\d\d?:\d\d[\d:.Z+]*$", "", text)  # so that timestamps share the work
        if stem not in known:
            known[stem] = [parse_date(stem, order, bare=True) for order in ORDERS]
        for order, day in zip(ORDERS, known[stem], strict=True):
            if day:
                readings[order][text] = day
    if readings["dmy"] == readings["mdy"] == readings["ymd"]:
        return readings["dmy"], None
    order = choices.day_order or _day_order(name, readings, f"{name} {hints}")
    certain = {text: day for text, day in readings["ymd"].items() if re.match(r"\d{4}-", text)}
    return _unswapped(readings[order], certain, warnings), order


def _day_order(name: str, readings: dict[str, Dates], hints: str) -> str:
    most = max(map(len, readings.values()))
    fitting = [order for order in ORDERS if len(readings[order]) == most]
    spans = {order: _span(readings[order].values()) for order in fitting}
    if "ymd" in fitting:  # 14/03/20 read the wrong way round jumps a year each day
        fitting = [o for o in fitting if spans[o] <= max(3 * min(spans.values()), 366)]
    best = readings[fitting[0]]
    rivals = [order for order in ORDERS[:2] if len(readings[order].keys() - best.keys()) > max(1, most / 20)]
    if rivals and fitting[0] != "ymd":
        other = next(text for text in readings[rivals[0]] if text not in best)
        one = next(text for text in best if text not in readings[rivals[0]])
        question = f"The dates under {quoted([name])} mix two orders, as in {quoted([one, other])}. Which is right?"
        raise QuestionError("day_order", question, ORDERS[:2])
    if all(readings[order] == best for order in fitting):
        return fitting[0]
    spelt = {"dmy": r"\bdd?\W?mm?\W?yy", "mdy": r"\bmm?\W?dd?\W?yy", "ymd": r"\byy\W?mm\W?dd"}
    said = [order for order in fitting if re.search(spelt[order], hints.lower())]
    if len(said) == 1:
        return said[0]
    example = next(text for text in best if any(readings[o].get(text) != best[text] for o in fitting))
    raise QuestionError(
        "day_order", f"In which order are dates such as {quoted([example])} under {quoted([name])}?", fitting
    )


def _span(days: Collection[date]) -> int:
    return (max(days) - min(days)).days if days else 0


def _unswapped(found: Dates, certain: Dates, warnings: list[str]) -> Dates:
    """A spreadsheet set to the other day order converts what it can, wrongly, and leaves the rest."""
    typed = [day for text, day in found.items() if text not in certain]
    if not certain or not typed or any(d.day > 12 for d in certain.values()) or any(d.day <= 12 for d in typed):
        return found
    swapped = {**found, **{text: date(day.year, day.day, day.month) for text, day in certain.items()}}
    if _breaks(swapped.values()) >= _breaks(found.values()):
        return found
    warnings.append("A spreadsheet had swapped day and month in dates up to the 12th. They were swapped back.")
    return swapped


def _breaks(days: Collection[date]) -> int:
    gaps = np.diff(sorted({day.toordinal() for day in days}))
    return len(gaps) - int(max((gaps == 1).sum(), (gaps == 7).sum()))


def _years(name: str, positions: list[float], choices: Choices) -> list[int]:
    """Years for points in the year (0 to 1) in file order: a jump of over half a year crosses a New Year."""
    if choices.year is None:
        raise QuestionError("year", f"The dates under {quoted([name])} have no year. In which year do they start?")
    turns = np.round(np.unwrap(positions, period=1) - positions).astype(int)
    return [choices.year + int(turn) for turn in turns - turns.min()]


def _with_years(name: str, found: Dates, choices: Choices) -> Dates:
    yearless = {text: day for text, day in found.items() if day.year == NO_YEAR}
    dated = {text: day for text, day in found.items() if day.year != NO_YEAR}
    if len(yearless) <= len(dated):
        return dated
    years = _years(name, [day.timetuple().tm_yday / 366 for day in yearless.values()], choices)
    for (text, day), year in zip(yearless.items(), years, strict=True):
        if whole := parse_date(f"{year}-{day.month}-{day.day}", "ymd"):
            dated[text] = whole
    return dated


def _weeks(name: str, weeks: dict[str, tuple[int, int]], choices: Choices, hints: str, warnings: list[str]) -> Dates:
    if all(year == NO_YEAR for year, _ in weeks.values()):
        years = _years(name, [number / 53 for _, number in weeks.values()], choices)
        weeks = {text: (year, week[1]) for (text, week), year in zip(weeks.items(), years, strict=True)}
    # The two conventions give a 53rd week to different years.
    said = re.search("(?i)[eé]pi|mmwr", name) or _FROM_SUNDAY.search(f"{next(iter(weeks))} {hints}")
    sunday = bool(said) or any(
        week_start(*week, sunday=True) and not week_start(*week, sunday=False) for week in weeks.values()
    )
    convention = "epidemiological weeks, from Sunday" if sunday else "ISO weeks, from Monday"
    warnings.append(f"Week numbers were read as {convention}.")
    return {text: start for text, week in weeks.items() if (start := week_start(*week, sunday))}
