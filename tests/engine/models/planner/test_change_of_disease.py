import pytest

from engine.disease.presets.diseases import DISEASES
from engine.models.planner import MODEL
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views.disease_figures import is_changed
from engine.tasks.new_plan.plan import make_plan


def new(disease, **answers):
    return make_plan({"country": "Pakistan", "disease": disease, "start_date": "2027-01-04", **answers}).inputs


def chosen(plan, disease):
    """As on the page."""
    edited = plan.replace(disease=disease)
    return edited.replace(**MODEL.after_edit(plan, edited))


@pytest.mark.parametrize("disease", DISEASES)
def test_choosing_a_disease_gives_the_plan_that_starting_with_it_would(disease):
    before = new("covid_delta" if disease == "sars_2003" else "sars_2003")
    assert chosen(before, disease) == new(disease).replace(vaccine_uptake=before.vaccine_uptake)


def test_measures_places_and_the_order_of_doses_stay():
    plan = new("flu_2009", regions="A,90000,100,80%\nB,40000,50,70%")
    plan = plan.replace(
        measures=[{"kind": "schools", "start_date": "2027-02-01", "days": 28, "strength": 1}],
        ages=[age.replace(vaccine_order=turn) for turn, age in enumerate(plan.ages)],
        lockdown_mode="one_off",
    )
    after = chosen(plan, "measles")
    assert (after.measures, after.lockdown_date, after.links) == (plan.measures, plan.lockdown_date, plan.links)
    assert after.regions == tuple(region.replace(r0=15) for region in plan.regions)
    assert [(age.vaccine_order, age.immune) for age in after.ages] == [(turn, 0) for turn in range(5)]


@pytest.mark.parametrize("ages", [[], [{"id": "young", "share": 3}, {"id": "old", "share": 1}]])
@pytest.mark.parametrize("disease", DISEASES)
def test_a_plan_without_a_country_or_its_ages_takes_the_figures_too(disease, ages):
    before = PlannerInputs(ages=ages)
    assert is_changed(before, DISEASES[disease])
    after = chosen(before, disease)
    assert not is_changed(after, DISEASES[disease])
    assert any(age.immune > 0.75 for age in after.ages) == (disease == "measles")


def test_a_link_that_only_names_a_disease_is_not_passed_off_as_it():
    assert MODEL.subject(new("measles")).lines[0] == "Measles"
    assert MODEL.subject(PlannerInputs(disease="measles")).lines[0] == "Measles, with changes"


def test_a_presets_figure_is_tagged_by_its_source_and_reset_leads_back_to_it():
    plan = new("measles")
    assert (plan.is_assumed("hospital_days"), plan.is_assumed("latent_days")) == (False, True)
    changed = plan.replace(hospital_days=20)
    assert changed.is_assumed("hospital_days")
    assert MODEL.resting(changed)["hospital_days"] == 4.8
