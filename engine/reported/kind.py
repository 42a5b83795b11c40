"""Running totals or new counts? The heading and the shape of the numbers both have a say."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from engine.reported import words
from engine.reported.choices import CUMULATIVE, PER_PERIOD, QuestionError
from engine.reported.grid import quoted

Values = NDArray[np.float64]
_ENOUGH_RISES = 12  # new counts are noisy, and seldom rise this often without a fall


def kind_in_name(name: str) -> str | None:
    if words.CUMULATIVE.named_in(name):
        return CUMULATIVE
    # “Daily total” may be either, and New York is a place.
    said = words.words(name)
    new = any(
        words.PER_PERIOD.has(word) and (word in ("daily", "weekly") or not _is_place_name(after))
        for word, after in zip(said, [*said[1:], ""], strict=False)
    )
    return PER_PERIOD if new and ("new" in said or not words.TOTAL.named_in(name)) else None


def _is_place_name(word: str) -> bool:
    return bool(words.qualifiers(word)) and not words.measure_of(word)


def find_kind(
    values: Values, name: str, title: str, siblings: Iterable[Values], others: Iterable[Values]
) -> tuple[str, list[str]]:
    """The kind and any warning. `siblings` are the region's other columns, `others` this one elsewhere."""
    said, shape = kind_in_name(name), _shape([values])
    question = QuestionError("kind", f"Are the numbers under {quoted([name])} running totals or new counts?")
    if said == CUMULATIVE and shape == PER_PERIOD and len(values) > 10:
        raise question
    if said == PER_PERIOD and shape == CUMULATIVE:
        return said, [f"{quoted([name])} rises like a running total, but was read as new counts, as it is named."]
    if said or shape == PER_PERIOD:
        return said or PER_PERIOD, []
    for sibling in siblings:
        if len(sibling) == len(values) > 3 and values[1:].any() and np.diff(values).any():
            if np.array_equal(np.diff(sibling), values[1:]):
                return PER_PERIOD, []
            if np.array_equal(np.diff(values), sibling[1:]):
                return CUMULATIVE, []
    never_falls = not (np.diff(values) < 0).any()
    if (words.TOTAL.named_in(name) or words.CUMULATIVE.named_in(title)) and (shape or never_falls):
        return CUMULATIVE, []
    if shape and kind_in_name(title) == PER_PERIOD and len(values) < 60:
        raise question
    if shape:
        return shape, [f"{quoted([name])} was read as running totals because it keeps rising. Check that it is."]
    if pooled := _shape(others):
        return pooled, []
    if not values[-3:].any() and values.max() < 10:  # the odd death, then none
        return PER_PERIOD, []
    raise question


def _shape(series: Iterable[Values]) -> str | None:
    rises = falls = drops = slides = 0
    for values in series:
        changes = np.diff(values)
        steps = np.sign(changes[changes != 0])
        rises, falls = rises + int((steps > 0).sum()), falls + int((steps < 0).sum())
        slides += int((steps[:-2] + steps[1:-1] + steps[2:] == -3).sum())
        # Small corrections to a large total, and zeros typed for days without a report, prove nothing.
        reported = np.diff(values[values != 0])
        if (reported < 0).any() or (reported > 0).sum() < _ENOUGH_RISES // 2:
            drops += int((-changes > 0.05 * np.abs(values[:-1])).sum())
    if falls >= (rises + falls) / 4 and drops >= 2:
        return PER_PERIOD
    # A total is corrected now and then; three falls running is a wave that has turned.
    if rises >= _ENOUGH_RISES and falls <= rises / 10 and slides <= rises / 100:
        return CUMULATIVE
    return None
