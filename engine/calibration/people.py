"""Populations, beds and patients from a user's table, for the regions whose counts were read."""

from collections.abc import Sequence

from engine.calibration.inputs import WeeklyCounts
from engine.inputs import Inputs, Text, Whole
from engine.readers.cells.grid import quoted
from engine.readers.series.labels import named
from engine.readers.tables.records import read_records
from engine.readers.tables.values import Value


class People(Inputs):
    """What the user gives for a region, beside its counts."""

    name = Text("Name", "")
    population = WeeklyCounts.population
    free_beds = Whole("Free hospital beds (optional)", 0, (0, 1e9))
    patients = Whole("Patients today (optional)", 0, (0, 1e9))


def read_people(source: bytes | str, regions: Sequence[str]) -> tuple[dict[str, dict[str, Value]], list[str]]:
    """By region, the cells that its row fills; and notes on the reading."""
    records = read_records(source, People.fields)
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
