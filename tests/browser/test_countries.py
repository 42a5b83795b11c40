"""From the home page to a whole country's plan, on a wide screen and on a phone."""

import re
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from engine import Scenario
from tests.browser.steps import (
    add_measure,
    assert_usable,
    control,
    copied_link,
    open_tab,
    result,
    settled,
    show_levers,
    type_in_bar,
)

# A step is a click, or a value given to a control.
COUNT_STEPS = """for (const type of ["click", "change"]) {
  addEventListener(type, ({ target }) => {
    if ((type === "change") !== target.matches("input, select")) return;
    sessionStorage.steps = Number(sessionStorage.steps ?? 0) + 1;
  }, true);
}"""
WIDTHS = pytest.mark.parametrize("width", [1400, 375])


def start(page, country, disease):
    page.get_by_label("Country").select_option(country)
    page.get_by_label("Disease").select_option(disease)
    expect(page.get_by_label("Where it began")).to_contain_text("The largest: ")
    page.get_by_role("button", name="Open the plan").click()
    page.wait_for_url("**/planner*")
    return settled(page)


def number(text):
    return int(text.replace(",", ""))


@WIDTHS
def test_kenya_closes_schools_locks_down_masks_and_chooses_whom_to_vaccinate(visit, width):
    page = start(visit("/", width, before=COUNT_STEPS), "Kenya", "flu_1957")
    for part in (".sentence", ".plot"):
        expect(page.locator(part).first).to_be_in_viewport(ratio=1)
    for measure in ("Close schools", "Lockdown", "Masks", "Vaccination"):
        add_measure(page, measure)
    type_in_bar(page, "Doses in all", "2,000,000")
    assert_usable(page)

    page.get_by_role("button", name="Compare the choices").click()
    old, children = (settled(page).get_by_role("row", name=name) for name in ("The oldest first", "5–19 first"))
    (deaths, *_, infections, doses, _), theirs = (row.locator("td").all_inner_texts() for row in (old, children))
    assert doses == theirs[-2] == "2,000,000"
    assert number(infections) > number(theirs[-3])  # children pass it on most
    assert_usable(page)
    old.get_by_role("button").click()
    expect(page.locator(".key-figure .value").first).to_have_text(deaths)
    link = copied_link(settled(page))
    assert int(page.evaluate("sessionStorage.steps")) <= 15

    plan = Scenario.from_link(link).inputs
    (schools,) = plan.measures
    assert [region.name for region in plan.regions if region.exposed] == ["Nairobi"]
    assert (schools.kind, schools.days, plan.lockdown_days) == ("schools", 28, 21)
    assert (plan.lockdown_date, plan.mask_date) == (schools.end_date, schools.end_date + timedelta(21))
    assert [age.vaccine_order for age in plan.ages] == [5, 4, 3, 2, 1]
    assert result(open_tab(visit(link, width), "over-time")) == result(open_tab(page, "over-time"))

    open_tab(page, "regions-and-ages")
    expect(page.locator(".chart h3").first).to_have_text("Infections by age")
    assert_usable(page)
    page.get_by_role("button", name="assumptions to check").click()
    expect(page.get_by_role("row", name="Beds already taken")).to_contain_text("Assumed")


def test_a_phone_cuts_no_digit_from_a_curve_of_millions_without_a_bed_line(visit):
    page = start(visit("/", 360), "Nigeria", "covid_delta")
    page.get_by_label("Show", exact=True).select_option("infections")
    plot = settled(page).locator(".plot").first
    plot.scroll_into_view_if_needed()
    expect(plot.locator(".ytick text").last).to_have_text(re.compile(r"^\d+M$"))
    assert min(tick.bounding_box()["x"] for tick in plot.locator(".ytick text").all()) >= plot.bounding_box()["x"]


@WIDTHS
def test_india_shows_every_state_that_runs_out_and_brings_workers_home(visit, width):
    page = start(visit("/", width), "India", "flu_1918")
    ends = page.locator(".heat .end")
    expect(ends).to_have_text([re.compile(r"^\d+ \w{3}$")] * 36)
    edge = page.locator(".plot").first.bounding_box()["x"]
    assert min(tick.bounding_box()["x"] for tick in page.locator(".plot .ytick text").all()) >= edge  # none is cut
    if width == 1400:
        for height in (900, 1000):
            page.set_viewport_size({"width": width, "height": height})
            for end in (ends.nth(17), ends.last):  # the foot of each column
                expect(end).to_be_in_viewport(ratio=1)
        assert page.evaluate("scrollY") == 0
    assert_usable(page)

    show_levers(page)
    control(page, "return_scale").get_by_role("button", name="Add one").click()
    form = page.get_by_role("dialog")
    form.get_by_label("From", exact=True).select_option(label="Delhi")
    form.get_by_label("To", exact=True).select_option(label="Bihar")
    # New Delhi and Patna are 850 km apart, and the middle of Bihar lies a little beyond.
    assert 850 < number(form.get_by_label("Distance").input_value()) < 950
    for label, text in {"Workers": "120,000", "By train a day": "6,000", "By bus a day": "2,000"}.items():
        form.get_by_label(label).fill(text)
    assert_usable(page)
    form.get_by_role("button", name="Add", exact=True).click()
    expect(control(page, "return_scale")).to_contain_text("8,000 workers a day")
    expect(page.locator(".timeline")).to_contain_text("120,000 workers waiting")
    if width == 375:
        page.get_by_role("button", name="Hide the levers").click()
    expect(open_tab(page, "synchrony").get_by_role("row", name="Delhi Bihar")).to_be_visible()
    assert_usable(page)
