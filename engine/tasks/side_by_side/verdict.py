"""A comparison's headline: each option's gain beside its price, and which are beaten on both."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from engine.base import prose
from engine.results.against_baseline import is_same, key_figure
from engine.results.profile import Estimate, Profile
from engine.results.result import KeyFigure


@dataclass(frozen=True)
class OptionFigure(KeyFigure):
    unit: str = ""  # what the figure counts
    price: str = ""
    beaten: str = ""  # by which other option


class Verdict:
    def __init__(self, profiles: Mapping[str, Profile], baseline: str, *, like_for_like: bool) -> None:
        self.baseline = baseline
        self.gains = {name: next(iter(profile.figures.values())) for name, profile in profiles.items()}
        self.quantity = self.gains[baseline].quantity
        self.is_ranked = all(
            gain.quantity == self.quantity and math.isfinite(gain.value) for gain in self.gains.values()
        )
        self._prices = {name: profile.price for name, profile in profiles.items() if profile.price}
        self.days = {name: profiles[name].figures[price.key].value for name, price in self._prices.items()}
        has_prices = len(self.days) == len(profiles) and all(map(math.isfinite, self.days.values()))
        self.is_priced = self.is_ranked and has_prices and like_for_like and len(profiles) > 1

    def figures(self) -> list[KeyFigure]:
        return [self._figure(name, gain) for name, gain in self.gains.items()]

    def _figure(self, name: str, gain: Estimate) -> OptionFigure:
        before = self.gains[self.baseline]
        figure = KeyFigure(name, gain.quantity.written(gain.value), "the baseline" * (name == self.baseline))
        if gain.span:  # a change of medians is not the median change, which each option's own sentence gives
            figure = KeyFigure(name, figure.text, f"90% range: {gain.span}")
        elif name != self.baseline and gain.quantity == before.quantity:
            figure = key_figure(gain.quantity, gain.value, before.value, name)
        price = self._prices.get(name)
        return OptionFigure(
            **vars(figure),
            unit=price.buys if price else "",
            price=f"for {self._price(name)}" if price and math.isfinite(self.days[name]) else "",
            beaten=self._beaten(name),
        )

    def _price(self, name: str) -> str:
        return self._prices[name].written(self.days[name])

    def _gain(self, name: str) -> str:
        gain = self.gains[name]
        return f"{'a median of ' * bool(gain.span)}{self.quantity.written(gain.value)}"

    def _leads(self, one: str, other: str) -> tuple[bool, bool] | None:
        """Whether `one` is visibly better in gain and in price; None if it is worse in either."""
        ours, theirs = self.gains[one].value, self.gains[other].value
        if (ours > theirs and not is_same(ours, theirs, self.quantity)) or self.days[one] > self.days[other] + 1e-6:
            return None
        return self.quantity.written(ours) != self.quantity.written(theirs), self._price(one) != self._price(other)

    def beaten_by(self, name: str) -> str | None:
        """The option with the fewest, among those that are no worse on either count and better on one."""
        better = [other for other in self.gains if self.is_priced and any(self._leads(other, name) or ())]
        return min(better, key=lambda other: (self.gains[other].value, self.days[other]), default=None)

    def _beaten(self, name: str) -> str:
        if (winner := self.beaten_by(name)) is None:
            return ""
        match self._leads(winner, name):
            case (True, True):
                return f"Beaten on both by “{winner}”"
            case (True, False):
                return f"“{winner}” has fewer at the same price"
        return f"“{winner}” has as few at a lower price"

    def sentence(self) -> str:
        subject, before = self.quantity.heading, self.quantity.written(self.gains[self.baseline].value)
        if len(self.gains) == 1:
            return f"{subject}: {before} with “{self.baseline}”. There is no other scenario to compare it with yet."
        if not self.is_ranked:
            return f"{subject}: not every scenario has this figure, so they cannot be ranked on it."
        is_level = all(
            is_same(gain.value, self.gains[self.baseline].value, self.quantity) for gain in self.gains.values()
        )
        if self.is_priced and not (is_level and len(set(map(self._price, self.days))) == 1):
            return self._gain_and_price()
        return f"{subject}: {before} in every scenario." if is_level else self._gain_alone()

    def _gain_and_price(self) -> str:
        standing = [name for name in self.gains if not self.beaten_by(name)]
        best, *rest = sorted(standing, key=lambda name: (self.gains[name].value, self.days[name]))
        cheaper = next((name for name in rest if self._price(name) != self._price(best)), None)
        level = [name for name in (best, *rest) if self._gain(name) == self._gain(best)]
        tied = [f"“{name}”" for name in level if self._price(name) == self._price(best)]
        lead = (
            f"{prose.listing(tied)} {'have' if len(tied) > 1 else 'has'} the fewest {self._prices[best].buys}, "
            f"{self._gain(best)}, for {self._price(best)}"
        )
        if cheaper is None:
            return f"{lead}, and no other option costs less."
        times = prose.number(self.days[best] / self.days[cheaper], 2) if self.days[cheaper] >= 0.05 else "1"
        if times == "1":
            told = f"{lead}, against {self._gain(cheaper)} for {self._price(cheaper)} with “{cheaper}”."
        else:
            told = f"{lead}: {times} times the price of “{cheaper}”, which has {self._gain(cheaper)}."
        beaten = {name: winner for name in self.gains if (winner := self.beaten_by(name))}
        if not beaten:
            return told
        on_both = all(self._leads(winner, name) == (True, True) for name, winner in beaten.items())
        names, how = prose.listing(f"“{name}”" for name in beaten), "on both counts" if on_both else "by another option"
        return f"{told} {names} {'are' if len(beaten) > 1 else 'is'} beaten {how}."

    def _gain_alone(self) -> str:
        quantity, values = self.quantity, {name: gain.value for name, gain in self.gains.items()}
        subject, before = quantity.heading, quantity.written(values[self.baseline])
        ranked = sorted(values.values(), reverse=quantity.better == "higher")
        better, best, worst = (
            ("higher", "highest", "lowest") if quantity.better == "higher" else ("lower", "lowest", "highest")
        )

        def those_at(level: float) -> str:
            names = (f"“{name}”" for name, value in values.items() if is_same(value, level, quantity))
            return f"{prose.listing(names)}, at {quantity.written(level)}"

        against = "the baseline" if self.baseline == "Baseline" else f"the baseline, “{self.baseline}”"
        if is_same(ranked[0], values[self.baseline], quantity):
            return f"{subject}: none is {better} than {against}, at {before}; {worst} with {those_at(ranked[-1])}."
        return f"{subject}: {best} with {those_at(ranked[0])}, against {before} with {against}."

    def caveat(self) -> str:
        told = ["Options are ranked by their medians."] * any(gain.span for gain in self.gains.values())
        if self.is_priced:
            told.append(f"The price counts only {self._prices[self.baseline].days_of}; the table has other costs.")
        return " ".join(told)
