"""A figure against its baseline, in words that are true whichever way it moved."""

import math

from engine.base import prose
from engine.results.result import KeyFigure, Quantity


def is_same(value: float, baseline: float, quantity: Quantity) -> bool:
    """Whether the gap is too small to report: under half a person, or within the solver's error."""
    floor = 0.5 if quantity.kind in ("people", "count") else 1e-9
    return abs(value - baseline) < max(floor, 1e-6 * abs(baseline))


def gap(value: float, baseline: float, less: str = "fewer", more: str = "more") -> str:
    """ "1,200 fewer", in people."""
    return f"{prose.people(abs(value - baseline))} {less if value < baseline else more}"


def relative(value: float, baseline: float, less: str = "fewer", more: str = "more") -> str:
    """ "20% fewer" or "3.1% more"; in people where the baseline is too small for a percentage."""
    if abs(baseline) < 1:
        return gap(value, baseline, less, more)
    change, direction = abs(value - baseline) / abs(baseline), less if value < baseline else more
    return f"{'under 0.1%' if change < 0.001 else prose.share(change, 2 if change < 1 else 3)} {direction}"


def key_figure(quantity: Quantity, value: float, baseline: float, label: str = "") -> KeyFigure:
    """A headline figure with its change."""
    label, text = label or quantity.heading, quantity.written(value)
    if math.isnan(value) or math.isnan(baseline):
        return KeyFigure(label, text, f"baseline: {quantity.written(baseline)}")
    if is_same(value, baseline, quantity):
        return KeyFigure(label, text, "same as the baseline")
    fell = value < baseline
    if quantity.kind == "people":
        note = gap(value, baseline)
        if baseline >= 1:
            note += f" ({relative(value, baseline, '', '').strip()})"
    else:
        before = quantity.written(baseline)
        note = f"from {before}" if before != text else f"slightly {'lower' if fell else 'higher'}"
    if quantity.better == "neither":
        return KeyFigure(label, text, note, "down" if fell else "up")
    return KeyFigure(
        label, text, note, "down" if fell else "up", "good" if fell == (quantity.better == "lower") else "bad"
    )
