"""Populations, beds and patients from a user's table, for the regions whose counts were read."""

from collections.abc import Sequence

from engine.calibration.inputs import WeeklyCounts
from engine.inputs import Inputs, Text, Whole
from engine.places.names import recognise
from engine.readers.cells.grid import quoted
from engine.readers.cells.terms import key
from engine.readers.series.labels import named
from engine.readers.tables.records import Records, read_records
from engine.readers.tables.totals import ALL_KEPT
from engine.readers.tables.values import Value

_MOST_NAMES = 2000  # searched for other spellings


class People(Inputs):
    """What the user gives for a region, beside its counts."""

    name = Text("Name", "")
    population = WeeklyCounts.population
    free_beds = Whole("Free hospital beds (optional)", 0, (0, 1e9))
    patients = Whole("Patients today (optional)", 0, (0, 1e9))


def read_people(source: bytes | str, regions: Sequence[str]) -> tuple[dict[str, dict[str, Value]], list[str]]:
    """By region, the cells that its row fills; and notes on the reading."""
    records = _by_the_regions_names(source, regions)
    region_of = _regions_named([str(row.get("name") or "") for row in records.rows], regions)
    found: dict[str, dict[str, Value]] = {}
    notes = list(records.notes)
    for row in records.rows:
        if region := region_of.get(name := str(row.pop("name", None))):
            if region in found:
                notes.append(f"{quoted([region])} has more than one row. The first was used.")
            elif not named(name, [region]):
                notes.append(f"{quoted([name])} was taken for {quoted([region])}.")
            found.setdefault(region, {column: cell for column, cell in row.items() if cell is not None})
    if absent := [region for region in regions if region not in found]:
        notes.append(f"No row names {quoted(absent)}.")
    return found, notes


def _regions_named(names: list[str], regions: Sequence[str]) -> dict[str, str]:
    distinct = list(dict.fromkeys(names))
    alike = {name: regions[at] for name, at in recognise(distinct[:_MOST_NAMES], regions).items()}
    keys = set(map(key, regions))
    plain = (name for name in distinct if key(name) in keys or len(distinct) <= _MOST_NAMES)
    return alike | {name: region for name in plain if (region := named(name, regions))}


def _by_the_regions_names(source: bytes | str, regions: Sequence[str]) -> Records:
    """The counts may go by codes, or by states where the table lists districts, which are then added up."""
    answers = {"totals": ALL_KEPT}
    records = read_records(source, People.fields, answers)
    table, wanted = records.source, set(map(key, regions))
    roles = {own.column: own.value for own in records.decisions if own.key == f"column:{own.column}"}
    guessed = next((at for at, role in roles.items() if role == "name"), None)
    fits = {at: len(wanted & set(map(key, set(table.cells(at))))) for at in roles if at is not None}
    best = max(fits, key=lambda at: (fits[at], at == guessed))
    if best == guessed or not fits[best] or roles[best]:
        return records
    return read_records(source, People.fields, answers | {f"column:{best}": "name", f"rows:{guessed}": "add"})
