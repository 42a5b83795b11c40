"""Finding a region: in a column of names, in the headings, or nowhere because the file is about one place."""

import difflib
from dataclasses import dataclass, field

import numpy as np

from engine.readers.cells import terms
from engine.readers.cells.grid import quoted
from engine.readers.series.choices import QuestionError
from engine.readers.series.header import ACROSS
from engine.readers.series.labels import BLANK, Label, Rows, named
from engine.readers.series.table import DatedTable


@dataclass(frozen=True)
class Place:
    name: str | None
    rows: Rows
    counts: list[str]  # the columns that can be about it
    label: Label | None = None
    in_headings: bool = False
    warnings: list[str] = field(default_factory=list)


def place_labels(table: DatedTable) -> list[Label]:
    """The columns that name places: by their headings, or because they tell a date's rows apart."""
    known = [label for label in table.labels if label.role == "place"]
    if table.of_people or any(len(label.values) > 1 for label in known):
        return known
    per_date = len(table.rows)
    if table.header.layout != ACROSS:
        per_date = int(np.median(np.unique(table.timeline.days, return_counts=True)[1]))
    others = [label for label in table.labels if label.role == "other"]
    if table.header.layout == ACROSS and per_date == 1:
        return known or others[:1]
    fitting = [label for label in others if per_date > 1 and 1 < len(label.values) <= 3 * per_date]
    return known or fitting[:1]


def list_regions(table: DatedTable) -> tuple[str, ...]:
    """Every region that can be asked for. Of a name and its code, only the name."""
    kept: list[Label] = []
    for label in sorted(place_labels(table), key=_is_code):
        if not any(_are_twins(label, other) for other in kept):
            kept.append(label)
    names = {value for label in kept for value in label.values} - {BLANK}
    if len(names) <= 1 and len(terms.diseases_in(*table.counts)) < 2:  # a column for each disease names no region
        names |= set(heading_regions(table).values())
    return tuple(sorted(names, key=str.casefold))


def _is_code(label: Label) -> bool:
    return all(value.isupper() or value.isdecimal() or value == BLANK for value in label.values[:20])


def _are_twins(code: Label, name: Label) -> bool:
    pairs = len(np.unique(code.codes * len(name.values) + name.codes))
    return _is_code(code) and pairs <= 1.05 * len(name.values) and len(code.values) > 0.7 * pairs > 1


def heading_regions(table: DatedTable) -> dict[str, str]:
    """By column, the region that its heading names, where headings differ in nothing else that is known."""
    keys = {name: terms.key(name) for name in table.counts}
    if sum(key in terms.INDIAN_STATES for key in keys.values()) > max(2, 0.7 * len(keys)):
        return {name: terms.INDIAN_STATES.get(key, name) for name, key in keys.items()}
    if any(terms.measure_of(name) and not terms.qualifiers(name) for name in table.counts):
        return {}
    found = {
        name: " ".join(terms.qualifiers(name)).title() if terms.measure_of(name) else name
        for name in table.counts
        if terms.measure_of(name) != "other" and terms.qualifiers(name)
    }
    return found if len(set(found.values())) > 1 else {}


def find_place(table: DatedTable, wanted: str | None, rows: Rows, added: bool) -> Place:
    """`added` says that the user asked for a column of places to be added up, so none needs choosing."""
    labels, counts = place_labels(table), list(table.counts)
    if wanted is None:
        return Place(None, rows, counts) if added else _only_place(table, labels, rows)
    others = [label for label in table.labels if label.role == "other" and label not in labels]
    aliases = [code for code, name in terms.INDIAN_STATES.items() if terms.key(name) == terms.key(wanted)]
    for group, names in ((labels, [wanted]), (others, [wanted]), (list(filter(_is_indian, labels)), aliases)):
        matches = [(label, value) for label in group for name in names if (value := named(name, label.values))]
        kept = [(label, value, label.keep(rows, value)) for label, value in matches]
        if kept := [match for match in kept if len(match[2])]:
            return _widest(table, kept, rows)
    headings = heading_regions(table)
    columns = [name for name, region in headings.items() if named(wanted, [region, name])]
    if columns:
        return Place(headings[columns[0]], rows, columns, in_headings=True)
    if columns := [name for name in counts if _mentions(name, wanted)]:
        return Place(wanted, rows, columns, in_headings=True)
    if named(wanted, [table.sheet.name]) and all(len(label.values) == 1 for label in labels):
        return Place(wanted, rows, counts)
    if labels and (regions := list_regions(table)):
        close = difflib.get_close_matches(wanted[:100], regions[:20_000], 3)
        raise QuestionError("region", f"The file has no region {quoted([wanted])}.", dict.fromkeys([*close, *regions]))
    if _mentions(table.title, wanted):
        return Place(wanted, rows, counts)
    return Place(
        wanted,
        rows,
        counts,
        warnings=[f"The file does not name {quoted([wanted])}: check that it is about that region."],
    )


def _is_indian(label: Label) -> bool:
    return sum(value.lower() in terms.INDIAN_STATES for value in label.values) > 0.8 * len(label.values)


def _mentions(text: str, name: str) -> bool:
    return bool(terms.key(name)) and f" {' '.join(terms.words(name))} " in f" {' '.join(terms.words(text))} "


def _only_place(table: DatedTable, labels: list[Label], rows: Rows) -> Place:
    single = [label for label in labels if len(label.among(rows)) == 1 and label.among(rows) != [BLANK]]
    if any(len(label.among(rows)) > 1 for label in labels):
        raise QuestionError("region", "The file has several regions. Which one?", list_regions(table))
    single.sort(key=lambda label: (not _is_code(label), not {"continent", "who"} & set(terms.words(label.name))))
    return Place(single[-1].among(rows)[0] if single else None, rows, list(table.counts))


def _widest(table: DatedTable, matches: list[tuple[Label, str, Rows]], rows: Rows) -> Place:
    """Of a state and a city of one name, the state."""
    label, value, kept = max(matches, key=lambda match: len(match[2]))
    warnings = [
        f"{quoted([value])} is under both {quoted([label.name])} and {quoted([other.name])}. The first was used."
        for other, _, others in matches
        if other is not label and not np.array_equal(others, kept)
    ]
    if table.header.layout != ACROSS:
        for spelling in filter(lambda other: _one_letter_apart(value, other), label.values):
            more = label.keep(rows, spelling)
            if len(more) and not np.isin(table.timeline.days[more], table.timeline.days[kept]).any():
                kept = np.union1d(kept, more)
                warnings.append(f"{quoted([spelling])} fills gaps in {quoted([value])} and was read as that region.")
    return Place(value, kept, list(table.counts), label, warnings=warnings)


def _one_letter_apart(one: str, other: str) -> bool:
    """A slip inside a long name. Zambia and Gambia, or wards 11 and 12, differ at an end."""
    if len(one) < 8 or abs(len(one) - len(other)) > 1 or one == other or (one[0], one[-2:]) != (other[0], other[-2:]):
        return False
    if any(map(str.isdigit, one + other)) or len(one) > 100:
        return False
    blocks = difflib.SequenceMatcher(None, one.lower(), other.lower()).get_matching_blocks()
    return sum(block.size for block in blocks) >= max(len(one), len(other)) - 1
