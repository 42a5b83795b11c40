import math
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine import InputError, Scenario
from engine.base import limits
from engine.disease.presets.diseases import DISEASES
from engine.models.planner import presets
from engine.models.planner.inputs.policy import has_measures
from engine.places.ages import people_by_age
from engine.places.countries import all_countries
from engine.tasks.new_plan.plan import make_plan
from engine.tasks.new_plan.reopening import start_of, with_measures_of

DISTRICTS = """District,Population,Beds,Coverage
Lakeside,250000,300,90%
Hillside,120000,,70%
Old Town,400000,900,85%
Ferry,80000,40,72%
Plains,150000,100,88%"""


def new(country="Kenya", disease="flu_2009", **answers):
    return make_plan({"country": country, "disease": disease, "start_date": "2027-01-04", **answers})


def inputs(*arguments, **answers):
    return new(*arguments, **answers).scenario.inputs


def test_the_defaults_are_the_largest_region_a_hundred_cases_and_today():
    with pytest.warns(UserWarning, match="(?s)Severity is American.*Beds already taken: 70%"):
        plan = engine.new_plan("kenya", "flu_2009").inputs
    assert plan.start_date == date.today()
    assert {region.name: region.exposed for region in plan.regions if region.exposed} == {"Nairobi": 100}
    assert (plan.country, plan.disease, len(plan.regions), len(plan.ages)) == ("Kenya", "flu_2009", 47, 5)
    assert sum(region.beds for region in plan.regions) == pytest.approx(1.33 * plan.population / 1000, rel=0.003)


@pytest.mark.parametrize("disease", DISEASES)
def test_a_new_plan_has_no_measures_and_holds_every_figure_of_its_preset(disease):
    made, preset = new("Pakistan", disease), DISEASES[disease]
    plan, written = made.scenario.inputs, made.file["inputs"]
    assert not has_measures(plan)
    assert preset.inputs.items() <= written.items()
    assert {region["r0"] for region in written["regions"]} == {preset.r0}
    assert all(plan.stored()[name] == usual for name, usual in presets.resting(plan).items() if plan.applies(name))
    assert Scenario.from_file(made.file).inputs == Scenario.from_link(made.scenario.link).inputs == plan


def test_the_file_names_its_first_day_even_where_that_is_the_planners_default():
    assert new(start_date="2030-01-01").file["inputs"]["start_date"] == "2030-01-01"


def test_assumed_values_come_back_as_warnings():
    warnings = " ".join(new().warnings)
    for subject in ("from outside", "Beds already taken", "Intensive-care beds", "Travel between regions"):
        assert subject in warnings


@pytest.mark.parametrize("country", ["India", "Kenya"])
@pytest.mark.parametrize("disease", ["covid_ancestral", "flu_2009", "measles"])
def test_the_link_can_be_shared_with_a_few_measures(country, disease):
    made = new(country, disease).scenario
    some = [region.id for region in made.inputs.regions[:3]]
    rows = [
        {"kind": "schools", "start_date": "2027-02-01", "days": 28, "strength": 1},
        {"kind": "lockdown", "start_date": "2027-03-01", "days": 21, "strength": 0.7, "regions": some},
        {"kind": "masks", "start_date": "2027-03-22", "days": 90, "strength": 0.5},
        {"kind": "isolation", "start_date": "2027-01-20", "days": 120, "strength": 0.35},
    ]
    planned = made.inputs.replace(measures=rows, doses_per_day=50_000, dose_stock=2e6)
    link = Scenario(made.model, planned).link
    assert max(len(made.link), len(link)) <= limits.SHAREABLE_LINK_CHARACTERS
    assert Scenario.from_link(link).inputs == planned


def test_every_country_gives_a_plan_whose_people_add_up_and_which_runs():
    keys = list(DISEASES)
    for number, country in enumerate(all_countries()):
        made = new(country.name, keys[number % len(keys)], beds_per_1000=2).scenario
        plan = made.inputs.replace(days=14)
        assert plan.population == pytest.approx(people_by_age(country, 2027).sum(), rel=0.005), country
        assert sum(age.share for age in plan.ages) == pytest.approx(1, abs=0.002), country
        assert 0 < plan.ages[-1].life_years < plan.ages[2].life_years < plan.ages[0].life_years < 90, country
        assert all(region.beds and region.icu_beds for region in plan.regions), country
        run = made.model.simulate(plan)
        living, dead, imported = (
            sum(run[f"{key}_{region.id}"][-1] for region in plan.regions) for key in ("living", "dead", "imported")
        )
        assert living + dead - imported == pytest.approx(plan.population, rel=1e-9), country
        assert 0 < run.number("infections") < plan.population, country


@pytest.mark.parametrize("disease", ["covid_omicron", "flu_2009", "sars_2003"])
def test_the_run_holds_the_wave_and_each_slider_acts_once_it_is_switched_on(disease):
    made = new("Pakistan", disease).scenario
    plan = made.inputs.replace(vaccine_efficacy=0.6)
    changes = [{}, {"lockdown_mode": "one_off"}, {"mask_compliance": 0.5}, {"doses_per_day": 1e6}]
    unchecked, *checked = made.model.outcomes([plan.replace(**change) for change in changes])["peak_hospital"]
    assert all(peak != pytest.approx(unchecked, rel=1e-3) for peak in checked)
    run = made.model.simulate(plan)
    patients = sum(run[f"in_hospital_{region.id}"] for region in plan.regions)
    assert (plan.lockdown_date - plan.start_date).days < patients.argmax() < plan.days / 2


@pytest.mark.parametrize(
    ("country", "first", "island"), [("India", "Delhi", "lakshadweep"), ("Kenya", "Nairobi", "lamu")]
)
def test_the_wave_peaks_where_it_began_well_before_it_does_on_a_small_island(country, first, island):
    made = new(country, first_region=first).scenario
    run = made.model.simulate(made.inputs)
    peaks = {region.id: run[f"in_hospital_{region.id}"].argmax() for region in made.inputs.regions}
    assert min(peaks, key=peaks.get) == first.lower()
    assert peaks[island] > peaks[first.lower()] + 14


def test_measles_gets_a_long_run_where_it_spreads_only_among_the_young():
    plan = inputs("Germany", "measles")
    assert 15 * sum(age.share * (1 - age.immune) for age in plan.ages) < 1.1
    assert plan.days == 730


def test_measles_is_far_less_deadly_where_few_children_die():
    rich, poor = (inputs(country, "measles").average_disease.fatality for country in ("Germany", "Nigeria"))
    assert 4 < poor / rich < 8


def test_coverage_takes_the_place_of_the_placeholder_immunity():
    made = new(disease="measles", regions=DISTRICTS, first_region="ferry", first_cases=1)
    plan = made.scenario.inputs
    assert [region.vaccinated for region in plan.regions] == [225_000, 84_000, 340_000, 57_600, 132_000]
    assert plan.imports_per_day == 0
    assert plan.vaccine_uptake > 0.9
    assert inputs(disease="measles", regions="Lakeside,250000\nFerry,80000").ages[0].immune == 0.75


def test_every_blank_that_was_filled_in_is_told():
    made = new(disease="measles", regions=DISTRICTS)
    assert made.scenario.inputs.regions[1].beds == 160
    warnings = " ".join(made.warnings)
    assert "No beds were given for Hillside, so 1.33 per 1,000" in warnings
    assert "each region is joined to every other by population alone" in warnings


def test_intensive_care_beds_can_be_given_and_a_gap_among_them_is_told():
    made = new(regions="Name,Population,ICU beds,Beds\nA,50000,12,100\nB,90000,,200")
    assert [region.icu_beds for region in made.inputs.regions] == [12, 4]
    assert "No intensive-care beds were given for B, so 2% of beds were used." in made.warnings


def test_beds_that_nobody_gave_or_cited_stay_unknown_and_it_is_said():
    made = new("Ghana")
    assert made.lacks_beds
    assert not made.inputs.has_beds
    assert "no figure to cite for Ghana, so the plan cannot say when they run out" in " ".join(made.warnings)
    assert not new("Ghana", regions="Lakeside,250000,300\nFerry,80000,40").lacks_beds


def test_own_regions_named_as_provinces_get_their_centres():
    plan = inputs("India", regions="Delhi,20000000\nBihar,120000000\nOrissa,45000000")
    assert plan.estimated_visitors
    assert (plan.regions[0].latitude, plan.regions[0].longitude) == pytest.approx((28.6, 77.1), abs=0.1)
    assert not inputs("India", regions="Delhi,20000000\nNoida,700000").has_coordinates


_NAMES = st.text("abÄ नग-_1", min_size=1, max_size=30).map(str.strip).filter(bool)


@given(st.dictionaries(_NAMES, st.integers(100, 10**8), min_size=2, max_size=12))
def test_any_regions_without_coordinates_are_all_joined_and_keep_their_size(people):
    rows = [{"name": f"{name} {number}", "population": size} for number, (name, size) in enumerate(people.items())]
    plan = inputs(regions=rows)
    assert {link.origin for link in plan.links} == {region.id for region in plan.regions}
    assert math.fsum(link.visitors for link in plan.links) == pytest.approx(0.01 * plan.population, rel=0.005)
    flows = {(link.origin, link.destination): link.migrants_per_day for link in plan.links}
    assert all(flows[to, origin] == flow for (origin, to), flow in flows.items())


@pytest.mark.parametrize(
    ("answers", "name", "message"),
    [
        ({"disease": "cholera"}, "disease", "through water"),
        ({"first_region": "Nairoby"}, "first_region", "Did you mean Nairobi"),
        ({"first_region": "Lamu", "first_cases": 10**6}, "first_cases", "who live in Lamu"),
        ({"first_cases": 0}, "first_cases", "whole number from 1"),
        ({"start_date": "4 Jan"}, "start_date", "must be a date"),
        ({"first_case": 3}, "first_case", "Did you mean first_cases"),
        ({"regions": DISTRICTS.replace("72%", "")}, "regions", "row 4: Ferry has no share vaccinated"),
        ({"regions": DISTRICTS.replace("80000", "")}, "regions", "row 4: Population .* empty"),
        ({"regions": DISTRICTS.replace("Ferry", "PLAINS")}, "regions", "row 5: “Plains” is already"),
        ({"regions": "Lakeside,250,000\nFerry,80,000"}, "regions", "250,000 would be read as two columns"),
        ({"regions": "Lakeside,250,120"}, "regions", "120 beds for 250 people.*write numbers without them"),
        ({"country": "Somalia"}, "country", "choose a similar country"),
        ({"regions": "Lakeside,250000,80%\nFerry,80000,70%"}, "regions", "row 1: .*beds"),
        ({"regions": "Name,Population,Lat,Lon\nA,5000,1,36\nB,5000,,"}, "regions", "row 2: B has no coordinates"),
        ({"regions": "Name,Population,Lat,Lon\nA,5000,1,36\nB,5000,2,"}, "regions", "row 2: B needs both"),
    ],
)
def test_a_bad_answer_is_named(answers, name, message):
    with pytest.raises(InputError, match=message) as refusal:
        new(**answers)
    assert refusal.value.input == name


@pytest.mark.parametrize(
    "answers",
    [
        {"first_region": "Mombasa", "first_cases": 7},
        {"country": "Ghana", "beds_per_1000": 0.9},
        {"regions": "Name,Population,ICU beds\nA,50000,12\nB,90000,"},
        {"disease": "measles", "regions": DISTRICTS, "first_region": "Ferry"},
        {"regions": 'Name,Population,Lat,Lon\n"Hill, upper",5000,1.5,36\nB,7000,-2,37.25'},
    ],
)
def test_the_form_reopens_with_answers_that_give_the_same_plan(answers):
    plan = inputs(**answers)
    again = start_of(plan)
    assert ("regions" in again) == ("regions" in answers)
    assert make_plan(again).scenario.inputs == plan


def test_a_plan_started_again_keeps_its_measures_on_the_same_days_of_the_run():
    earlier = inputs(regions=DISTRICTS)
    row = {"start_date": "2027-02-01", "days": 28, "strength": 0.5}
    earlier = earlier.replace(
        measures=[row | {"kind": "schools"}, row | {"kind": "work", "regions": ["ferry"]},
                  row | {"kind": "masks", "regions": ["ferry", "plains"]}],
        doses_per_day=500, vaccination_date="2027-01-14", dose_stock=9000,
        regions=[region.replace(dose_weight=3 * (region.id == "plains")) for region in earlier.regions],
    )  # fmt: skip
    fresh = inputs(disease="measles", regions=DISTRICTS.replace("Ferry", "Bridge"), start_date="2027-01-14")
    plan = with_measures_of(earlier, fresh)
    assert [(row.kind, row.start_date, row.regions) for row in plan.measures] == [
        ("schools", date(2027, 2, 11), ()),
        ("masks", date(2027, 2, 11), ("plains",)),
    ]
    assert (plan.doses_per_day, plan.dose_stock, plan.vaccination_date) == (500, 9000, date(2027, 1, 24))
    assert [region.dose_weight for region in plan.regions] == [0, 0, 0, 1, 3]
    assert (plan.regions[0].r0, plan.latent_days) == (15, 8)
