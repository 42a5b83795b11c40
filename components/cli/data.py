"""`epiroute data`: see how a file is read, and install the public series."""

import argparse
import dataclasses
import json
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from engine.readers.series.choices import Choices
    from engine.readers.series.data_file import DataFile
    from engine.readers.series.reported import ReportedSeries

# By field of `Choices`, which checks the values: --help must not load the engine.
_FLAGS = {
    "region": ("NAME", "the region to read, where the file has several"),
    "measure": ("cases|deaths|admissions", "what to read; cases by default"),
    "column": ("NAME", "the column of counts, or a value of a status column"),
    "sheet": ("NAME", "the sheet of a workbook"),
    "date_column": ("NAME", "the column of dates"),
    "day_order": ("dmy|mdy|ymd", "the order of dates such as 01/02/2024"),
    "kind": ("cumulative|per-period", "running totals, or new counts for each day or week"),
    "decimal": ("point|comma", "the decimal mark, which settles 1.234 and 1,234"),
    "week_dates": ("start|end", "which day of its week a weekly date is"),
    "absent": ("zero|missing", "what a day or week without a row means"),
    "rows": ("people|counts", "whether each row is one person, as in a line list"),
    "covers": ("day|week", "whether a figure given every day is for that day, or the seven days up to it"),
    "duplicates": ("sum|first|last", "what to do with rows of the same date"),
    "where": ("COLUMN=VALUE", "keep only these rows, or add up all with COLUMN='(add up)'; may be repeated"),
    "year": ("YEAR", "the year of the first date, when dates have none"),
    "header_row": ("N", "the header's row, counted from 1; 0 for none"),
    "layout": ("dates-down|dates-across", "which way the dates run"),
    "encoding": ("NAME", "the text encoding, such as cp1250"),
    "separator": ("tab|semicolon|comma|bar|spaces", "what stands between cells"),
}


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    data = commands.add_parser("data", help="inspect a file of counts, or download the public series")
    actions = data.add_subparsers(dest="action", required=True)

    inspect = actions.add_parser("inspect", help="show how a file is read")
    add_file_arguments(inspect)
    inspect.add_argument("--format", choices=["text", "json"], default="text")
    inspect.set_defaults(handler=_inspect)

    download = actions.add_parser("download", help="fetch the public series from their publishers")
    download.add_argument(
        "--from", dest="mirror", metavar="URL_OR_FOLDER", help="a mirror with the files under their own names"
    )
    download.set_defaults(handler=_download)


def add_file_arguments(parser: argparse.ArgumentParser, without: Collection[str] = ()) -> None:
    """FILE and the flags that settle how it is read. Use `opened` to act on them."""
    parser.add_argument("file", metavar="FILE", help="CSV, TSV, text, .xlsx, .xls or .ods; - for standard input")
    group = parser.add_argument_group("reading the file", "The reader guesses these, and asks when it cannot.")
    special: dict[str, dict[str, Any]] = {
        "where": {"type": _pair, "action": "append"},
        "year": {"type": int},
        "header_row": {"type": int},
    }
    for name, (metavar, text) in _FLAGS.items():
        if name not in without:
            group.add_argument(_flag(name), metavar=metavar, help=text, **special.get(name, {}))


@contextmanager
def opened(args: argparse.Namespace) -> Iterator[tuple["DataFile", "Choices"]]:
    """The file and the user's choices. A question raised inside the block names the flag that answers it."""
    from engine.base.errors import InputError
    from engine.readers.series.choices import Choices, QuestionError

    try:
        yield loaded(args.file), Choices.from_dict({name: getattr(args, name, None) for name in _FLAGS})
    except InputError as error:
        if error.input not in _FLAGS or not hasattr(args, error.input):
            raise
        heading = error.heading if isinstance(error, QuestionError) else None
        flag = _flag(error.input) + (f' "{heading}=VALUE"' if heading else "")
        raise InputError(error.input, f"{error.message} Set it with {flag}.") from None


def loaded(path: str) -> "DataFile":
    from engine.base.errors import InputError
    from engine.base.limits import UPLOAD_BYTES
    from engine.readers.series.data_file import DataFile

    try:
        with sys.stdin.buffer if path == "-" else Path(path).open("rb") as file:
            return DataFile(file.read(UPLOAD_BYTES + 1), Path(path).name)
    except OSError as fault:
        raise InputError("file", f"The file {path} cannot be opened: {fault.strerror}.") from None


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _pair(text: str) -> tuple[str, str]:
    heading, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError("write it as COLUMN=VALUE")
    return heading, value


def _inspect(args: argparse.Namespace) -> int:
    with opened(args) as (file, choices):
        series = file.series(choices)
    report = _report(series)
    if args.format == "json":
        print(json.dumps(report, indent=2))
        return 0
    for name, value in report.items():
        if value is not None and not isinstance(value, list | dict):
            print(f"{name.replace('_', ' ').capitalize():<13}{value}")
    for heading, value in series.where:
        print(f"{'Where':<13}{heading} = {value}")
    for entry in series.left_out:
        print(f"{'Left out':<13}{entry.count} from row {entry.rows[0]}: {entry.reason}")
    for warning in series.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    return 0


def _report(series: "ReportedSeries") -> dict[str, Any]:
    return {
        "region": series.region,
        "column": series.column,
        "kind": series.kind,
        "first_date": str(series.dates[0]),
        "last_date": str(series.dates[-1]),
        "dates": len(series.dates),
        "total": int(series.total) if series.total.is_integer() else series.total,
        "warnings": list(series.warnings),
        "measure": series.measure,
        "step": series.step,
        "week_dates": series.week_dates,
        "absent": series.absent,
        "rows": series.rows,
        "sheet": series.sheet or None,
        "date_column": series.date_column,
        "day_order": series.day_order,
        "encoding": series.encoding,
        "where": dict(series.where),
        "left_out": [dataclasses.asdict(entry) for entry in series.left_out],
    }


def _download(args: argparse.Namespace) -> int:
    from engine.readers.public.download import download
    from engine.readers.public.installed import CREDITS

    shown: dict[str, int] = {}

    def progress(name: str, done: int, size: int | None) -> None:
        stage = done * 5 // size if size else done // 5_000_000
        if shown.get(name) != stage:
            shown[name] = stage
            share = f" ({done / size:.0%})" if size else ""
            print(f"{name}: {done / 1e6:.1f} MB{share}", file=sys.stderr, flush=True)

    print(f"Fetching from {args.mirror or 'the publishers'}", file=sys.stderr, flush=True)
    outcomes = download(args.mirror, progress)
    for name, outcome in outcomes.items():
        if isinstance(outcome, Path):
            print(f"Installed {outcome} (data: {CREDITS[name]})")
        else:
            print(f"{name} was left as it was. {outcome}", file=sys.stderr)
    if all(isinstance(outcome, Path) for outcome in outcomes.values()):
        return 0
    print("Try again, or give a mirror of the files with --from URL_OR_FOLDER.", file=sys.stderr)
    return 2 if args.mirror else 1
