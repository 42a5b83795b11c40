from collections import Counter

import pytest

from engine.models.airborne.evidence import EVIDENCE


@pytest.fixture(scope="module")
def checks():
    return {check.row.id: check for check in EVIDENCE.checks()}


def test_only_the_two_mislabelled_rows_of_table_3_differ(checks):
    counted = [check for check in checks.values() if check.row.counts]
    assert Counter(check.status for check in counted) == {"agrees": 4, "agrees-given-inferred-input": 121, "differs": 8}
    assert all(c.row.id.startswith(("t3_xi_r_0.01", "t3_xi_r_0.03")) for c in counted if c.status == "differs")
    assert all(check.row.reason for check in checks.values() if check.status != "agrees")


def test_the_formula_as_printed_is_shown_beside_ours(checks):
    assert checks["fig2_a_formula"].as_printed == pytest.approx(-1.17093e-6, rel=1e-5)


def test_the_findings_give_the_tally_and_the_weight_of_masks_and_timing(checks):
    told = " ".join(EVIDENCE.findings(list(checks.values())))
    assert all(figure in told for figure in ("120 of the 128", "45%", "23%", "5,820"))  # 9,901 - 4,085 deaths


def test_the_aftermath_sets_the_baseline_beside_omicron():
    bangalore, chennai = EVIDENCE.aftermath()[1].rows
    assert bangalore[1:] == pytest.approx([25, 312, 3100, 469_000], rel=0.02)
    assert chennai[1:] == pytest.approx([16, 396, 4200, 178_000], rel=0.04)
