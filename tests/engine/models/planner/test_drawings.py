"""The timeline, where and when beds run out, and who is struck."""

from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings

from engine.models import get_model
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views import new_measures, vaccine_order
from engine.models.planner.views.subject import subject
from engine.models.planner.views.timeline import timeline
from engine.results.drawings import BubbleMap, HeatMap
from engine.results.result import Chart, Table
from tests.engine.models.planner.scenarios import any_plan, with_ages
from tests.engine.models.reports import blocks_of, figures_of, report_of

MODEL = get_model("planner")
DEFAULT, AGED = PlannerInputs(), with_ages()


def heat_map(inputs, **options):
    (heat,) = blocks_of(report_of(inputs, "over-time", **options), HeatMap)
    return heat, {place.name: end for place, end in zip(heat.places, heat.ends, strict=True)}


def test_the_sliders_are_bars_the_earliest_first():
    bars = timeline(DEFAULT.replace(dose_stock=9e6, lockdown_mode="cycling", lockdown_days=10)).bars
    assert [(bar.label, bar.start, bar.end) for bar in bars[:3]] == [
        ("Masks", date(2030, 1, 15), date(2031, 1, 1)),
        ("Vaccination", date(2030, 2, 15), date(2030, 2, 18)),
        ("Lockdown", date(2030, 2, 22), date(2030, 3, 4)),
    ]
    assert bars[2].repeats == [date(2030, 3, 24), date(2030, 4, 23)]  # 20 open days lie between


@settings(max_examples=10)
@given(any_plan())
def test_each_offer_adds_one_bar_and_each_bar_can_be_removed(inputs):
    bars = timeline(inputs).bars
    for offer in new_measures.offers(MODEL.case(inputs)):
        if offer.row.get("kind") != "variant":  # which may spread faster than is allowed
            changes = {"measures": [*inputs.measures, offer.row]} if offer.table else offer.changes
            assert len(timeline(inputs.replace(**changes)).bars) == len(bars) + 1, offer.label
    for bar in bars:
        if not bar.handle.table:
            assert len(timeline(inputs.replace(**bar.handle.removal)).bars) == len(bars) - 1, bar.label


@pytest.mark.parametrize(
    ("measure", "days_over"), [("in_hospital", [24, 19, 12, 36, 23, 62]), ("in_icu", [101, 109, 114, 187, 68, 191])]
)
def test_beds_run_out_on_the_first_of_the_days_over_capacity(measure, days_over):
    (heat, ends), run = heat_map(AGED, measure=measure), MODEL.simulate(AGED)
    assert heat.marked == 6
    assert heat.ends[:6] == sorted(heat.ends[:6])
    free = "free_beds" if measure == "in_hospital" else "free_icu_beds"
    for region, days in zip(AGED.regions, days_over, strict=False):
        over = np.flatnonzero((run[f"{measure}_{region.id}"] > run[f"{free}_{region.id}"] + 0.5)[1:]) + 1
        assert (len(over), ends[region.title]) == (days, AGED.start_date + timedelta(int(over[0])))
    assert ((heat.values >= heat.shades.levels[-1]).any(axis=1) == [isinstance(end, date) for end in heat.ends]).all()


def test_wards_that_cope_point_to_intensive_care_that_does_not():
    roomy = AGED.replace(regions=[region.replace(beds=1e6) for region in AGED.regions])
    heat, ends = heat_map(roomy)
    assert set(ends.values()) == {"no"}
    assert heat_map(roomy, **heat.other.changes)[0].marked == 6


def test_unknown_beds_never_read_as_enough_or_as_too_few():
    first, *others = DEFAULT.regions
    assert heat_map(DEFAULT.replace(regions=[first.replace(beds=0), *others]))[1][first.title] == "unknown"
    heat, _ = heat_map(DEFAULT.replace(regions=[region.replace(beds=0) for region in DEFAULT.regions]))
    assert heat.title == "Where and when infections peak"


def test_the_map_needs_coordinates_and_draws_every_return_route():
    assert not blocks_of(report_of(DEFAULT, "over-time"), BubbleMap)
    placed = [region.replace(latitude=20 + at, longitude=80) for at, region in enumerate(DEFAULT.regions)]
    (drawn,) = blocks_of(report_of(DEFAULT.replace(regions=placed, links=[]), "over-time"), BubbleMap)
    assert {frozenset((placed[flow.origin].id, placed[flow.destination].id)): flow.people for flow in drawn.flows} == {
        frozenset((route.origin, route.destination)): route.workers for route in DEFAULT.returns
    }


def test_with_bands_the_curve_is_of_all_regions_and_the_change_in_deaths_is_the_central_runs():
    banded = DEFAULT.replace(ranges=[{"low": 1, "high": 1}], draws=50, mask_compliance=0.5)
    with_bands, without = (report_of(inputs, "over-time") for inputs in (banded, banded.replace(ranges=[])))
    ours, central = (blocks_of(report, Chart)[0] for report in (with_bands, without))
    assert ours.bands[0].high == pytest.approx(central.lines[0].y, rel=1e-3)
    assert figures_of(with_bands)["change_in_deaths"] == pytest.approx(figures_of(without)["change_in_deaths"])
    assert figures_of(report_of(DEFAULT, "over-time"))["change_in_deaths"] == 0


def test_the_ages_add_up_to_the_check_values():
    table = blocks_of(report_of(AGED, "regions-and-ages"), Table)[0]
    assert table.totals[1:5] == pytest.approx([8_394_058, 158_795, 34_916, 3_999_859], rel=1e-3)
    assert [row[3] for row in table.rows] == pytest.approx([23, 62, 4_375, 9_935, 20_522], rel=1e-3, abs=0.6)


def test_each_order_of_doses_opens_as_the_plan_that_its_row_describes():
    (table,) = blocks_of(report_of(AGED, "vaccine-order"), Table)
    deaths = {row[0]: row[1] for row in table.rows}
    assert list(deaths.values()) == sorted(deaths.values())
    assert table.rows[table.actions.index(None)][1] == pytest.approx(34_916, rel=1e-3)
    for row, changes in zip(table.rows[:3], table.actions, strict=False):
        assert MODEL.simulate(AGED.replace(**changes or {})).number("deaths") == pytest.approx(row[1], rel=1e-4)


def test_an_age_that_is_not_offered_the_vaccine_stays_so_unless_it_is_put_first():
    ages = [{"id": key, "share": 1, "vaccine_order": turn} for key, turn in {"young": 1, "mid": 0, "old": 1}.items()]
    choices = vaccine_order.pick(DEFAULT.replace(ages=ages)).choices
    assert [[age["vaccine_order"] for age in choice.changes["ages"]] for choice in choices] == [
        [1, 0, 1], [2, 0, 1], [1, 0, 2], [3, 1, 2],
    ]  # fmt: skip


def test_the_card_names_the_place_and_how_the_outbreak_began():
    town = {"id": "town", "name": "Town", "population": 1e5, "exposed": 20, "symptomatic": 5}
    card = subject(PlannerInputs(regions=[town], links=[], returns=[], country="Ghana", start_date="2027-03-01"))
    assert (card.title, card.lines[1], card.own) == ("Ghana, Town", "25 infected in Town on 1 Mar 2027", True)
    assert subject(DEFAULT).title == "Invented example"
