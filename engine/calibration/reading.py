"""From a user's file to the weekly counts of one region."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from engine import words
from engine.calibration.inputs import CASES, DEATHS, WEEK, WeeklyCounts
from engine.errors import CannotComputeError, InputError
from engine.reported.choices import CUMULATIVE, Choices
from engine.reported.grid import quoted
from engine.reported.series import DataFile, Series
from engine.reported.weeks import aligned_weeks, weekly_totals
from engine.reported.words import measure_of

_MOST_LAG = 2 * WEEK  # a series that stops earlier than this would drag "today" back with it


@dataclass(frozen=True)
class Reading:
    counts: WeeklyCounts
    series: dict[str, Series]  # by measure, as read
    warnings: list[str]

    @property
    def region(self) -> str:
        return next(iter(self.series.values())).region or ""

    @property
    def description(self) -> str:
        """What was read, so that a misreading shows."""
        sources = words.listing(
            f"{measure} from {quoted([own.column])} ({'running totals' if own.kind == CUMULATIVE else 'new counts'})"
            for measure, own in self.series.items()
        )
        place = f" for {quoted([self.region])}" if self.region else ""
        return (
            f"Read {sources}{place}: {words.plural(self.counts.weeks, 'week')} to {words.day(self.counts.last_date)}."
        )


def read_weekly(
    file: DataFile, choices: Choices, population: object, until: date | None = None, deaths_column: str | None = None
) -> Reading:
    """Cases and deaths where the file has both; with `choices.measure`, only that one."""
    first = file.series(choices)
    series, warnings = {first.measure or CASES: first}, []
    if first.measure is None:
        warnings.append(f"Nothing in the file says what {quoted([first.column])} counts. It was taken as cases.")
    if deaths_column:
        if DEATHS in series:
            raise InputError("deaths_column", f"Deaths are already being read from {quoted([first.column])}.")
        try:
            series[DEATHS] = file.series(replace(choices, measure=DEATHS, column=deaths_column))
        except InputError as error:
            raise InputError("deaths_column" if error.input == "column" else error.input, error.message) from None
    elif not choices.measure and DEATHS not in series and _names_deaths(*first.columns, *first.sheets):
        try:
            deaths = file.series(replace(choices, measure=DEATHS, column=None))
        except InputError as error:
            warnings.append(f"Deaths were left out. {error.message}")
        else:
            if _names_deaths(deaths.column, deaths.sheet, *(value for _, value in deaths.where)):
                series[DEATHS] = deaths
    reading = from_series(series, population, until)
    return replace(reading, warnings=[*warnings, *reading.warnings])


def from_series(series: dict[str, Series], population: object, until: date | None = None) -> Reading:
    """Series that have been read, by measure, on the same weeks."""
    last = {}
    for measure, own in series.items():
        begun = until is None or own.dates[0] <= np.datetime64(until) or own is next(iter(series.values()))
        if begun and len(ends := weekly_totals(own, until).ends):
            last[measure] = ends[-1]
    if not last:
        raise CannotComputeError("There is not one whole week of cases or deaths to fit.")
    kept = {measure: series[measure] for measure in last if max(last.values()) - last[measure] <= _MOST_LAG}
    warnings = list(dict.fromkeys(warning for own in kept.values() for warning in own.warnings))
    for measure in series.keys() - kept.keys():
        reason = f"stop on {words.day(last[measure].item())}" if measure in last else "have no whole week"
        warnings.append(f"{measure.capitalize()} were left out: they {reason}.")
    weeks = aligned_weeks(list(kept.values()), until)
    if not len(weeks[0].ends):
        raise CannotComputeError("Cases and deaths do not have one whole week in common.")
    totals = {measure: own.totals for measure, own in zip(kept, weeks, strict=True)}
    return Reading(WeeklyCounts.of(population, weeks[0].ends[-1].item(), **totals), kept, warnings)


def _names_deaths(*names: str) -> bool:
    return any(measure_of(name) == DEATHS for name in names)
