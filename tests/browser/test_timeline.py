"""The timeline, the map and the heat map: by mouse, keyboard and touch."""

from datetime import date
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from engine import Scenario
from engine.models import get_model
from tests.browser.steps import add_measure, assert_usable, bar, box, control, inputs_of, result, settled, type_in_bar

PLANNER = get_model("planner")
DAYS = 200
SCHOOLS = {"kind": "schools", "start_date": "2030-02-01", "days": 40, "strength": 1}
REGIONS = [
    {"id": "port", "name": "Port", "population": 2e6, "beds": 500, "exposed": 200, "latitude": 5, "longitude": 0},
    {"id": "hill", "name": "Hill", "population": 1e6, "beds": 90_000, "latitude": 8, "longitude": 2},
]
TWO_TOWNS = PLANNER.inputs(
    regions=REGIONS, links=[], returns=[], estimated_visitors=0.01, days=DAYS, measures=[SCHOOLS],
    lockdown_mode="none", mask_compliance=0, doses_per_day=0,
)  # fmt: skip
LINK = Scenario(PLANNER, TWO_TOWNS).link


def schools(page):
    (row,) = inputs_of(page)["measures"]
    return date.fromisoformat(row["start_date"]), row["days"]


def pixels_a_day(page):
    return page.locator(".track").first.bounding_box()["width"] / DAYS


def centre(locator):
    place = locator.bounding_box()
    return place["x"] + place["width"] / 2, place["y"] + place["height"] / 2


def pull(page, part, days):
    x, y = centre(part)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + days * pixels_a_day(page), y, steps=5)
    page.mouse.up()


@pytest.mark.parametrize("width", [1400, 375])
def test_a_bar_lies_under_its_dates_on_the_curve(visit, width):
    page = visit(LINK, width)
    drawn = page.locator(".plot").first.evaluate(
        """(plot) => ["2030-02-01", "2030-03-13"].map((day) => {
          const axis = plot._fullLayout.xaxis;
          return plot.getBoundingClientRect().x + axis._offset + axis.d2p(day);
        })"""
    )
    place = bar(page, "Close schools").bounding_box()
    assert [place["x"], place["x"] + place["width"]] == pytest.approx(drawn, abs=1)


def test_a_bar_and_its_ends_are_dragged_and_the_curve_follows(visit):
    page = visit(LINK)
    before, held = result(page), bar(page, "Close schools")
    pull(page, held, 10)
    assert schools(page) == (date(2030, 2, 11), 40)
    assert result(page)[2] != before[2]
    expect(page.locator(".bar-editor")).to_have_count(0)
    pull(page, held.locator("[data-part=end]"), 7)
    assert schools(page) == (date(2030, 2, 11), 47)
    pull(page, held.locator("[data-part=start]"), -5)
    assert schools(page) == (date(2030, 2, 6), 52)


def test_a_finger_moves_a_bar_and_a_tap_selects_it(visit):
    page = visit(LINK, 375, has_touch=True)
    held = bar(page, "Close schools")
    held.evaluate("bar => bar.scrollIntoView({ block: 'center' })")
    (x, y), screen = centre(held), page.context.new_cdp_session(page)
    for kind, days in (("touchStart", 0), ("touchMove", 15), ("touchMove", 30)):
        point = {"x": x + days * pixels_a_day(page), "y": y}
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert schools(page) == (date(2030, 3, 3), 40)
    held.tap()
    expect(page.get_by_role("group", name="Close schools")).to_be_visible()
    assert_usable(page)


def test_by_keyboard_a_bar_is_moved_lengthened_typed_and_removed(visit):
    page = visit(LINK)
    bar(page, "Close schools").focus()
    for key in ("ArrowRight", "ArrowRight", "PageUp", "Shift+ArrowLeft"):
        page.keyboard.press(key)
    assert schools(page) == (date(2030, 2, 10), 39)
    page.keyboard.press("Enter")
    type_in_bar(page, "Last day", "28 Feb")
    type_in_bar(page, "Strength", "150")
    expect(page.locator(".bar-editor")).to_contain_text("at most 100%")
    type_in_bar(page, "Strength", "50")
    page.locator(".bar-editor").get_by_label("Regions").select_option(label="Hill")
    typed = {"start_date": "2030-02-10", "days": 19, "strength": 0.5, "regions": ["hill"]}
    assert inputs_of(page)["measures"] == [SCHOOLS | typed]
    bar(page, "Close schools").press("Delete")
    assert "measures" not in inputs_of(page)
    expect(page.get_by_text("+ Add a measure")).to_be_focused()


def test_a_slider_and_its_bar_move_together(visit):
    page = visit(LINK)
    add_measure(page, "Lockdown")
    expect(page.locator(".bar-editor")).to_contain_text("Jarvis 2020")
    expect(box(page, "lockdown_date")).to_have_value("13 Mar 2030")  # as the schools reopen
    pull(page, bar(page, "Lockdown"), -50)
    expect(box(page, "lockdown_date")).to_have_value("22 Jan 2030")
    control(page, "lockdown_date").get_by_role("slider").press("ArrowRight")
    expect(bar(page, "Lockdown")).to_have_accessible_name(
        "Lockdown: 23 Jan 2030 to 12 Feb 2030, 3 weeks · 70% · everywhere"
    )


def test_a_click_on_the_heat_map_or_the_map_opens_that_region(visit):
    page = visit(LINK)
    title = page.locator(".chart h3").first
    page.locator(".heat").get_by_role("button", name="Hill no").click()
    expect(title).to_have_text("People in hospital, Hill")
    page.locator(".bubbles circle", has_text="Port").click()
    expect(title).to_have_text("People in hospital, Port")
    page.locator(".heat").get_by_role("button", pressed=True).click()
    expect(title).to_have_text("People in hospital, all regions")

    drawn = page.locator(".bubbles svg")
    expect(drawn.locator("line")).to_have_count(1)
    assert drawn.get_attribute("aria-label").endswith("full: Port.")
    page.get_by_label("Week on the map").press("Home")
    expect(drawn).to_have_accessible_name("Free beds in use, week of 1 Jan 2030. full: none.")


def test_a_search_shows_its_progress_can_be_cancelled_and_is_applied_with_one_click(visit):
    within_reach = TWO_TOWNS.replace(regions=[REGIONS[0] | {"beds": 9000}, REGIONS[1]])
    page = visit(Scenario(PLANNER, within_reach).link)
    add_measure(page, "Lockdown")
    page.get_by_role("button", name="Improve this plan").click()
    settled(page).locator("button.start").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("progressbar")).to_have_count(0)
    expect(page.locator(".reading")).to_have_count(0)

    before = inputs_of(page)
    page.locator("button.start").click()
    page.locator(".action-block button").first.click(timeout=120_000)
    expect(page.locator('[data-tab="over-time"]')).to_have_attribute("aria-current", "true")
    assert inputs_of(page) != before


@pytest.mark.parametrize(("model", "tab"), [("planner", "trade-offs"), ("delhi-up", "fit"), ("border", "sweep")])
def test_a_first_release_link_lands_on_its_view_in_a_shared_tab(visit, model, tab):
    page = visit(f"/{model}?{urlencode({'v': 1, 'tab': tab})}")
    expect(page.locator(f'[data-view="{tab}"]')).to_have_attribute("aria-pressed", "true")
    expect(page.locator(".plot").first).to_be_visible()  # a refit without its series falls back on the paper's fit
