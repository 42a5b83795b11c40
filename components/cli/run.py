"""`epiroute run`."""

import argparse
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from components.cli import terminal
from engine.base import limits
from engine.base.errors import InputError

if TYPE_CHECKING:
    from components.exports.contents import Contents

_FORMATS = ("json", "csv", "xlsx", "html")
_LOCAL_SITE = "http://127.0.0.1:8050"


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("run", help="run a scenario or a comparison from a link or a file")
    add = parser.add_argument
    add("scenario", metavar="SCENARIO", help="a link (whole URL or path), a scenario file or an exported workbook")
    add("--analysis", metavar="NAME", default="", help="one of the model's analyses")
    add("--format", choices=_FORMATS, help="html is the briefing (default: the ending of --output, or else json)")
    add("--output", metavar="FILE", type=Path, help="write here and not to standard output")
    add("--grouping", choices=("international", "indian"), help="numbers in text as 1,234,567 (default) or 12,34,567")
    add("--site", metavar="URL", help=f"where the link back leads (default: that of SCENARIO, or else {_LOCAL_SITE})")
    parser.set_defaults(handler=_run)


def _run(chosen: argparse.Namespace) -> int:
    from components.exports import FORMATS
    from components.exports.contents import Reader

    ending = chosen.output.suffix[1:].lower() if chosen.output else ""
    extension = chosen.format or (ending if ending in FORMATS else "json")
    if extension == "xlsx" and chosen.output is None and sys.stdout.isatty():
        raise InputError("--output", "A workbook cannot be shown in a terminal. Add --output FILE.xlsx.")
    contents = _contents(chosen.scenario, chosen.analysis)
    with terminal.progress_shown():
        content = FORMATS[extension].write(contents, Reader(_site(chosen), chosen.grouping == "indian"))
    _warn(contents.warnings)
    if chosen.output is None:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return 0
    try:
        chosen.output.write_bytes(content)
    except OSError as error:
        raise InputError("--output", f"Cannot write --output {chosen.output}: {error.strerror}.") from None
    return 0


def _warn(warnings: list[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _site(chosen: argparse.Namespace) -> str:
    if chosen.site is None:
        linked = re.match(r"(https?://[^?#]+)/[^/?#]", chosen.scenario.strip())
        return linked[1] if linked else _LOCAL_SITE
    if not re.fullmatch(r"https?://[^\s?#]+", chosen.site):
        raise InputError("--site", "--site must be an address such as https://example.org/epiroute.")
    return chosen.site.rstrip("/")


def _contents(scenario: str, analysis: str) -> "Contents":
    from components.exports import opening
    from components.exports.contents import contents_of

    try:
        with Path(scenario).open("rb") as handle:
            content = handle.read(limits.UPLOAD_BYTES + 1)
    except OSError as error:
        if "?" not in scenario and "#" not in scenario and "://" not in scenario and Path(scenario).suffix:
            raise InputError("SCENARIO", f"Cannot read the scenario file {scenario}: {error.strerror}.") from None
        return contents_of(scenario, analysis)
    file, notes = opening.read(content)
    _warn(notes)
    return contents_of(file, analysis)
