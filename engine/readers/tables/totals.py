"""Rows that add up others: “Total”, a nation above its states, a province above its districts."""

import re
from itertools import accumulate

from engine.readers.cells import terms
from engine.readers.cells.grid import quoted
from engine.readers.series.wholes import is_total
from engine.readers.tables.decisions import Decisions

_TOTAL = re.compile(r"(?i)(grand |sub[- ]?)?tota(l[es]?|al)\b|.*\b(sub[- ]?)?total\)?$")
_ALL_OF = terms.Meaning("india areas sexes persons counties cities towns")
ALL_KEPT = "all"  # the answer of a caller that looks rows up by name, and may want a total
_MOST_ROWS = 3000  # searched for sums


def names_a_total(name: str) -> bool:
    """All Saints is a place."""
    first, *rest = terms.words(name) or [""]
    if first == "all" and rest:
        return any(kind.has(rest[0]) for kind in (terms.PLACE, terms.BREAKDOWN, _ALL_OF))
    return bool(_TOTAL.match(name)) or is_total(name)


def unnamed_totals(names: list[str], people: list[float], indented: list[bool], decisions: Decisions) -> set[int]:
    """The rows to leave out because they hold others, which only their figures or their indentation show."""
    if decisions.answers.get("totals") == ALL_KEPT:
        return set()
    sure = _runs(people) if len(people) <= _MOST_ROWS else set()
    if sum(indented) > len(indented) / 2:
        sure |= set(range(indented.index(True)))
    rest = {at: count for at, count in enumerate(people) if at not in sure and count > 0}
    # A nation may be divided twice, as into four zones and then fifty states.
    nation = max((people[at] for at in sure), default=0)
    while sum(rest.values()) > 1.9 * nation > 0 and nation in (sums := list(accumulate(rest.values()))):
        sure |= set(list(rest)[: sums.index(nation) + 1])
        rest = {at: count for at, count in rest.items() if at not in sure}
    doubtful: set[int] = set()
    if len(rest) > 2:
        largest = max(rest, key=rest.__getitem__)
        gap = abs(sum(rest.values()) / rest[largest] - 2)
        outermost = largest in (min(rest), max(rest))
        if (gap == 0 and not _is_round(rest[largest])) or (gap < 0.002 and outermost and len(rest) > 5):
            sure.add(largest)
        elif gap < (0.02 if outermost else 1e-4):
            doubtful.add(largest)
    found = sure | doubtful
    if not found:
        return set()
    listed = quoted([names[at] for at in sorted(found)], 4)
    suspect = quoted(names[at] for at in doubtful)
    ask = f"{suspect} has about as many people as all the other rows together. Is it their total?"
    options = {"out": "Leave out as totals", "in": "Keep"}
    if decisions.settle("totals", listed, options, "out" if sure else "in", ask=ask if doubtful else "") == "in":
        return set()
    decisions.notes.append(f"Rows left out for adding up other rows: {listed}.")
    return found


def _is_round(count: float) -> bool:
    """Round figures often add up by chance."""
    return len(f"{count:.0f}".rstrip("0")) < 4


def _runs(people: list[float]) -> set[int]:
    """Rows that are exactly the sum of two or more just below them, or just above. Inner totals are found first."""
    found: set[int] = set()
    for order in (range(len(people)), reversed(range(len(people)))):
        passed: list[float] = []
        for at in order:
            count = people[at]
            if at in found or count <= 0:
                continue
            sums = accumulate(reversed(passed))
            parts, reached = next(((n, total) for n, total in enumerate(sums, 1) if total >= count), (0, 0))
            if parts > 1 and reached == count and not _is_round(count):
                found.add(at)
            else:
                passed.append(count)
    return found
