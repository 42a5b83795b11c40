"""Reading a series of reported counts from a user's file.

    file = DataFile(raw)
    cases = file.series(Choices(region="Kerala"))
    deaths = file.series(Choices(region="Kerala", measure="deaths"))

What the file leaves open is raised as a `QuestionError`; what cannot be read, as an `InputError`.
"""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError, TooLargeError
from engine.readers.cells import terms
from engine.readers.cells.grid import Sheet, check_size, quoted, read_sheets
from engine.readers.series import cautions, neighbours, parts
from engine.readers.series.choices import ADD_UP, CUMULATIVE, PER_PERIOD, Choices, QuestionError
from engine.readers.series.counts import read_entries
from engine.readers.series.kind import Values, find_kind
from engine.readers.series.labels import Rows, named
from engine.readers.series.measures import pick_measure
from engine.readers.series.periods import joined_sheets, names_period
from engine.readers.series.regions import find_place, heading_regions, list_regions, place_labels
from engine.readers.series.table import DatedTable, LeftOut, read_table


@dataclass(frozen=True)
class ReportedSeries:
    """One region's counts and how they were read. A field named as in `Choices` can be overridden there."""

    dates: NDArray[np.datetime64]  # in order; only those with a value
    values: Values  # as in the file: see `kind`
    kind: str
    step: str  # "daily", "weekly" or "irregular"
    week_dates: str | None  # for weekly counts, whether a date is the "start" or "end" of its week
    region: str | None
    regions: tuple[str, ...]
    measure: str | None
    column: str
    columns: tuple[str, ...]
    where: tuple[tuple[str, str], ...]  # by heading, the value kept or ADD_UP
    where_options: dict[str, tuple[str, ...]]
    date_column: str
    date_columns: tuple[str, ...]
    day_order: str | None  # None when the dates' spelling leaves no doubt
    decimal: str
    sheet: str  # empty for a text file
    sheets: tuple[str, ...]
    layout: str
    header_row: int
    encoding: str | None
    separator: str | None
    left_out: tuple[LeftOut, ...]
    warnings: tuple[str, ...]

    @property
    def total(self) -> float:
        return float(self.values[-1] if self.kind == CUMULATIVE else self.values.sum())


class DataFile:
    """A file that is parsed once, however many regions and measures are read from it."""

    def __init__(self, source: bytes | str, name: str = "") -> None:
        """`name` tells cases from deaths where nothing inside the file does."""
        check_size(len(source))
        self.name = name
        self._source = source
        self._sheets: dict[tuple[str | None, str | None], list[Sheet]] = {}
        self._tables: dict[tuple[object, ...], tuple[DatedTable, tuple[str, ...]]] = {}

    def sheets(self, choices: Choices | None = None) -> list[Sheet]:
        """The sheets with their cells, for a preview. This works when `series` does not."""
        reading = (choices.encoding, choices.separator) if choices else (None, None)
        if reading not in self._sheets:
            sheets = read_sheets(self._source, *reading)
            self._sheets = {reading: [*joined_sheets(sheets), *sheets]}
        return self._sheets[reading]

    def regions(self, choices: Choices | None = None) -> tuple[str, ...]:
        return self._table(choices or Choices())[1]

    def offered_regions(self, choices: Choices) -> tuple[str, ...]:
        """The regions that there are to choose from, in the table or as sheets. None if the file is about one."""
        found = self.regions(choices)
        with suppress(InputError):
            if len(found) > 1 and self.series(replace(choices, region=None)).region:
                found = ()  # one place, named with its state
        if len(found) < 2:
            found = () if choices.sheet else self._sheet_regions(choices)
        return found if len(found) > 1 else ()

    def _sheet_regions(self, choices: Choices) -> tuple[str, ...]:
        """The sheets that may each be a region's: they hold a table, and are not named for a period or a measure."""
        found, names = [], [sheet.name for sheet in self.sheets(choices)]
        by_period = sum(map(names_period, names)) > 1  # one alone may be a town that is spelt like a month
        for name in names:
            numbered = any(map(str.isdigit, name)) or (by_period and names_period(name))
            if name and not (numbered or terms.says_count(name) or _is_notes(name)):
                with suppress(InputError):
                    found.append(self._table(replace(choices, sheet=name))[0].sheet.name)
        return tuple(found)

    def series(self, choices: Choices | None = None) -> ReportedSeries:
        choices = choices or Choices()
        table, regions = self._table(choices)
        sheets = tuple(sheet.name for sheet in self.sheets(choices) if sheet.name)
        return _read(table, choices, regions, sheets, self.name)

    def _table(self, choices: Choices) -> tuple[DatedTable, tuple[str, ...]]:
        """The chosen sheet; else one named for the region or measure; else the first that holds a table."""
        sheets = self.sheets(choices)
        if choices.sheet and sheets and sheets[0].name:
            name = named(choices.sheet, [sheet.name for sheet in sheets])
            if name is None:
                raise QuestionError("sheet", f"There is no sheet {quoted([choices.sheet])}.", [s.name for s in sheets])
            sheets = [sheet for sheet in sheets if sheet.name == name]
        failures = []
        for sheet in sorted(sheets, key=lambda sheet: _sheet_rank(sheet.name, choices)):
            reading = (
                sheet,
                choices.layout,
                choices.header_row,
                choices.date_column,
                choices.day_order,
                choices.year,
            )
            try:
                if reading not in self._tables:
                    table = read_table(sheet, choices)
                    self._tables[reading] = table, list_regions(table)
                return self._tables[reading]
            except (QuestionError, TooLargeError):
                raise
            except InputError as failure:
                failures.append(failure)
        raise failures[0] if failures else InputError("file", "The workbook has no sheets.")


def _sheet_rank(name: str, choices: Choices) -> tuple[bool, bool, bool]:
    return (
        not named(choices.region or "", [name]),
        terms.measure_of(name) != (choices.measure or "cases"),
        _is_notes(name),
    )


def _is_notes(name: str) -> bool:
    return any(word in ("notes", "readme", "cover", "contents", "about", "metadata") for word in terms.words(name))


def _read(
    table: DatedTable, choices: Choices, regions: tuple[str, ...], sheets: tuple[str, ...], file_name: str
) -> ReportedSeries:
    rows, where = _filtered(table, choices)
    places = [label.name for label in place_labels(table)]
    added = any(value == ADD_UP and named(heading, places) for heading, value in choices.where)
    place = find_place(table, choices.region, rows, added)
    picked = pick_measure(table, place, choices, file_name)
    entries, decimal, left_out = read_entries(table, place, picked.rows, picked.column, choices)
    dates, values = parts.add_up(entries)
    name = place.name or (heading_regions(table).get(picked.column) if picked.statuses else None)
    complete = parts.complete_dates(entries)
    around = neighbours.around(table, place, picked, choices, file_name)
    total = neighbours.total_beside(table, place, picked, choices)
    try:
        kind, doubts = (choices.kind, []) if choices.kind else find_kind(values[complete], picked.description, around)
    except QuestionError:
        if total is None:
            raise
        return _read(table, replace(choices, column=total.column), regions, sheets, file_name)
    if total and kind == PER_PERIOD and total.replaces(picked, dates, values):
        return _read(table, replace(choices, column=total.column), regions, sheets, file_name)
    # Lists of new cases often leave out a part with nothing to report; a running total cannot.
    if not complete.all() and (kind == CUMULATIVE or left_out):
        doubts.append(f"Dates on which a part has no value were left out, such as {dates[~complete][0]}.")
        dates, values = dates[complete], values[complete]
    if not len(dates):
        raise InputError("where", "There is no date on which all the parts have a value. Choose one part.")
    step, week_dates = cautions.step_of(dates), choices.week_dates or table.timeline.week_dates
    if kind == PER_PERIOD and step == "daily" and _is_rolling(picked.description, values):
        seventh = (dates[-1] - dates).astype(int) % 7 == 0
        dates, values, step, week_dates = dates[seventh], values[seventh], "weekly", choices.week_dates or "end"
        doubts.append(f"{quoted([picked.description])} gives a week’s total every day, so every seventh was used.")
    if step == "weekly" and not week_dates:
        doubts.append("The dates are a week apart. Each was taken as the last day of its week.")
    if len(sheets) > 1 and not choices.sheet and not named(choices.region or "", [table.sheet.name]):
        doubts.append(f"The workbook has several sheets; {quoted([table.sheet.name])} was read.")
    where |= picked.statuses | entries.kept | dict.fromkeys(entries.added, ADD_UP)
    warnings = [*table.warnings, *place.warnings, *picked.warnings, *entries.warnings, *doubts]
    return ReportedSeries(
        dates=dates,
        values=values,
        kind=kind,
        step=step,
        week_dates=(week_dates or "end") if step == "weekly" else None,
        region=name,
        regions=regions,
        measure=picked.measure,
        column=picked.column,
        columns=picked.options,
        where=tuple(where.items()),
        where_options={label.name: (*label.values, ADD_UP) for label in table.labels if label.name in where},
        date_column=table.timeline.column,
        date_columns=table.date_columns,
        day_order=table.timeline.day_order,
        decimal=decimal,
        sheet=table.sheet.name,
        sheets=sheets,
        layout=table.header.layout,
        header_row=table.header.row,
        encoding=table.sheet.encoding,
        separator=table.sheet.separator,
        left_out=(*table.left_out, *left_out),
        warnings=(*warnings, *cautions.about(dates, values, kind, step)),
    )


def _is_rolling(name: str, values: Values) -> bool:
    """Unlike an average over seven days, or a week's count on one day with zeros on the other six."""
    return "weekly" in terms.words(name) and not terms.RATE.named_in(name) and bool((values != 0).mean() > 0.3)


def _filtered(table: DatedTable, choices: Choices) -> tuple[Rows, dict[str, str]]:
    rows, where = np.arange(len(table.rows)), {}
    labels = {label.name: label for label in table.labels}
    for heading, wanted in choices.where:
        name = named(heading, labels)
        if name is None:
            raise InputError(
                "where",
                f"There is no column of labels {quoted([heading])}. The file has {quoted(labels) or 'none'}.",
            )
        if wanted != ADD_UP:
            values = labels[name].among(rows)
            value = named(wanted, values)
            if value is None:
                raise QuestionError("where", f"No row has {quoted([wanted])} under {quoted([name])}.", values, heading)
            rows, where[name] = labels[name].keep(rows, value), value
    return rows, where
