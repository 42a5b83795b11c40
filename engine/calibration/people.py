"""Populations, beds and patients from a user's table, for the regions whose counts were read."""

from collections.abc import Sequence

from engine.calibration.inputs import WeeklyCounts
from engine.inputs import Inputs, Text, Whole
from engine.readers.cells.grid import quoted
from engine.readers.series.labels import named
from engine.readers.tables.headings import PLACE_HEADINGS
from engine.readers.tables.records import Value, read_records


class People(Inputs):
    """What the user gives for a region, beside its counts."""

    name = Text("Name", "")
    population = WeeklyCounts.population
    free_beds = Whole("Free hospital beds (optional)", 0, (0, 1e9))
    patients = Whole("Patients today (optional)", 0, (0, 1e9))


_HEADINGS = {
    "name": ("name", *PLACE_HEADINGS),
    "population": ("population", "total population", "people"),
    "free_beds": ("free beds", "free hospital beds", "beds"),
    "patients": ("patients", "patients today", "in hospital", "in hospital today"),
}


def read_people(source: bytes | str, regions: Sequence[str]) -> tuple[dict[str, dict[str, Value]], list[str]]:
    """By region, the cells that its row fills; and notes on the reading."""
    records = read_records(source, _HEADINGS, whole=list(_HEADINGS)[1:])
    found: dict[str, dict[str, Value]] = {}
    notes = list(records.notes)
    for row in records.rows:
        if region := named(str(row.pop("name", None) or ""), regions):
            if region in found:
                notes.append(f"{quoted([region])} has more than one row. The first was used.")
            found.setdefault(region, {name: cell for name, cell in row.items() if cell is not None})
    if absent := [region for region in regions if region not in found]:
        notes.append(f"No row names {quoted(absent)}.")
    return found, notes
