"""A line list as counts by date. Only those counts, places and a few broad groups leave this module."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from engine.base import prose
from engine.base.errors import InputError
from engine.readers.cells import terms
from engine.readers.cells.grid import quoted
from engine.readers.cells.numbers import is_blank
from engine.readers.series.body import Body, Columns
from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.dates import parse_date
from engine.readers.series.dating import Candidates
from engine.readers.series.labels import Label
from engine.readers.series.people import ONSET, OUTCOME, PRIVATE, SURVIVED
from engine.readers.series.roles import numbers_people
from engine.readers.series.table import DatedTable, Dates, LeftOut
from engine.readers.series.timeline import Timeline, read_timeline, spread

Mask = NDArray[np.bool_]
WHOLE_LIST, EVERYONE = "The whole list", "All regions"
_YES = frozenset(["1", "1.0", "y", "yes", "true", "oui", "si", "sí", "sim", "ja"])
_NO = terms.Meaning("no not non nao")
_LIVED = terms.Meaning("alive surviv*")  # unlike not being discharged, a “no” under these is a death
_DIED = terms.Meaning("expired fatal dcd")
_RULED_OUT = re.compile(r"(?i)(not? (a )?|non[- ]?)cas[eo]?|discarded|descartado|ruled out")
_ELSEWHERE = terms.Meaning("travel* visit* exposure origin nationality")
_NEGATIVE = terms.Meaning("negativ* negatif")
_NAME = ("name", "nom", "nome", "nombre")  # in “District name”, no person's
_LEAST_GROUP = 5  # people for each value of a column, on average, before its values are kept
_FAR = 180  # days from every other date: a slip in the year


def read_line_list(body: Body, columns: Columns, candidates: Candidates, choices: Choices) -> DatedTable:
    dated = sorted((name for name, cells in candidates.items() if not _are_births(name, cells)), key=_lateness)
    name = next(iter(candidates if choices.date_column else dated), None)
    if name is None or name not in dated:
        raise InputError("date_column", "A line list is counted by a date of onset, report or test, never of birth.")
    timeline = read_timeline(name, candidates[name], choices, body.title)
    undated = np.isnat(timeline.days)
    if undated.all() or (undated.mean() > 0.5 and len(dated) > 1 and not choices.date_column):
        question = (
            f"{undated.sum():,} of {len(undated):,} rows have no date under {quoted([name])}. Count by which date?"
        )
        raise QuestionError("date_column", question, dated)
    facts = {own: cells for own, cells in columns.items() if own not in candidates}
    dropped = {
        "no date": undated,
        "a date over half a year from all the others": _strays(timeline.days),
        "marked as not a case": _any_cell(facts, _RULED_OUT) & ~undated,
    }
    counted = ~np.any(list(dropped.values()), axis=0)
    if not counted.any():
        raise InputError("file", "Every row of the line list is without a date or marked as not a case.")
    events = {"Cases": (timeline.days, counted)}
    warnings = [f"Each row was counted as one person, by {quoted([name])}."]
    if (died := _died(columns, candidates)) is not None:
        events["Deaths"] = timeline.days, counted & died
    if admitted := _admitted(candidates, timeline, choices):
        events["Admissions"] = admitted.days, ~np.isnat(admitted.days) & ~_strays(admitted.days) & (counted | undated)
    left_out = list(body.left_out)
    for reason, rows in dropped.items():
        left_out += LeftOut.of(reason, body.numbers[rows].tolist(), body.sheet)
        warnings += [f"Left out of the list, with {reason}: {prose.plural(int(rows.sum()), 'row')}."] * bool(rows.any())
    labels = _groups(facts)
    days, codes, totals = _tallied(events, labels)
    labels = [
        replace(own, cells=[own.values[code] for code in column]) for own, column in zip(labels, codes, strict=True)
    ]
    several = any(label.role == "place" and len(label.values) > 1 for label in labels)
    return DatedTable(
        sheet=body.sheet,
        header=body.header,
        rows=[tuple(map(str, row)) for row in totals],
        numbers=np.zeros(len(days), np.intp),
        labels=[*labels, *[Label(WHOLE_LIST, [EVERYONE] * len(days), "place")] * several],
        counts={count: [place] for place, count in enumerate(events)},
        timeline=replace(timeline, days=days),
        date_columns=tuple(dated),
        title="",
        left_out=[replace(entry, example="") for entry in left_out],
        warnings=[*warnings, *_cautions(name, facts), *body.warnings, *timeline.warnings],
        of_people=True,
    )


def _are_births(name: str, cells: Sequence[str]) -> bool:
    """By the heading, or because the dates are spread over decades."""
    years = sorted(day.year for text in spread(cells) if (day := parse_date(text, "dmy") or parse_date(text, "mdy")))
    return PRIVATE.named_in(name) or (len(years) > 4 and years[-len(years) // 4] - years[len(years) // 4] > 12)


def _lateness(name: str) -> tuple[bool, bool, bool]:
    ending = terms.DEATHS.named_in(name) or OUTCOME.named_in(name) or SURVIVED.named_in(name)
    beside = _ELSEWHERE.named_in(name) or "infection" in terms.words(name) or "vaccin" in terms.key(name)
    return not ONSET.named_in(name), ending or beside, terms.ADMISSIONS.named_in(name)


def _tallied(
    events: dict[str, tuple[Dates, Mask]], labels: list[Label]
) -> tuple[Dates, list[list[int]], list[list[int]]]:
    """For each date and group with an event: the date, each label's code, and the number of each kind of event."""
    import pandas as pd  # slow to import

    groups = {f"label {at}": label.codes for at, label in enumerate(labels)}
    frames = [pd.DataFrame({"day": days, **groups, name: 1})[rows] for name, (days, rows) in events.items()]
    tally = pd.concat(frames).groupby(["day", *groups]).sum().astype(int).reset_index()
    days = tally["day"].to_numpy().astype("datetime64[D]")
    return days, [tally[group].tolist() for group in groups], tally[list(events)].to_numpy().tolist()


def _groups(facts: Columns) -> list[Label]:
    """The columns by which rows can be chosen: places, the disease, and others that many people share."""
    labels = []
    for name, cells in facts.items():
        distinct = len(set(cells))
        placed = terms.PLACE.named_in(name) and not _ELSEWHERE.named_in(name)
        if any(PRIVATE.has(word) and not (placed and word in _NAME) for word in terms.words(name)):
            continue
        label = Label(name, ["" if is_blank(text) else text for text in cells])
        if placed and distinct <= max(_LEAST_GROUP, len(cells) / 2):
            labels.append(replace(label, given_role="place"))
        elif distinct <= min(100, max(2, len(cells) / _LEAST_GROUP)) and not terms.BREAKDOWN.named_in(name):
            labels.append(replace(label, given_role="disease" if label.role == "disease" else "other"))
    return sorted(labels, key=lambda label: label.role == "other")[:20]


def _died(columns: Columns, dates: Candidates) -> Mask | None:
    """From an outcome, a yes under “died”, or a date of death."""
    found = []
    for name, cells in columns.items():
        values = {text for text in set(cells) if not is_blank(text)}
        if terms.DEATHS.named_in(name) and name in dates:
            fatal = {text for text in values if any(map(str.isdigit, text))}
        elif len(values) > 12 or not values or PRIVATE.named_in(name) or terms.PLACE.named_in(name):
            continue
        else:
            fatal = set(filter(_says_died, values))
            if terms.DEATHS.named_in(name) and not SURVIVED.named_in(name):
                fatal |= {text for text in values if text.casefold() in _YES}
            elif _LIVED.named_in(name) and not terms.DEATHS.named_in(name):
                fatal |= {text for text in values if text.casefold() in ("0", "n", "false") or _NO.has(text.casefold())}
            elif OUTCOME.named_in(name) and {text.upper() for text in values} == {"A", "D"}:  # alive or dead
                fatal |= {"D", "d"}
            if not fatal and not any(map(SURVIVED.named_in, values)):
                continue
        found.append([text in fatal for text in cells])
    return np.logical_or.reduce(found) if found else None


def _says_died(text: str) -> bool:
    said = terms.DEATHS.named_in(text) or _DIED.named_in(text)
    return said and len(terms.words(text)) <= 3 and not _NO.named_in(text)


def _admitted(dates: Candidates, onset: Timeline, choices: Choices) -> Timeline | None:
    """Admissions go by their own date."""
    for name, cells in dates.items():
        if terms.measure_of(" ".join(word for word in terms.words(name) if not terms.DATE.has(word))) == "admissions":
            try:
                return read_timeline(name, cells, replace(choices, day_order=onset.day_order or choices.day_order))
            except InputError:
                return None
    return None


def _any_cell(facts: Columns, pattern: re.Pattern[str]) -> Mask | np.bool_:
    found: Mask | np.bool_ = np.False_
    for cells in facts.values():
        if len(values := set(cells)) <= 20 and (marked := set(filter(pattern.fullmatch, values))):
            found = found | np.array([text in marked for text in cells])
    return found


def _strays(days: Dates) -> Mask:
    """The odd date long before or after the rest. Kept, it would stand for months without a case."""
    known = np.sort(days[~np.isnat(days)])
    few = min(3, len(known) // 20)
    breaks = np.flatnonzero(np.diff(known).astype(int) > _FAR) + 1
    first, last = max(breaks[breaks <= few], default=0), min(breaks[breaks >= len(known) - few], default=len(known))
    return (days < known[first]) | (days > known[last - 1]) if len(known) else np.zeros(len(days), bool)


def _cautions(date_column: str, facts: Columns) -> list[str]:
    warnings = []
    if ONSET.named_in(date_column):
        warnings.append(
            "By date of onset the latest weeks are too low, as some cases are still to be reported and some deaths "
            "still to come. Set an earlier last date if they are."
        )
    for name, cells in facts.items():
        if numbers_people(name) and 0 < (again := _repeats(cells)) < len(cells) / 2:
            warnings.append(
                f"{prose.plural(again, 'row repeats', 'rows repeat')} a {quoted([name])}. All were counted."
            )
        elif len(values := set(cells)) <= 20 and any(map(_NEGATIVE.named_in, values)):
            warnings.append(f"Rows that are negative under {quoted([name])} were counted too, unless you chose by it.")
    return warnings


def _repeats(cells: Sequence[str]) -> int:
    filled = list(filter(None, cells))
    return len(filled) - len(set(filled))
