"""What a plan from reported counts says of its lockdowns, its deaths and its hospital load."""

from datetime import date, timedelta

import numpy as np
import pytest

from engine.calibration import lockdowns
from engine.calibration.fit import calibrate
from engine.calibration.inputs import Assumptions
from engine.calibration.synthetic import example
from engine.models import get_model
from engine.results.result import Table
from tests.engine.models.planner.scenarios import fitted
from tests.engine.models.reports import blocks_of, report_of

MODEL = get_model("planner")
FIRST_DAY = date(2030, 1, 1)
WARNINGS = {lockdowns.TOO_STRONG, lockdowns.COUNTS_TWICE, lockdowns.TOO_LATE}


def plan(**changes):
    """As it is handed over, with fewer draws."""
    handed_over = {"outlook": "no_new_measures", "contact_cut": lockdowns.STRENGTH, "ranges": [lockdowns.RANGE]}
    return fitted(**handed_over | {"draws": 50} | changes)


def by_slider(strength=0.15, day=0):
    return {"lockdown_mode": "one_off", "contact_cut": strength, "lockdown_date": FIRST_DAY + timedelta(day)}


def by_row(strength=0.15, day=0, kind="lockdown", days=28):
    return {"measures": [{"kind": kind, "start_date": FIRST_DAY + timedelta(day), "days": days, "strength": strength}]}


def with_admissions(for_each_case):
    counts = example().counts
    return calibrate(counts.with_totals(admissions=np.round(for_each_case * np.array(counts.cases))), Assumptions())


@pytest.mark.parametrize("lockdown", [by_slider, by_row])
@pytest.mark.parametrize(
    ("strength", "day", "outlook", "expected"),
    [
        (0.3, 12, "no_new_measures", set()),
        (0.31, 0, "no_new_measures", {lockdowns.TOO_STRONG}),
        (0.15, 13, "no_new_measures", {lockdowns.TOO_LATE}),
        (0.6, 0, "usual", {lockdowns.TOO_STRONG, lockdowns.COUNTS_TWICE}),
    ],
)
def test_a_lockdown_is_doubted_alike_on_its_slider_and_on_the_timeline(lockdown, strength, day, outlook, expected):
    case = MODEL.case(plan(outlook=outlook, **lockdown(strength, day)))
    assert set(case.run.warnings[: len(expected)]) == WARNINGS.intersection(case.run.warnings) == expected
    assert lockdowns.NOT_MEASURED in MODEL.answer(case).caveat


def test_without_a_lockdown_nothing_is_said_of_one():
    assert not WARNINGS.intersection(MODEL.simulate(plan(outlook="usual", contact_cut=0.6)).warnings)


def test_running_out_of_beds_is_headlined_only_with_patients_or_admissions():
    for given, known in (({}, False), ({"patients": 900}, True), ({"calibration": with_admissions(0.1)}, True)):
        case = MODEL.case(plan(**given))
        answer = MODEL.answer(case)
        assert ("chance of running out of beds" in answer.sentence) == known
        assert ("Not known" in [figure.text for figure in answer.figures]) != known
        assert ("assumed admission rate" in case.run.warnings[0]) != known


def test_admissions_too_few_to_fit_scale_nothing():
    counts = example().counts.with_totals(admissions=[200, 250, 300])
    assert not plan(calibration=calibrate(counts)).knows_hospital_load


def test_the_overview_has_one_scale_of_deaths():
    tables = blocks_of(report_of(plan(**by_slider()), "over-time"), Table)
    labels = {
        text for table in tables for text in (*(own.label for own in table.columns), *(row[0] for row in table.rows))
    }
    assert {label for label in labels if "eaths" in str(label)} == {"Reported deaths"}
