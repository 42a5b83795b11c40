"""`epiroute forecast`, `fit` and `backtest`: their flags. `counts/` does the work, and loads the engine."""

import argparse
from importlib import import_module
from pathlib import Path
from typing import Any

from components.cli.data import add_file_arguments

# By field of `Assumptions`, which holds the defaults and checks the values: --help must not load the engine.
ASSUMPTIONS = {
    "case_share": ("SHARE", "the share of infections that are reported as cases, 0 to 1"),
    "death_share": ("NUMBER", "reported deaths for each death in the model; fitted when there are cases too"),
    "immune": ("SHARE", "the share immune before the fitted weeks; by default estimated from earlier weeks"),
    "outlook": (
        "no_new_measures|usual|no_reaction",
        "what a plan expects of R; by default no_new_measures. Only no_reaction changes the forecast",
    ),
}
_MEASURES = ["cases", "deaths", "admissions"]


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    forecast = _command(commands, "forecast", "forecast four weeks for every region and measure in a file")
    forecast.add_argument(
        "--populations", metavar="FILE", help="a table of regions and populations; without one, the regression alone"
    )
    forecast.add_argument("--format", choices=["json", "csv"], help="csv is the hubverse's (default: json)")
    forecast.add_argument("--output", metavar="FILE", type=Path, help="write here and not to standard output")

    fit = _command(commands, "fit", "fit one region's counts, forecast four weeks and make a plan")
    plan = fit.add_argument_group("the plan")
    plan.add_argument("--disease", metavar="KEY", help="a preset such as flu_2009; the forecast is the same for any")
    plan.add_argument("--country", metavar="NAME", help="gives ages, and a known province's population and position")
    plan.add_argument("--patients", metavar="N", help="those in hospital on the last date, to scale hospital load to")
    plan.add_argument("--free-beds", metavar="N", help="the beds that patients with other illnesses do not take")
    plan.add_argument(
        "--update", metavar="PLAN",
        help="refit this plan, a scenario file or link, to the file; its regions, travel and measures stay",
    )  # fmt: skip
    plan.add_argument("--output", metavar="FILE", type=Path, help="write the plan here, as a scenario file")

    backtest = _command(commands, "backtest", "score the forecast on one region's past dates")
    for parser in (fit, backtest):
        parser.add_argument("--format", choices=["text", "json"], default="text")


def _command(commands: "argparse._SubParsersAction[Any]", name: str, text: str) -> argparse.ArgumentParser:
    def handler(args: argparse.Namespace) -> int:
        return getattr(import_module("components.cli.counts.commands"), name)(args)

    parser = commands.add_parser(name, help=text, description=f"{text.capitalize()}.")
    parser.add_argument("--population", metavar="N", help="the people who live in the region")
    parser.add_argument("--until", metavar="DATE", help="leave out everything after this date, as YYYY-MM-DD")
    add_file_arguments(parser, without=["measure"])
    counts = parser.add_argument_group("cases, deaths and admissions", "All that the file names are used.")
    counts.add_argument("--measure", metavar="|".join(_MEASURES), help="use only this one")
    counts.add_argument("--deaths-file", metavar="FILE", help="a second file with the deaths, laid out alike")
    counts.add_argument("--deaths-column", metavar="NAME", help="the column of deaths, beside that of cases")
    counts.add_argument("--deaths-kind", choices=["cumulative", "per-period"], help="where it differs from --kind")
    counts.add_argument(
        "--ignore-last", choices=_MEASURES, action="append", default=[],
        help="treat this series' last week as missing; may be repeated",
    )  # fmt: skip
    assumptions = parser.add_argument_group("assumptions", "Reported counts cannot tell these.")
    for key, (metavar, meaning) in ASSUMPTIONS.items():
        assumptions.add_argument("--" + key.replace("_", "-"), metavar=metavar, help=meaning)
    parser.set_defaults(handler=handler)
    return parser
