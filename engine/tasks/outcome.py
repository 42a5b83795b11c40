"""One figure across the scenarios of a comparison, and its differences from the baseline."""

from dataclasses import dataclass
from datetime import date

from engine.base import prose
from engine.base.prose import Value
from engine.results.against_baseline import is_same
from engine.results.result import Quantity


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
