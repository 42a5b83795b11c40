import numpy as np
import pytest

from engine.models.delhi_up import observed
from engine.models.delhi_up.evidence import EVIDENCE


def test_a_corrected_formula_differs_and_shows_the_printed_value():
    checks = {check.row.id: check for check in EVIDENCE.checks()}
    assert checks["r0_model_delhi"].status == "differs"
    assert checks["r0_model_delhi"].as_printed == pytest.approx(2.5078, abs=5e-5)
    assert checks["r0_printed_up"].status == "agrees-given-inferred-input"
    assert checks["dfe_threshold"].status == "agrees"
    assert checks["dfe_threshold"].as_printed == pytest.approx(1.346, abs=5e-4)


def test_the_findings_and_the_aftermath_need_no_data():
    findings = " ".join(EVIDENCE.findings(EVIDENCE.checks()))
    assert all(figure in findings for figure in ("66% fewer", "2.1% more", "3.2% fewer", "1.86 and 1.44"))
    june = EVIDENCE.aftermath()[0].rows
    assert [row[3:] for row in june[:2]] == [[67_516, "12% fewer"], [15_417, "25% fewer"]]


def test_the_cited_totals_are_those_of_the_series(reported_series):
    for (region, measure), totals in observed.CITED_TOTALS.items():
        days = np.array(list(totals), "datetime64[D]")
        assert observed.series(region.name, measure).on(days).tolist() == list(totals.values())
