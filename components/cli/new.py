"""`epiroute new`."""

import argparse
import sys
from pathlib import Path
from typing import Any

from engine.base import limits
from engine.base.errors import InputError


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("new", help="write a plan with no measures, for a country and a disease")
    add = parser.add_argument
    add("--country", metavar="C", required=True, help="its name or ISO code")
    add("--disease", metavar="KEY", required=True, help="a preset, such as flu_2009; a wrong key lists them")
    add("--first-region", metavar="R", help="where it began (default: the largest region)")
    add("--first-cases", metavar="N", help="people infected on the first day (default: 100)")
    add("--start-date", metavar="D", help="the first day, as 2027-01-31 (default: today)")
    add(
        "--beds-per-1000",
        metavar="X",
        help="all hospital beds (default: a cited figure, or not known)",
    )
    add("--regions", metavar="FILE", type=Path, help="a table of your own regions, in place of the provinces")
    add("--output", metavar="FILE", type=Path, help="write here and not to standard output")
    parser.set_defaults(handler=_new)


def _new(chosen: argparse.Namespace) -> int:
    from components.present.documents import as_json
    from engine.tasks.new_plan.plan import make_plan
    from engine.tasks.new_plan.start import Start

    answers = {name: getattr(chosen, name) for name in Start.fields}
    plan = make_plan(answers | {"regions": chosen.regions and _table(chosen.regions)})
    for warning in plan.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if chosen.output is None:
        sys.stdout.buffer.write(as_json(plan.file))
        return 0
    try:
        chosen.output.write_bytes(as_json(plan.file))
    except OSError as error:
        raise InputError("--output", f"Cannot write --output {chosen.output}: {error.strerror}.") from None
    return 0


def _table(path: Path) -> bytes:
    try:
        with path.open("rb") as handle:
            return handle.read(limits.UPLOAD_BYTES + 1)
    except OSError as error:
        raise InputError("--regions", f"Cannot read --regions {path}: {error.strerror}.") from None
