from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine.base.errors import InputError
from engine.calibration.blend import Place, forecasts
from engine.calibration.inputs import Assumptions
from engine.calibration.synthetic import outbreak
from engine.disease.inputs import Disease
from engine.results.result import Table
from engine.scenarios.scenario import Scenario
from engine.tasks.plan_from_fit import FittedRegion, planner_scenario
from engine.tasks.plan_moved_on import measures_moved_on
from engine.tasks.plan_update import assumptions_of, found_in, updated

COUNTS = {name: outbreak([1.2] * 16, seed=seed).counts for seed, name in enumerate(["North", "South"])}
THEN, NOW = date(2029, 12, 25), date(2030, 1, 1)  # the first days, a week apart
ASSUMED = Assumptions(outlook="no_new_measures", case_share=0.2)


def fits(counts, **entered):
    places = [Place(name, own, ASSUMED) for name, own in counts.items()]
    return {own.place.name.lower(): FittedRegion.of(own.place, own, Disease(), **entered) for own in forecasts(places)}


def plan(**changes):
    earlier = fits({name: own.first(15) for name, own in COUNTS.items()}, free_beds=700)
    scenario = Scenario.from_file(planner_scenario(list(earlier.values())))
    return Scenario(scenario.model, scenario.inputs.replace(draws=50, **changes))


def row(kind, start, days, strength=0.3, **more):
    return {"kind": kind, "start_date": start, "days": days, "strength": strength, **more}


def test_it_keeps_regions_beds_links_and_later_measures_and_moves_today():
    links = [{"origin": "north", "destination": "south", "migrants_per_day": 300}]
    later = {"lockdown_mode": "one_off", "lockdown_date": NOW + timedelta(3), "measures": [row("masks", NOW, 20)]}
    before = plan(links=links, **later)
    update = updated(before, fits(COUNTS))
    after = update.scenario.inputs
    for name in ("regions", "links", "ranges", "contact_cut", "outlook", "days", *later):
        assert getattr(after, name) == getattr(before.inputs, name)
    assert (after.start_date, after.reported[0].cases) == (NOW, COUNTS["North"].cases)
    assert (update.changes, update.report.warnings) == (["The plan now starts on 1 Jan 2030, 7 days later."], [])


def test_it_sets_the_earlier_forecast_beside_what_was_reported():
    then = forecasts([Place(name, own.first(15), ASSUMED) for name, own in COUNTS.items()])[0].quantiles["cases"][0]
    surge = COUNTS["South"].replace(cases=(*COUNTS["South"].cases[:-1], 3 * COUNTS["South"].cases[-1]))
    report = updated(plan(), fits(COUNTS | {"South": surge})).report
    rows = next(block for block in report.blocks if isinstance(block, Table)).rows
    assert rows[0] == ["North", "Cases", date(2029, 12, 31), COUNTS["North"].cases[-1], *then[[11, 2, 20]], "within"]
    assert rows[2][-1] == "above"
    assert report.reading.startswith("Of 4 weekly counts reported since the forecast of 24 Dec 2029, 3 lay within")


def test_a_lockdown_that_has_begun_moves_to_the_timeline_region_by_region():
    before = plan(lockdown_mode="cycling", lockdown_date=THEN, lockdown_days=5, open_days=10, lockdown_cycles=2).inputs
    before = before.replace(regions=[before.regions[0], before.regions[1].replace(lockdown_delay_days=4)])
    changes, said = measures_moved_on(before, NOW)
    assert changes["lockdown_mode"] == "none"
    assert [((own.start_date - THEN).days, own.regions) for own in changes["measures"]] == [
        (4, ("south",)), (15, ("north",)), (19, ("south",)),
    ]  # fmt: skip
    assert {(own.days, own.strength) for own in changes["measures"]} == {(5, 0.15)}
    assert "ended on 29 Dec 2029" in said[1]
    assert "began on 29 Dec 2029" in said[2]


def test_other_measures_that_have_begun_become_part_of_today():
    route = {"origin": "north", "destination": "south", "workers": 10_000, "km": 100, "train_per_day": 500}
    before = plan(
        mask_compliance=0.5, contact_cut_today=0.4, restrictions_lifted=0.25, treatment_speedup=1.5,
        doses_per_day=20_000, dose_stock=100_000, returns=[route], return_scale=2,
    )  # fmt: skip
    after = updated(before, fits(COUNTS)).scenario.inputs
    assert (after.mask_compliance, after.mask_compliance_today, after.treatment_speedup) == (0.5, 0.5, 1)
    assert (after.contact_cut_today, after.restrictions_lifted) == (0.3, 0)
    assert (after.vaccination_date, after.doses_per_day, after.vaccine_uptake) == (THEN, 20_000, 0.79)
    assert (after.returns[0].workers, after.return_date) == (3000, NOW)


@settings(max_examples=15)
@given(st.integers(-20, 40), st.integers(1, 40), st.integers(0, 30), st.integers(0, 30))
def test_two_updates_leave_the_measures_as_one_would(start, days, first, second):
    before = plan(lockdown_mode="one_off", lockdown_date=THEN + timedelta(start), lockdown_days=days, doses_per_day=1e4)
    steps = [THEN + timedelta(first), THEN + timedelta(first + second)]

    def moved(inputs, day):
        return inputs.replace(**measures_moved_on(inputs, day)[0], start_date=day, reported=[])

    once, twice = moved(before.inputs, steps[1]), moved(moved(before.inputs, steps[0]), steps[1])
    assert twice.vaccine_uptake == pytest.approx(once.vaccine_uptake)
    assert twice.replace(vaccine_uptake=0) == once.replace(vaccine_uptake=0)


def test_a_region_without_new_counts_carries_on_from_the_plans_own_run():
    before = plan()
    update = updated(before, {"north": fits(COUNTS)["north"]})
    then, now = engine.run(before), engine.run(update.scenario)
    assert now["symptomatic_south"][:3] == pytest.approx(then["symptomatic_south"][7:10], rel=0.03)
    assert "no fit for “South”" in update.report.warnings[0]


def test_counts_that_differ_from_the_plans_are_pointed_out():
    north = COUNTS["North"]
    misread = north.with_totals(cases=3 * np.array(north.cases), deaths=[])
    found = " ".join(updated(plan(), fits(COUNTS | {"North": misread})).report.warnings)
    assert "North: The new counts have no deaths" in found
    assert "read as it was before" in found


def test_regions_are_found_by_their_names_in_the_file_and_keep_their_assumptions():
    region = FittedRegion("Capital", fits(COUNTS)["north"].calibration, name_in_file="NCT of Delhi")
    inputs = Scenario.from_file(planner_scenario([region])).inputs
    inputs = inputs.replace(reported=[inputs.reported[0].replace(ignore_last_cases=True)])
    assert list(found_in(inputs, ["Bihar", "Delhi"])) == ["Delhi"]
    assert (list(found_in(inputs, [])), found_in(inputs, ["Bihar", "Goa"])) == ([""], {})
    assert assumptions_of(inputs, inputs.regions[0]) == ASSUMED


def test_what_cannot_be_updated_is_refused():
    with pytest.raises(InputError, match="made from reported counts"):
        updated(Scenario.from_link("/planner"), fits(COUNTS))
    with pytest.raises(InputError, match="end on 17 Dec 2029, which is before the plan’s, of 24 Dec 2029"):
        updated(plan(), fits({"North": COUNTS["North"].first(14)}))
    with pytest.raises(InputError, match="no fit for any region"):
        updated(plan(), {})
