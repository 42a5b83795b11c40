"""A figure against its baseline, in words that are true whichever way it moved."""

import math
from dataclasses import dataclass
from datetime import date

from engine.base import prose
from engine.base.prose import Value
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


def key_figure(
    quantity: Quantity, value: float, baseline: float, label: str = "", against: str = "the baseline"
) -> KeyFigure:
    """A headline figure with its change. `against` completes "same as ..."."""
    label, text = label or quantity.heading, quantity.written(value)
    if math.isnan(value) or math.isnan(baseline):
        return KeyFigure(label, text, f"baseline: {quantity.written(baseline)}")
    if is_same(value, baseline, quantity):
        return KeyFigure(label, text, f"same as {against}")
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


@dataclass(frozen=True)
class Outcome:
    """One summary figure in each scenario; None where a scenario has none."""

    key: str
    quantity: Quantity
    values: dict[str, Value]
    baseline: Value

    def difference(self, name: str) -> float | None:
        """The scenario less the baseline; in days between dates."""
        value, baseline = self.values[name], self.baseline
        if isinstance(value, date) and isinstance(baseline, date):
            return (value - baseline).days
        return value - baseline if isinstance(value, int | float) and isinstance(baseline, int | float) else None

    def relative(self, name: str) -> float | None:
        """The difference as a share of the baseline, where that means something."""
        difference, baseline, kind = self.difference(name), self.baseline, self.quantity.kind
        if difference is None or not isinstance(baseline, int | float) or kind == "percent":
            return None
        return difference / baseline if baseline >= (1 if kind == "people" else 1e-9) else None

    def change(self, name: str) -> str:
        """ "−53,900 (−20%)", "same", or "" when there is nothing to subtract."""
        difference, relative, kind = self.difference(name), self.relative(name), self.quantity.kind
        if difference is None:
            return ""
        base = self.baseline if isinstance(self.baseline, int | float) else 0
        if is_same(base + difference, base, self.quantity):
            return "same"
        sign, size = "+" if difference > 0 else "−", abs(difference)
        if isinstance(self.baseline, date):
            return f"{prose.plural(size, 'day')} {'later' if difference > 0 else 'earlier'}"
        if kind in ("share", "percent"):
            text = f"{sign}{prose.number(size * (100 if kind == 'share' else 1))} points"
        else:
            text = _signed(sign, self.quantity.written(size))
        if relative is None:
            return text
        share = "<0.1%" if abs(relative) < 0.001 else prose.share(abs(relative), 2 if abs(relative) < 1 else 3)
        return f"{text} ({share if share == '<0.1%' else _signed(sign, share)})"


def _signed(sign: str, size: str) -> str:
    """A sign before "<1" or ">99%" would not read."""
    return f"{size} {'more' if sign == '+' else 'less'}" if size[0] in "<>" else sign + size
