"""The network's R under measures, and its map."""

from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings

from engine.analysis.levers import with_setting
from engine.models.planner.figures.reproduction import on_day, r_under
from engine.models.planner.inputs.measures import KINDS
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Contour, Table
from tests.engine.models.planner.scenarios import MODEL, NOTHING, any_plan, with_ages
from tests.engine.models.reports import blocks_of, figures_of, report_of

TOWN = {"id": "town", "population": 2e6, "exposed": 300}
OWN = PlannerInputs(regions=[TOWN], links=[], returns=[])
IN_TURN = PlannerInputs(
    **NOTHING,
    regions=[TOWN],
    days=100,
    measures=[
        {"kind": "schools", "start_date": "2030-01-11", "days": 10, "strength": 1},
        {"kind": "lockdown", "start_date": "2030-01-21", "days": 10, "strength": 0.5},
        {"kind": "masks", "start_date": "2030-01-31", "days": 100, "strength": 0.4},
    ],
)


def test_the_map_of_one_region_is_the_product_of_its_cuts():
    (drawn,) = blocks_of(report_of(OWN, "r0-map"), Contour)
    assert (drawn.x.input, drawn.y.input, drawn.threshold.at) == ("mask_compliance", "contact_cut", 1)
    assert drawn.values == pytest.approx(2.5 * np.outer(1 - drawn.y.values, 1 - 0.55 * drawn.x.values))
    (other,) = blocks_of(report_of(OWN, "r0-map", x="vaccine_uptake", after_vaccination=True), Contour)
    assert other.values == pytest.approx(2.5 * 0.78 * np.outer(1 - other.y.values, 1 - 0.7 * other.x.values))


def test_the_timelines_rows_are_on_the_map_and_stage_by_stage():
    report = report_of(IN_TURN, "r0-map")
    (drawn,), (stages,) = blocks_of(report, Contour), blocks_of(report, Table)
    assert (drawn.x.input, drawn.y.input) == ("measures.3.strength", "measures.2.strength")
    assert drawn.values == pytest.approx(2.5 * 0.85 * np.outer(1 - drawn.y.values, 1 - 0.55 * drawn.x.values))
    assert [row[3] for row in stages.rows] == pytest.approx([2.5, 2.5 * 0.85, 1.25, 2.5 * 0.78])
    assert stages.rows[2][:3] == [date(2030, 1, 21), date(2030, 1, 30), "Lockdown"]
    assert "its lowest is 1.25, from 21 Jan 2030" in report.reading
    one_day = report_of(IN_TURN, "r0-map", one_day=True, on_date="2030-01-20")
    assert figures_of(one_day)["r_with_measures"] == pytest.approx(2.5 * 0.85)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_measure_moves_r_as_it_does_in_a_run(kind):
    """With one region and everyone susceptible, the network's R is the first morning's effective R."""
    example = with_ages()
    plan = example.replace(
        **NOTHING,
        regions=[TOWN | {"exposed": 0}],
        ages=[age.replace(immune=0) for age in example.ages],
        measures=[{"kind": kind, "start_date": "2029-12-30", "days": 9, "strength": 0.8, "ramp_days": 4}],
        **dict.fromkeys(("estimated_migration", "estimated_visitors", "estimated_exodus", "seasonal_swing"), 0),
        days=14,
    )
    assert r_under(plan, on_day(plan, 0)) == pytest.approx(MODEL.simulate(plan)["r_effective_town"][0], rel=1e-5)


def test_a_full_stop_to_travel_leaves_each_region_its_own_r():
    regions = [TOWN | {"r0": 3}, TOWN | {"id": "other", "r0": 1}]
    links = [{"origin": "town", "destination": "other", "visitors": 5e5, "migrants_per_day": 1e4}]
    stop = {"kind": "travel", "start_date": "2030-01-02", "days": 9, "strength": 1, "regions": ["other"]}
    plan = PlannerInputs(**NOTHING | {"regions": regions, "links": links, "measures": [stop]})
    assert r_under(plan, on_day(plan, 0)) < 2.9
    assert r_under(plan, on_day(plan, 1)) == pytest.approx(3)


def test_an_age_that_is_not_offered_the_vaccine_is_not_protected():
    ages = [{"id": "young", "share": 1, "vaccine_order": 0}, {"id": "old", "share": 3}]
    report = report_of(PlannerInputs(**NOTHING, regions=[TOWN], ages=ages), "r0-map", after_vaccination=True)
    assert figures_of(report)["r_with_measures"] == pytest.approx(2.5 * (1 - 0.75 * 0.8 * 0.7))


@settings(max_examples=10)
@given(any_plan())
def test_a_point_of_the_map_is_that_plans_own_figure(plan):
    drawn = blocks_of(report_of(plan, "r0-map"), Contour)[0]
    moved = with_setting(plan, {drawn.x.input: drawn.x.values[2], drawn.y.input: drawn.y.values[3]})
    assert drawn.values[3, 2] == pytest.approx(MODEL.simulate(moved).number("r_with_measures"))


def test_the_map_comes_with_the_answer_and_not_from_the_heavy_queue():
    from components.web.updates import scenario_reply

    assert scenario_reply({"link": "/planner?v=1&tab=r0-map"})["report"]["blocks"]
