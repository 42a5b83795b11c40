"""What a briefing and a comparison say of one scenario, whatever its model."""

from dataclasses import dataclass, field

from engine.base import prose
from engine.results.drawings import HeatMap, Timeline
from engine.results.result import Action, Quantity, Table


@dataclass(frozen=True)
class Estimate:
    """With a 90% range, the value is the median."""

    quantity: Quantity
    value: float  # NaN where there is none
    low: float | None = None
    high: float | None = None

    @property
    def span(self) -> str:
        low, high = self.quantity.written(self.low), self.quantity.written(self.high)
        return "" if low == high else f"{low} to {high}"


@dataclass(frozen=True)
class Price:
    """What the headline figure is bought with. Of both, less is better."""

    key: str  # of a figure in days
    days_of: str  # completes "12 days of ..."
    buys: str  # the headline figure: completes "the fewest ..."

    def written(self, days: float) -> str:
        amount = prose.number(round(days, 1))
        return f"{prose.with_unit(amount, 'days')} of {self.days_of}" if days >= 0.05 else f"no {self.days_of}"


@dataclass(frozen=True)
class Profile:
    """Lists and tables run from the most important down, since a briefing prints only as much as fits."""

    title: str
    situation: list[str]
    measures: list[str]  # what is done, in words
    figures: dict[str, Estimate]  # the headline one first
    curves: list[str]  # the series that a comparison opens on
    assumptions: Table
    limits: list[str]
    price: Price | None = None
    counts: Table | None = None  # what was reported
    timeline: Timeline | None = None
    strain: str = ""  # where and when capacity runs out
    places: HeatMap | None = None  # the same, place by place
    fleet: Table | None = None
    undone: Action | None = None  # what takes every measure away, and what the result is called
    off_scale: list[str] = field(default_factory=list)  # figures and series that would contradict the headline's
