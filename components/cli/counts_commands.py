"""What `epiroute forecast`, `fit` and `backtest` do. `calibration` declares their flags."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from components.cli.calibration import ASSUMPTIONS
from components.cli.data import loaded, opened
from components.exports.forecast_file import forecast_rows, hubverse_csv
from engine.base import limits
from engine.base.errors import CannotComputeError, InputError
from engine.calibration.blend import Place, forecasts, on_the_same_weeks
from engine.calibration.forecast_report import LIMITS, by_region, doubts, forecast_report, forecast_table, gaps
from engine.calibration.inputs import CASES, DEATHS, NO_NEW_MEASURES, Assumptions, Weekly, WeeklyCounts
from engine.calibration.last_week import checked
from engine.calibration.people import read_people
from engine.calibration.reading import Deaths, Reading, read_regions, read_weekly
from engine.calibration.reports import assumptions_table, r_report
from engine.calibration.track_record import backtest_report
from engine.inputs import Date
from engine.readers.cells.grid import quoted
from engine.results.result import Block, Note, Table
from engine.tasks.plan_from_fit import FittedRegion, planner_scenario

_IGNORE_LAST = "To treat a last week as missing, add --ignore-last and the series, as in --ignore-last cases."


def forecast(args: Namespace) -> int:
    with opened(args) as (file, choices):
        readings, unread = read_regions(file, choices, _until(args), _deaths(args))
    populations, notes = _populations(args, list(readings))
    places = on_the_same_weeks([_place(name, own, populations.get(name), args) for name, own in readings.items()])
    found = forecasts(places)
    about = {name: [*readings[name].warnings, *own] for name, own in doubts(found).items()}
    warnings = [*notes, *by_region({name: [f"Not read. {why}"] for name, why in unread.items()} | about)]
    if not any(own.quantiles for own in found):
        raise CannotComputeError(" ".join(gaps(found[0])))
    if (args.format or (args.output.suffix[1:].lower() if args.output else "")) == "csv":
        _write(args.output, hubverse_csv(found))
    else:
        _write(args.output, _as_json({"forecast": forecast_rows(found), "warnings": warnings}))
    _warn(warnings)
    return 0


def fit(args: Namespace) -> int:
    one = _OneRegion.read(args)
    calibration = one.place.calibration()
    found = forecasts([one.place, *one.others])[0]
    report, r = forecast_report(found), r_report(calibration)
    warnings, surprises = checked(calibration)
    scenario = planner_scenario([FittedRegion.of(found)])
    parts = {"median": "r_effective", "low": "r_effective_low", "high": "r_effective_high"}
    r_effective = {part: r.summary[key].value for part, key in parts.items()}
    document = {
        "r_effective": r_effective | {"week_ending": str(r.summary["r_week_ending"].value)},
        "forecast": forecast_rows([found]),
        "assumptions": {
            "case_share": calibration.window.shares[CASES],
            "death_share": float(calibration.best.shares[DEATHS][-1, 0]),
            "immune": calibration.window.immune,
            "outlook": one.place.outlook,
        },
        "scenario": scenario,
    }
    if args.output:
        _write(args.output, _as_json(scenario))
    blocks = [*report.blocks, forecast_table([found]), assumptions_table(calibration), Note(LIMITS)]
    one.show(
        args, document, [r.reading, report.reading, *_as_text(blocks)], [*warnings, *report.warnings], bool(surprises)
    )
    return 0


def backtest(args: Namespace) -> int:
    one = _OneRegion.read(args)
    report = backtest_report(one.place, one.others)
    summary = {key: figure.value for key, figure in report.summary.items()}
    document = {"reading": report.reading, "summary": summary, "outlook": one.place.outlook}
    one.show(args, document, [report.reading, *_as_text(report.blocks)], report.warnings)
    return 0


@dataclass(frozen=True)
class _OneRegion:
    reading: Reading
    place: Place
    others: list[Place]  # the file's other regions, from which the regression learns too

    @classmethod
    def read(cls, args: Namespace) -> "_OneRegion":
        if args.population is None:
            raise InputError("population", "Give the people who live in the region with --population N.")
        others: dict[str, Reading] = {}
        with opened(args) as (file, choices):
            reading = read_weekly(file, choices, _until(args), deaths := _deaths(args))
            with suppress(InputError, CannotComputeError):
                if choices.region:
                    others = read_regions(file, replace(choices, region=None), reading.last_date, deaths)[0]
        lessons = [
            Place(name, _weekly(own).until(reading.last_date))
            for name, own in others.items()
            if own.region != reading.region
        ]
        return cls(reading, _place(reading.region, reading, args.population, args), lessons)

    def show(
        self, args: Namespace, document: dict[str, Any], texts: list[str], warnings: list[str], odd_week: bool = False
    ) -> None:
        reading, warnings = self.reading, [*self.reading.warnings, *warnings]
        if args.format == "json":
            read = {measure: {"column": own.column, "kind": own.kind} for measure, own in reading.series.items()}
            about = {"last_date": reading.last_date.isoformat(), "read": read, "warnings": warnings}
            _write(None, _as_json(document | about))
        else:
            print(reading.description, *texts, sep="\n\n")
        _warn(warnings, odd_week)


def _until(args: Namespace) -> date | None:
    try:
        return None if args.until is None else Date("Last date").parse(args.until)
    except InputError:
        raise InputError("until", f"--until must be a date such as 2021-04-10, but it is {args.until!r}.") from None


def _deaths(args: Namespace) -> Deaths:
    return Deaths(loaded(args.deaths_file) if args.deaths_file else None, args.deaths_column, args.deaths_kind)


def _assumed(args: Namespace) -> dict[str, object]:
    """Only those that the flags set."""
    given = {key: getattr(args, key) for key in ASSUMPTIONS if getattr(args, key) is not None}
    ignored = {f"ignore_last_{measure}": True for measure in args.ignore_last}
    return given | ignored | ({"estimate_immune": False} if "immune" in given else {})


def _weekly(reading: Reading) -> Weekly:
    return Weekly(last_date=reading.last_date).with_totals(**reading.totals)


def _place(name: str, reading: Reading, population: object, args: Namespace) -> Place:
    counts = _weekly(reading) if population is None else reading.counts(population)
    return Place(name, counts, Assumptions(**{"outlook": NO_NEW_MEASURES} | _assumed(args)))


def _populations(args: Namespace, regions: list[str]) -> tuple[dict[str, object], list[str]]:
    if args.population is not None:
        if len(regions) > 1 or args.populations:
            raise InputError(
                "population", "--population is for one region. For several, give --populations FILE alone."
            )
        return {regions[0]: args.population}, []
    if not args.populations:
        return {}, ["No populations were given, so the forecast is the regression’s alone. Add --populations FILE."]
    try:
        rows, notes = read_people(_content("--populations", args.populations), regions)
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


def _content(flag: str, path: str) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(limits.UPLOAD_BYTES + 1)
    except OSError as fault:
        raise InputError(flag, f"Cannot read {flag} {path}: {fault.strerror}.") from None


def _as_json(document: object) -> bytes:
    return json.dumps(document, indent=2, allow_nan=False).encode() + b"\n"


def _write(path: Path | None, content: bytes) -> None:
    if path is None:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError("--output", f"Cannot write --output {path}: {error.strerror}.") from None


def _warn(warnings: Iterable[str], odd_week: bool = False) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if odd_week:
        print(_IGNORE_LAST, file=sys.stderr)


def _as_text(blocks: Iterable[Block]) -> list[str]:
    shown = (block for block in blocks if isinstance(block, Note | Table))
    return [block.text if isinstance(block, Note) else _in_columns(block) for block in shown]


def _in_columns(table: Table) -> str:
    columns = []
    for index, quantity in enumerate(table.columns):
        cells = [quantity.heading, *(quantity.written(row[index]) for row in table.rows)]
        align = str.ljust if quantity.kind == "text" else str.rjust
        columns.append([align(cell, max(map(len, cells))) for cell in cells])
    lines = ("  ".join(row).rstrip() for row in zip(*columns, strict=True))
    return "\n".join([table.title, *lines, table.caption]).rstrip()
