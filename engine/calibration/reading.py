"""From a user's files to weekly totals."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError, InputError
from engine.calibration.inputs import CASES, DEATHS, WeeklyCounts
from engine.readers.cells.grid import quoted
from engine.readers.cells.terms import measure_of
from engine.readers.series.choices import CUMULATIVE, Choices
from engine.readers.series.data_file import DataFile, ReportedSeries
from engine.readers.series.weeks import aligned_weeks, weekly_totals
from engine.results.result import Array

_MOST_LAG = timedelta(weeks=2)  # a series that stops earlier than this would drag "today" back with it


@dataclass(frozen=True)
class Reading:
    """One region's series on the same weeks."""

    last_date: date
    totals: dict[str, Array]  # by measure, oldest week first; NaN for a missing one
    series: dict[str, ReportedSeries]  # by measure, as read
    notes: list[str]  # what was left out or assumed in bringing them together

    def counts(self, population: object) -> WeeklyCounts:
        return WeeklyCounts.of(population, self.last_date, **self.totals)

    @property
    def region(self) -> str:
        return next(iter(self.series.values())).region or ""

    @property
    def weeks(self) -> int:
        return len(next(iter(self.totals.values())))

    @property
    def warnings(self) -> list[str]:
        own = (f"{measure.capitalize()}: {text}" for measure, series in self.series.items() for text in series.warnings)
        return [*self.notes, *own]

    @property
    def description(self) -> str:
        """What was read, so that a misreading shows."""
        sources = prose.listing(
            f"{measure} from {quoted([own.column])} ({_kind(own.kind)})" for measure, own in self.series.items()
        )
        place = f" for {quoted([self.region])}" if self.region else ""
        return f"Read {sources}{place}: {prose.plural(self.weeks, 'week')} to {prose.day(self.last_date)}."


@dataclass(frozen=True)
class Deaths:
    """How the deaths differ from the cases. In all else they are read alike."""

    file: DataFile | None = None
    column: str | None = None
    kind: str | None = None


def read_weekly(file: DataFile, choices: Choices, until: date | None, deaths: Deaths) -> Reading:
    """Cases and deaths where the file has both; with `choices.measure`, only that one."""
    first = file.series(choices)
    series, notes = {first.measure or CASES: first}, []
    if first.measure is None:
        notes.append(f"Nothing in the file says what {quoted([first.column])} counts. It was taken as cases.")
    alike = replace(choices, measure=DEATHS, column=deaths.column, kind=deaths.kind or choices.kind)
    if deaths.file or deaths.column:
        if DEATHS in series:
            raise InputError("deaths_column", f"Deaths are already being read from {quoted([first.column])}.")
        try:
            series[DEATHS] = (deaths.file or file).series(alike)
        except InputError as error:
            name = f"deaths_{error.input}" if error.input in ("file", "column", "kind") else error.input
            raise InputError(name, f"In reading the deaths: {error.message}") from None
    elif not choices.measure and DEATHS not in series:
        try:
            if found := deaths_beside(first, file, alike):
                series[DEATHS] = found
        except InputError as error:
            flag = f" Set it with --deaths-{error.input}." if error.input in ("column", "kind") else ""
            notes.append(f"Deaths were left out. {error.message}{flag}")
    if len(series) == 2 and choices.kind and not deaths.kind:
        notes.append(f"Deaths were read as {_kind(choices.kind)} too, like the cases.")
    reading = from_series(series, until)
    return replace(reading, notes=[*notes, *reading.notes])


def deaths_beside(cases: ReportedSeries, file: DataFile, choices: Choices) -> ReportedSeries | None:
    """The deaths in the same file, but only where it names them so."""
    if not _names_deaths(*cases.columns, *cases.sheets):
        return None
    deaths = file.series(choices)
    return deaths if _names_deaths(deaths.column, deaths.sheet, *(value for _, value in deaths.where)) else None


def from_series(series: Mapping[str, ReportedSeries], until: date | None = None) -> Reading:
    """ReportedSeries that have been read, by measure, on the same weeks."""
    last = {}
    for measure, own in series.items():
        begun = until is None or own.dates[0] <= np.datetime64(until) or own is next(iter(series.values()))
        if begun and len(ends := weekly_totals(own, until).ends):
            last[measure] = ends[-1].item()
    if not last:
        raise CannotComputeError("There is not one whole week of cases or deaths to fit.")
    kept = {measure: series[measure] for measure in last if max(last.values()) - last[measure] <= _MOST_LAG}
    notes = []
    for measure in series.keys() - kept.keys():
        reason = f"stop on {prose.day(last[measure])}" if measure in last else "have no whole week"
        notes.append(f"{measure.capitalize()} were left out: they {reason}.")
    weeks = aligned_weeks(list(kept.values()), until)
    if not len(weeks[0].ends):
        raise CannotComputeError("Cases and deaths do not have one whole week in common.")
    last_date = weeks[0].ends[-1].item()
    if last_date < max(last.values()):
        notes.append(f"The weeks end on {prose.day(last_date)}, the last date that both cases and deaths reach.")
    return Reading(last_date, {measure: own.totals for measure, own in zip(kept, weeks, strict=True)}, kept, notes)


def on_one_date(readings: Mapping[str, Reading]) -> tuple[dict[str, Reading], dict[str, str]]:
    """Regions with their weeks ending on one date, as a plan needs; and why any other was left out."""
    latest = max((reading.last_date for reading in readings.values()), default=date.min)
    recent = {name: reading for name, reading in readings.items() if latest - reading.last_date <= _MOST_LAG}
    shared: dict[str, Reading] = {}
    for day in (latest - timedelta(days) for days in range(_MOST_LAG.days + 1) if recent):
        ending = {name: cut for name, reading in recent.items() if (cut := _ending(reading, day))}
        shared = max(shared, ending, key=len)
        if len(shared) == len(recent):
            break
    reasons = {
        name: f"Its weeks end on {prose.day(reading.last_date)}, and cannot be matched with those of the other "
        f"regions, which run to {prose.day(latest)}. Read it alone, or set an earlier last date."
        for name, reading in readings.items()
        if name not in shared
    }
    return shared, reasons


def _ending(reading: Reading, day: date) -> Reading | None:
    if day == reading.last_date:
        return reading
    try:
        cut = from_series(reading.series, day)
    except (InputError, CannotComputeError):
        return None
    note = f"Counts after {prose.day(day)} are not used, so that all regions end on the same date."
    return replace(cut, notes=[*reading.notes, note]) if cut.last_date == day else None


def _kind(kind: str) -> str:
    return "running totals" if kind == CUMULATIVE else "new counts"


def _names_deaths(*names: str) -> bool:
    return any(measure_of(name) == DEATHS for name in names)
