"""`epiroute verify`, and how our values are set beside the papers'."""

import json
from collections import Counter
from datetime import date

import pytest

from components.cli import main
from engine.tasks.verification import beside_published
from tests.published import reference_rows

NEED_DATA = {
    "airborne": ("fit_optimum",),
    "delhi-up": ("surge", "doubling", "r2", "beta_refit"),
    "repatriation": ("t7_", "s41_"),
}


def verified(capfd, *flags):
    assert main(["verify", "--format", "json", *flags]) == 0
    return json.loads(capfd.readouterr().out)["checks"]


def beside_references(checks):
    models = dict.fromkeys(check["model"] for check in checks)
    rows = {(model, row["id"]): row for model in models for row in reference_rows(model)}
    assert len(rows) == 706
    assert [(check["model"], check["id"]) for check in checks] == list(rows)
    return zip(checks, rows.values(), strict=True)


def assert_matches(computed, row):
    if not isinstance(computed, str):
        assert abs(computed - float(row["reference"])) <= float(row["tolerance"] or 0), row
    elif computed[:4].isdigit():
        days = (date.fromisoformat(computed) - date.fromisoformat(row["reference"])).days
        assert abs(days) <= float(row["tolerance"]), row
    else:
        assert computed == row["reference"], row


def test_without_reported_series_every_row_matches_its_reference_or_asks_for_them(capfd):
    for check, row in beside_references(verified(capfd, "--all")):
        if check["id"].startswith(NEED_DATA.get(check["model"], ())):
            assert (check["computed"], check["status"]) == (None, "needs-data"), row
        else:
            assert check["status"] != "needs-data", row
            assert_matches(check["computed"], row)


def test_only_the_papers_own_502_results_are_listed_unless_all_are_asked_for(capfd):
    assert [check["counts"] for check in verified(capfd)] == [True] * 502


def test_the_planner_agrees_with_every_outside_answer_but_the_blind_fit_to_2009(capfd):
    assert main(["verify", "--format", "json"]) == 0
    checks = {check["id"]: check for check in json.loads(capfd.readouterr().out)["planner"]}
    assert len(checks) == 3 + 4 + 6 + 4
    differing = [key for key, check in checks.items() if check["status"] != "agrees"]
    assert differing == ["england_blind_waves", "england_blind_cases"]
    exact = [check["expected"] for key, check in checks.items() if key.startswith("die_out")]
    assert exact == pytest.approx([0.3004, 0.6000, 0.2852, 0.5840], abs=5e-5)
    sizes = [checks[f"measles_{covered}_size"]["computed"] for covered in (85, 90, 95)]
    assert sizes == pytest.approx([64, 31, 13], abs=1)  # from a separate implementation of the planner


def test_all_706_rows_match_their_reference_and_388_agree_with_the_papers(capfd, reported_series):
    checks = verified(capfd, "--all")
    for check, row in beside_references(checks):
        assert_matches(check["computed"], row)
        assert check["reason"] or check["status"] == "agrees", row
    counted = [check for check in checks if check["counts"]]
    assert sum(check["status"].startswith("agrees") for check in counted) == 388
    fleet_study = Counter(check["status"] for check in counted if check["model"] == "repatriation")
    assert fleet_study == {"agrees": 136, "agrees-given-inferred-input": 31, "differs": 47}
    other_data = [check["model"] for check in checks if check["status"] == "different-data"]
    assert other_data == ["delhi-up"] * (12 + 4)  # surges and doubling times


@pytest.mark.parametrize(
    ("value", "printed", "text"),
    [
        (0.79234, "0.79", "0.792"),
        (30_096_413.2, "2.99e+07", "3.010e+07"),
        (429_555.06, "434000", "429555"),
        (-2.9e-5, "0.00", "0.000"),
        (4.26, "4", "4.3"),
        (344.39, "rises with migration", "344.4"),
        (date(2022, 3, 24), "2022-03", "2022-03-24"),
    ],
)
def test_our_value_is_written_as_the_paper_writes_its_own(value, printed, text):
    assert beside_published(value, printed) == text
