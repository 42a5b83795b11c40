"""The answer, the presets and the tabs."""

from datetime import date, timedelta

import pytest

from engine.base import limits
from engine.base.errors import CannotComputeError
from engine.models import get_model
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Action, Chart, Contour, Note, Table
from tests.engine.models.planner.scenarios import NOTHING, ring
from tests.engine.models.reports import blocks_of, report_of, sentence_of

MODEL = get_model("planner")
DEFAULT = PlannerInputs()
TOWN = {"id": "town", "name": "Town", "population": 2e6, "exposed": 300, "beds": 2000}
OWN = PlannerInputs(regions=[TOWN], links=[], returns=[], start_date="2026-07-01")


def test_a_baseline_over_other_dates_is_not_compared():
    answer = MODEL.answer(MODEL.case(DEFAULT.replace(days=100), DEFAULT))
    assert "other dates" in answer.sentence
    assert answer.figures[0].direction == "none"


def test_nothing_is_claimed_about_beds_when_none_are_entered():
    inputs = PlannerInputs(**NOTHING, regions=[TOWN | {"beds": 0}])
    assert "beds" not in MODEL.answer(MODEL.case(inputs)).sentence
    with pytest.raises(CannotComputeError, match="No hospital beds"):
        report_of(inputs, "find-a-target")


def test_each_region_is_drawn_against_its_free_beds_with_its_lockdown_shaded():
    whole, *charts = blocks_of(report_of(DEFAULT, "over-time"), Chart)
    assert whole.rules[0].at == 252_000
    assert [chart.rules[0].at for chart in charts] == [24_000, 96_000, 100_000, 32_000]
    assert [(period.start, period.end) for period in charts[0].periods] == [(date(2030, 2, 22), date(2030, 4, 23))]
    assert charts[2].periods == []


def test_a_total_within_the_beds_does_not_hide_a_region_without_enough():
    inputs = PlannerInputs(**NOTHING, regions=[TOWN, TOWN | {"id": "city", "name": "City", "beds": 1e6}])
    assert "so some run out" in report_of(inputs, "over-time").reading
    assert "run out" not in report_of(inputs, "over-time", region="city").reading


def test_many_regions_come_worst_first_with_a_picker():
    inputs = PlannerInputs(**ring(100), days=90, mask_compliance=0)
    report = report_of(inputs, "over-time")
    (table,) = blocks_of(report, Table)
    short = [round(row[5]) for row in table.rows]
    assert len(short) == 100
    assert short == sorted(short, reverse=True)
    assert short[0] > 0
    worst = blocks_of(report_of(inputs, "regions-and-ages"), Chart)
    assert [chart.title for chart in worst] == [row[0] for row in table.rows[:6]]
    (picked,) = blocks_of(report_of(inputs, "over-time", region="r41"), Chart)
    assert picked.title == "People in hospital, District 42"


def test_synchrony_against_migration_passes_through_the_scenario():
    report = report_of(DEFAULT, "synchrony", region="delhi")
    (line,) = (line for line in blocks_of(report, Chart)[0].lines if line.name == "Bihar")
    assert line.y[line.x == 1] == pytest.approx(0.706, abs=5e-3)
    with pytest.raises(CannotComputeError, match="two regions"):
        report_of(OWN, "synchrony")


def test_fleet_and_costs_in_words():
    assert report_of(DEFAULT, "fleet").reading.startswith("72 trains and 260 buses carry 593,000 workers with 12 days")
    assert "389,000,000 vaccine doses, 148,000 quarantine places" in report_of(DEFAULT, "costs").reading
    assert "takes no contact from anyone" in report_of(MODEL.preset("no_action"), "costs").reading


def test_the_latest_lockdown_date():
    report = report_of(DEFAULT, "find-a-target")
    assert blocks_of(report, Table)[0].rows == [[date(2030, 1, 31), date(2030, 2, 12)]]
    (apply,) = blocks_of(report, Action)
    assert apply.changes == {"lockdown_date": "2030-02-12"}
    assert MODEL.simulate(DEFAULT.replace(**apply.changes)).number("days_over_capacity") == 0


def test_the_least_mask_compliance():
    report = report_of(DEFAULT, "find-a-target", lever="mask_compliance")
    assert blocks_of(report, Table)[0].rows == [[0.61, 1]]
    assert report.summary["answer"].value == 0.61


def test_without_vaccination_no_date_passes():
    report = report_of(DEFAULT.replace(doses_per_day=0), "find-a-target")
    assert report.summary["answer"].value is None
    assert report.reading.startswith("No date")
    assert "Bed-days short" in report.reading


def test_the_fewest_doses_that_hold_deaths_to_a_number():
    doses = report_of(DEFAULT, "find-a-target", lever="doses_per_day", target="deaths").summary["answer"].value
    enough, too_few = MODEL.outcomes([DEFAULT.replace(doses_per_day=doses - less) for less in (0, 10_000)])["deaths"]
    assert enough <= 200_000 < too_few


def test_the_frontier():
    report = report_of(DEFAULT, "trade-offs")
    kept, everything = blocks_of(report, Table)
    assert (len(kept.rows), len(everything.rows)) == (7, 50)
    assert [row[3] for row in kept.rows] == pytest.approx([0, 8.76, 17.51, 26.27, 35.02, 90, 120], abs=0.005)
    deaths = [606_871, 395_330, 172_348, 67_273, 54_628, 17_731, 5_073]
    assert [row[4] for row in kept.rows] == pytest.approx(deaths, rel=1e-3)
    assert [row[5] > 0 for row in kept.rows] == [True] * 3 + [False] * 4
    assert {option["lockdown_date"] for option in kept.actions} == {"2030-01-18"}
    assert MODEL.simulate(DEFAULT.replace(**kept.actions[3])).number("deaths") == pytest.approx(67_273, rel=1e-3)


def test_the_grid_of_a_short_run_stays_inside_it():
    options = blocks_of(report_of(OWN.replace(days=56), "trade-offs"), Table)[1].actions
    assert max(option["lockdown_date"] for option in options) < "2026-08-26"
    assert max(option["lockdown_days"] for option in options) <= 56


def test_an_analysis_that_would_take_minutes_is_refused():
    with pytest.raises(CannotComputeError, match=r"1,225 runs.*of this size"):
        report_of(PlannerInputs(**ring(100)), "contour", x="migration_scale", points=35)


def test_the_examples_doses_left_in_place_for_a_town_are_pointed_out():
    assert any("is 150% of the population each day" in warning for warning in MODEL.simulate(OWN).warnings)
    assert not any("each day" in warning for warning in MODEL.simulate(OWN.replace(doses_per_day=20_000)).warnings)


def test_a_plan_from_counts_leads_with_reported_deaths_in_every_tab():
    fitted, sweep = MODEL.preset("synthetic_counts"), MODEL.analysis("sweep")
    assert MODEL.headline_of(fitted) == sweep.options(fitted).output == fitted.deaths_key == "reported_deaths"
    assert MODEL.headline_of(DEFAULT) == sweep.options(DEFAULT).output == DEFAULT.deaths_key == "deaths"


def test_a_return_after_the_run_takes_no_vehicles_within_it():
    assert "72 trains" in report_of(DEFAULT, "costs").reading
    assert "train" not in report_of(DEFAULT.replace(return_date="2031-06-01"), "costs").reading


def test_a_region_with_no_outbreak_has_no_peak_date():
    quiet = PlannerInputs(**NOTHING | {"regions": [{"id": "town", "population": 1e6}]})
    assert report_of(quiet, "over-time").reading == "People in hospital in town: none on any day."


def test_regions_that_keep_the_same_time_are_not_ranked():
    triplets = [{"id": key, "population": 1e6, "exposed": 100} for key in "abc"]
    reading = report_of(PlannerInputs(**NOTHING | {"regions": triplets}), "synchrony").reading
    assert reading.endswith("equally closely with each of the others (PSC 1).")


def test_synchrony_keeps_its_table_when_the_runs_against_migration_are_too_many(monkeypatch):
    in_full = report_of(DEFAULT, "synchrony")
    monkeypatch.setattr(limits, "PLANNER_BAND_WORK", 10 * DEFAULT.work)
    found = report_of(DEFAULT, "synchrony")
    assert not blocks_of(found, Chart)
    assert "too long" in blocks_of(found, Note)[0].text
    assert found.summary == in_full.summary


def test_a_search_over_a_dense_network_is_refused_before_it_starts():
    with pytest.raises(CannotComputeError, match="fewer regions, links and routes"):
        report_of(PlannerInputs(**ring(100, 99)), "find-a-target", lever="mask_compliance")


def test_a_negligible_gain_does_not_pick_the_cheapest_option():
    """Train speed moves these deaths by under one, so the first of the equal options stays, as on the frontier."""
    mild = DEFAULT.replace(transmission_scale=0.1)
    levers = {"first_lever": "train_speed", "second_lever": "bus_speed", "third_lever": "none"}
    assert "(train speed: 30 km/h; bus speed: 25 km/h)" in report_of(mild, "trade-offs", **levers).reading


def test_bands_against_a_baseline_with_other_regions_say_so():
    def town(population):
        regions = [{"id": "town", "population": population, "exposed": 100}]
        return PlannerInputs(**NOTHING | {"regions": regions, "days": 60}, ranges=[{}], draws=50)

    assert "(whose regions differ)" in sentence_of(town(1e6), town(1e4))


def test_a_scenario_too_large_for_the_usual_runs_gets_fewer(monkeypatch):
    monkeypatch.setattr(limits, "PLANNER_ANALYSIS_WORK", 200 * OWN.work)
    assert blocks_of(report_of(OWN, "contour"), Contour)[0].values.shape == (11, 11)
    assert blocks_of(report_of(OWN, "sensitivity"), Chart)[0].caption.startswith("150 runs")


def test_a_rows_length_is_swept_and_searched_like_any_lever():
    row = {"kind": "lockdown", "start_date": "2030-01-10", "days": 10, "strength": 0.8}
    plan = PlannerInputs(**NOTHING, regions=[TOWN], days=90, measures=[row])
    (line,) = blocks_of(report_of(plan, "sweep", lever="measures.1.days", output="contact_days_lost"), Chart)[0].lines
    assert line.y == pytest.approx(0.8 * line.x.clip(max=81))
    report = report_of(plan, "find-a-target", lever="measures.1.days", target="infections", most_infections=1e5)
    days = report.summary["answer"].value
    enough, too_few = (plan.replace(measures=[row | {"days": length}]) for length in (days, days - 1))
    assert MODEL.simulate(enough).number("infections") <= 1e5 < MODEL.simulate(too_few).number("infections")
    assert plan.replace(**blocks_of(report, Action)[0].changes) == enough


def test_the_latest_date_that_keeps_within_intensive_care():
    plan = DEFAULT.replace(icu_share=0.1, regions=[at.replace(icu_beds=at.beds / 8) for at in DEFAULT.regions])
    latest = report_of(plan, "find-a-target", target="intensive_care").summary["answer"].value
    in_time, late = MODEL.outcomes([plan.replace(lockdown_date=latest + timedelta(by)) for by in (0, 1)])[
        "days_over_icu"
    ]
    assert in_time == 0 < late
