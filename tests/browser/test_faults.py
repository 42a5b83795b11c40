"""Bad input and a bad line: the page says so, keeps the inputs and goes on."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import CALLBACKS, box, control, enter, result, settled


def problems(page):
    return page.locator(".answer [role=alert]")


def test_a_faulty_link_names_each_fault_and_keeps_the_rest(visit):
    page = visit("/airborne?v=1&district=chennai&mask_complaince=0.9&infected_arrivals=-4&measures_start=2021-0")
    for text in ("Did you mean mask_compliance?", "(infected_arrivals) must be", "(measures_start) must be"):
        expect(problems(page)).to_contain_text(text)
    assert result(page) == result(visit("/airborne?district=chennai"))
    enter(page, "mask_compliance", "90")
    expect(problems(page)).to_be_empty()


@pytest.mark.parametrize("typed", ["", "250", "lots"])
def test_a_bad_entry_is_marked_and_stays_in_its_box_until_mended(visit, typed):
    page = visit("/airborne?mask_compliance=0.8")
    before = result(page)
    enter(page, "mask_compliance", typed)
    expect(control(page, "mask_compliance")).to_contain_text("Using 80% instead.")
    expect(box(page, "mask_compliance")).to_have_attribute("aria-invalid", "true")
    expect(box(page, "mask_compliance")).to_have_value(typed)
    assert result(page) == before

    enter(page, "infected_arrivals", "10")
    assert result(page) == result(visit("/airborne?mask_compliance=0.8&infected_arrivals=10"))
    enter(page, "mask_compliance", "70")
    expect(problems(page)).to_be_empty()


@pytest.mark.parametrize(
    ("failure", "says"),
    [
        (lambda route: route.abort(), "connection to the server is lost"),
        (lambda route: route.fulfill(status=500), "could not answer"),
        (lambda route: route.fulfill(status=429, headers={"Retry-After": "1"}), "busy"),
    ],
    ids=["lost", "error", "busy"],
)
def test_the_page_recovers_by_itself(visit, failure, says):
    page = visit("/airborne", failures_expected=True)
    page.route(CALLBACKS, failure)
    box(page, "mask_compliance").fill("90")
    box(page, "mask_compliance").press("Enter")
    expect(page.locator("#connection")).to_contain_text(says)
    if says == "could not answer":
        page.wait_for_timeout(2500)  # past the quick retries
    expect(box(page, "mask_compliance")).to_have_value("90")
    expect(page.locator(".key-figures")).to_have_css("opacity", "0.4")  # they are no answer to 90

    page.unroute(CALLBACKS)
    assert result(settled(page)) == result(visit("/airborne?mask_compliance=0.9"))
    expect(page.locator("#connection")).to_be_empty()


def test_an_unknown_address_says_so(visit):
    page = visit("/plannr", failures_expected=True)
    expect(page.get_by_role("heading", level=1)).to_have_text("There is no such page")
