"""What a plan from reported counts says of its lockdowns, its deaths and its hospital load."""

import re
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.calibration import lockdowns
from engine.calibration.fit import calibrate
from engine.calibration.inputs import Assumptions
from engine.calibration.projection import future, project
from engine.calibration.synthetic import example
from engine.models import get_model
from engine.models.planner.dynamics.today import fits_of
from engine.models.planner.figures.ensemble import totals_by_draw
from engine.results.result import Action, Table
from tests.benchmarks.lockdowns import Episodes, planned
from tests.engine.models.planner.reports_by_draw import weekly_reports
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


def test_a_plan_made_the_earlier_way_is_offered_the_tested_one():
    earlier = fitted(lockdown_mode="one_off", draws=50)
    (offer,) = blocks_of(report_of(earlier, "over-time"), Action)
    assert earlier.replace(**offer.changes) == plan(**by_slider())


def test_without_a_lockdown_nothing_is_said_of_one():
    assert not WARNINGS.intersection(MODEL.simulate(plan(outlook="usual", contact_cut=0.6)).warnings)


def test_running_out_of_beds_is_headlined_only_with_patients_or_admissions():
    for entered, known in (({}, False), ({"patients": 900}, True), ({"calibration": with_admissions(0.1)}, True)):
        case = MODEL.case(plan(**entered))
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


def test_delhi_in_april_2021_gives_the_check_values(outside_files):
    counts = Episodes.read(outside_files / "data/lockdowns/tuning").before("India: Delhi", date(2021, 4, 19))
    open_, closed = (planned(counts, "no_new_measures", *own) for own in ([], [(date(2021, 4, 19), date(2021, 6, 19))]))
    (fit,) = fits_of(open_).values()
    assert (fit.window.immune, fit.cost) == pytest.approx((0.2368, 15.65), rel=1e-3)
    assert MODEL.simulate(open_).number("median_reported_deaths") == pytest.approx(11_545, rel=0.01)
    run = MODEL.simulate(closed)
    found = [run.number(f"{end}_reported_deaths") for end in ("low", "median", "high")]
    assert found == pytest.approx([6028, 10_835, 20_718], rel=0.01)


def deaths(inputs):
    return totals_by_draw(inputs)["reported_deaths"]


def test_a_lockdown_on_the_timeline_has_the_sliders_range():
    by_draw = deaths(plan(**by_row()))
    assert by_draw == pytest.approx(deaths(plan(**by_slider())), rel=1e-4)
    averted = np.sort(1 - by_draw / deaths(plan()))
    assert 0 < averted[0] < 0.02 < 0.3 < averted[-1]


def test_a_lockdown_cuts_what_contact_is_left_today():
    assert deaths(plan(contact_cut_today=0.4, **by_slider())) == pytest.approx(deaths(plan(**by_slider())), rel=1e-4)


@settings(max_examples=10)
@given(
    st.sampled_from(["lockdown", "masks", "schools", "variant"]),
    st.floats(0.05, 0.45),
    st.integers(-30, -1),
    st.sampled_from(["usual", "no_new_measures"]),
)
def test_a_measure_that_has_begun_is_not_applied_again(kind, strength, day, outlook):
    today = {"outlook": outlook, "mask_compliance_today": 0.2, "mask_compliance": 0.2, "contact_cut_today": 0.1}
    begun = plan(**by_row(strength, day, kind, days=200), **today)
    assert deaths(begun) == pytest.approx(deaths(plan(**today)), rel=1e-4)
    assert MODEL.case(begun).baseline == begun


def test_when_a_measure_that_has_begun_ends_transmission_rebounds_and_the_baseline_keeps_it_on():
    case = MODEL.case(plan(ranges=[], **by_row(0.2, day=-7, days=21)))
    (fit,) = fits_of(case.inputs).values()
    ahead = future(fit, 12)
    lifted = replace(ahead, transmission=ahead.transmission * np.array([[1]] * 2 + [[1 / 0.8]] * 10))
    for inputs, path in ((case.inputs, lifted), (case.baseline, ahead)):
        assert deaths(inputs) == pytest.approx(project(fit, path).expected["deaths"].sum(axis=0)[:50], rel=1e-4)
    assert re.match(
        "Ending today's .* more reported deaths .* with today's measures kept on", MODEL.answer(case).sentence
    )


def test_todays_patients_scale_hospital_load_and_leave_infections_and_reported_deaths():
    assumed, scaled = MODEL.simulate(plan()), MODEL.simulate(plan(patients=900))
    assert scaled["in_hospital"] == pytest.approx(assumed["in_hospital"] * 900 / assumed["in_hospital"][0], rel=0.005)
    assert [scaled[f"{end}_in_hospital_town"][0] for end in ("low", "high")] == pytest.approx([900, 900])
    for key in ("infections", "reported_deaths", "high_reported_deaths"):
        assert scaled.number(key) == pytest.approx(assumed.number(key), rel=0.005)


def test_a_series_of_admissions_scales_them():
    few, many = (weekly_reports(plan(calibration=with_admissions(share))) for share in (0.05, 0.5))
    for share, reports in ((0.05, few), (0.5, many)):
        assert np.median(reports["admissions"][0] / reports["cases"][0]) == pytest.approx(share, rel=0.1)


def test_more_patients_than_there_are_ill_people_is_not_passed_off_as_scaled():
    inputs = plan(patients=1_000_000)
    assert not inputs.knows_hospital_load
    assert "more than the fit’s infections can explain" in MODEL.simulate(inputs).warnings[0]
