from collections import Counter

import pytest

from engine.models.cities import evidence
from engine.models.cities.evidence import EVIDENCE
from engine.models.cities.presets import figure


@pytest.fixture(scope="module")
def checks():
    return {check.row.id: check for check in EVIDENCE.checks()}


def test_the_tally(checks):
    counted = [check for check in checks.values() if check.row.counts]
    assert Counter(check.status for check in counted) == {"agrees-given-inferred-input": 24, "agrees": 1, "differs": 3}


def test_a_corrected_r0_has_the_printed_one_beside_it(checks):
    assert checks["fig2_r0_initial"].as_printed == pytest.approx(1533, abs=0.5)


def test_verdicts_follow_the_model(monkeypatch):
    monkeypatch.setattr(evidence, "figure", lambda name, **changes: figure(name, **changes | {"immunity_loss": 0}))
    status = {check.row.id: check.status for check in EVIDENCE.checks()}
    assert status["fig6_day300"] == status["fig2_i2_day200"] == "differs"


def test_the_findings_carry_computed_figures(checks):
    findings = " ".join(EVIDENCE.findings(list(checks.values())))
    assert all(fact in findings for fact in ("All 16", "41%", "deaths by 0.7%", "1,530 to 201"))
