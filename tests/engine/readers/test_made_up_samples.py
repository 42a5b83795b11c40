"""Invented counts in the layouts of real files, each with its answer in expected.csv."""

import csv
import json
import shlex
from pathlib import Path

import pytest

from components.cli import main

SAMPLES = Path(__file__).parents[2] / "samples"
ANSWERS = [
    row for row in csv.DictReader((SAMPLES / "expected.csv").read_text("utf-8").splitlines()) if row["first_date"]
]


@pytest.mark.parametrize("answer", ANSWERS, ids=lambda answer: answer["file"])
def test_sample(answer, capsys):
    assert main(["data", "inspect", str(SAMPLES / answer["file"]), *shlex.split(answer["flags"]), "--format=json"]) == 0
    read = json.loads(capsys.readouterr().out)
    dates = answer["first_date"], answer["last_date"]
    if answer["file"] == "sdate_edate.csv":  # the answer lists the weeks' ends, and allows their starts
        dates = "2025-09-29", "2026-03-09"
        assert read["week_dates"] == "start"
    elif "week starts" in answer["what_it_shows"]:
        assert read["week_dates"] == "start"
    assert (read["total"], read["first_date"], read["last_date"]) == (int(answer["total"]), *dates)
