"""Plans from reported counts, and ranges for uncertain inputs."""

import re
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from engine.base.errors import CannotComputeError, InputError, TooLargeError
from engine.calibration import fit
from engine.calibration.core import compartments
from engine.calibration.fit import calibrate
from engine.calibration.inputs import Assumptions
from engine.calibration.projection import future, project
from engine.calibration.synthetic import example
from engine.disease.inputs import Disease
from engine.models import get_model
from engine.models.planner.figures.ensemble import LEVELS, drawn_values, ensemble, main_ensemble, totals_by_draw
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views.band_answer import change, effect
from engine.results.result import Action, Chart
from tests.engine.calibration.public import saturday_weeks, weeks_until
from tests.engine.models.planner.scenarios import NOTHING, fitted, ring
from tests.engine.models.reports import blocks_of, report_of

MODEL = get_model("planner")
TOWN = {"id": "town", "name": "Town", "population": 1e6, "exposed": 100, "beds": 3000}
RANGED = PlannerInputs(
    **NOTHING | {"regions": [TOWN], "days": 200, "draws": 100},
    ranges=[{"input": "transmission_scale", "low": 0.6, "high": 1.2}],
)


@pytest.fixture(scope="module")
def calibration():
    return calibrate(example().counts)


def projected(calibration, factor=1.0):
    """Weekly reported deaths by draw, from the calibration's own equations."""
    ahead = future(calibration, 12)
    return project(calibration, replace(ahead, transmission=ahead.transmission * np.reshape(factor, (-1, 1)))).expected[
        "deaths"
    ]


def test_every_draw_carries_on_as_the_calibration_projects_it(calibration):
    inputs, expected = fitted(), projected(calibration)
    assert totals_by_draw(inputs)["reported_deaths"] == pytest.approx(expected.sum(axis=0), rel=1e-4)
    weekly_bands = ensemble(inputs, "reported_deaths").bands[:, 7::7, 0]
    assert weekly_bands == pytest.approx(np.quantile(expected.cumsum(axis=0), LEVELS, axis=1), rel=1e-4)


def test_the_central_run_starts_from_the_best_fit(calibration):
    run = MODEL.simulate(fitted())
    assert [run[f"{name}_town"][0] for name in compartments(Disease())[:-1]] == pytest.approx(
        calibration.best.today[:-1, 0]
    )
    assert run.number("low_reported_deaths") < run.number("reported_deaths") < run.number("high_reported_deaths")


@pytest.mark.parametrize(
    ("changes", "factor"),
    [
        ({"mask_compliance": 0.4}, 0.78),
        ({"mask_compliance_today": 0.4, "mask_compliance": 0.4, "contact_cut_today": 0.5}, 1),
        ({"mask_compliance_today": 0.4, "mask_compliance": 0, "mask_date": "2030-01-15"}, [1] * 2 + [1 / 0.78] * 10),
        ({"lockdown_mode": "one_off"}, [0.4] * 4 + [1] * 8),
        ({"lockdown_mode": "one_off", "contact_cut_today": 0.2}, [0.5] * 4 + [1] * 8),
        ({"lockdown_mode": "one_off", "contact_cut_today": 0.7}, 1),
        ({"contact_cut_today": 0.2, "restrictions_lifted": 1, "lift_date": "2030-01-08"}, [1] + [1.25] * 11),
    ],
)
def test_levers_act_relative_to_today(calibration, changes, factor):
    expected = projected(calibration, factor).sum(axis=0)
    assert totals_by_draw(fitted(**changes))["reported_deaths"] == pytest.approx(expected, rel=1e-4)


def test_unchanged_levers_give_exactly_the_baseline():
    case = MODEL.case(fitted(mask_compliance_today=0.3, mask_compliance=0.3, contact_cut_today=0.4))
    assert case.baseline == case.inputs
    assert MODEL.answer(case).sentence.startswith("Carrying on as today gives between")
    idle = MODEL.case(fitted(lockdown_mode="one_off", lockdown_days=0))
    assert not effect(idle, "reported_deaths").any()
    assert "Carrying on as today" in MODEL.answer(idle).sentence


def test_the_effect_is_taken_draw_by_draw(calibration):
    case = MODEL.case(fitted(mask_compliance=0.4))
    averted = (projected(calibration) - projected(calibration, 0.78)).sum(axis=0)
    found = re.search(r"between ([\d,]+) and ([\d,]+) fewer reported deaths", MODEL.answer(case).sentence)
    ends = [float(text.replace(",", "")) for text in found.groups()]
    assert ends == pytest.approx(np.quantile(averted, [0.05, 0.95]), rel=0.005)
    summary = report_of(case.inputs, "over-time").summary
    assert summary["median_change_in_reported_deaths"].value == pytest.approx(-np.median(averted), rel=1e-3)


@pytest.mark.parametrize(
    ("low", "high", "text"),
    [(-3400, -1200, "1,200 to 3,400 fewer"), (10, 20, "10 to 20 more"), (-5, 7, "5 fewer to 7 more"), (-0.1, 0.2, "")],
)
def test_a_change_is_worded_whichever_way_it_goes(low, high, text):
    assert change(np.repeat([low, high], 50)) == text


def test_charts_show_both_bands_around_the_median():
    (chart,) = blocks_of(report_of(fitted(mask_compliance=0.4), "over-time", measure="daily_deaths"), Chart)
    (wide, narrow), (median, baseline, reported) = chart.bands, chart.lines
    assert (np.diff([wide.low, narrow.low, median.y, narrow.high, wide.high], axis=0) > 0).all()
    assert (wide.name, narrow.name, chart.y.label) == ("90% band", "50% band", "Reported deaths, daily")
    assert baseline.y[-1] > median.y[-1]
    assert (str(reported.x[-1]), 7 * reported.y[-1]) == ("2029-12-28", pytest.approx(example().counts.deaths[-1]))


def test_a_plan_opens_on_hospital_load_only_where_that_is_scaled():
    assumed, scaled = (blocks_of(report_of(fitted(patients=given), "over-time"), Chart)[0] for given in (0, 900))
    assert (assumed.y.label, scaled.y.label) == ("Reported deaths, daily", "People in hospital, current")
    assert scaled.lines[-1].y.tolist() == [900]


def test_the_chance_of_running_out_of_beds_is_the_share_of_draws_above_them():
    peaks = main_ensemble(fitted()).totals["peak_hospital"]
    run = MODEL.simulate(fitted(free_beds=float(np.quantile(peaks, 0.7))))
    assert (
        run.number("chance_over_capacity") == run.number("chance_over_capacity_town") == pytest.approx(0.3, abs=0.003)
    )
    assert "beds" not in MODEL.answer(MODEL.case(fitted(free_beds=None))).sentence


def test_a_region_with_no_beds_entered_does_not_make_running_out_certain():
    inputs = fitted(patients=2000)
    case = MODEL.case(inputs.replace(regions=[*inputs.regions, TOWN | {"id": "other", "beds": 0}]))
    assert case.run.number("chance_over_capacity") == MODEL.simulate(inputs).number("chance_over_capacity") < 0.5
    assert case.run.summary["chance_over_capacity_other"].value is None
    assert "running out of beds in Town is" in MODEL.answer(case).sentence


def test_a_target_can_ask_for_a_ninety_per_cent_chance():
    inputs = fitted()
    report = report_of(inputs, "find-a-target")
    least = blocks_of(report, Action)[0].changes["mask_compliance"]
    met, missed = (MODEL.simulate(inputs.replace(mask_compliance=least - less)) for less in (0, 0.001))
    assert met.number("chance_over_capacity") <= 0.1 < missed.number("chance_over_capacity")
    assert "with a 90% chance" in report.reading
    with pytest.raises(CannotComputeError, match="A chance needs"):
        report_of(PlannerInputs(), "find-a-target", target="beds_likely")


def test_a_drag_does_not_refit_but_another_disease_does(monkeypatch):
    MODEL.simulate(fitted())
    problems, made = [], fit._Problem
    monkeypatch.setattr(fit, "_Problem", lambda window: problems.append(window) or made(window))
    for compliance in (0.11, 0.12):
        MODEL.answer(MODEL.case(PlannerInputs(**fitted(mask_compliance=compliance).changes())))
    assert problems == []
    MODEL.simulate(fitted(latent_days=4.321))
    assert [window.disease.latent_days for window in problems] == [4.321]


def test_a_longer_run_leaves_earlier_bands_as_they_were():
    assert np.array_equal(main_ensemble(fitted(days=28)).bands, main_ensemble(fitted(days=60)).bands[:, :29])


def test_the_page_names_the_outlook_and_what_is_assumed():
    cases_only = calibrate(example().counts.replace(deaths=()), Assumptions(outlook="no_reaction"))
    warnings = MODEL.simulate(fitted(calibration=cases_only)).warnings
    assert re.search("assumed admission rate.*no reaction.*too narrow.*Deaths in Town are assumed", " ".join(warnings))


def test_a_region_without_counts_starts_from_its_table():
    inputs = fitted()
    run = MODEL.simulate(inputs.replace(regions=[TOWN | {"id": "other", "name": "Other"}, *inputs.regions]))
    alone = MODEL.simulate(PlannerInputs(**NOTHING | {"regions": [TOWN], "days": 84, "immunity_wanes": True}))
    assert run["dead_other"] == pytest.approx(alone["dead"], rel=1e-4, abs=1e-3)
    assert run["dead_town"] == pytest.approx(MODEL.simulate(inputs)["dead"], rel=1e-4)
    assert any("no weekly totals for Other" in warning for warning in run.warnings)


@pytest.mark.parametrize(
    ("changes", "name", "words"),
    [
        ({"start_date": "2030-02-01"}, "reported", "must be the day after"),
        ({"regions": [{"id": "town", "population": 1000}]}, "reported", "too many cases for a population"),
        ({"regions": [{"id": "town", "population": 0}]}, "reported", "Nobody lives there"),
        ({"ranges": [{"input": "latent_days"}]}, "ranges", "the fit to reported counts rests on"),
        ({"ranges": [{"input": "contact_cut"}] * 2}, "ranges", "already has a range"),
        ({"ranges": [{"low": 1.5}]}, "ranges", "must rise"),
    ],
)
def test_faulty_counts_and_ranges_are_named(changes, name, words):
    with pytest.raises(InputError, match=words) as refusal:
        fitted(**changes)
    assert refusal.value.input == name


def test_a_cut_in_uttar_pradesh_averts_more_when_nobody_else_reacts(reported_series):
    counts, _ = saturday_weeks("india_states_daily.csv", "Uttar Pradesh", 224_979_000)
    counts = counts.first(weeks_until(counts, date(2020, 7, 25)))
    averted = {}
    for outlook in ("usual", "no_reaction"):
        calibration = calibrate(counts, Assumptions(outlook=outlook))
        case = MODEL.case(fitted(calibration=calibration, mask_compliance=0.5, mask_efficacy=0.4))
        before = main_ensemble(case.baseline).totals["reported_deaths"]
        averted[outlook] = np.median(-effect(case, "reported_deaths") / before)
    assert averted["no_reaction"] == pytest.approx(0.69, abs=0.02)
    # The reference's 44% for the usual outlook is not reproduced: the calibration's own projection gives 47%.
    assert 0 < averted["usual"] < averted["no_reaction"]


def test_the_band_of_one_range_runs_between_the_runs_at_its_quantiles():
    run = MODEL.simulate(RANGED)
    for end, level in (("low", 0.05), ("median", 0.5), ("high", 0.95)):
        scale = 0.6 + 0.6 * (0.005 + 0.99 * level)  # draws sit in the middles of 100 slices
        single = MODEL.simulate(RANGED.replace(ranges=[], transmission_scale=scale))
        assert run.number(f"{end}_deaths") == pytest.approx(single.number("deaths"), rel=2e-3)


def test_ranges_pair_with_the_baseline_and_are_labelled_as_assumptions():
    case = MODEL.case(RANGED.replace(mask_compliance=0.1), RANGED)
    assert (effect(case, "deaths") < 0).all()  # though the two bands overlap widely
    assert case.run.number("high_deaths") > case.baseline_run.number("median_deaths")
    sentence = MODEL.answer(case).sentence
    assert sentence.startswith("Over this spread of assumptions")
    assert "chance" not in sentence


def test_a_baseline_drawn_otherwise_is_not_paired():
    answer = MODEL.answer(MODEL.case(RANGED, RANGED.replace(ranges=[], mask_compliance=0.5)))
    assert "baseline" not in answer.sentence
    assert "no change against it" in answer.warnings[0]


def test_draws_keep_to_what_an_input_allows_and_ignore_the_other_rows():
    more = [{"input": "vaccine_uptake", "high": 2}, {"input": "quarantine_days", "low": 0.5, "high": 1}]
    drawn = drawn_values(RANGED.replace(ranges=[*more, *RANGED.ranges]))
    assert np.array_equal(drawn["transmission_scale"], drawn_values(RANGED)["transmission_scale"])
    assert 0.64 < drawn["vaccine_uptake"].min() < 0.65 < 0.99 < drawn["vaccine_uptake"].max() < 1
    assert set(drawn["quarantine_days"]) == set(range(7, 15))
    assert abs(np.corrcoef(drawn["vaccine_uptake"], drawn["transmission_scale"])[0, 1]) < 0.3


def test_a_draw_past_the_fastest_spread_is_capped_with_a_warning():
    inputs = RANGED.replace(regions=[TOWN | {"r0": 20}], transmission_scale=2.9, days=14)
    run = MODEL.simulate(inputs.replace(ranges=[{"input": "symptomatic_days", "low": 0.2}]))
    assert "In Town, spread was capped" in run.warnings[0]


def test_bands_too_large_to_draw_are_refused_with_the_number_that_fits():
    large = PlannerInputs(**ring(100) | {"days": 1095})
    with pytest.raises(TooLargeError, match=f"at most {large.most_draws} draws"):
        large.replace(ranges=[{}])
    assert large.replace(ranges=[{}], draws=large.most_draws).has_bands
    with pytest.raises(CannotComputeError, match="fewer draws"):
        report_of(PlannerInputs(ranges=[{}], days=1095), "find-a-target", target="beds_likely")
