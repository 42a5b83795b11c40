"""From a table to one series: the region's rows, the measure's column, the kind of count and its dates."""

from dataclasses import dataclass, replace

import numpy as np

from engine.base.errors import InputError
from engine.readers.cells.grid import quoted
from engine.readers.series import cautions, gaps, longer_totals, neighbours, parts
from engine.readers.series.choices import ADD_UP, CUMULATIVE, PEOPLE, PER_PERIOD, ZERO, Choices, QuestionError
from engine.readers.series.counts import read_entries
from engine.readers.series.header import ACROSS
from engine.readers.series.kind import Values, find_kind, kind_in_name
from engine.readers.series.labels import Rows, named
from engine.readers.series.measures import Picked, pick_measure
from engine.readers.series.regions import Place, find_place, heading_regions, place_labels
from engine.readers.series.reported import ReportedSeries
from engine.readers.series.table import DatedTable, Dates


@dataclass(frozen=True)
class Source:
    """What lies around the table."""

    file_name: str
    sheets: tuple[str, ...]
    regions: tuple[str, ...]


def read_series(table: DatedTable, choices: Choices, source: Source) -> ReportedSeries:
    rows, where = _filtered(table, choices)
    places = [label.name for label in place_labels(table)]
    added = any(value == ADD_UP and named(heading, places) for heading, value in choices.where)
    place = find_place(table, choices.region, rows, added)
    rows, long_periods = longer_totals.without_long_periods(table, place.rows, choices)
    place = replace(place, rows=rows)
    picked = pick_measure(table, place, choices, source.file_name)
    entries, decimal, left_out = read_entries(table, place, picked.rows, picked.column, choices)
    dates, values = parts.add_up(entries)
    complete = parts.complete_dates(entries) | table.of_people
    step, week_dates = cautions.step_of(dates, table), choices.week_dates or table.timeline.week_dates
    rolling = step == "daily" and _rolling(table, place, picked, values, choices, source.file_name)
    total = neighbours.total_beside(table, place, picked, choices)
    try:
        kind, doubts = PER_PERIOD, list[str]()
        if not (table.of_people or rolling):
            around = neighbours.around(table, place, picked, choices, source.file_name)
            kind, doubts = (
                (choices.kind, []) if choices.kind else find_kind(values[complete], picked.description, around)
            )
    except QuestionError:
        if total is None:
            raise
        return read_series(table, replace(choices, column=total.column), source)
    if total and kind == PER_PERIOD and not rolling and total.replaces(picked, dates, values):
        return read_series(table, replace(choices, column=total.column), source)
    # Lists of new cases often leave out a part with nothing to report; a running total cannot.
    if not complete.all() and (kind == CUMULATIVE or any(entry.reason != longer_totals.REASON for entry in left_out)):
        doubts.append(f"Dates on which a part has no value were left out, such as {dates[~complete][0]}.")
        dates, values = dates[complete], values[complete]
    if not len(dates):
        raise InputError("where", "There is no date on which all the parts have a value. Choose one part.")
    if rolling:
        seventh = (dates[-1] - dates).astype(int) % 7 == 0
        dates, values, step, week_dates = dates[seventh], values[seventh], "weekly", choices.week_dates or "end"
        doubts.append(f"{quoted([rolling])} gives a week’s total every day, so every seventh was used.")
    if step == "weekly" and not week_dates:
        doubts.append("The dates are a week apart. Each was taken as the last day of its week.")
    if len(source.sheets) > 1 and not choices.sheet and not named(choices.region or "", [table.sheet.name]):
        doubts.append(f"The workbook has several sheets; {quoted([table.sheet.name])} was read.")
    left_out = [*table.left_out, *long_periods, *left_out]
    if long := sum(entry.count for entry in left_out if entry.reason == longer_totals.REASON):
        doubts.append(f"Totals for a month or a year were left out: {long:,} in all.")
    week_dates = (week_dates or "end") if step == "weekly" else None
    periods, absent, about_gaps = _periods(table, picked, dates, values, kind, step, week_dates, choices)
    where |= picked.statuses | entries.kept | dict.fromkeys(entries.added, ADD_UP)
    warnings = [*table.warnings, *place.warnings, *picked.warnings, *entries.warnings, *doubts]
    return ReportedSeries(
        dates=dates,
        values=values,
        kind=kind,
        step=step,
        periods=periods,
        absent=absent,
        rows=PEOPLE if table.of_people else choices.rows,
        covers="week" if rolling else choices.covers,
        week_dates=week_dates,
        region=place.name or (heading_regions(table).get(picked.column) if picked.statuses else None),
        regions=source.regions,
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
        sheets=source.sheets,
        layout=table.header.layout,
        header_row=table.header.row,
        encoding=table.sheet.encoding,
        separator=table.sheet.separator,
        left_out=tuple(left_out),
        warnings=(*warnings, *cautions.about(dates, values, kind, step), *about_gaps),
    )


def _rolling(
    table: DatedTable, place: Place, picked: Picked, values: Values, choices: Choices, file_name: str
) -> str | None:
    """What says that each of these daily figures is a total of seven days, if anything does."""
    name = picked.description
    if choices.covers or table.of_people or CUMULATIVE in (choices.kind, kind_in_name(name)):
        return name if choices.covers == "week" and not table.of_people else None
    notes = [" ".join(row[:20]) for row in table.sheet.rows[table.numbers.max() :][:20]]
    titles = [table.sheet.name, table.title, file_name]
    said = longer_totals.rolling_source(values, name, place.counts, titles, notes)
    if said and said != name and not choices.kind and not kind_in_name(name) and (np.diff(values) >= 0).all():
        raise QuestionError("kind", f"Are the numbers under {quoted([name])} running totals, or new in seven days?")
    return said


def _periods(
    table: DatedTable,
    picked: Picked,
    dates: Dates,
    values: Values,
    kind: str,
    step: str,
    week_dates: str | None,
    choices: Choices,
) -> tuple[gaps.Periods, str | None, list[str]]:
    shift = 6 if week_dates == "start" else 0
    if kind == CUMULATIVE or step in cautions.COARSE:
        return gaps.Periods(dates + shift, np.zeros(len(dates), np.int64), values), None, []
    listed = dates if table.of_people or table.header.layout == ACROSS else table.timeline.days[picked.rows]
    ends = (days + shift for days in (np.setdiff1d(listed, dates), table.span(picked.column)))
    counts = gaps.Counts(dates + shift, values, step == "weekly", *ends)
    return gaps.periods_of(counts, choices.absent or (ZERO if table.of_people else None))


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
