"""A pasted or uploaded table with known columns, such as the planner's regions and routes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from engine.base.errors import InputError, TooLargeError
from engine.inputs import Choice, Reference
from engine.inputs.fields import Numeric
from engine.readers.cells import numbers
from engine.readers.cells.ages import Band, age_band, whole_life
from engine.readers.cells.grid import quoted, read_sheets
from engine.readers.cells.terms import key
from engine.readers.tables import layout, matrix, subsets, totals, units, values
from engine.readers.tables.decisions import Decision, Decisions
from engine.readers.tables.headings import Columns
from engine.readers.tables.layout import Block
from engine.readers.tables.roles import BY_AGE, Roles, age_column, head_count, note_left_out, settle_roles
from engine.readers.tables.subsets import Record

_MOST_BEDS_A_HEAD = 0.05  # more is a share of something else, such as the beds that are taken


@dataclass(frozen=True)
class Records:
    """Each row has every column in `columns`. A blank is None; what cannot be read stays text."""

    rows: list[Record]
    columns: tuple[str, ...]  # those of the wanted columns that the table fills
    notes: list[str]  # what was left out or converted, as sentences
    source: Block  # the user's cells
    decisions: list[Decision]


def read_records(
    source: bytes | str, columns: Columns, answers: Mapping[str, str] | None = None, most_rows: int = layout.MOST_ROWS
) -> Records:
    """For a caller that cannot ask: each open question becomes a note, and unknown headings an error."""
    records = propose_records(source, columns, answers)
    header = list(filter(None, records.source.header))
    if header and len(records.columns) < min(2, len(header)):
        expected = quoted((column.label for column in columns.values()), 20)
        raise InputError("file", f"The headings {quoted(header)} are not known. Use {expected}.")
    if len(records.rows) > most_rows:
        raise TooLargeError("file", f"The table has {len(records.rows):,} rows and the limit is {most_rows:,}.")
    doubts = [
        f"{decision.question} It was taken as: {decision.options[decision.value].lower()}."
        for decision in records.decisions
        if decision.question and decision.value in decision.options
    ]
    return replace(records, notes=[*doubts, *records.notes])


def propose_records(
    source: bytes | str, columns: Columns, answers: Mapping[str, str] | None = None, ages: Sequence[str] = ()
) -> Records:
    """The best reading, with every decision behind it. `answers` changes those; `ages` names the plan's age groups."""
    decisions = Decisions(answers or {})
    sheet = layout.choose_sheet(read_sheets(source, per_cents=True), columns, decisions)
    whole, given = matrix.as_list(sheet, columns, decisions) or (layout.find_block(sheet, columns, decisions), None)
    roles = settle_roles(whole, columns, decisions, given)
    keys = [name for name in roles if name == "name" or isinstance(columns[name], Reference | Choice)]
    used = {at for places in roles.values() for at in places}
    free = [at for at in range(len(whole.header)) if at not in used]
    block, adding = _without_totals(whole, [roles[name][0] for name in keys], roles, decisions), False
    by_age = age_column(block, free) if "population" in roles and "name" in roles else None
    if by_age is not None:
        block, used = subsets.of_all_ages(block, by_age), used | {by_age}
        decisions.notes.append(f"Each place’s rows were added up over {quoted([block.title(by_age)])}.")
    if keys:
        free = [at for at in free if at != by_age]
        block, choosing, adding = subsets.narrowed(block, [roles[name][0] for name in keys], free, decisions)
        used |= set(choosing)
    note_left_out(whole, used, decisions)
    rows = _records(block, columns, roles, by_age, _groups(ages), decisions)
    if adding or by_age is not None:
        rows = subsets.added_up(rows, keys, decisions)
    if "name" in roles:
        rows = _places(rows, block, roles["name"][0], head_count(columns), decisions)
    if "share" in columns:
        rows = _age_groups(rows, ages, decisions)
    if not rows:
        raise InputError("file", " ".join(["The table has no rows to read.", *decisions.notes[:5]]))
    return Records(rows, tuple(rows[0]), decisions.notes, whole, decisions.made)


def _groups(ages: Sequence[str]) -> list[Band]:
    """The plan's age groups in its own order, if their names give their years."""
    bands = [age_band(name) for name in ages]
    return [band for band in bands if band] if len(whole_life(bands)) == len(bands) else []


def _without_totals(block: Block, naming: list[int], roles: Roles, decisions: Decisions) -> Block:
    """Also without journeys from a place to itself."""
    ends = [roles[end][0] for end in matrix.JOURNEY if end in roles]
    wanted = decisions.answers.get("totals") == totals.ALL_KEPT
    is_total = {text: totals.names_a_total(text) and not wanted for at in {0, *naming} for text in set(block.cells(at))}
    kept, left_out = [], dict[str, list[str]]()
    for row in block.rows:
        names = [row[at] for at in naming if row[at]] or [row[0]]
        if total := next(filter(is_total.__getitem__, names), None):
            left_out.setdefault("Rows left out as totals: {}.", []).append(total)
        elif len(ends) == 2 and key(row[ends[0]]) == key(row[ends[1]]) != "":
            left_out.setdefault("Rows left out for starting and ending in one place: {}.", []).append(row[ends[0]])
        elif any(row[at] for places in roles.values() for at in places) or not roles:
            kept.append(row)
    decisions.notes += [note.format(quoted(dict.fromkeys(names), 3)) for note, names in left_out.items()]
    return replace(block, rows=kept)


def _records(
    block: Block, columns: Columns, roles: Roles, by_age: int | None, groups: list[Band], decisions: Decisions
) -> list[Record]:
    figures = [name for name in roles if isinstance(columns[name], Numeric)]
    mark = numbers.decimal_mark(text for name in figures for at in roles[name] for text in block.cells(at)[:1000])
    filled: dict[str, Sequence[values.Value]] = {}
    for name, places in roles.items():
        if name == "days" and "start_date" in roles and values.holds_dates(block, places[0]):
            filled[name] = _durations(block, roles["start_date"][0], places[0], decisions)
        elif name in figures or (name == BY_AGE and len(places) > 1):
            parts = list(zip(*values.read_figures(block, places, name, columns[name], mark, decisions), strict=True))
            if name != BY_AGE:
                filled[name] = list(map(subsets.total, parts))
                continue
            bands = [age_band(block.header[at], bare=True) for at in places]
            if "population" not in roles:
                filled["population"] = list(map(subsets.total, parts))
            if groups and all(bands):
                filled[name] = [subsets.regrouped(bands, counts, groups) for counts in parts]
            elif not any(bands):
                filled[name] = list(map(list, parts))
            else:
                decisions.notes.append("People by age were not kept: the plan has no age groups named by their years.")
        else:
            filled[name] = values.read_cells(block, places[0], name, columns[name], decisions)
    if by_age is not None and groups and BY_AGE in columns:
        pairs = zip(block.cells(by_age), filled["population"], strict=True)
        filled[BY_AGE] = [subsets.regrouped([age_band(age, bare=True)], [count], groups) for age, count in pairs]
    for name, column in columns.items():
        if isinstance(column, Choice) and column.default is None and name not in roles:
            guess = values.choice_named(block.caption, column) or ""
            ask = "" if guess else f"No column gives {quoted([column.label])}. Which holds for every row?"
            chosen = decisions.settle(f"every:{name}", column.label, column.options, guess, ask=ask)
            filled[name] = [chosen or None] * len(block.rows)
    names = [name for name in columns if name in filled]
    return [_in_people({name: filled[name][at] for name in names}) for at in range(len(block.rows))]


def _durations(block: Block, first: int, last: int, decisions: Decisions) -> list[values.Value]:
    """From a column of last days. The order of day and month is that of the first days."""
    both = Block(("",), [(text,) for at in (first, last) for text in block.cells(at)])
    order = Decisions({"order:0": decisions.answers.get(f"order:{first}", "")})
    days = values.dates(both, 0, order)
    decisions.notes.append(f"{quoted([block.title(last)])} was read as each row’s last day.")
    spans = zip(days, days[len(block.rows) :], block.cells(last), strict=False)
    return [float((end - start).days + 1) if start and end else text or None for start, end, text in spans]


def _in_people(record: Record) -> Record:
    """70% vaccinated is a number of people, where the row gives its population."""
    people, counted = record.get("population"), dict[str, values.Value]()
    for name, value in record.items():
        if name in units.HEAD_COUNTS and isinstance(people, float) and isinstance(value, str) and value.endswith("%"):
            share = numbers.parse_number(value)
            if share is not None and 0 <= share <= (_MOST_BEDS_A_HEAD if name.endswith("beds") else 1):
                counted[name] = round(people * share, 0)
    return record | counted


def _places(rows: list[Record], block: Block, at: int, people: str | None, decisions: Decisions) -> list[Record]:
    """Without those that add up others."""
    names = [str(row["name"] or "") for row in rows]
    counts = [count if isinstance(count := row.get(people or ""), float) else 0 for row in rows]
    indented = [text.startswith(".") for text in block.cells(at)] if len(rows) == len(block.rows) else []
    wholes = totals.unnamed_totals(names, counts, indented, decisions) if people == "population" else set()
    kept = [row for index, row in enumerate(rows) if index not in wholes]
    if twice := [name for name, count in Counter(row["name"] for row in kept).items() if name and count > 1]:
        decisions.notes.append(f"More than one row is called {quoted(map(str, twice), 4)}.")
    return kept


def _age_groups(rows: list[Record], ages: Sequence[str], decisions: Decisions) -> list[Record]:
    """A population by other ages than the plan's, such as a census in 5-year bands, is put into the plan's groups."""
    bands, groups = [age_band(str(row.get("name")), bare=True) for row in rows], _groups(ages)
    chain = whole_life(bands)
    if not groups or not chain or set(rows[0]) != {"name", "share"} or set(bands) == set(groups):
        return rows
    options = {"regroup": "Put into the plan’s groups", "keep": "Keep as they are"}
    if decisions.settle("ages", "Age groups", options, "regroup") == "keep":
        return rows
    counts = subsets.regrouped([bands[at] for at in chain], [rows[at]["share"] for at in chain], groups)
    return [{"name": name, "share": count} for name, count in zip(ages, counts, strict=False)]
