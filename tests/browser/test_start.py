"""From the home page to a plan."""

from playwright.sync_api import expect

from engine import Scenario
from engine.disease.presets.diseases import DISEASES
from tests.browser.steps import assert_usable, control, enter, open_group, settled

DISTRICTS = "District\tPopulation\tBeds\tCoverage\nLakeside\t250,000\t300\t90%\nFerry\t80,000\t\t{}\n"


def opened_plan(page):
    page.wait_for_url("**/planner*")
    return Scenario.from_link(settled(page).url).inputs


def test_by_keyboard_to_a_plan_and_back_to_the_form_as_it_was(visit):
    page = visit("/")
    page.get_by_label("Country").focus()
    page.keyboard.type("Kenya")
    expect(page.get_by_label("Hospital beds per 1,000")).to_have_value("1.33")
    expect(page.get_by_label("Where it began")).to_contain_text("The largest: Nairobi")
    for keys in ("Influenza, 19", "", "", "Mombasa"):  # past the link to the sources, and the tick box
        page.keyboard.press("Tab")
        page.keyboard.type(keys)
    expect(page.get_by_text("A stress test")).to_be_visible()
    page.get_by_label("People infected").fill("1,200")
    page.keyboard.press("Enter")
    plan = opened_plan(page)
    assert (plan.disease, len(plan.regions)) == ("flu_1918", 47)
    assert {region.name: region.exposed for region in plan.regions if region.exposed} == {"Mombasa": 1200}
    page.go_back()
    expect(page.get_by_label("Where it began")).to_have_value("Mombasa")


def test_own_regions_on_a_phone_with_every_gap_pointed_out(visit):
    page = visit("/?country=ghana&disease=measles", 375)
    expect(page.get_by_label("Country")).to_have_value("Ghana")
    page.get_by_label("Use my own regions").check()
    page.get_by_label("Your regions", exact=True).fill(DISTRICTS.format(""))
    expect(page.get_by_role("form").get_by_role("alert")).to_contain_text("Ferry has no share vaccinated")
    page.get_by_label("Your regions", exact=True).fill(DISTRICTS.format("72%"))
    page.get_by_role("button", name="Open the plan").click()
    beds = page.get_by_label("Hospital beds per 1,000")
    expect(beds).to_be_focused()
    expect(page.get_by_role("form").get_by_role("alert")).to_contain_text("no figure to cite")
    assert_usable(page)
    beds.fill("0,9")
    expect(page.get_by_text("No beds were given for Ferry, so 0.9 per 1,000")).to_be_visible()
    expect(page.get_by_text("travel joins them by population alone")).to_be_visible()
    page.get_by_role("button", name="Open the plan").click()
    plan = opened_plan(page)
    assert [(region.beds, region.vaccinated) for region in plan.regions] == [(300, 225_000), (72, 57_600)]

    page.goto(page.url.replace("planner?", "#"))
    expect(page.get_by_role("row", name="Ferry")).to_contain_text("72%")


def test_the_disease_can_be_changed_in_the_plan_or_in_the_form_and_the_measures_stay(visit):
    page = visit("/?country=Pakistan&disease=cholera")
    expect(page.get_by_role("form").get_by_role("alert")).to_contain_text("Cholera spreads through water")
    page.get_by_label("Disease", exact=True).select_option("flu_1957")
    page.get_by_role("button", name="Open the plan").click()
    opened_plan(page)
    enter(page, "mask_compliance", "60")
    open_group(page, "Disease")
    control(page, "disease").get_by_role("combobox").select_option("covid_delta")
    subject = page.get_by_role("region", name="What this plan is about")
    expect(subject).to_contain_text("COVID-19, Delta")
    subject.get_by_role("button", name="assumptions to check").click()
    expect(page.get_by_role("row", name="People infected by one case")).to_contain_text("5.08")

    subject.get_by_role("link", name="Change").click()
    expect(page.get_by_label("Keep the plan’s measures")).to_be_checked()
    page.get_by_label("Where it began").select_option("Sindh")
    page.get_by_role("button", name="Open the plan").click()
    plan = opened_plan(page)
    assert (plan.disease, plan.mask_compliance) == ("covid_delta", 0.6)
    assert [region.name for region in plan.regions if region.exposed] == ["Sindh"]


def test_every_disease_shows_its_caution_and_sources(visit):
    page = visit("/diseases", 375)
    for preset in DISEASES.values():
        expect(page.get_by_text(preset.caution)).to_be_visible()
    page.get_by_text("Its 27 figures").click()
    expect(page.get_by_role("row", name="Hospital stay")).to_contain_text("4.8 daysCitedChovatiya 2020")
    expect(page.get_by_text("Dengue spreads by mosquitoes")).to_be_visible()
    assert_usable(page)
