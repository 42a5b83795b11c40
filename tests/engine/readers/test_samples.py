"""Real published files, which the project does not carry."""

import csv

import pytest

from engine.readers.series.choices import Choices
from tests.made_up_files import read_series


@pytest.mark.parametrize("given", ["column", "measure"])
def test_published_files(outside_files, given):
    folder = outside_files / "samples"
    answers = list(csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines()))
    assert answers
    for answer in answers:
        choices = Choices(region=answer["region"], column=answer["column_in_file"])
        if given == "measure" and answer["measure"] in ("cases", "deaths"):
            choices = Choices(region=answer["region"], measure=answer["measure"])
        series = read_series((folder / answer["file"]).read_bytes(), choices)
        found = {
            "region": series.region,
            "column_in_file": series.column,
            "kind": series.kind,
            "first_date": str(series.dates[0]),
            "last_date": str(series.dates[-1]),
            "dates": str(len(series.dates)),
            "total": f"{series.total:.0f}",
        }
        assert found == {key: answer[key] for key in found}, answer["file"]
