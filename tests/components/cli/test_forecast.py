import csv
import io
import json
from datetime import date

import pytest

from components.cli import main
from engine.calibration.synthetic import outbreak

REGIONS = {"North": 1.2, "=South": 0.75}


@pytest.fixture
def command(tmp_path, capfd, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = ["Week ending,Region,New cases,New deaths,Hospital admissions"]
    for seed, (name, r) in enumerate(REGIONS.items()):
        counts = outbreak([r] * 14, daily_infections=1000, seed=seed).counts
        weeks = zip(counts.ends, counts.cases, counts.deaths, strict=True)
        rows += [f"{end},{name},{cases:.0f},{deaths:.0f},{cases // 8:.0f}" for end, cases, deaths in weeks]
    (tmp_path / "counts.csv").write_text("\n".join(rows))
    (tmp_path / "people.csv").write_text("location,population\nNorth,5000000\n=South,5000000")
    (tmp_path / "north.csv").write_text("location,population\nnorth,5000000")
    (tmp_path / "bad.csv").write_text("location,population\nNorth,-5\n=South,5000000")

    def run(*flags, name="forecast"):
        status = main([name, "counts.csv", *flags])
        out, err = capfd.readouterr()
        return status, json.loads(out) if out.startswith("{") else out, err

    return run


def medians(result, region, measure="cases"):
    return [
        row["quantiles"]["0.5"] for row in result["forecast"] if (row["region"], row["measure"]) == (region, measure)
    ]


def test_every_region_and_measure_gets_four_weeks_of_23_quantiles(command):
    status, result, _ = command("--populations", "people.csv")
    assert (status, list(result)) == (0, ["forecast", "warnings"])
    assert {(row["region"], row["measure"], row["week_ending"]) for row in result["forecast"]} == {
        (region, measure, f"2030-01-{day:02}")
        for region in REGIONS
        for measure in ("cases", "deaths", "admissions")
        for day in (7, 14, 21, 28)
    }
    assert {(len(row["quantiles"]), next(iter(row["quantiles"]))) for row in result["forecast"]} == {(23, "0.01")}
    assert [medians(result, name)[0] for name in REGIONS] == pytest.approx([8699, 30], rel=0.2)  # the last weeks


def test_a_region_without_a_population_has_the_regression_alone(command):
    both, none, one = (
        command(*flags)[1] for flags in (["--populations", "people.csv"], [], ["--populations", "north.csv"])
    )
    assert medians(one, "North") == medians(both, "North") != medians(none, "North")
    assert medians(one, "=South") == medians(none, "=South")
    assert "regression’s alone" in none["warnings"][0]
    assert "No row names “=South”" in one["warnings"][0]


def test_fit_gives_the_same_forecast_for_its_region(command):
    fitted = command("--region", "North", "--population", "5000000", "--format", "json", name="fit")[1]
    whole = command("--populations", "people.csv")[1]
    assert fitted["forecast"] == [row for row in whole["forecast"] if row["region"] == "North"]


def test_the_csv_is_the_hubverses_and_holds_the_same_numbers(command, tmp_path):
    assert command("--output", "out.csv", "--until", "2029-12-24")[:2] == (0, "")
    rows = list(csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text())))
    assert (
        ",".join(rows[0]) == "reference_date,target,horizon,location,target_end_date,output_type,output_type_id,value"
    )
    assert {row["location"] for row in rows} == {"North", "'=South"}  # a spreadsheet must not run it
    for row in rows:
        ahead = date.fromisoformat(row["target_end_date"]) - date.fromisoformat(row["reference_date"])
        assert (row["reference_date"], ahead.days) == ("2029-12-24", 7 * int(row["horizon"]))
    middle = ("North", "wk inc hosp", "0.5")
    values = [int(row["value"]) for row in rows if (row["location"], row["target"], row["output_type_id"]) == middle]
    assert values == medians(command("--until", "2029-12-24")[1], "North", "admissions")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--populations", "absent.csv"], "Cannot read --populations absent.csv"),
        (["--populations", "bad.csv"], "for “North”: Population"),
        (["--population", "5000000"], "--population is for one region"),
        (["--until", "2029-10-10"], "3 known weeks"),
        (["--output", "no/such/folder.json"], "Cannot write"),
    ],
)
def test_bad_input_exits_with_one_message(command, flags, message):
    status, out, errors = command(*flags)
    assert (status, out, errors.count("\n")) == (2, "", 1)
    assert message in errors
