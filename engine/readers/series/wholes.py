"""The regions of a file that hold others: a national total, or a state beside its districts."""

from collections.abc import Iterable
from itertools import permutations

import numpy as np

from engine.readers.cells import numbers, terms
from engine.readers.series.labels import BLANK, Label
from engine.readers.series.regions import heading_regions, place_labels
from engine.readers.series.table import DatedTable, Dates

_NATIONAL = terms.Meaning("national nationwide countrywide nacional world global 全国")
_LAST_DATES = 60


def wholes(table: DatedTable, regions: tuple[str, ...], countries: Iterable[str]) -> tuple[str, ...]:
    """Those of `regions` that would count people twice if they were read with all the rest."""
    labels = [label for label in place_labels(table) if set(label.values) & set(regions)]
    found = {name for name in regions if is_total(name)}
    keys = set(map(terms.key, countries))
    nations = [name for name in regions if terms.key(name) in keys]
    nation = nations[0] if len(nations) == 1 else None
    for outer, inner in permutations(labels, 2):
        found |= _divided(outer, inner)
    rows = np.arange(len(table.rows))
    if headings := heading_regions(table):
        names = list(dict.fromkeys(headings.values()))
        cells = [(*_figures(table, rows, column)[1:], names.index(name)) for column, name in headings.items()]
        codes = np.concatenate([np.full(len(days), code) for days, _, code in cells])
        found |= _sum_of_the_rest(names, nation, codes, *(np.concatenate([own[at] for own in cells]) for at in (0, 1)))
        found |= {name for column, name in headings.items() if terms.key(column) == "tt"}  # India's code for itself
    elif labels and not table.of_people:
        column = min(table.counts, key=lambda name: terms.measure_of(name) not in terms.MEASURES)
        rows, days, values = _figures(table, rows, column)
        for label in labels:
            parts = np.array([name not in found for name in label.values])[label.codes[rows]]
            found |= _sum_of_the_rest(label.values, nation, label.codes[rows][parts], days[parts], values[parts])
    return tuple(name for name in regions if name in found) if set(regions) - found else ()


def is_total(name: str) -> bool:
    said = terms.words(name)
    plain = all(terms.TOTAL.has(word) or _NATIONAL.has(word) or word in ("grand", "level") for word in said)
    return terms.key(name) in terms.ALL_TOGETHER or (bool(said) and plain) or (len(said) == 2 and said[0] == "all")


def _divided(outer: Label, inner: Label) -> set[str]:
    """The outer places all of whose rows name an inner one."""
    pairs = {(outer.values[one], inner.values[other]) for one, other in set(zip(outer.codes, inner.codes, strict=True))}
    whole = [pair for pair in pairs if BLANK not in pair]
    if len({part for _, part in whole}) <= len({place for place, _ in whole}):
        return set()
    return set(outer.values) - {place for place, part in pairs if part in (BLANK, place)} - set(inner.values)


def _figures(table: DatedTable, rows: np.ndarray, column: str) -> tuple[np.ndarray, Dates, np.ndarray]:
    rows, days, texts = table.cells(rows, column)
    distinct = set(texts)
    mark = numbers.decimal_mark(distinct)
    known = {text: numbers.parse_number(text, mark or numbers.mark_that_keeps_whole(text)) or 0 for text in distinct}
    return rows, days, np.fromiter(map(known.__getitem__, texts), float, len(texts))


def _sum_of_the_rest(
    names: list[str], nation: str | None, codes: np.ndarray, days: Dates, values: np.ndarray
) -> set[str]:
    """A capital may have half of the cases, but not on nearly every date. A nation may exceed its listed parts."""
    recent = np.isin(days, np.unique(days[values > 0])[-_LAST_DATES:])
    if len(set(codes[recent].tolist())) < 3:
        return set()
    codes, values, day = codes[recent], values[recent], np.unique(days[recent], return_inverse=True)[1]
    largest = int(codes[values.argmax()])
    own = np.bincount(day, values * (codes == largest))
    rest = np.bincount(day, values) - own
    own, rest = (sums[np.unique(day[codes == largest])] for sums in (own, rest))  # it may be listed on some dates only
    excess = own - rest if names[largest] != nation else np.minimum(own - rest, 0)
    return {names[largest]} if (np.abs(excess) <= 0.03 * own).mean() >= 0.75 else set()
