"""Text columns: regions, a status, age groups. Spellings of one name are brought together."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.base.lazy import cached_property
from engine.readers.cells import terms
from engine.readers.series.timeline import filled_down

Rows = NDArray[np.intp]
BLANK = "(blank)"
_FREQUENCY = terms.Meaning("freq frequency resolution periodicity")
_LONG_CODES = frozenset("AYQM")  # as statistical offices write annual, quarterly and monthly


def named(wanted: str, names: Iterable[str]) -> str | None:
    """The name that the user means, whatever its case and spacing, or a code in front of it."""
    listed = list(names)
    if wanted in listed:
        return wanted
    key = terms.key(wanted)
    uncoded = [name for name in listed if name[:1].isdigit() and terms.key(name).lstrip("0123456789") == key]
    found = next((name for name in listed if terms.key(name) == key), uncoded[0] if len(uncoded) == 1 else None)
    return found if key else None


def is_long_period(text: str, coded: bool = False) -> bool:
    """“Year”, “Monthly total” and the like. `coded` is for a column known to hold lengths of time."""
    if coded and text in _LONG_CODES:
        return True
    said = [word for word in terms.words(text) if not terms.TOTAL.has(word) and not terms.FILLER.has(word)]
    said = [word for word in said if word != "for" and not word.isdecimal()]
    return len(said) == 1 and terms.LONG_PERIOD.has(said[0])


@dataclass(frozen=True, eq=False)
class Label:
    name: str
    cells: Sequence[str]
    given_role: str | None = None

    @classmethod
    def of(cls, name: str, cells: Sequence[str]) -> "Label":
        """A column whose names each stand once, above blanks, was merged: the blanks carry the name."""
        filled = list(filter(None, cells))
        once = len(filled) == len(set(filled)) and len(filled) <= len(cells) / 2
        return cls(name, filled_down(cells) if once and cells[0] and _heads_blocks(cells) else cells)

    @cached_property
    def _coded(self) -> tuple[list[str], Rows]:
        values: list[str] = []
        by_key: dict[str, int] = {}
        code_of: dict[str, int] = {}
        counted = Counter(self.cells)
        for text in sorted(counted, key=lambda text: -counted[text]):  # the commonest spelling stands for all
            # Signs and dashes matter in figures: ages 1-14 are not 11-4.
            key = text if text[:1].isdigit() else terms.key(text)
            if key not in by_key:
                by_key[key] = len(values)
                values.append(text.lstrip(". ") if key else BLANK)  # dots indent a name
            code_of[text] = by_key[key]
        return values, np.fromiter(map(code_of.__getitem__, self.cells), np.intp, len(self.cells))

    @property
    def values(self) -> list[str]:
        return self._coded[0]

    @property
    def codes(self) -> Rows:
        """For each row, its value's position in `values`."""
        return self._coded[1]

    @cached_property
    def role(self) -> str:
        """One of “breakdown”, “place”, “period”, “disease”, “measure”, “note” and “other”."""
        if self.given_role:
            return self.given_role
        if terms.BREAKDOWN.named_in(self.name):
            return "breakdown"
        distinct, placed = set(self.cells), terms.PLACE.named_in(self.name) and not terms.NOTE.named_in(self.name)
        few = [text for text in distinct if len(text) <= 60] if len(distinct) <= 200 else []
        short = [text for text in few if len(terms.words(text)) <= 4]
        several = len(terms.diseases_in(*short)) > 1 and not any(map(terms.DEATHS.named_in, few))
        if several and not terms.NOTE.named_in(self.name):
            return "disease"
        # Fall River is a town, not German for a case; a remark or a disease may hold such a word too.
        strict = placed or terms.NOTE.named_in(self.name) or terms.DISEASE.named_in(self.name)
        measures = list(
            filter(None, (terms.measure_of(text) for text in few if not (strict and terms.qualifiers(text))))
        )
        if set(terms.MEASURES) & set(measures) and len(measures) >= 0.3 * len(distinct):
            return "measure"
        if placed and "type" not in terms.words(self.name):
            return "place"
        if any(map(is_long_period, few)) or (_FREQUENCY.named_in(self.name) and distinct & _LONG_CODES):
            return "period"
        if terms.NOTE.named_in(self.name) or any(text.startswith(("http:", "https:")) for text in self.cells[:20]):
            return "note"
        if terms.DISEASE.named_in(self.name):
            return "disease"
        return "measure" if terms.MEASURE.named_in(self.name) and not placed else "other"

    def among(self, rows: Rows) -> list[str]:
        return [self.values[code] for code in np.unique(self.codes[rows])]

    def tally(self, rows: Rows) -> dict[str, int]:
        return {self.values[code]: count for code, count in Counter(self.codes[rows].tolist()).items()}

    def keep(self, rows: Rows, value: str) -> Rows:
        return rows[self.codes[rows] == self.values.index(value)]

    def lies_within(self, other: "Label") -> bool:
        """Whether these are parts of the other's places, as provinces are of countries."""
        rows = np.flatnonzero(self.codes != (self.values.index(BLANK) if BLANK in self.values else -1))
        return len(self.among(rows)) >= len(other.among(rows))


def _heads_blocks(cells: Sequence[str]) -> bool:
    """No two names follow each other, as they would in a column of provinces or remarks with some blanks."""
    return not any(map(all, pairwise(cells)))
