"""One function for each command."""

from argparse import Namespace
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from components.cli.counts import update
from components.cli.counts.flags import deaths_of, entered, last_day, place_of, populations_of, weekly
from components.cli.counts.printing import as_json, as_text, warn, write
from components.cli.data import opened
from components.exports.forecast_file import forecast_rows, hubverse_csv
from engine.base.errors import CannotComputeError, InputError
from engine.calibration.blend import Place, forecasts, on_the_same_weeks
from engine.calibration.forecast_report import LIMITS, by_region, doubts, forecast_report, forecast_table, gaps
from engine.calibration.inputs import CASES, DEATHS
from engine.calibration.last_week import checked
from engine.calibration.reading import Reading, read_regions, read_weekly
from engine.calibration.reports import assumptions_table, r_report
from engine.calibration.track_record import backtest_report
from engine.results.result import Note
from engine.tasks.plan_from_fit import FittedRegion, planner_scenario
from engine.tasks.plan_setting import Setting


def forecast(args: Namespace) -> int:
    with opened(args) as (file, choices):
        readings, unread = read_regions(file, choices, last_day(args), deaths_of(args))
    populations, notes = populations_of(args, list(readings))
    places = on_the_same_weeks([place_of(name, own, populations.get(name), args) for name, own in readings.items()])
    found = forecasts(places)
    about = {name: [*readings[name].warnings, *own] for name, own in doubts(found).items()}
    warnings = [*notes, *by_region({name: [f"Not read. {why}"] for name, why in unread.items()} | about)]
    if not any(own.quantiles for own in found):
        raise CannotComputeError(" ".join(gaps(found[0])))
    if (args.format or (args.output.suffix[1:].lower() if args.output else "")) == "csv":
        write(args.output, hubverse_csv(found))
    else:
        write(args.output, as_json({"forecast": forecast_rows(found), "warnings": warnings}))
    warn(warnings)
    return 0


def fit(args: Namespace) -> int:
    if args.update:
        return update.update(args)
    one = _OneRegion.read(args)
    place = one.setting.for_a_fit(one.place)
    calibration = place.calibration(one.setting.disease)
    found = forecasts([one.place, *one.others])[0]
    report, r = forecast_report(found), r_report(calibration)
    warnings, surprises = checked(calibration)
    scenario = planner_scenario([FittedRegion.of(place, found, one.setting.disease, **entered(args))], one.setting)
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
        write(args.output, as_json(scenario))
    blocks = [*report.blocks, forecast_table([found]), assumptions_table(calibration), Note(LIMITS)]
    one.show(
        args,
        document,
        [r.reading, report.reading, *as_text(blocks)],
        [*warnings, *report.warnings, *one.setting.notes([place.name])],
        bool(surprises),
    )
    return 0


def backtest(args: Namespace) -> int:
    one = _OneRegion.read(args)
    report = backtest_report(one.place, one.others)
    summary = {key: figure.value for key, figure in report.summary.items()}
    document = {"reading": report.reading, "summary": summary, "outlook": one.place.outlook}
    one.show(args, document, [report.reading, *as_text(report.blocks)], report.warnings)
    return 0


@dataclass(frozen=True)
class _OneRegion:
    reading: Reading
    place: Place
    others: list[Place]  # the file's other regions, from which the regression learns too
    setting: Setting

    @classmethod
    def read(cls, args: Namespace) -> "_OneRegion":
        others: dict[str, Reading] = {}
        with opened(args) as (file, choices):
            reading = read_weekly(file, choices, last_day(args), deaths := deaths_of(args))
            with suppress(InputError, CannotComputeError):
                if choices.region:
                    others = read_regions(file, replace(choices, region=None), reading.last_date, deaths)[0]
        lessons = [
            Place(name, weekly(own).until(reading.last_date))
            for name, own in others.items()
            if own.region != reading.region
        ]
        setting = Setting.of(reading.last_date.year, getattr(args, "disease", None), getattr(args, "country", None))
        population = args.population or setting.populations([reading.region]).get(reading.region)
        if population is None:
            raise InputError("population", "Give the people who live in the region with --population N.")
        return cls(reading, place_of(reading.region, reading, population, args), lessons, setting)

    def show(
        self, args: Namespace, document: dict[str, Any], texts: list[str], warnings: list[str], odd_week: bool = False
    ) -> None:
        reading, warnings = self.reading, [*self.reading.warnings, *warnings]
        if args.format == "json":
            read = {measure: {"column": own.column, "kind": own.kind} for measure, own in reading.series.items()}
            about = {"last_date": reading.last_date.isoformat(), "read": read, "warnings": warnings}
            write(None, as_json(document | about))
        else:
            print(reading.description, *texts, sep="\n\n")
        warn(warnings, odd_week)
