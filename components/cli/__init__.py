"""The `epiroute` command. Handlers import the engine themselves, so that `--help` answers at once."""

import argparse
import os
import sys
from collections.abc import Sequence

from components.cli import calibration, data, new, run, serve, terminal, verify
from components.version import VERSION
from engine.base.errors import CannotComputeError, InputError


def main(arguments: Sequence[str] | None = None) -> int:
    terminal.allow_any_name()
    parser = argparse.ArgumentParser(
        prog="epiroute",
        description="Explore what lockdowns, migration, masks, vaccination and travel do to an outbreak.",
        epilog="With no command, it serves the dashboard.",
    )
    parser.add_argument("--version", action="version", version=f"EpiRoute {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (serve, new, run, verify, data, calibration):
        module.add_commands(commands)
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    chosen = parser.parse_args(words)
    try:
        return chosen.handler(chosen)
    except (InputError, CannotComputeError) as error:
        print(f"epiroute: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
