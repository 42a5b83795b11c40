from datetime import date

import pytest

from engine.models.repatriation import transport
from engine.models.repatriation.evidence import EVIDENCE, agrees


@pytest.fixture(scope="module")
def checks():
    return {check.row.id: check for check in EVIDENCE.checks()}


@pytest.mark.parametrize(
    ("result", "printed", "inside", "outside"),
    [
        ("vehicles", "7", 7, 8),
        ("census", "19.79", 19.781, 19.779),
        ("refit", "0.5", 0.451, 0.449),
        ("refit", "0", 0.0, 0.0006),
        ("ratio", "2 to 3", 3.04, 3.05),
        ("ratio", "2 to 3", 2.0, 1.9),
        ("ratio", "1", 1.09, 1.11),
        ("peak_date", "2020-05-27", date(2020, 5, 28), date(2020, 5, 29)),
        ("most", "UP", "UP", "BR"),
    ],
)
def test_the_rule_for_agreement(result, printed, inside, outside):
    assert agrees(result, inside, printed)
    assert not agrees(result, outside, printed)


def test_verdicts_follow_the_model(checks, monkeypatch):
    monkeypatch.setattr(transport, "ROUTE_KM", 2 * transport.ROUTE_KM)
    changed = {check.row.id: check.status for check in EVIDENCE.checks()}
    assert (checks["t8_trains_UP_MH_20k"].status, changed["t8_trains_UP_MH_20k"]) == ("agrees", "differs")


def test_the_findings_carry_computed_figures(checks):
    findings = " ".join(EVIDENCE.findings(list(checks.values())))
    assert all(fact in findings for fact in ("89 of 123", "337 trains", "1,380,000", "2 of 8", "4.8", "2.4 to 2.8"))
    routes = [check for key, check in checks.items() if check.row.counts and key.startswith(("t8_trains", "t8_buses"))]
    assert {abs(check.computed - int(check.row.published)) for check in routes} == {0, 1, 10}


def test_the_aftermath_needs_no_installed_series():
    told, table, *_ = EVIDENCE.aftermath()
    assert "too high for Madhya Pradesh" in told.text
    assert [row[-2] for row in table.rows] == [8075, 3807, 8831, 8089, 67_655]
