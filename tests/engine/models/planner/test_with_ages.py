"""Ages, intensive care and the timeline, against another implementation's values and against identities."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from engine.disease import illness
from engine.disease.illness import Compartment, Driver, Flow, Reach
from engine.models.planner.dynamics.batch import daily_states, pack
from engine.models.planner.inputs.plan import PlannerInputs
from tests.engine.models.planner.scenarios import MODEL, NOTHING, any_plan, run_of, with_ages

EXAMPLE = with_ages()
EVERYWHERE = "living", "dead", "in_transit", "in_quarantine"
TOTALS = {
    "infections": 8_394_058, "deaths": 34_916, "deaths_without_bed": 7966, "admissions": 158_795,
    "peak_hospital": 14_813, "peak_icu": 3656, "ward_bed_days": 1_060_714, "icu_bed_days": 292_826, "doses": 3_999_859,
    "journey_infections": 224, "life_years_lost": 612_989, "school_days_lost": 168_750_000, "total_cost": 29.801e9,
}  # fmt: skip


def count(expected):
    return pytest.approx(expected, rel=1e-3, abs=1)


def without(table, *columns):
    rows = getattr(EXAMPLE, table)
    return {table: [{key: cell for key, cell in row.changes().items() if key not in columns} for row in rows]}


def in_avermouth(**cells):
    return {"regions": [EXAMPLE.regions[0].replace(**cells), *EXAMPLE.regions[1:]]}


def no_measure(kind):
    return {"measures": [row for row in EXAMPLE.measures if row.kind != kind]}


def test_the_example_gives_the_reference_figures():
    run = MODEL.simulate(EXAMPLE)

    def each(key, rows):
        return [run.number(f"{key}_{row.id}") for row in rows]

    assert {key: run.number(key) for key in TOTALS} == count(TOTALS)
    assert run.number("peak_day") == 49
    assert run.number("contact_days_lost") == pytest.approx(37.07, abs=0.005)
    assert run.number("r0_network") == pytest.approx(2.9778, abs=5e-4)
    assert each("deaths_age", EXAMPLE.ages) == count([23, 62, 4375, 9935, 20_522])
    assert each("deaths", EXAMPLE.regions) == count([16_811, 5759, 3920, 2769, 2529, 1882, 1026, 220])
    assert each("days_over_capacity", EXAMPLE.regions) == [24, 19, 12, 36, 23, 62, 0, 0]
    assert each("days_over_icu", EXAMPLE.regions) == [101, 109, 114, 187, 68, 191, 0, 0]
    assert run["r_effective_avermouth"][[0, 45, 150]] == pytest.approx([3.1300, 0.3567, 1.4756], abs=5e-4)
    assert run.number("infections_hollin_isle") == count(102_073)


ONE_AGE = {"ages": [], "contacts": [], "icu_share": 0.2, "icu_fatality": 0.4} | without("regions", "age_shares")
# fmt: off
DEATHS = [
    ({"icu_days": 6}, 33_247), ({"admission_delay_days": 0}, 35_561), ({"severity_scale": 2}, 80_577),
    ({"fatality_without_bed": 1}, 32_872), ({"icu_fatality_without_bed": 0}, 28_998), ({"latent_stages": 1}, 38_866),
    ({"seasonal_swing": 0}, 31_486), ({"seasonal_peak_date": "2030-07-15"}, 31_153),
    ({"vaccine_action": "all_or_nothing"}, 39_366), ({"vaccine_severe": 0}, 41_817), ({"vaccine_wanes": False}, 31_739),
    ({"vaccine_days": 90}, 43_667), ({"dose_stock": 0}, 33_769), ({"estimated_migration": 0.2}, 35_098),
    ({"estimated_visitors": 0}, 33_401), ({"estimated_exodus": 0.2}, 35_298), ({"contacts": []}, 55_237),
    (ONE_AGE, 81_803), (in_avermouth(dose_weight=0), 40_150),
    (without("ages", "susceptibility"), 28_277), (without("ages", "immune"), 40_565),
    (without("ages", "vaccine_order"), 46_802), (without("regions", "icu_beds"), 28_998),
    (without("regions", "age_shares"), 34_529), (without("measures", "ramp_days"), 34_990),
    (without("measures", "regions"), 34_554),
    (no_measure("lockdown"), 36_124), (no_measure("schools"), 35_364), (no_measure("work"), 36_962),
    (no_measure("gatherings"), 44_753), (no_measure("shielding"), 38_874), (no_measure("masks"), 37_298),
    (no_measure("isolation"), 43_556), (no_measure("beds"), 35_729), (no_measure("variant"), 27_411),
]
# fmt: on


@pytest.mark.parametrize(("changes", "deaths"), DEATHS)
def test_one_change_at_a_time(changes, deaths):
    assert MODEL.simulate(EXAMPLE.replace(**changes)).number("deaths") == count(deaths)


def test_the_same_changes_side_by_side_in_batches():
    runs = [EXAMPLE.replace(**changes) for changes, _ in DEATHS]
    assert MODEL.outcomes(runs)["deaths"].tolist() == count([deaths for _, deaths in DEATHS])


def test_travel_changes_single_regions():
    assert MODEL.simulate(EXAMPLE.replace(**no_measure("travel"))).number("infections_hollin_isle") == count(98_781)
    assert MODEL.simulate(EXAMPLE.replace(**in_avermouth(area_km2=200_000))).number("deaths_glenmoor") == count(1035)


def test_doses_given_to_the_immune_or_in_vain_protect_nobody():
    vaccine = {"vaccine_action": "all_or_nothing", "vaccine_efficacy": 0.5, "vaccination_date": "2030-01-01"}
    people = {"regions": [{"id": "town", "population": 1e6}], "ages": [{"id": "all", "share": 1, "immune": 0.5}]}
    assert run_of(**NOTHING | vaccine | people | {"doses_per_day": 10_000})["vaccinated"][200] == count(200_000)


def test_attack_rates_by_age_are_those_of_finalsize():
    people, ids = (14_799_290, 16_526_302, 28_961_159), ("young", "middle", "old")
    matrix = (0.668125, 0.264433, 0.259659), (0.236799, 0.411438, 0.389832), (0.132687, 0.222452, 0.424212)
    run = run_of(
        **NOTHING,
        **dict.fromkeys(("latent_days", "presymptomatic_days", "symptomatic_days", "asymptomatic_days"), 1),
        days=730,
        regions=[{"id": "uk", "population": sum(people), "r0": 1.171758, "exposed": 1}],
        ages=[
            {"id": key, "share": share, "susceptibility": 1 if key == "young" else 0.5, "hospital_share": 0}
            for key, share in zip(ids, people, strict=True)
        ],
        contacts=[
            {"setting": "home", "age": ids[age], "other_age": ids[other], "per_day": matrix[age][other]}
            for age, other in np.ndindex(3, 3)
        ],
    )
    infected = [run.number(f"infections_age_{key}") / size for key, size in zip(ids, people, strict=True)]
    assert infected == pytest.approx([0.328500, 0.105325, 0.069952], abs=1e-5)


def assert_alike(ours, theirs, rel=1e-4, but=()):
    run, other = MODEL.simulate(ours), MODEL.simulate(theirs)
    floor = 0.01 + 1e-9 * ours.population
    for key, series in run.series.items():
        assert other[key] == pytest.approx(series.values, rel=rel, abs=floor), key
    for key in MODEL.outputs.keys() - but:
        assert other.number(key) == pytest.approx(run.number(key), rel=rel, abs=floor, nan_ok=True), key


def standing(kind, strength, start="2030-01-01", days=1000, **more):
    return {"measures": [{"kind": kind, "start_date": start, "days": days, "strength": strength} | more]}


CLOSING = standing("lockdown", 0.6, "2030-02-22", 60, regions=["delhi", "maharashtra"])


@pytest.mark.parametrize(
    ("slider", "row", "but"),
    [
        ({}, {"mask_compliance": 0} | standing("masks", 0.4, "2030-01-15"), ()),
        ({"exodus_days": 0}, {"lockdown_mode": "none"} | CLOSING, ()),
        ({"transmission_scale": 1.5}, standing("variant", 0.5), ("r0_network",)),
    ],
)
def test_a_row_does_what_its_slider_does(slider, row, but):
    assert_alike(PlannerInputs(**slider), PlannerInputs(**row), 1e-9, {"r_with_measures", *but})


@pytest.mark.parametrize(
    "changes",
    [
        {"contacts": [row.replace(per_day=7 * row.per_day) for row in EXAMPLE.contacts]},
        {"ages": [age.replace(susceptibility=3 * age.susceptibility) for age in EXAMPLE.ages]},
        {"measures": EXAMPLE.measures * 2},
    ],
    ids=["all contacts", "all susceptibilities", "repeated measures"],
)
def test_these_change_nothing(changes):
    assert_alike(EXAMPLE, EXAMPLE.replace(**changes), 1e-9)


@settings(max_examples=40)
@given(any_plan())
def test_people_are_conserved_and_never_negative(inputs):
    run = MODEL.simulate(inputs)
    everyone = sum(run[key] for key in EVERYWHERE) - run["imported"]
    assert everyone == pytest.approx(inputs.population, rel=1e-7, abs=0.01)
    living = sum(run[part.name] for part in illness.COMPARTMENTS if part.alive and not part.part_of)
    assert living == pytest.approx(run["living"], rel=1e-9, abs=1e-6)
    assert all(np.isfinite(series.values).all() for series in run.series.values())
    assert daily_states(pack([inputs])).min() > -0.01 - 1e-9 * inputs.population


@settings(max_examples=25)
@given(any_plan())
def test_the_order_of_rows_changes_nothing(inputs):
    turned = {name: getattr(inputs, name)[::-1] for name in ("links", "returns", "ages", "contacts", "measures")}
    regions = [region.replace(age_shares=region.age_shares[::-1]) for region in inputs.regions[::-1]]
    assert_alike(inputs, inputs.replace(**turned, regions=regions))


@settings(max_examples=25)
@given(any_plan())
def test_splitting_an_age_changes_nothing(inputs):
    first, parts = inputs.ages[0], {"older": 0.3, "younger": 0.7}

    def pieces(key):
        return parts if key == first.id else {key: 1}

    ages = [age.replace(id=key, share=part * age.share) for age in inputs.ages for key, part in pieces(age.id).items()]
    contacts = [
        row.replace(age=age, other_age=other, per_day=part * row.per_day)
        for row in inputs.contacts
        for age in pieces(row.age)
        for other, part in pieces(row.other_age).items()
    ]
    regions = [
        region.replace(age_shares=[*(part * region.age_shares[0] for part in parts.values()), *region.age_shares[1:]])
        for region in inputs.regions
    ]
    # More rows mean other steps, so this holds to the solver's tolerance only.
    assert_alike(inputs, inputs.replace(ages=ages, contacts=contacts, regions=regions), 1e-3)


def test_a_compartment_that_is_only_declared_loses_nobody(monkeypatch):
    """A stay in a nursing home, put between intensive care and recovery."""
    nursing = Compartment("nursing", "U", "In a nursing home", Reach.REGION, infected=False)
    flows = [
        replace(flow, target="nursing") if flow.driver is Driver.TREATED_IN_ICU else flow for flow in illness.FLOWS
    ]
    inputs = EXAMPLE.replace(icu_days=12.001)  # so that nothing remembered serves it
    usual = MODEL.simulate(inputs)
    monkeypatch.setattr(illness, "COMPARTMENTS", (*illness.COMPARTMENTS[:-2], nursing, *illness.COMPARTMENTS[-2:]))
    monkeypatch.setattr(illness, "FLOWS", (*flows[:-1], Flow("nursing", "recovered", "1 / 30"), flows[-1]))
    run = MODEL.simulate(inputs)
    assert sum(run[key] for key in EVERYWHERE) - run["imported"] == pytest.approx(inputs.population, rel=1e-9)
    assert (usual["recovered"] - run["recovered"]).max() > 500


def test_an_r_too_small_to_divide_by_is_still_a_number():
    regions = [region.replace(r0=1e-310) for region in EXAMPLE.regions]
    assert MODEL.simulate(EXAMPLE.replace(regions=regions))["r_effective_avermouth"] == pytest.approx(0)


def test_what_a_plan_does_not_use_is_not_in_its_state():
    plain = {"susceptible", "vaccinated", "exposed", "presymptomatic", "symptomatic", "asymptomatic", "in_hospital"}
    assert set(pack([PlannerInputs()]).layout.course.names) == plain | {"recovered", "dead"}
