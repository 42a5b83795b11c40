import subprocess
import sys

import pytest

from engine.disease.presets.diseases import DISEASES
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views.assumptions import assumptions, deciding, most_important, to_check
from engine.results.result import Action
from engine.tasks.new_plan.plan import make_plan
from tests.engine.models.planner.scenarios import fitted
from tests.servers import ROOT


def new(country="Kenya", disease="covid_ancestral"):
    return make_plan({"country": country, "disease": disease, "start_date": "2027-01-04"}).scenario


def rows(plan):
    return {row.label: row for row in most_important(plan)}


def with_cells(plan, table, **cells):
    return plan.replace(**{table: [row.replace(**cells) for row in getattr(plan, table)]})


@pytest.mark.parametrize("country", ["Kenya", "Germany"])
@pytest.mark.parametrize("disease", DISEASES)
def test_a_new_plan_has_its_caution_and_nothing_marked_as_the_users(country, disease):
    plan = new(country, disease).inputs
    assert DISEASES[disease].caution in assumptions(plan)[0].text
    assert {row.status for row in most_important(plan)} == {"cited", "derived", "assumed"}
    assert all(row.note for row in most_important(plan))


def test_the_assumed_values_can_be_told_from_the_plan_alone():
    table = rows(new().inputs)
    assert (table["Hospital beds per 1,000 people"].value, table["Beds already taken"].value) == ("1.33", "70%")
    assumed = {label for label, row in table.items() if row.status == "assumed"}
    assert {
        "Beds already taken",
        "Intensive-care beds",
        "Infected people from outside",
        "Travel between regions",
    } < assumed
    assert to_check(new().inputs) == len(assumed)


@pytest.mark.parametrize(
    ("change", "label", "status", "note"),
    [
        (lambda plan: plan.replace(transmission_scale=1.2), "People infected by one case (R₀)", "changed", "has 2.87"),
        (lambda plan: plan.replace(hospital_days=20), "Hospital stay", "changed", "has 9 days"),
        (lambda plan: plan.replace(severity_scale=2), "Infections that need a bed", "changed", "other figures"),
        (lambda plan: with_cells(plan, "ages", icu_fatality=0.1), "Infections that kill, given a bed", "changed", ""),
        (lambda plan: with_cells(plan, "ages", immune=0.3), "Immune at the start", "yours", ""),
        (lambda plan: with_cells(plan, "regions", beds=900), "Hospital beds per 1,000 people", "yours", ""),
        (lambda plan: with_cells(plan, "regions", icu_beds=50), "Intensive-care beds", "yours", ""),
        (lambda plan: plan.replace(lockdown_mode="one_off"), "Strength: Lockdown", "derived", "Jarvis"),
        (lambda plan: plan.replace(lockdown_mode="one_off", contact_cut=0.3), "Strength: Lockdown", "yours", "50% to"),
    ],
)
def test_a_change_is_noted(change, label, status, note):
    row = rows(change(new().inputs))[label]
    assert row.status == status
    assert note in row.note


def test_only_figures_in_play_are_listed():
    plan = new().inputs
    assert "Vaccine protection" not in rows(plan)
    assert "Vaccine protection" in rows(plan.replace(doses_per_day=1000))


def test_nothing_in_the_example_is_called_the_users_or_cited():
    assert {row.status for row in most_important(PlannerInputs())} == {"assumed"}


def test_fewer_contacts_for_the_old_mean_fewer_of_their_deaths():
    made = new("Pakistan")
    [action] = [block for block in assumptions(made.inputs) if isinstance(block, Action)]
    before, after = made.model.outcomes([made.inputs, made.inputs.replace(**action.changes)])["deaths"]
    assert after < 0.9 * before


def test_measles_warns_of_the_immunity_that_decides_it_until_the_user_gives_it():
    def warned(plan):
        return " ".join(made.model.answer(made.model.case(plan)).warnings)

    made = new("Pakistan", "measles")
    assert "placeholders" in warned(made.inputs)
    covered = make_plan({"country": "Kenya", "disease": "measles", "regions": "A,90000,100,80%\nB,40000,50,70%"}).inputs
    assert "counts as open to infection" in warned(covered)
    action = next(block for block in assumptions(covered) if isinstance(block, Action))
    tried = covered.replace(**action.changes)
    before, after = made.model.outcomes([covered, tried])["infections"]
    assert after < 0.7 * before
    assert not warned(with_cells(covered, "ages", immune=0.3))


def test_assumed_intensive_care_is_pointed_out_where_it_decides_most_deaths():
    def warnings(scenario, **cells):
        return deciding(scenario.model.case(with_cells(scenario.inputs, "regions", **cells)))

    assert "assumed number of intensive-care beds" in warnings(new("Pakistan", "flu_2009"))[0]
    assert not warnings(new("Pakistan", "flu_2009"), icu_beds=5)
    assert not warnings(new("Germany", "flu_2009"))


def test_they_read_no_countrys_data():
    code = (
        "import sys, engine; from engine.models.planner.views.assumptions import assumptions;"
        "assumptions(engine.Scenario.from_link(sys.argv[1]).inputs); print(*sys.modules)"
    )
    command = [sys.executable, "-c", code, new().link]
    loaded = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.split()
    assert "numpy" in loaded
    assert "h5py" not in loaded


def test_figures_are_given_as_the_user_entered_them():
    table = rows(fitted(free_beds=9000))
    assert table["Free hospital beds"].value == "9,000 in Town"
    assert "Beds already taken" not in table
    link = {"origin": "delhi", "destination": "bihar", "migrants_per_day": 200}
    assert rows(PlannerInputs(links=[link]))["Travel between regions"].value == "no visits; 200 move a day"
