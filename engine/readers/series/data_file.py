"""Reading a series of reported counts from a user's file.

    file = DataFile(raw)
    cases = file.series(Choices(region="Kerala"))
    deaths = file.series(Choices(region="Kerala", measure="deaths"))

What the file leaves open is raised as a `QuestionError`; what cannot be read, as an `InputError`.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from engine.base.errors import InputError, TooLargeError
from engine.readers.cells import terms
from engine.readers.cells.grid import Row, Sheet, check_size, quoted, read_sheets
from engine.readers.series import people
from engine.readers.series.choices import PEOPLE, Choices, QuestionError
from engine.readers.series.labels import named
from engine.readers.series.layouts import read_table
from engine.readers.series.one_series import Source, read_series
from engine.readers.series.periods import joined_sheets, names_period
from engine.readers.series.regions import list_regions
from engine.readers.series.reported import ReportedSeries
from engine.readers.series.table import DatedTable
from engine.readers.series.wholes import is_total, wholes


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
        """The sheets with their cells. This works when `series` does not."""
        reading = (choices.encoding, choices.separator) if choices else (None, None)
        if reading not in self._sheets:
            sheets = read_sheets(self._source, *reading)
            self._sheets = {reading: [*joined_sheets(sheets), *sheets]}
        return self._sheets[reading]

    def first_rows(self, sheet: Sheet, choices: Choices, most: int) -> list[Row]:
        """For a preview. Of a line list, or of what may be one, only the headings."""
        try:
            personal = self._table(replace(choices, sheet=sheet.name or None))[0].of_people
        except InputError as fault:
            personal = fault.input == "rows" or choices.rows == PEOPLE
        return people.shown_rows(sheet, most, personal)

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

    def totals_among(
        self, regions: tuple[str, ...], choices: Choices, countries: Iterable[str] = ()
    ) -> tuple[str, ...]:
        """Those of the offered regions that hold others, as a national total does."""
        table, listed = self._table(choices)
        return wholes(table, regions, countries) if regions == listed else tuple(filter(is_total, regions))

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
        return read_series(table, choices, Source(self.name, sheets, regions))

    def _table(self, choices: Choices) -> tuple[DatedTable, tuple[str, ...]]:
        """The chosen sheet; else one named for the region or measure; else the first that holds a table."""
        sheets = self.sheets(choices)
        if choices.sheet and sheets and sheets[0].name:
            name = named(choices.sheet, [sheet.name for sheet in sheets])
            if name is None:
                raise QuestionError("sheet", f"There is no sheet {quoted([choices.sheet])}.", [s.name for s in sheets])
            sheets = [sheet for sheet in sheets if sheet.name == name]
        diseases = [sheet.name for sheet in sheets if terms.diseases_in(sheet.name)]
        if len(diseases) > 1 and len(terms.diseases_in(*diseases)) > 1 and not named(choices.region or "", diseases):
            raise QuestionError("sheet", "The sheets are about several diseases. Which should be read?", diseases)
        failures = []
        for sheet in sorted(sheets, key=lambda sheet: _sheet_rank(sheet.name, choices)):
            reading = (
                sheet,
                choices.layout,
                choices.header_row,
                choices.date_column,
                choices.day_order,
                choices.year,
                choices.rows,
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
