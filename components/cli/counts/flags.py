"""The flags of the commands on counts, read and checked."""

from argparse import Namespace
from datetime import date
from pathlib import Path

from components.cli.calibration import ASSUMPTIONS
from components.cli.data import loaded
from engine.base import limits
from engine.base.errors import InputError
from engine.calibration.blend import Place
from engine.calibration.inputs import NO_NEW_MEASURES, Assumptions, Weekly, WeeklyCounts
from engine.calibration.people import People, read_people
from engine.calibration.reading import Deaths, Reading
from engine.inputs import Date
from engine.readers.cells.grid import quoted


def last_day(args: Namespace) -> date | None:
    try:
        return None if args.until is None else Date("Last date").parse(args.until)
    except InputError:
        raise InputError("until", f"--until must be a date such as 2021-04-10, but it is {args.until!r}.") from None


def deaths_of(args: Namespace) -> Deaths:
    return Deaths(loaded(args.deaths_file) if args.deaths_file else None, args.deaths_column, args.deaths_kind)


def assumed(args: Namespace) -> dict[str, object]:
    """Only those that the flags set."""
    given = {key: getattr(args, key) for key in ASSUMPTIONS if getattr(args, key) is not None}
    ignored = {f"ignore_last_{measure}": True for measure in args.ignore_last}
    return given | ignored | ({"estimate_immune": False} if "immune" in given else {})


def weekly(reading: Reading) -> Weekly:
    return Weekly(last_date=reading.last_date).with_totals(**reading.totals)


def place_of(name: str, reading: Reading, population: object, args: Namespace) -> Place:
    counts = weekly(reading) if population is None else reading.counts(population)
    return Place(name, counts, Assumptions(**{"outlook": NO_NEW_MEASURES} | assumed(args)))


def populations_of(args: Namespace, regions: list[str]) -> tuple[dict[str, object], list[str]]:
    if args.population is not None:
        if len(regions) > 1 or args.populations:
            raise InputError(
                "population", "--population is for one region. For several, give --populations FILE alone."
            )
        return {regions[0]: args.population}, []
    if not args.populations:
        return {}, ["No populations were given, so the forecast is the regression’s alone. Add --populations FILE."]
    try:
        rows, notes = read_people(content_of("--populations", args.populations), regions)
    except InputError as fault:
        raise InputError("populations", f"In reading --populations: {fault.message}") from None
    populations: dict[str, object] = {name: row["population"] for name, row in rows.items() if "population" in row}
    if not populations:
        raise InputError("populations", f"--populations has no population for any of {quoted(regions)}.")
    for name, population in populations.items():
        try:
            populations[name] = WeeklyCounts.population.parse(
                round(population) if isinstance(population, float) else population
            )
        except InputError as fault:
            raise InputError("populations", f"In --populations, for {quoted([name])}: {fault.message}") from None
    if len(populations) < len(regions):
        notes.append("Regions without a population have the regression’s forecast alone.")
    return populations, [f"Populations: {note}" for note in notes]


def content_of(flag: str, path: str) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(limits.UPLOAD_BYTES + 1)
    except OSError as fault:
        raise InputError(flag, f"Cannot read {flag} {path}: {fault.strerror}.") from None


def entered(args: Namespace) -> dict[str, int]:
    """Free beds and patients, where they are given."""
    given = {name: getattr(args, name) for name in ("free_beds", "patients")}
    return {name: People.fields[name].parse(raw) for name, raw in given.items() if raw is not None}
