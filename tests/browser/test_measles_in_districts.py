"""An official's own five districts: will measles die out, and what does a campaign in the two weakest change?"""

import pytest
from playwright.sync_api import expect

from engine import Scenario, analyse
from tests.browser.steps import assert_usable, open_tab, settled

DISTRICTS = """District\tPopulation\tMeasles coverage (%)
Township\t16,400\t88
Border\t18,500\t70
Riverside\t13,400\t74
Plains\t5,000\t82
Forest\t14,200\t90"""
RUNS = 100


def by_chance(page):
    open_tab(page, "chance")
    runs = page.get_by_role("textbox", name="Runs")
    runs.fill(str(RUNS))
    runs.press("Enter")
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.get_by_text("When it reaches each region")).to_be_visible(timeout=120_000)
    return settled(page).locator(".reading")


@pytest.mark.parametrize("width", [1400, 375])
def test_from_the_home_page_to_the_chance_of_dying_out_with_and_without_a_campaign(visit, width):
    page = visit("/", width)
    page.get_by_label("Country").select_option("Kenya")
    page.get_by_label("Disease", exact=True).select_option("measles")
    page.get_by_label("Use my own regions").check()
    page.get_by_label("Your regions", exact=True).fill(DISTRICTS)
    expect(page.get_by_role("row", name="Riverside")).to_contain_text("74%")
    page.get_by_label("Where it began").select_option("Forest")
    page.get_by_label("People infected").fill("1")
    page.get_by_role("button", name="Open the plan").click()
    page.wait_for_url("**/planner*")
    expect(settled(page).get_by_text("counts as open to infection").first).to_be_attached()

    page.get_by_text("+ Add a measure").click()
    page.get_by_role("button", name="Vaccination:").click()
    campaign = page.get_by_role("group", name="Vaccination")
    for district in ("Border", "Riverside"):
        campaign.get_by_label("Regions").select_option(label=district)
        settled(page)
    campaign.get_by_label("Vaccinations a day").fill("500")
    campaign.get_by_label("Vaccinations a day").press("Enter")
    expect(page.get_by_role("button", name="5,000 doses · Border and Riverside")).to_be_visible()
    expect(page.locator(".sentence")).to_contain_text("fewer deaths")
    assert_usable(page)

    expect(by_chance(page)).to_contain_text("stays under 100 infections in")
    expect(page.locator(".reading")).to_contain_text("No new measures")
    assert_usable(page)

    plan = Scenario.from_link(page.url)
    assert [region.name for region in plan.inputs.regions if region.dose_weight] == ["Border", "Riverside"]
    found = {key: figure.value for key, figure in analyse(plan, "chance", runs=RUNS).summary.items()}
    assert 0.3 < found["baseline_chance_large"] < 0.9  # R is 2.4 in Forest, so one case often comes to nothing
    assert found["median_infections_if_large"] < 0.8 * found["baseline_median_infections_if_large"]
