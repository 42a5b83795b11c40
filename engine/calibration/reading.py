"""From a user's files to weekly totals."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError, InputError
from engine.calibration.inputs import CASES, DEATHS, MEASURES, WeeklyCounts
from engine.readers.cells.grid import quoted
from engine.readers.cells.terms import DISEASE, diseases_in, measure_of, qualifiers
from engine.readers.series.choices import CUMULATIVE, Choices, QuestionError
from engine.readers.series.data_file import DataFile
from engine.readers.series.reported import ReportedSeries
from engine.readers.series.weeks import aligned_weeks, weekly_totals
from engine.results.result import Array

_RECENT_WEEKS = 12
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
        about: dict[str, list[str]] = {}
        for measure, series in self.series.items():
            for text in series.warnings:
                about.setdefault(text, []).append(measure)
        return [*self.notes, *(f"{prose.listing(measures).capitalize()}: {text}" for text, measures in about.items())]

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


def read_weekly(file: DataFile, choices: Choices, until: date | None, deaths: Deaths | None = None) -> Reading:
    """Every measure that the file names; with `choices.measure`, only that one."""
    deaths = deaths or Deaths()
    first = file.series(choices)
    series, notes = {first.measure or CASES: first}, []
    if first.measure is None:
        notes.append(f"Nothing in the file says what {quoted([first.column])} counts. It was taken as cases.")
    alike = {measure: replace(same_rows(first, choices), measure=measure) for measure in MEASURES}
    alike[DEATHS] = replace(alike[DEATHS], column=deaths.column, kind=deaths.kind or choices.kind)
    if deaths.file or deaths.column:
        if DEATHS in series:
            raise InputError("deaths_column", f"Deaths are already being read from {quoted([first.column])}.")
        try:
            series[DEATHS] = (deaths.file or file).series(alike[DEATHS])
        except InputError as error:
            name = f"deaths_{error.input}" if error.input in ("file", "column", "kind") else error.input
            raise InputError(name, f"In reading the deaths: {error.message}") from None
    for measure in MEASURES:
        if choices.measure or measure in series or measure == CASES:
            continue
        try:
            if found := beside(first, file, alike[measure]):
                series[measure] = found
        except InputError as error:
            settable = measure == DEATHS and error.input in ("column", "kind")
            flag = f" Set it with --deaths-{error.input}." if settable else ""
            notes.append(f"{measure.capitalize()} were left out. {error.message}{flag}")
    for measure in list(series)[1:]:
        if choices.kind and not (measure == DEATHS and deaths.kind):
            notes.append(
                f"{measure.capitalize()} were read as {_kind(choices.kind)} too, like the {next(iter(series))}."
            )
    reading = from_series(series, until)
    return replace(reading, notes=[*notes, *reading.notes])


def read_regions(
    file: DataFile, choices: Choices, until: date | None, deaths: Deaths | None = None
) -> tuple[dict[str, Reading], dict[str, str]]:
    """Every region of the file, or `choices.region`, each up to its own last date; and why any was not read.

    A file about one place gives one reading, under that place's name or "". If no region can be read, the first
    one's fault is raised, so that a question about the whole file is asked as a question.
    """
    regions = () if choices.region else file.offered_regions(choices)
    if not regions:
        only = read_weekly(file, choices, until, deaths)
        return {only.region: only}, {}
    readings, faults = {}, dict[str, InputError | CannotComputeError]()
    for region in regions:
        try:
            readings[region] = read_weekly(file, replace(choices, region=region), until, deaths)
        except (InputError, CannotComputeError) as fault:
            faults[region] = fault
    if not readings:
        raise faults[regions[0]]
    return readings, {region: str(fault) for region, fault in faults.items()}


def same_rows(first: ReportedSeries, choices: Choices) -> Choices:
    """The choices for another measure of the same disease and people as the first series."""
    where = {heading: value for heading, value in choices.where if not measure_of(value) or _is_disease(heading, value)}
    where |= {
        heading: value for heading, value in first.where if value == choices.column and _is_disease(heading, value)
    }
    return replace(choices, column=None, where=tuple(where.items()))


def _is_disease(heading: str, value: str) -> bool:
    return DISEASE.named_in(heading) and bool(qualifiers(value))


def beside(first: ReportedSeries, file: DataFile, choices: Choices) -> ReportedSeries | None:
    """`choices.measure` in the same file as the first series, but only where the file names it so."""
    if choices.measure not in map(measure_of, (*first.columns, *first.sheets)):
        return None
    if disease := diseases_in(first.column):  # “Cholera deaths” go with “Cholera cases”
        own = [name for name in first.columns if measure_of(name) == choices.measure and diseases_in(name) == disease]
        choices = replace(choices, column=choices.column or (own[0] if len(own) == 1 else None))
    found = file.series(choices)
    names = (found.column, found.sheet, *(value for _, value in found.where))
    return found if choices.measure in map(measure_of, names) else None


def from_series(series: Mapping[str, ReportedSeries], until: date | None = None) -> Reading:
    """Series that have been read, by measure, on the same weeks."""
    last = {}
    for measure, own in series.items():
        begun = until is None or own.dates[0] <= np.datetime64(until) or own is next(iter(series.values()))
        if begun and len(ends := weekly_totals(own, until).ends):
            last[measure] = ends[-1].item()
    if not last:
        raise CannotComputeError("There is not one whole week of counts to fit.")
    kept = {measure: series[measure] for measure in last if max(last.values()) - last[measure] <= _MOST_LAG}
    notes = []
    for measure in series.keys() - kept.keys():
        reason = f"stop on {prose.day(last[measure])}" if measure in last else "have no whole week"
        notes.append(f"{measure.capitalize()} were left out: they {reason}.")
    weeks = aligned_weeks(list(kept.values()), until)
    if not len(weeks[0].ends):
        raise CannotComputeError(f"{prose.listing(kept).capitalize()} do not have one whole week in common.")
    first = next(iter(kept.values()))
    if first.has_gaps and not first.absent and np.isnan(weeks[0].totals[-_RECENT_WEEKS:]).mean() > 0.5:
        raise QuestionError("absent", "Most recent weeks have dates without a row. Are those zero, or missing?")
    last_date = weeks[0].ends[-1].item()
    if last_date < max(last.values()):
        reaching = f"{'both' if len(kept) == 2 else 'all of'} {prose.listing(kept)}"
        notes.append(f"The weeks end on {prose.day(last_date)}, the last date that {reaching} reach.")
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
