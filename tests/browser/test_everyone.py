"""Every page, by keyboard, with a screen reader and on a phone."""

import pytest
from playwright.sync_api import expect

from engine.models import NAMES
from tests.browser.steps import assert_usable, box, control, enter, open_tab, result, settled, show_levers, views_of


@pytest.mark.parametrize("path", ["/", "/evidence", *(f"/{name}" for name in NAMES)])
def test_no_serious_finding_and_no_sideways_scrolling(visit, path):
    page = visit(path)
    expect(page.locator("[aria-busy=true]")).to_have_count(0, timeout=120_000)
    page.locator("main details, .levers details").evaluate_all("all => all.forEach((one) => (one.open = true))")
    assert_usable(settled(page))
    page.set_viewport_size({"width": 360, "height": 740})
    assert_usable(settled(page))


@pytest.mark.parametrize("name", NAMES)
def test_every_tab_reads_out_its_result_and_fits_a_phone(visit, name):
    page = visit(f"/{name}", 360)
    expect(page.locator(".sentence")).to_be_in_viewport(ratio=1)
    assert page.locator("[data-tab]").count() <= 7
    for tab in (view for views in views_of(page) for view in views):
        if not open_tab(page, tab).locator("button.start").count():
            expect(page.locator(".reading")).not_to_be_empty()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, tab


def test_by_keyboard_alone_and_the_new_answer_is_announced(visit):
    page = visit("/planner")

    def tab_to(target):
        for _ in range(80):
            page.keyboard.press("Tab")
            if target.evaluate("node => node === document.activeElement"):
                return
        pytest.fail(f"Tab never reaches {target}")

    tab_to(control(page, "lockdown_date").get_by_role("slider"))
    for _ in range(14):
        page.keyboard.press("ArrowLeft")
    expect(box(page, "lockdown_date")).to_have_value("8 Feb 2030")
    expect(page.locator(".answer [role=status]")).to_contain_text("Every region stays within its free beds")
    tab_to(page.get_by_role("button", name="Show table: Delhi"))
    page.keyboard.press("Enter")
    expect(page.locator(".chart tbody tr")).to_have_count(366)


def test_on_a_phone_the_result_stays_in_view_while_a_lever_moves(visit):
    page = visit("/planner", 360)
    show_levers(page)
    slider = control(page, "doses_per_day").get_by_role("slider")
    slider.focus()
    page.keyboard.press("End")
    expect(slider).to_be_in_viewport()
    sentence, sheet = (settled(page).locator(part).bounding_box() for part in (".sentence", ".levers"))
    assert 0 < sentence["y"] < sentence["y"] + sentence["height"] < sheet["y"]


def test_numbers_in_lakhs_everywhere_and_on_the_next_page(visit):
    page = visit("/planner?lockdown_date=2030-02-08")
    assert "212,000" in result(page)[1]
    page.get_by_label("How to write numbers").select_option("indian")
    expect(page.locator(".key-figures")).to_contain_text("2,12,000")
    expect(page.locator(".ytick", has_text="1,00,000").first).to_be_visible()
    page.reload()
    expect(box(settled(page), "doses_per_day")).to_have_value("30,00,000")
    enter(page, "doses_per_day", "12,34,567")
    assert "doses_per_day=1234567" in page.url


@pytest.mark.parametrize(("kind", "start"), [("PNG", b"\x89PNG"), ("SVG", b"<svg")])
def test_a_chart_saves_as_a_picture_and_offers_no_cloud(visit, kind, start):
    page = visit("/planner")
    assert page.evaluate("document.querySelector('.plot')._context.showSendToCloud") is False
    with page.expect_download() as saving:
        page.get_by_role("button", name=f"{kind}: Delhi").click()
    assert saving.value.suggested_filename == f"Delhi.{kind.lower()}"
    assert saving.value.path().read_bytes().startswith(start)


def test_the_evidence_leads_with_a_tally_and_has_its_rows_one_click_down(visit):
    page = visit("/evidence")
    expect(page.get_by_text("of 502 published results agree")).to_be_visible(timeout=120_000)
    expect(page.get_by_text("A blind fit to England's influenza of 2009 fails.")).to_be_visible()
    expect(page.get_by_text("epiroute data download").first).to_be_visible()
    border = page.locator("section.card", has=page.locator('a[href="/border"]'))
    border.locator("summary", has_text="Agree (").click()
    expect(border.get_by_role("row", name="R₀ of India before lockdown")).to_contain_text("1.841.836")
