"""Checks a study's recomputed results against independent reference values."""

import csv
from datetime import date
from pathlib import Path


def reference_rows(model):
    """`id`, `reference` and `tolerance` (in days, for dates) of each published result."""
    with (Path(__file__).parent / "reference" / f"{model}.csv").open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))


def assert_matches_reference(computed, row):
    if isinstance(computed, date):
        assert abs((computed - date.fromisoformat(row["reference"])).days) <= float(row["tolerance"])
    elif isinstance(computed, str):
        assert computed == row["reference"]
    else:
        assert abs(computed - float(row["reference"])) <= float(row["tolerance"] or 0)
