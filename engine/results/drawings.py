"""Blocks that show a plan and its places: a timeline, a heat map and a map."""

import math
from dataclasses import dataclass, field
from datetime import date, timedelta

from engine.base.prose import Value
from engine.results.result import DATE, Action, Array, Changes, Drawing, Pick, Points, Quantity, Table


@dataclass(frozen=True)
class Marks:
    """Where a measure applies, when that is a switch or a weight in each row of a table."""

    table: str
    column: str
    everywhere: str = ""  # the switch for them all; without one the column is a weight, and 0 leaves a row out


@dataclass(frozen=True)
class Handle:
    """The inputs behind a bar, by name. With a `table` they are the columns of its `row`."""

    start: str
    length: str = ""  # none where the end cannot be moved
    more: list[str] = field(default_factory=list)  # what else is offered once the bar is selected
    table: str = ""
    row: int = 0
    per_day: float = 1  # what one day adds to `length`, as a day's doses do to a stock
    removal: Changes = field(default_factory=dict)  # a row is simply deleted
    marks: Marks | None = None
    pick: Pick | None = None
    action: Action | None = None
    analysis: str = ""  # one that helps to choose among the `pick`


@dataclass(frozen=True)
class Bar:
    label: str
    start: date
    end: date  # the first day without it
    detail: str  # "6 weeks · everywhere"
    colour: int = 0
    repeats: list[date] = field(default_factory=list)  # the starts of later stretches of the same length
    ramp_days: int = 0
    source: str = ""  # where its usual strength comes from
    handle: Handle | None = None


@dataclass(frozen=True)
class Offer:
    """A measure that can be added: a new `row` of a `table`, or `changes` to other inputs."""

    label: str
    detail: str
    source: str
    table: str = ""
    row: Changes = field(default_factory=dict)
    changes: Changes = field(default_factory=dict)
    selects: str = ""  # the `start` of the bar that the changes make


@dataclass(frozen=True)
class Timeline(Drawing):
    """Bars from `first` to `last`, which they may overrun. Straight after a chart, it shares that chart's dates."""

    first: date
    last: date
    bars: list[Bar]
    offers: list[Offer] = field(default_factory=list)
    improve: str = ""  # the analysis that searches for better bars

    def table(self) -> Table:
        rows: list[list[Value]] = [
            [bar.label, start, start + (bar.end - bar.start) - timedelta(1), bar.detail]
            for bar in self.bars
            for start in (bar.start, *bar.repeats)
        ]
        dates = Quantity("First day", "date"), Quantity("Last day", "date")
        return Table(self.title, [Quantity("Measure", "text"), *dates, Quantity("Detail", "text")], rows)


@dataclass(frozen=True)
class Shades:
    """Values as a few steps of colour: none below the first of `levels`, then one from each level up."""

    quantity: Quantity
    levels: list[float]
    labels: list[str]


@dataclass(frozen=True)
class Place:
    name: str
    opens: Changes  # the main view's options that a click sets
    is_open: bool = False


@dataclass(frozen=True)
class HeatMap(Drawing):
    """`values[place, week]`, NaN where unknown, with a figure at the end of each row."""

    places: list[Place]
    weeks: Points  # their first dates
    shades: Shades
    values: Array
    end: Quantity
    ends: list[Value]
    marked: int = 0  # so many of the first rows call for attention
    other: Action | None = None  # the main view's options for a related heat map

    def table(self) -> Table:
        weeks = [_named(self.shades.quantity, DATE.written(week)) for week in self.weeks.tolist()]
        rows = zip(self.places, self.ends, self.values.tolist(), strict=True)
        return Table(
            self.title,
            [_PLACE, self.end, *weeks],
            [[place.name, end, *map(_known, values)] for place, end, values in rows],
            caption=f"{self.shades.quantity.heading}, in the week that starts on each date.",
        )


@dataclass(frozen=True)
class Flow:
    origin: int  # indexes the places
    destination: int
    people: float


@dataclass(frozen=True)
class BubbleMap(Drawing):
    """A bubble for each place, shaded by `values[place, week]`, and the main flows between them."""

    places: list[Place]
    weeks: Points
    shades: Shades
    values: Array
    latitudes: Array
    longitudes: Array
    populations: Array
    flows: list[Flow]
    week: int = 0  # the one that it opens on

    def table(self) -> Table:
        """The opening week; a heat map's table has every week."""
        degrees = [Quantity(label, "number", digits=4) for label in ("Latitude", "Longitude")]
        shown = _named(
            self.shades.quantity, f"{self.shades.quantity.label}, {DATE.written(self.weeks[self.week].item())}"
        )
        columns = (self.latitudes, self.longitudes, self.populations, self.values[:, self.week])
        rows = zip(self.places, *(column.tolist() for column in columns), strict=True)
        return Table(
            self.title,
            [_PLACE, *degrees, Quantity("Population"), shown],
            [[place.name, *map(_known, numbers)] for place, *numbers in rows],
        )


_PLACE = Quantity("Region", "text")


def _named(quantity: Quantity, label: str) -> Quantity:
    return Quantity(label, quantity.kind, digits=quantity.digits)


def _known(value: float) -> float | None:
    return value if math.isfinite(value) else None
