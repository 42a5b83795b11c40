"""What the engine returns: plain data, which pages, exports and the API each present in their own way."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from engine.base import prose
from engine.base.prose import Kind, Value

if TYPE_CHECKING:
    from pandas import DataFrame

Array = NDArray[np.float64]
Points = NDArray[Any]  # numbers, datetime64[D] or labels
Changes = dict[str, Any]  # input name -> value, as in a scenario file


def calendar(start: date, days: int) -> NDArray[np.datetime64]:
    """The dates of days 0 to `days`, both included."""
    return np.datetime64(start, "D") + np.arange(days + 1)


@dataclass(frozen=True)
class Quantity:
    """What a number measures, and so how it is written."""

    label: str
    kind: Kind = "people"
    unit: str = ""  # when the kind and label do not already say it: "days", "km"
    digits: int = 3
    better: Literal["lower", "higher", "neither"] = "lower"
    brief: str = ""  # a shorter label, for the axis under a title that says the rest

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def in_brief(self) -> "Quantity":
        return replace(self, label=self.brief or self.label)

    def written(self, value: Value) -> str:
        return prose.written(value, self.kind, self.digits)

    def with_unit(self, value: Value) -> str:
        return prose.with_unit(self.written(value), self.unit)


DATE = Quantity("Date", "date")
DAY = Quantity("Day", "count")


@dataclass(frozen=True)
class Figure:
    quantity: Quantity
    value: Value  # None when there is none, such as a day that never comes


def figures(quantities: Mapping[str, Quantity], outcomes: Mapping[str, Array]) -> dict[str, Figure]:
    """A run's summary from the outcomes of a batch of one, so that sweeps and single runs share their code."""
    summary = {}
    for key, quantity in quantities.items():
        value = float(outcomes[key][0]) + 0.0
        whole = quantity.kind == "count" and value.is_integer()
        summary[key] = Figure(quantity, None if math.isnan(value) else int(value) if whole else value)
    return summary


def peak_time(label: str, time: Points, values: Array) -> Figure:
    """The first date or day of a curve's highest point. Pages call the last one "still rising"."""
    return Figure(Quantity(label, "date" if time.dtype.kind == "M" else "count"), time[values.argmax()].item())


@dataclass(frozen=True)
class Series:
    quantity: Quantity
    values: Array
    main: bool = False  # one of the few curves that a comparison offers first


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[Quantity]
    rows: list[list[Value]]
    totals: list[Value] | None = None
    caption: str = ""
    actions: list[Changes | None] | None = None  # by row: the inputs that its "Open" button sets
    folded: bool = False  # detail that stays one click down

    def to_frame(self) -> "DataFrame":
        """The rows under the columns' headings. The totals are left out, so that a column can be summed."""
        import pandas  # slow to import

        frame = pandas.DataFrame(self.rows, columns=range(len(self.columns)))
        for place, quantity in enumerate(self.columns):
            # A column of any kind may hold words, such as "never"; it then stays as it is.
            if quantity.kind != "text" and not any(isinstance(row[place], str) for row in self.rows):
                frame[place] = (pandas.to_datetime if quantity.kind == "date" else pandas.to_numeric)(frame[place])
        return frame.set_axis([quantity.heading for quantity in self.columns], axis="columns")


@dataclass(frozen=True)
class Run:
    """One scenario, simulated. Every number is finite."""

    time: Points  # dates, or day numbers where the model has no calendar
    series: dict[str, Series]
    summary: dict[str, Figure]
    tables: dict[str, Table] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        for series in self.series.values():
            series.values.flags.writeable = False  # runs are shared between requests

    def __getitem__(self, key: str) -> Array:
        return self.series[key].values

    def number(self, key: str) -> float:
        """A summary figure for arithmetic; NaN when it has no numeric value."""
        value = self.summary[key].value
        return float(value) if isinstance(value, int | float) else math.nan

    @property
    def time_axis(self) -> Quantity:
        return DATE if self.time.dtype.kind == "M" else DAY

    @property
    def time_key(self) -> str:
        """The name of `time` beside the keys of the series."""
        return "date" if self.time_axis is DATE else "day"

    def to_frame(self) -> "DataFrame":
        """A column for each series, under its key, and a row for each date or day."""
        import pandas  # slow to import

        return pandas.DataFrame({key: self[key] for key in self.series}, pandas.Index(self.time, name=self.time_key))


@dataclass(frozen=True)
class Line:
    """One trace. NaN in `y` is a gap. `colour` indexes the palette: give each region its own, everywhere."""

    name: str
    x: Points
    y: Array
    style: Literal["solid", "dashed", "baseline", "reported", "points", "bars"] = "solid"
    colour: int = 0
    actions: list[Changes] | None = None  # by point: the inputs that a click sets
    labels: list[str] | None = None  # by point: more hover text


@dataclass(frozen=True)
class Band:
    name: str
    x: Points
    low: Array
    high: Array
    colour: int | None = 0  # None for the baseline's grey


@dataclass(frozen=True)
class Period:
    """A shaded stretch of the x axis, such as a lockdown."""

    label: str
    start: date | float
    end: date | float


@dataclass(frozen=True)
class Rule:
    """A labelled straight line: a limit across the chart (free beds, R = 1) or a position on the x axis."""

    label: str
    at: date | float
    axis: Literal["x", "y"] = "y"


@dataclass(frozen=True)
class Chart:
    """With labels for x, the lines are drawn as horizontal bars."""

    title: str
    x: Quantity
    y: Quantity  # its label says daily, current or cumulative
    lines: list[Line]
    bands: list[Band] = field(default_factory=list)
    periods: list[Period] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    log_x: bool = False
    log_y: bool = False
    caption: str = ""
    series: str = ""  # the key of the run's series that its first line stands for


@dataclass(frozen=True)
class ContourAxis:
    quantity: Quantity
    values: Points
    here: date | float  # the current scenario
    input: str = ""  # the input that a click moves
    log: bool = False


@dataclass(frozen=True)
class Contour:
    """A contour map. `values[row, column]` belongs to `y.values[row]`, `x.values[column]`; NaN is a gap."""

    title: str
    x: ContourAxis
    y: ContourAxis
    quantity: Quantity
    values: Array
    threshold: Rule | None = None
    caption: str = ""


@dataclass(frozen=True)
class Note:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Action:
    """A button that sets inputs, such as "Apply 12 Feb 2030"."""

    label: str
    changes: Changes


@dataclass(frozen=True)
class Pick:
    """A list to choose from, each entry of which sets inputs."""

    label: str
    choices: list[Action]
    chosen: int | None  # None when the inputs match none of them


@dataclass(frozen=True)
class Drawing:
    """The kinds are in `drawings`. Whatever cannot draw one shows its table."""

    title: str

    def table(self) -> Table:
        raise NotImplementedError


Block = Chart | Contour | Drawing | Table | Note | Action | Pick


@dataclass(frozen=True)
class Report:
    """One analysis: a one-line reading in plain words, its charts and tables, and figures for programs."""

    reading: str
    blocks: list[Block]
    summary: dict[str, Figure] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class KeyFigure:
    label: str
    text: str
    note: str = ""  # its change against the baseline, or a limit on it
    direction: Literal["up", "down", "none"] = "none"
    tone: Literal["good", "bad", "neutral"] = "neutral"


@dataclass(frozen=True)
class Answer:
    """The top of a model's page: one sentence, three or four figures, and what limits them."""

    sentence: str
    figures: list[KeyFigure]
    warnings: list[str] = field(default_factory=list)
    caveat: str = ""
