"""The address bar always holds the scenario."""

import pytest
from playwright.sync_api import expect

from engine.models import NAMES
from tests.browser.steps import CALLBACKS, box, control, copied_link, drag, enter, open_tab, result, settled


@pytest.mark.parametrize("name", NAMES)
def test_a_drag_changes_the_chart_and_its_link_gives_the_same_result_across_the_world(visit, name):
    page = visit(f"/{name}", timezone_id="Pacific/Kiritimati")
    before = result(page)
    after = result(drag(page, page.get_by_role("slider").first, 0.2))
    assert after[2] != before[2]
    link = copied_link(page)
    expect(page).to_have_url(link)

    elsewhere = visit(link, timezone_id="Pacific/Pago_Pago")
    assert result(elsewhere) == after
    shown = "boxes => boxes.map((box) => box.value)"
    assert elsewhere.get_by_role("textbox").evaluate_all(shown) == page.get_by_role("textbox").evaluate_all(shown)


def test_back_forward_and_reload(visit):
    page = visit("/airborne")
    steps = [result(page)]
    for name, text in (("mask_compliance", "80"), ("infected_arrivals", "7")):
        enter(page, name, text)
        steps.append(result(page))
    assert len(set(steps)) == 3

    for move, step in ((page.go_back, 1), (page.go_back, 0), (page.go_forward, 1), (page.reload, 1)):
        move()
        expect(page.locator(".sentence")).to_have_text(steps[step][0])
        assert result(page) == steps[step]
    enter(page, "mask_compliance", "20")
    page.go_back()
    expect(box(page, "mask_compliance")).to_have_value("80")


def test_opening_a_link_never_snaps_a_value_to_the_sliders_step(visit):
    page = visit("/airborne?v=1&mask_compliance=0.33712345678")
    expect(box(page, "mask_compliance")).to_have_value("33.7123")
    box(page, "mask_compliance").focus()
    enter(page, "infected_arrivals", "3")
    assert "mask_compliance=0.33712345678" in copied_link(page)


def test_a_link_carries_its_tab_options_and_baseline(visit):
    page = visit("/border?contact_change_a=0.2")
    page.get_by_role("button", name="Set as baseline").click()
    expect(page.get_by_text("This scenario is your baseline.")).to_be_visible()
    enter(page, "contact_change_a", "-10")
    open_tab(page, "sweep")
    control(page, "output").get_by_role("combobox").select_option("deaths_b")
    seen = result(settled(page))

    elsewhere = visit(copied_link(page))
    assert result(elsewhere) == seen
    expect(elsewhere.get_by_text("Your baseline has")).to_contain_text("20%")


def test_a_click_on_a_contour_moves_the_levers_there(visit):
    page = visit("/airborne?tab=contour&x=mask_compliance&y=mask_efficacy&points=11")
    area = page.locator(".plot .nsewdrag")
    area.scroll_into_view_if_needed()
    place = area.bounding_box()
    page.mouse.move(place["x"] + 0.8 * place["width"], place["y"] + 0.1 * place["height"], steps=3)
    page.locator(".hovertext").wait_for()
    page.mouse.down()
    page.mouse.up()
    expect(box(page, "mask_compliance")).to_have_value("80")
    assert "mask_efficacy=0.855" in copied_link(page)  # nine tenths of the way to 95%


def test_the_last_position_of_a_drag_wins_over_a_slow_line(visit):
    page = visit("/airborne")
    requests = []
    page.route(CALLBACKS, lambda route: (requests.append(1), page.wait_for_timeout(300), route.continue_()))
    slider = control(page, "mask_compliance").get_by_role("slider")
    slider.focus()
    page.keyboard.press("Home")
    for _ in range(30):
        page.keyboard.press("ArrowRight")
    assert result(settled(page)) == result(visit("/airborne?mask_compliance=0.3"))
    assert 1 < len(requests) < 30
