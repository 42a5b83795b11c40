"""Peak and elimination dates, from runs of seven years whatever the horizon shown."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.base import prose
from engine.base.prose import Value
from engine.inputs import Inputs, Number
from engine.model.declaration import Case
from engine.models.border.equations import Course, course
from engine.models.border.inputs import BorderInputs
from engine.models.border.presets import BORDERS, PAPER_SCENARIOS, contact_label, setting
from engine.models.border.regions import DAY_ZERO, LAST_FITTED_DAY, LONG_RUN_DAYS, REGIONS, Region, date_of, day_of
from engine.results.result import DATE, Array, Block, Chart, Figure, Line, Note, Quantity, Report, Rule, Table, calendar

ELIMINATION_THRESHOLD = 1.0
_NOISE = 1e-6  # infections a day
_COLUMNS = [
    Quantity("Country", "text"),
    Quantity("Infections peak", "date"),
    Quantity("Deaths peak", "date"),
    Quantity("Elimination", "text"),
]


class EndOptions(Inputs):
    elimination_threshold = Number(
        "Infections that count as none", ELIMINATION_THRESHOLD, (0.1, 100), unit="a day", log=True, source="inferred",
        help="The paper gives no threshold; one a day comes closest to its Table 11.",
    )  # fmt: skip


class Milestones(NamedTuple):
    """Each is a date, or the reason there is none."""

    peak_infections: date | str
    peak_deaths: date | str
    elimination: date | str


def peak(daily: Array) -> date | str:
    """The highest day of the projection, which starts where the paper's data end."""
    projected = daily[LAST_FITTED_DAY:]
    day = int(projected.argmax())
    if projected[day] < _NOISE:
        return "no outbreak"
    return {0: "already falling", len(projected) - 1: "still rising"}.get(day, date_of(LAST_FITTED_DAY + day))


def elimination(infections: Array, threshold: float) -> date | str:
    """The first day from which daily infections stay below the threshold."""
    if infections[-1] >= threshold or infections[-1] > max(infections[-2], _NOISE):
        return "not reached"
    above = np.flatnonzero(infections >= threshold)
    return date_of(int(above[-1]) + 1 if len(above) else 0)


def milestones(found: Course, region: Region, lane: int, threshold: float = ELIMINATION_THRESHOLD) -> Milestones:
    infections = found.daily_infections[:, region.index, lane]
    return Milestones(
        peak(infections), peak(found.daily_deaths[:, region.index, lane]), elimination(infections, threshold)
    )


def _month(when: date | str) -> str:
    """A day would claim more than the threshold can bear."""
    return prose.month(when) if isinstance(when, date) else when


def peak_and_end(case: Case[BorderInputs], options: EndOptions) -> Report:
    inputs, threshold = case.inputs, options.elimination_threshold
    settings = [setting(*pair) for pair in PAPER_SCENARIOS]
    # Solved apart, so that this scenario's dates do not hang on the others' steps.
    own = course([inputs, inputs.with_closed_border()], LONG_RUN_DAYS)
    others = course([inputs.replace(**changes) for changes in settings], LONG_RUN_DAYS)

    def row(found: Course, region: Region, lane: int) -> list[Value]:
        *peaks, end = milestones(found, region, lane, threshold)
        return [region.name, *peaks, _month(end)]

    ours, closed = ([milestones(own, region, lane, threshold) for region in REGIONS] for lane in (0, 1))
    shifts = [
        _days_between(base.elimination, with_travel.elimination) for with_travel, base in zip(ours, closed, strict=True)
    ]
    blocks: list[Block] = [
        Table(
            "This scenario",
            [*_COLUMNS, Quantity("Days that travel delays it", "count")],
            [[*row(own, region, 0), shifts[region.index]] for region in REGIONS],
            caption=f"Peaks are sought from {prose.day(date_of(LAST_FITTED_DAY))} to "
            f"{prose.month(date_of(LONG_RUN_DAYS))}, whatever the last day shown.",
        ),
        *(_chart(own, region, inputs.has_travel, threshold, [*ours, *closed]) for region in REGIONS),
        Table(
            "The paper's border policies and changes in contact",
            [Quantity("Border", "text"), Quantity("Contact", "text"), *_COLUMNS],
            [
                [BORDERS[border].label, contact_label(change), *row(others, region, lane)]
                for lane, (border, change) in enumerate(PAPER_SCENARIOS)
                for region in REGIONS
            ],
            actions=[changes for changes in settings for _ in REGIONS],
            folded=True,
        ),
        Note("These dates assume years without new variants or loss of immunity. Neither country eliminated COVID-19."),
    ]
    summary = {}
    for region, dates in zip(REGIONS, ours, strict=True):
        for stem, column, when in zip(Milestones._fields, _COLUMNS[1:], dates, strict=True):
            quantity = Quantity(f"{column.label}, {region.name}", "date")
            summary[region.key(f"{stem}_date")] = Figure(quantity, when if isinstance(when, date) else None)
        delay = Quantity(f"Days that travel delays elimination, {region.name}", "count")
        summary[region.key("elimination_delay")] = Figure(delay, shifts[region.index])
    ends = (
        f"from {prose.month(end)} in {region.name}"
        if isinstance(end := ours[region.index].elimination, date)
        else f"not before {prose.month(date_of(LONG_RUN_DAYS))} in {region.name}"
        for region in REGIONS
    )
    return Report(f"New infections stay below {prose.number(threshold)} a day: {'; '.join(ends)}.", blocks, summary)


def _days_between(first: date | str, second: date | str) -> int | None:
    return (second - first).days if isinstance(first, date) and isinstance(second, date) else None


def _chart(found: Course, region: Region, has_travel: bool, threshold: float, marks: Sequence[Milestones]) -> Chart:
    last = max(day_of(mark.elimination) if isinstance(mark.elimination, date) else LONG_RUN_DAYS for mark in marks)
    days = min(last + 60, LONG_RUN_DAYS)
    shown = slice(0, days + 1, 1 if days < 800 else 7)
    dates, infections = calendar(DAY_ZERO, days)[shown], found.daily_infections[shown, region.index]
    infections = np.where(infections >= threshold / 10, infections, np.nan)  # a log axis has no zero
    lines = [Line("This scenario", dates, infections[:, 0], colour=region.index)]
    if has_travel:
        lines.append(Line("Border closed", dates, infections[:, 1], "baseline"))
    rules = [Rule("Counted as none", threshold)]
    return Chart(region.name, DATE, Quantity("New infections, daily"), lines, rules=rules, log_y=True)
