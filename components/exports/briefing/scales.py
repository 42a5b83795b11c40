"""From values to places on a drawing, with round ticks."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from engine.base import prose
from engine.results.result import Array, Quantity

_EPOCH = date(1970, 1, 1).toordinal()


def as_numbers(values: Any) -> Array:
    """Dates become days."""
    array = np.asarray(values, "datetime64[D]" if isinstance(values, date) else None)
    return (array.astype("datetime64[D]").astype(int) if array.dtype.kind == "M" else array).astype(float)


def round_step(span: float, most: int) -> float:
    """1, 2 or 5 times a power of ten, so that `span` has at most `most` steps."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(size * power for size in (1, 2, 5, 10) if size * power * most >= span * (1 - 1e-9))


@dataclass(frozen=True)
class Scale:
    quantity: Quantity
    low: float
    high: float
    log: bool = False
    start: float = 0  # the places of `low` and `high`
    end: float = 1

    @classmethod
    def over(cls, quantity: Quantity, parts: list[Any], log: bool = False, *, from_zero: bool = False) -> "Scale":
        values = np.concatenate([np.empty(0), *(as_numbers(part).ravel() for part in parts)])
        values = values[np.isfinite(values) & ((values > 0) | (not log))]
        low, high = (float(values.min()), float(values.max())) if values.size else (1.0, 1.0)
        if log:
            return cls(quantity, low / 2, high * 2, log) if high < low * 1.001 else cls(quantity, low, high, log)
        if from_zero and quantity.kind != "date":
            low, high = min(low, 0), max(high, 1 if quantity.kind in ("people", "count") else 0)
            low, high = low * 1.06, high * 1.06
        if high - low <= max(1e-9 * abs(high), 1e-200):
            high = low + (abs(low) if quantity.kind != "date" and abs(low) > 1e-200 else 1)
        return cls(quantity, low, high)

    def place(self, values: Any) -> Array:
        """NaN for what a log scale cannot show."""
        numbers, low, high = as_numbers(values), self.low, self.high
        if self.log:
            numbers, low, high = np.log(np.where(numbers > 0, numbers, np.nan)), math.log(low), math.log(high)
        return self.start + (self.end - self.start) * (numbers - low) / (high - low)

    def within(self, value: Any) -> float:
        """The place of one value, held to the scale's ends."""
        place = float(self.place(value))
        return self.start if math.isnan(place) else sorted((self.start, place, self.end))[1]

    def ticks(self, most: int) -> list[tuple[float, str]]:
        if self.quantity.kind == "date":
            return self._date_ticks(most)
        if self.log and self.high >= 10 * self.low:
            powers = range(math.floor(math.log10(self.low)), math.floor(math.log10(self.high)) + 1)
            sizes = (1, 3) if len(powers) <= most / 2 + 1 else (1,)
            values = [size * 10.0**power for power in powers[:: math.ceil(len(powers) / (most + 1))] for size in sizes]
        else:
            step = round_step(self.high - self.low, most)
            step = max(step, 1) if self.quantity.kind in ("people", "count") else step
            values = [step * count for count in range(math.floor(self.low / step), math.ceil(self.high / step) + 1)]
        slack = 1e-9 * (self.low if self.log else self.high - self.low)
        return [(value, self.label(value)) for value in values if self.low - slack <= value <= self.high + slack]

    def label(self, value: float) -> str:
        kind = self.quantity.kind
        return prose.number(value * (100 if kind == "share" else 1), 10) + "%" * (kind in ("share", "percent"))

    def _date_ticks(self, most: int) -> list[tuple[float, str]]:
        days = [date.fromordinal(_EPOCH + day) for day in range(math.ceil(self.low), math.floor(self.high) + 1)]
        firsts = [day for day in days if day.day == 1]
        if len(firsts) < 3:
            chosen = days[:: math.ceil(len(days) / most)]
            labels = [prose.day(day, year=day is chosen[0]) for day in chosen]
        else:
            months = next((step for step in (1, 2, 3, 4, 6, 12) if len(firsts) <= step * (most + 0.5)), 0)
            months = months or 12 * math.ceil(len(firsts) / 12 / most)
            chosen = [day for day in firsts if (12 * day.year + day.month - 1) % months == 0]
            years = [None, *(day.year for day in chosen)]
            labels = [
                prose.month(day)[: 3 if day.year == last else None] for day, last in zip(chosen, years, strict=False)
            ]
        return [(day.toordinal() - _EPOCH, label) for day, label in zip(chosen, labels, strict=True)]
