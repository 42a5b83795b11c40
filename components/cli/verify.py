"""`epiroute verify`."""

import argparse
import sys
from typing import Any


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("verify", help="recompute every published result")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument("--all", action="store_true", help="add repeats and our own readings, which no tally counts")
    parser.set_defaults(handler=_verify)


def _verify(chosen: argparse.Namespace) -> int:
    from components.present.documents import as_json
    from engine.readers.public.installed import HOW_TO_INSTALL
    from engine.tasks import verification

    found = {}
    for model in verification.studies():
        print(f"Recomputing {model.name}", file=sys.stderr)
        checks = verification.evidence_of(model).checks()
        found[model.name] = [check for check in checks if check.row.counts or chosen.all]
    if any(check.status == "needs-data" for checks in found.values() for check in checks):
        print(f"warning: some results need reported counts. {HOW_TO_INSTALL}", file=sys.stderr)

    if chosen.format == "json":
        rows = [
            {"model": name, "id": check.row.id, "published": check.row.published, "computed": check.computed}
            | {"status": check.status, "as_printed": check.as_printed, "label": check.row.label}
            | {"where": check.row.where, "reason": check.row.reason, "counts": check.row.counts}
            for name, checks in found.items()
            for check in checks
        ]
        sys.stdout.buffer.write(as_json({"checks": rows}))
        return 0
    for name, checks in found.items():
        print(f"{name}: {verification.tally_text(verification.tally(checks))}")
        for check in checks:
            computed = verification.beside_published(check.computed, check.row.published)
            print(f"  {check.status:<28}{check.row.id}: published {check.row.published}, computed {computed}")
    every = [check for checks in found.values() for check in checks]
    print(f"In all: {verification.tally_text(verification.tally(every))}")
    return 0
