import json
from datetime import date, timedelta

import numpy as np
import pytest

from components.cli import main
from engine.calibration.synthetic import outbreak
from engine.scenarios.scenario import Scenario

COUNTS = outbreak([1.2] * 14, daily_infections=1000).counts


@pytest.fixture
def command(tmp_path, capsys):
    """Runs a command on a daily file of the made-up outbreak, and gives its status, output and errors."""

    def run(name, *flags, header="Date,New cases,New deaths", death_days=98):
        daily = [np.diff(np.outer(totals, np.arange(8)) // 7).ravel() for totals in (COUNTS.cases, COUNTS.deaths)]
        rows = [
            [date(2029, 9, 25) + timedelta(days=day), int(cases), int(deaths) if day < death_days else ""]
            for day, (cases, deaths) in enumerate(zip(*daily, strict=True))
        ]
        lines = [",".join(map(str, row[: header.count(",") + 1])) for row in rows]
        (tmp_path / "counts.csv").write_text("\n".join([header, *lines]))
        status = main([name, str(tmp_path / "counts.csv"), "--population", "5000000", *flags])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "json" in flags else out, err

    return run


def measures(result):
    return sorted({week["measure"] for week in result["forecast"]})


def test_fit_gives_r_and_four_weeks_of_quantiles(command):
    status, result, _ = command("fit", "--format", "json")
    assert status == 0
    assert result["r_effective"]["low"] < 1.2 < result["r_effective"]["high"]
    assert [(week["measure"], week["week_ending"]) for week in result["forecast"]] == [
        (measure, f"2030-01-{day:02}") for measure in ("cases", "deaths") for day in (7, 14, 21, 28)
    ]
    for week in result["forecast"]:
        values = [week["quantiles"][level] for level in ("0.05", "0.25", "0.5", "0.75", "0.95")]
        assert values == sorted(values)


def test_fit_gives_a_scenario_that_starts_the_day_after(command):
    _, result, _ = command("fit", "--format", "json", "--until", "2029-12-20")
    assert Scenario.from_file(result["scenario"]).inputs.start_date == date(2029, 12, 21)


def test_the_text_says_what_was_read_and_assumed(command):
    _, text, _ = command("fit", "--case-share", "0.25", "--immune", "0.4", "--outlook", "no_reaction")
    for expected in ("New cases", "New deaths", "14 weeks to 31 Dec 2029", "was growing", "25%", "40%", "no reaction"):
        assert expected in text


@pytest.mark.parametrize(
    ("flags", "file", "fitted", "warning"),
    [
        (["--measure", "deaths"], {}, ["deaths"], "Only deaths"),
        (["--measure", "cases"], {}, ["cases"], ""),
        ([], {"header": "Date,New cases"}, ["cases"], ""),
        ([], {"header": "Date,New"}, ["cases"], "taken as cases"),
        ([], {"death_days": 60}, ["cases"], "Deaths were left out: they stop on 23 Nov 2029"),
        (["--column", "A", "--deaths-column", "B"], {"header": "Date,A,B"}, ["cases", "deaths"], ""),
        (["--kind", "per-period"], {}, ["cases", "deaths"], "Deaths were read as new counts too"),
        (["--ignore-last", "cases"], {}, ["cases", "deaths"], "missing for the week ending 31 Dec 2029"),
    ],
)
def test_the_series_that_are_fitted(command, flags, file, fitted, warning):
    _, result, errors = command("fit", "--format", "json", *flags, **file)
    assert measures(result) == fitted
    assert result["last_date"] == "2029-12-31"
    assert warning in errors
    assert warning in " ".join(result["warnings"])


def test_deaths_can_come_from_a_second_file(command, tmp_path):
    totals = "".join(f"{end},{total:.0f}\n" for end, total in zip(COUNTS.ends, np.cumsum(COUNTS.deaths), strict=True))
    (tmp_path / "more.csv").write_text("Week ending,Deaths\n" + totals)
    flags = "--deaths-file", str(tmp_path / "more.csv"), "--kind", "per-period", "--deaths-kind", "cumulative"
    _, result, _ = command("fit", "--format", "json", *flags, header="Date,New cases")
    assert result["read"] == {
        "cases": {"column": "New cases", "kind": "per-period"},
        "deaths": {"column": "Deaths", "kind": "cumulative"},
    }


def test_backtest_gives_its_sentence_and_scores(command):
    _, result, _ = command("backtest", "--format", "json")
    assert "next week is like this week" in result["reading"]
    assert result["summary"]["weeks_judged_cases"] == 8 * 4 - 6
    assert result["reading"] in command("backtest")[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["fit", "--population", "many"], "Population (population) must be a whole number"),
        (["fit", "--population", "5000"], "Check the population"),
        (["fit", "--case-share", "10"], "case_share"),
        (["fit", "--outlook", "sunny"], "usual or no_reaction"),
        (["fit", "--until", "31/12/2029"], "--until must be a date"),
        (["fit", "--until", "2020-01-01"], "before the series"),
        (["fit", "--until", "2029-09-27"], "not one whole week"),
        (["fit", "--deaths-column", "Lost"], "Lost"),
        (["fit", "--disease", "cholera"], "spreads through water"),
        (["fit", "--country", "Kenyya"], "Did you mean Kenya"),
        (["fit", "--patients", "-1"], "(patients)"),
        (["fit", "--update", "absent.json"], "Cannot read --update absent.json"),
        (["fit", "--update", "/planner?v=1"], "made from reported counts"),
        (["backtest", "--until", "2029-10-30"], "at least 7 weeks"),
    ],
)
def test_bad_input_exits_with_one_message(command, arguments, message):
    status, out, errors = command(*arguments)
    assert (status, out, errors.count("\n")) == (2, "", 1)
    assert message in errors


def test_the_plan_has_no_new_measures_and_a_modest_lockdown_unless_an_outlook_is_chosen(command):
    result = command("fit", "--format", "json")[1]
    inputs = result["scenario"]["inputs"]
    assert (inputs["outlook"], inputs["contact_cut"], result["assumptions"]["outlook"]) == (
        "no_new_measures",
        0.15,
        "usual",
    )
    assert inputs["ranges"] == [{"input": "contact_cut", "low": 0, "high": 2}]
    usual = command("fit", "--format", "json", "--outlook", "usual")[1]
    assert usual["forecast"] == result["forecast"]
    medians = [week["quantiles"]["0.5"] for week in usual["forecast"][:4]]
    assert Scenario.from_file(usual["scenario"]).inputs.reported[0].forecast_cases[11] == float(f"{sum(medians):.3g}")


def test_another_disease_changes_r_and_the_plan_but_not_the_forecast(command):
    default, flu = (command("fit", "--format", "json", *flags)[1] for flags in ([], ["--disease", "flu_2009"]))
    assert flu["forecast"] == default["forecast"]
    # The same growth over a generation of 2.8 days, not 8.3.
    assert flu["r_effective"]["median"] == pytest.approx(1.2 ** (2.8 / 8.3), abs=0.03)
    assert (flu["scenario"]["inputs"]["disease"], flu["scenario"]["inputs"]["latent_days"]) == ("flu_2009", 0.9)


def test_a_stored_plan_is_updated_from_its_file_or_its_link(command, tmp_path):
    stored = tmp_path / "plan.json"
    command("fit", "--until", "2029-12-24", "--free-beds", "800", "--patients", "90", "--output", str(stored))
    _, result, errors = command("fit", "--update", str(stored), "--format", "json")
    inputs = Scenario.from_file(result["scenario"]).inputs
    assert (inputs.start_date, inputs.regions[0].beds, inputs.reported[0].patients) == (date(2030, 1, 1), 800, 0)
    assert "out of date" in errors
    assert result["scenario"] == command("fit", "--free-beds", "800", "--format", "json")[1]["scenario"]
    text = command("fit", "--update", Scenario.from_file(stored.read_bytes()).link)[1]
    for expected in ("7 days later", "lay within its 90% range", "The latest R"):
        assert expected in text
