"""`epiroute fit` and `epiroute backtest`."""

import argparse
import json
import sys
from typing import TYPE_CHECKING, Any

from components.cli.data import add_file_arguments, loaded, opened
from engine.base.errors import InputError

if TYPE_CHECKING:
    from engine.calibration.inputs import Assumptions
    from engine.calibration.reading import Reading
    from engine.results.result import Report, Table

# By field of `Assumptions`, which holds the defaults and checks the values: --help must not load the engine.
_ASSUMPTIONS = {
    "case_share": ("SHARE", "the share of infections that are reported as cases, 0 to 1"),
    "death_share": ("NUMBER", "reported deaths for each death in the model; fitted when there are cases too"),
    "immune": ("SHARE", "the share immune before the fitted weeks; by default estimated from earlier weeks"),
    "outlook": ("usual|no_reaction", "whether R is drawn back towards 1, as it is by default"),
}


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    for name, text, handler in (
        ("fit", "calibrate to a file of cases or deaths, and project four weeks", _fit),
        ("backtest", "score such projections on the file's past dates", _backtest),
    ):
        parser = commands.add_parser(name, help=text, description=f"{text.capitalize()}.")
        parser.add_argument("--population", metavar="N", required=True, help="the people who live in the region")
        parser.add_argument("--until", metavar="DATE", help="leave out everything after this date, as YYYY-MM-DD")
        parser.add_argument("--format", choices=["text", "json"], default="text")
        add_file_arguments(parser, without=["measure"])
        counts = parser.add_argument_group("cases and deaths", "Both are used where the file has both.")
        counts.add_argument("--measure", metavar="cases|deaths", help="use only this one")
        counts.add_argument("--deaths-file", metavar="FILE", help="a second file with the deaths, laid out alike")
        counts.add_argument("--deaths-column", metavar="NAME", help="the column of deaths, beside that of cases")
        counts.add_argument("--deaths-kind", choices=["cumulative", "per-period"], help="where it differs from --kind")
        counts.add_argument(
            "--ignore-last", choices=["cases", "deaths"], action="append", default=[],
            help="treat this series' last week as missing; may be repeated",
        )  # fmt: skip
        assumptions = parser.add_argument_group("assumptions", "The output states those that were used.")
        for key, (metavar, meaning) in _ASSUMPTIONS.items():
            assumptions.add_argument("--" + key.replace("_", "-"), metavar=metavar, help=meaning)
        parser.set_defaults(handler=handler)


def _given(args: argparse.Namespace) -> tuple["Reading", "Assumptions"]:
    from engine.calibration.inputs import Assumptions
    from engine.calibration.reading import Deaths, read_weekly
    from engine.inputs import Date

    given = {key: getattr(args, key) for key in _ASSUMPTIONS if getattr(args, key) is not None}
    ignored = {f"ignore_last_{measure}": True for measure in args.ignore_last}
    assumptions = Assumptions(**given, **ignored, estimate_immune=args.immune is None)
    try:
        until = None if args.until is None else Date("Last date").parse(args.until)
    except InputError:
        raise InputError("until", f"--until must be a date such as 2021-04-10, but it is {args.until!r}.") from None
    with opened(args) as (file, choices):
        deaths = Deaths(loaded(args.deaths_file) if args.deaths_file else None, args.deaths_column, args.deaths_kind)
        return read_weekly(file, choices, until, deaths), assumptions


def _fit(args: argparse.Namespace) -> int:
    from engine.analysis import scoring
    from engine.calibration.fit import calibrate
    from engine.calibration.projection import possible_reports, week_ends
    from engine.calibration.reports import projection_report, r_report
    from engine.tasks.plan_from_fit import FittedRegion, planner_scenario

    reading, assumptions = _given(args)
    calibration = calibrate(reading.counts(args.population), assumptions)
    window, report = calibration.window, projection_report(calibration)
    parts = {"median": "r_effective", "low": "r_effective_low", "high": "r_effective_high"}
    r_effective = {part: report.summary[key].value for part, key in parts.items()}
    document = {
        "r_effective": r_effective | {"week_ending": str(report.summary["r_week_ending"].value)},
        "forecast": [
            {
                "measure": measure,
                "week_ending": str(end),
                "quantiles": dict(zip(map(str, scoring.LEVELS.tolist()), week.round(2).tolist(), strict=True)),
            }
            for measure, draws in possible_reports(calibration).items()
            for end, week in zip(week_ends(calibration), scoring.quantiles(draws), strict=True)
        ],
        "assumptions": {
            "case_share": window.case_share,
            "death_share": float(calibration.best.death_share[-1, 0]),
            "immune": window.immune,
            "outlook": assumptions.outlook,
        },
        "scenario": planner_scenario([FittedRegion(reading.region, calibration)]),
    }
    return _show(args, reading, report, document, r_report(calibration).reading)


def _backtest(args: argparse.Namespace) -> int:
    from engine.calibration.track_record import backtest_report

    reading, assumptions = _given(args)
    report = backtest_report(reading.counts(args.population), assumptions)
    summary = {key: figure.value for key, figure in report.summary.items()}
    return _show(args, reading, report, {"reading": report.reading, "summary": summary, "outlook": assumptions.outlook})


def _show(args: argparse.Namespace, reading: "Reading", report: "Report", document: dict[str, Any], *lead: str) -> int:
    from engine.results.result import Action, Note, Table

    warnings = [*reading.warnings, *report.warnings]
    if args.format == "json":
        read = {measure: {"column": own.column, "kind": own.kind} for measure, own in reading.series.items()}
        about = {"last_date": reading.last_date.isoformat(), "read": read, "warnings": warnings}
        print(json.dumps(document | about, indent=2, allow_nan=False))
    else:
        blocks = [block for block in report.blocks if isinstance(block, Note | Table)]
        texts = [block.text if isinstance(block, Note) else _in_columns(block) for block in blocks]
        print(reading.description, *lead, report.reading, *texts, sep="\n\n")
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if any(isinstance(block, Action) for block in report.blocks):
        print("To treat a last week as missing, add --ignore-last cases or --ignore-last deaths.", file=sys.stderr)
    return 0


def _in_columns(table: "Table") -> str:
    columns = []
    for index, quantity in enumerate(table.columns):
        cells = [quantity.heading, *(quantity.written(row[index]) for row in table.rows)]
        align = str.ljust if quantity.kind == "text" else str.rjust
        columns.append([align(cell, max(map(len, cells))) for cell in cells])
    lines = ("  ".join(row).rstrip() for row in zip(*columns, strict=True))
    return "\n".join([table.title, *lines, table.caption]).rstrip()
