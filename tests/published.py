"""Independent reference values for the studies' published results."""

import csv
from pathlib import Path


def reference_rows(model):
    """`id`, `reference` and `tolerance` (in days, for dates) of each published result."""
    with (Path(__file__).parent / "reference" / f"{model}.csv").open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))
