"""`epiroute verify`, and how our values are set beside the papers'."""

import json
from collections import Counter
from datetime import date

import pytest

from components.cli import main
from engine.verification import beside_published
from tests.published import assert_matches_reference, reference_rows


def verified(capfd, *flags):
    assert main(["verify", "--format", "json", *flags]) == 0
    return json.loads(capfd.readouterr().out)["checks"]


def test_without_reported_series_the_checks_that_need_them_are_null(capfd):
    checks = verified(capfd)
    assert len(checks) == 502
    waiting = [check for check in checks if check["status"] == "needs-data"]
    assert waiting
    assert waiting == [check for check in checks if check["computed"] is None]


def test_all_706_rows_match_their_reference_and_388_agree_with_the_papers(capfd, reported_series):
    checks = {(check["model"], check["id"]): check for check in verified(capfd, "--all")}
    rows = {(model, row["id"]): row for model in {model for model, _ in checks} for row in reference_rows(model)}
    assert len(rows) == 706
    assert checks.keys() == rows.keys()
    for key, row in rows.items():
        computed = checks[key]["computed"]
        is_date = isinstance(computed, str) and computed[:4].isdigit()
        assert_matches_reference(date.fromisoformat(computed) if is_date else computed, row)
    statuses = Counter(check["status"] for check in checks.values() if check["counts"])
    assert statuses["agrees"] + statuses["agrees-given-inferred-input"] == 388
    assert all(check["reason"] for check in checks.values() if check["counts"] and check["status"] != "agrees")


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
