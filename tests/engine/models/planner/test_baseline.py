"""What a plan is judged against, what presets and edits change, and plans that cannot be meant."""

from datetime import date

import pytest
from hypothesis import given

from components.web.updates import scenario_reply
from engine.models import get_model
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import MEASURES
from engine.models.planner.presets import offers, presets_for
from tests.engine.models.planner.scenarios import NOTHING
from tests.strategies import valid_inputs

MODEL = get_model("planner")
EXAMPLE = PlannerInputs()
TOWN = {"id": "town", "name": "Town", "population": 2e6, "exposed": 300, "beds": 2000}
VILLAGE = {"id": "village", "name": "Village", "population": 50_000, "beds": 40}
OWN = PlannerInputs(regions=[TOWN], links=[], returns=[], start_date="2026-07-01")
SCHOOLS = {"kind": "schools", "start_date": "2026-07-15", "days": 28, "strength": 1}
VARIANT = {"kind": "variant", "start_date": "2026-09-01", "days": 300, "strength": 0.5}
FACTS = {"vaccine_efficacy": 0.97, "mask_efficacy": 0.3, "vaccine_uptake": 0.6, "train_capacity": 900}


def chosen(inputs, name):
    """As the page applies a preset."""
    preset = presets_for(inputs)[name]
    return PlannerInputs(
        **{key: value for key, value in inputs.changes().items() if key in preset.keeps} | preset.changes
    )


def edited(before, **changes):
    request = {"model": "planner", "before": before.changes(), "inputs": before.changes() | changes}
    return PlannerInputs(**scenario_reply(request)["file"]["inputs"])


def warned(**inputs):
    return " ".join(MODEL.simulate(PlannerInputs(**NOTHING | {"days": 30} | inputs)).warnings)


def test_own_regions_are_judged_against_the_same_facts_with_nothing_done():
    case = MODEL.case(chosen(OWN.replace(**FACTS), "default"))
    assert case.baseline_name == "No new measures"
    assert FACTS.items() <= case.baseline.changes().items()
    assert [case.baseline_run.number(key) for key in ("doses", "days_closed")] == [0, 0]
    assert case.baseline_run["r_effective_town"][20] == pytest.approx(2.5, rel=0.01)  # masks would have begun
    assert "fewer deaths than with no new measures" in MODEL.answer(case).sentence


def test_doing_nothing_gains_nothing():
    case = MODEL.case(chosen(OWN.replace(**FACTS), "no_action"))
    assert case.baseline == case.inputs
    assert "fewer" not in MODEL.answer(case).sentence


def test_moving_a_measure_keeps_the_baseline():
    plan = chosen(OWN, "default")
    assert MODEL.baseline(plan.replace(lockdown_date="2026-07-09", mask_date="2026-08-01")) == MODEL.baseline(plan)


def test_an_old_link_on_the_example_keeps_its_baseline():
    case = MODEL.case(EXAMPLE.replace(lockdown_days=30, **FACTS))
    assert (case.baseline, case.baseline_name) == (EXAMPLE, "Baseline")
    assert "no new measures" not in scenario_reply({"link": "/planner?v=1"})["answer"]["sentence"]


def test_the_bare_page_sets_the_example_against_no_new_measures_and_says_that_it_is_invented():
    reply = scenario_reply({"link": "/planner"})
    assert "invented example" in reply["answer"]["sentence"]
    assert "87% fewer deaths than with no new measures" in reply["answer"]["sentence"]  # 266,009 against 2,080,067
    assert scenario_reply({"link": reply["address"]})["answer"] == reply["answer"]


def test_a_baseline_that_the_user_set_is_not_called_no_new_measures():
    assert MODEL.case(OWN, OWN.replace(lockdown_days=5)).baseline_name == "Baseline"


@given(valid_inputs(MODEL))
def test_a_preset_changes_only_measures(inputs):
    for name in ("default", "no_action", "hospital_trigger"):
        now = chosen(inputs, name)
        assert {key for key in inputs.fields if getattr(now, key) != getattr(inputs, key)} <= set(MEASURES)


def test_presets_follow_the_users_first_day_and_population():
    early = chosen(OWN, "early_lockdown")
    assert (early.lockdown_date, early.vaccination_date) == (date(2026, 7, 15), date(2026, 8, 15))
    assert early.doses_per_day == 12_000  # the example's 0.6% a day
    assert presets_for(EXAMPLE) == MODEL.presets


def test_reset_switches_a_measure_off_in_a_users_plan_and_keeps_to_its_calendar():
    resting = MODEL.resting(OWN)
    assert (resting["mask_compliance"], resting["lockdown_date"]) == (0, "2026-08-22")
    assert MODEL.resting(EXAMPLE) == {}


def test_moving_the_first_day_on_the_page_changes_no_total():
    before = EXAMPLE.replace(lockdown_date="2030-02-08", days=100)
    moved = edited(before, start_date="2027-03-01")
    assert moved.lockdown_date == date(2027, 4, 8)
    assert MODEL.simulate(moved).number("deaths") == MODEL.simulate(before).number("deaths")
    assert scenario_reply({"link": "/planner?start_date=2027-03-01"})["file"]["inputs"] == {"start_date": "2027-03-01"}


def test_regions_pasted_over_the_example_keep_only_what_the_user_chose():
    same_names = [TOWN | {"id": row.id} for row in EXAMPLE.regions]
    pasted = edited(EXAMPLE.replace(mask_compliance=0.7, days=30), regions=same_names)
    assert (pasted.has_lockdown, pasted.doses_per_day, pasted.imports_per_day) == (False, 0, 0)
    assert (pasted.links, pasted.returns, pasted.mask_compliance) == ((), (), 0.7)


def test_editing_one_of_the_examples_regions_keeps_its_measures_and_says_whose_they_are():
    first, *rest = EXAMPLE.stored()["regions"]
    now = edited(EXAMPLE.replace(days=30), regions=[first | {"population": 3e7}, *rest])
    assert now.has_lockdown
    assert any("invented example" in warning for warning in MODEL.simulate(now).warnings)
    (offer,) = offers(now)
    assert not offers(now.replace(**offer.changes))


@pytest.mark.parametrize(
    ("inputs", "warning"),
    [
        (
            {"returns": [{"origin": "village", "destination": "town", "workers": 90_000, "km": 100}]},
            "take 90,000 workers out of Village, where 50,000 people live",
        ),
        ({"regions": [TOWN, VILLAGE | {"population": 0}], "imports_per_day": 5}, "outside than live in Village"),
        ({}, "bring the infection to Village"),
        ({"links": [{"origin": "village", "destination": "town", "migrants_per_day": 5}]}, "infection to Village"),
        ({"regions": [VILLAGE]}, "there is no outbreak"),
        ({"regions": [TOWN, VILLAGE | {"beds": 0}]}, "for Village, so whether they run out there is not known"),
    ],
)
def test_an_impossible_plan_is_named(inputs, warning):
    assert warning in warned(**{"regions": [TOWN, VILLAGE]} | inputs)


def test_estimated_travel_reaches_every_region_and_its_exodus_can_be_too_large():
    placed = [TOWN | {"latitude": 0, "longitude": 0}, VILLAGE | {"latitude": 1, "longitude": 1}]
    assert not warned(regions=placed, estimated_visitors=0.01)
    assert "infection to Village" in warned(regions=placed, estimated_visitors=0.01, visit_scale=0)
    assert "infection to Village" in warned(regions=placed, estimated_exodus=0.1)  # no lockdown sets it off
    fleeing = {"estimated_exodus": 0.2, "migration_scale": 6, "lockdown_mode": "one_off", "lockdown_date": "2030-01-05"}
    assert "2,400,000 people leaving Town, where 2,000,000 live" in warned(regions=placed, **fleeing)
    entered = [{"origin": "town", "destination": "village", "visitors": 5}]
    assert "counts twice" in warned(regions=placed, links=entered, estimated_visitors=0.01)
    assert not warned(regions=placed, links=entered, estimated_migration=0.01)


def test_visitors_take_the_infection_home():
    assert not warned(regions=[TOWN, VILLAGE], links=[{"origin": "village", "destination": "town", "visitors": 5}])


def test_the_baseline_and_presets_keep_a_variant_and_no_other_row():
    plan = OWN.replace(measures=[SCHOOLS, VARIANT])
    for without in (
        MODEL.baseline(plan),
        chosen(plan, "no_action"),
        MODEL.baseline(EXAMPLE.replace(measures=plan.measures)),
    ):
        assert [row.kind for row in without.measures] == ["variant"]


def test_the_timeline_moves_with_the_first_day():
    moved = edited(OWN.replace(measures=[SCHOOLS], days=30), start_date="2026-07-11")
    assert moved.measures[0].start_date == date(2026, 7, 25)


@pytest.mark.parametrize(
    ("changes", "counts_twice"),
    [
        ({"lockdown_mode": "one_off", "lockdown_date": "2026-08-11"}, True),
        ({"lockdown_mode": "one_off", "lockdown_date": "2026-08-12"}, False),
        ({"lockdown_mode": "cycling", "lockdown_date": "2026-07-01", "lockdown_days": 5, "open_days": 20}, True),
        ({"lockdown_mode": "one_off", "lockdown_date": "2026-07-01", "lockdown_days": 5}, False),
        ({"measures": [SCHOOLS, SCHOOLS | {"kind": "lockdown", "regions": ["village"]}]}, True),
        (
            {"measures": [SCHOOLS | {"regions": ["town"]}, SCHOOLS | {"kind": "lockdown", "regions": ["village"]}]},
            False,
        ),
    ],
)
def test_a_lockdown_over_closed_schools_is_said_to_count_twice(changes, counts_twice):
    plan = {"regions": [TOWN, VILLAGE], "start_date": "2026-07-01", "days": 60, "measures": [SCHOOLS]}
    assert ("count twice" in warned(**plan | changes)) == counts_twice


@pytest.mark.parametrize(
    ("row", "warning"),
    [({"start_date": "2020-01-01"}, "outside the run"), ({"kind": "shielding"}, "no age group is marked")],
)
def test_a_row_that_does_nothing_is_named(row, warning):
    assert warning in warned(regions=[TOWN], start_date="2026-07-01", measures=[SCHOOLS | row])
