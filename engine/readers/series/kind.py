"""Running totals or new counts? The heading and the shape of the numbers both have a say."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.readers.cells import terms
from engine.readers.cells.grid import quoted
from engine.readers.series.choices import CUMULATIVE, PER_PERIOD, QuestionError

Values = NDArray[np.float64]
_ENOUGH_RISES = 12  # new counts are noisy, and seldom rise this often without a fall
_RISING = "rising"  # as running totals do, but so do new counts early in an outbreak


@dataclass(frozen=True)
class Around:
    """What else in the file bears on a column's kind. A series is read only if it is needed."""

    title: str
    file_name: str
    same_measure: Iterable[Values]  # the region's other columns that may count the same thing
    other_regions: Iterable[Values]
    other_measure: Iterable[Values]  # deaths beside cases or the reverse, under a heading worded alike


def kind_in_name(name: str) -> str | None:
    if terms.CUMULATIVE.named_in(name):
        return CUMULATIVE
    # “Daily total” may be either, and New York is a place.
    said = terms.words(name)
    new = any(
        terms.PER_PERIOD.has(word) and (word in ("daily", "weekly") or not _is_place_name(after))
        for word, after in zip(said, [*said[1:], ""], strict=False)
    )
    return PER_PERIOD if new and ("new" in said or not terms.TOTAL.named_in(name)) else None


def _is_place_name(word: str) -> bool:
    return bool(terms.qualifiers(word)) and not terms.measure_of(word) and not terms.diseases_in(word)


def find_kind(values: Values, name: str, around: Around) -> tuple[str, list[str]]:
    """The kind and any warning."""
    said, shape = kind_in_name(name), _shape([values])
    why = " They keep rising, as both may early in an outbreak." if shape == _RISING else ""
    question = QuestionError("kind", f"Are the numbers under {quoted([name])} running totals or new counts?{why}")
    if said == CUMULATIVE and shape == PER_PERIOD and len(values) > 10:
        raise question
    if said == PER_PERIOD and shape == CUMULATIVE:
        return said, [f"{quoted([name])} rises like a running total, but was read as new counts, as it is named."]
    if said or shape == PER_PERIOD:
        return said or PER_PERIOD, []
    if proved := _by_differences(values, around.same_measure):
        return proved, []
    could_be_total = bool(shape) or not (np.diff(values) < 0).any()
    rises = f"{quoted([name])} was read as running totals because it keeps rising. Check that it is."
    if could_be_total and terms.CUMULATIVE.named_in(around.title):
        return CUMULATIVE, []
    if could_be_total and terms.TOTAL.named_in(name):  # which may also be a week's total over ages or districts
        return CUMULATIVE, [rises] if shape == _RISING else []
    if shape and kind_in_name(around.title) == PER_PERIOD and len(values) < 60:
        raise question
    if shape == CUMULATIVE:
        return shape, [rises]
    if (pooled := _shape(around.other_regions)) in (CUMULATIVE, PER_PERIOD):
        return pooled, []
    if could_be_total and terms.CUMULATIVE.named_in(around.file_name):
        return CUMULATIVE, [f"Only the file’s name says that {quoted([name])} holds running totals."]
    if not values[-3:].any() and values.max() < 10:  # the odd death, then none
        return PER_PERIOD, []
    likely, wording = (CUMULATIVE, "running totals") if could_be_total else (PER_PERIOD, "new counts")
    if _shape(around.other_measure) == likely:
        return likely, [f"{quoted([name])} was read as {wording}, like the counts beside it. Check that it is."]
    raise question


def _by_differences(values: Values, siblings: Iterable[Values]) -> str | None:
    for sibling in siblings:
        if len(sibling) == len(values) > 3 and values[1:].any() and np.diff(values).any():
            if np.array_equal(np.diff(sibling), values[1:]):
                return PER_PERIOD
            if np.array_equal(np.diff(values), sibling[1:]):
                return CUMULATIVE
    return None


def _shape(series: Iterable[Values]) -> str | None:
    rises = falls = drops = slides = slight = 0
    slowed = False
    for values in series:
        changes = np.diff(values)
        steps = np.sign(changes[changes != 0])
        rises, falls = rises + int((steps > 0).sum()), falls + int((steps < 0).sum())
        slides += int((steps[:-2] + steps[1:-1] + steps[2:] == -3).sum())
        # Small corrections to a large total, and zeros typed for days without a report, prove nothing.
        reported = np.diff(values[values != 0])
        if (reported < 0).any() or (reported > 0).sum() < _ENOUGH_RISES // 2:
            drops += int((-changes > 0.05 * np.abs(values[:-1])).sum())
        slight += _slight_rises(values)
        slowed = slowed or _has_slowed(values[values > 0])
    if falls >= (rises + falls) / 4 and drops >= 2:
        return PER_PERIOD
    # A total is corrected now and then; three falls running is a wave that has turned.
    if rises < _ENOUGH_RISES or falls > rises / 10 or slides > rises / 100:
        return None
    return CUMULATIVE if slowed or slight >= 8 + 4 * falls else _RISING


def _slight_rises(values: Values) -> int:
    """Rises within the noise of a new count, which would fall by as much about as often."""
    changes, level = np.diff(values), np.abs(values[:-1])
    if np.diff(changes).min(initial=0) >= -2:  # a smooth curve, rounded: it has no noise to go by
        return 0
    return int(((changes > 0) & (changes <= np.maximum(np.sqrt(level), 0.03 * level))).sum())


def _has_slowed(values: Values) -> bool:
    """Whether growth has dropped well under its average or its first burst, and still the numbers hardly fall."""
    changes, third = np.diff(values), (len(values) - 1) // 3
    if (changes > 0).sum() < _ENOUGH_RISES or (changes < 0).mean() > 0.02:
        return False
    growth = np.diff(np.log(values))
    burst = growth[:3].mean() / 3 if len(growth) >= 2 * _ENOUGH_RISES else 0  # a total's first days double it
    return bool(growth[-third:].mean() < max(0.6 * growth.mean(), burst))
