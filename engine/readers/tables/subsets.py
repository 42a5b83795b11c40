"""Tables with several rows for one place, by year, sex or age: which rows to keep, and which to add up."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from engine.readers.cells.ages import Band, age_band, sex_of, spread, whole_life
from engine.readers.cells.grid import quoted
from engine.readers.tables import units
from engine.readers.tables.decisions import Decisions
from engine.readers.tables.headings import year_in
from engine.readers.tables.layout import Block
from engine.readers.tables.roles import SETTLEMENTS
from engine.readers.tables.totals import names_a_total
from engine.readers.tables.values import Value, rounded

Record = dict[str, Value]
_EVERY, _ADD, _ONLY = "every", "add", "only:"
_MOST_VALUES = 300


def narrowed(block: Block, keys: list[int], free: list[int], decisions: Decisions) -> tuple[Block, list[int], bool]:
    """The rows to read, the `free` columns that chose them, and whether rows that agree in `keys` are added up."""
    used, adding = [], False
    # The user's answers go first, as they may leave nothing to ask of the other columns.
    for at in sorted(free, key=lambda at: (f"rows:{at}" not in decisions.answers, len(set(block.cells(at))))):
        values = list(dict.fromkeys(block.cells(at)))
        years = all(len(text) == 4 and year_in(text) for text in values)
        if len(values) < 2 or (block.holds_figures(at) and not years):
            continue
        named = Counter(tuple(row[key] for key in keys) for row in block.rows)
        apart = {(row[at], *(row[key] for key in keys)) for row in block.rows}
        # A few namesakes, such as two districts called Aurangabad, are no breakdown.
        splits = len(apart) > 1.3 * len(named)
        if not splits and len(values) > min(_MOST_VALUES, len(block.rows) / 2):
            continue
        options = {_EVERY: "Keep every row"} | ({_ADD: "Add up its rows"} if splits else {})
        options |= {_ONLY + value: f"Only {quoted([value])}" for value in values[:_MOST_VALUES]}
        guess = _guess(values[:_MOST_VALUES], years) if splits else _EVERY
        ask = ""
        if guess is None and not adding:
            ask = f"A place has a row for each {quoted([block.title(at)])}. Which should be read?"
        chosen = decisions.settle(f"rows:{at}", "Rows", options, guess or _EVERY, column=at, ask=ask)
        if chosen == _ADD:
            adding = True
            decisions.notes.append(f"Each place’s rows were added up over {quoted([block.title(at)])}.")
        elif chosen != _EVERY:
            value = chosen.removeprefix(_ONLY)
            block = replace(block, rows=[row for row in block.rows if row[at] == value])
            decisions.notes.append(f"Only rows with {quoted([value])} under {quoted([block.title(at)])} were read.")
        used += [at] * (chosen != _EVERY)
    return block, used, adding


def _guess(values: list[str], years: bool) -> str | None:
    if years:
        return _ONLY + max(
            values, key=lambda year: (int(year) <= date.today().year, -abs(int(year) - date.today().year))
        )
    if total := next((value for value in values if names_a_total(value) or value in ("T", "_T")), None):
        return _ONLY + total
    return _ADD if all(sex_of(value) or any(kind.named_in(value) for kind in SETTLEMENTS) for value in values) else None


def of_all_ages(block: Block, at: int) -> Block:
    """Without “All ages”, and without bands that repeat narrower ones."""
    labels = list(dict.fromkeys(block.cells(at)))
    bands = [age_band(label, bare=True) for label in labels]
    kept = {labels[index] for index in whole_life(bands)}
    kept |= {label for label, band in zip(labels, bands, strict=True) if not band and not names_a_total(label)}
    return replace(block, rows=[row for row in block.rows if row[at] in kept])


def regrouped(bands: Sequence[Band | None], counts: Sequence[Value], groups: Sequence[Band]) -> list[Any]:
    """People by the plan's age groups. A count that could not be read is handed on, to be named."""
    if unread := [count for count in counts if isinstance(count, str)]:
        return unread
    totals = [0.0] * len(groups)
    for band, count in zip(bands, counts, strict=True):
        if band and isinstance(count, float):
            totals = [total + count * part for total, part in zip(totals, spread(band, groups), strict=True)]
    return [float(f"{total:.6g}") if total < 1e5 else float(round(total)) for total in totals]


def total(values: Sequence[Value]) -> Value:
    """The sum of numbers, or of lists of them; or the first that could not be read."""
    given: list[Any] = [value for value in values if value is not None]
    if len(given) < 2:
        return next(iter(given), None)
    if all(isinstance(value, list) for value in given):
        return [total(entries) for entries in zip(*given, strict=False)]
    unread = [value for value in given if not isinstance(value, float)]
    return unread[0] if unread else rounded(sum(given))


def added_up(records: list[Record], keys: list[str], decisions: Decisions) -> list[Record]:
    """One record for each place. What is no count, such as a share or a latitude, is kept only where all agree."""
    groups: dict[tuple[str, ...], list[Record]] = {}
    for record in records:
        groups.setdefault(tuple(str(record[key]) for key in keys), []).append(record)
    merged, lost = [], False
    for group in groups.values():
        record = {}
        for name in group[0]:
            values = [own[name] for own in group]
            if units.can_be_added(name) or name == "age_shares":
                record[name] = total(values)
            else:
                agreed = all(value == values[0] for value in values)
                record[name], lost = values[0] if agreed else None, lost or not agreed
        merged.append(record)
    if lost:
        decisions.notes.append("Figures that cannot be added up, such as shares and coordinates, were left out.")
    return merged
