"""Improve this plan, from the timeline to the applied plan."""

import pytest
from playwright.sync_api import expect

from engine.scenarios.scenario import Scenario
from tests.browser.steps import assert_usable, inputs_of, settled
from tests.engine.models.planner.scenarios import MODEL, NOTHING, ring

LOCKDOWN = {"kind": "lockdown", "start_date": "2030-01-20", "days": 21, "strength": 0.7}
TOWNS = [
    {"id": "north", "name": "North", "population": 2e6, "exposed": 300, "beds": 4000},
    {"id": "south", "name": "South", "population": 9e5, "exposed": 100, "beds": 2000},
]


def opened(visit, width=1400, **inputs):
    page = visit(Scenario(MODEL, MODEL.inputs(**NOTHING | inputs)).link, width)
    page.get_by_role("button", name="Improve this plan").click()
    page.get_by_role("button", name="Search").click()
    return page


@pytest.mark.parametrize("width", [1400, 375])
def test_a_plan_is_searched_shown_beside_the_users_and_applied(visit, width):
    page = opened(visit, width, regions=TOWNS, measures=[LOCKDOWN], days=200)
    expect(page.locator(".sentence")).to_contain_text("Both regions still run out of beds")
    panel = page.locator(".panel")
    expect(panel).to_contain_text("The plan found keeps every region within its free beds", timeout=90_000)
    expect(panel).to_contain_text("The target is missed if")
    expect(panel).to_contain_text("In the 120 days after 20 Jul 2030")
    assert_usable(settled(page))

    page.get_by_role("button", name="Apply this plan").click()
    expect(page.locator(".sentence")).to_contain_text("Every region stays within its free beds")
    (applied,) = inputs_of(page)["measures"]
    assert applied != LOCKDOWN
    assert applied["strength"] <= LOCKDOWN["strength"]


def test_a_search_shows_its_progress_and_can_be_cancelled(visit):
    page = opened(visit, **ring(100), measures=[LOCKDOWN], days=730)
    page.wait_for_function("() => document.querySelector('progress')?.value > 0", timeout=90_000)
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("button", name="Search")).to_be_visible()
    assert inputs_of(page)["measures"] == [LOCKDOWN]
