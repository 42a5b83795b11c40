"""From the home page to a plan."""

from playwright.sync_api import expect

from engine import Scenario
from tests.browser.steps import assert_usable, settled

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
    for keys in ("Influenza, 19", "", "Mombasa"):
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
    expect(page.get_by_role("alert")).to_contain_text("Ferry has no share vaccinated")
    page.get_by_label("Your regions", exact=True).fill(DISTRICTS.format("72%"))
    page.get_by_role("button", name="Open the plan").click()
    beds = page.get_by_label("Hospital beds per 1,000")
    expect(beds).to_be_focused()
    expect(page.get_by_role("alert")).to_contain_text("must be given for Ghana")
    assert_usable(page)
    beds.fill("0,9")
    expect(page.get_by_text("No beds were given for Ferry, so 0.9 per 1,000")).to_be_visible()
    expect(page.get_by_text("travel joins them by population alone")).to_be_visible()
    page.get_by_role("button", name="Open the plan").click()
    plan = opened_plan(page)
    assert [(region.beds, region.vaccinated) for region in plan.regions] == [(300, 225_000), (72, 57_600)]

    page.goto(page.url.replace("planner?", "#"))
    expect(page.get_by_role("row", name="Ferry")).to_contain_text("72%")
