"""`epiroute verify`."""

import argparse
import sys
from typing import Any


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("verify", help="recompute the planner's outside checks and every published result")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument("--all", action="store_true", help="add repeats and our own readings, which no tally counts")
    parser.set_defaults(handler=_verify)


def _verify(chosen: argparse.Namespace) -> int:
    from components.present.documents import as_json
    from engine.readers.public.installed import HOW_TO_INSTALL
    from engine.tasks import verification
    from engine.tasks.planner_evidence.findings import findings

    print("Recomputing planner", file=sys.stderr)
    planner = findings()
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
        outside = [
            {"id": check.id, "subject": finding.title, "label": check.label, "source": finding.source}
            | {"expected": check.expected, "computed": check.computed, "within": check.within, "status": check.status}
            for finding in planner
            for check in finding.checks
        ]
        sys.stdout.buffer.write(as_json({"checks": rows, "planner": outside}))
        return 0
    print("planner: beside answers from elsewhere, which the tally below leaves out")
    for finding in planner:
        for outside_check in finding.checks:
            expected, ours, _ = finding.written(outside_check)
            print(f"  {outside_check.status:<28}{outside_check.id}: expected {expected}, computed {ours}")
        if finding.reading:
            print(f"  {finding.reading}")
    for name, checks in found.items():
        print(f"{name}: {verification.tally_text(verification.tally(checks))}")
        for check in checks:
            computed = verification.beside_published(check.computed, check.row.published)
            print(f"  {check.status:<28}{check.row.id}: published {check.row.published}, computed {computed}")
    every = [check for checks in found.values() for check in checks]
    print(f"In all: {verification.tally_text(verification.tally(every))}")
    return 0
