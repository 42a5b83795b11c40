"""`epiroute run`."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine import limits
from engine.errors import InputError

if TYPE_CHECKING:
    from engine.scenario import Draft


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("run", help="run a scenario from a link or a file")
    parser.add_argument("scenario", metavar="SCENARIO", help="a link (whole URL or path) or a scenario file")
    parser.add_argument("--analysis", metavar="NAME", default="", help="one of the model's analyses")
    parser.add_argument("--format", choices=("json", "csv"), default="json")
    parser.add_argument("--output", metavar="FILE", type=Path, help="write here and not to standard output")
    parser.set_defaults(handler=_run)


def _run(chosen: argparse.Namespace) -> int:
    from components import exports
    from engine import service

    view = _draft(chosen.scenario, chosen.analysis).checked()
    content = exports.FORMATS[chosen.format].write(view, bool(chosen.analysis))
    for warning in (service.report(view) if chosen.analysis else service.run(view.scenario)).warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if chosen.output is None:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return 0
    try:
        chosen.output.write_bytes(content)
    except OSError as error:
        raise InputError("--output", f"Cannot write --output {chosen.output}: {error.strerror}.") from None
    return 0


def _draft(scenario: str, analysis: str) -> "Draft":
    from engine.scenario import Draft

    try:
        with Path(scenario).open("rb") as file:
            return Draft.from_file(file.read(limits.BODY_BYTES + 1), analysis)
    except OSError as error:
        if "?" not in scenario and "://" not in scenario and Path(scenario).suffix:
            raise InputError("SCENARIO", f"Cannot read the scenario file {scenario}: {error.strerror}.") from None
    return Draft.from_link(scenario, analysis)
