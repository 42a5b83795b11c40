from datetime import date

import pytest

from engine.models.border.evidence import EVIDENCE, agrees


@pytest.fixture(scope="module")
def checks():
    return {check.row.id: check for check in EVIDENCE.checks()}


@pytest.mark.parametrize(
    ("result", "printed", "inside", "outside"),
    [
        ("deaths", "1000", 1014.0, 1016.0),
        ("r0", "0.80", 0.804, 0.806),
        ("r0_combined", "0.7922", 0.7923, 0.7924),
        ("elimination", "2022-07", date(2022, 7, 31), date(2022, 8, 1)),
        ("elimination", "2022-07", date(2022, 7, 1), "not reached"),
        ("peak_deaths", "2023-02 mid", date(2023, 2, 20), date(2023, 2, 21)),
        ("peak_deaths", "2023-02 end", date(2023, 2, 21), date(2023, 2, 20)),
    ],
)
def test_the_rule_for_agreement(result, printed, inside, outside):
    assert agrees(result, inside, printed)
    assert not agrees(result, outside, printed)


def test_table_6_is_not_reproduced_and_differences_have_reasons(checks):
    assert {check.status for key, check in checks.items() if key.startswith("t6_")} == {"differs"}
    assert all(check.row.reason for check in checks.values() if check.status != "agrees")


def test_the_findings_give_the_like_for_like_delay(checks):
    assert "6 days in India and 65 days in Pakistan" in " ".join(EVIDENCE.findings(list(checks.values())))


def test_the_aftermath_needs_no_installed_series():
    told = EVIDENCE.aftermath()[0].text
    assert all(figure in told for figure in ("91,347", "105,869", "4,852", "2,796"))
