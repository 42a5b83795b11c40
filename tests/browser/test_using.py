"""What only shows in use: zooming, typing, resetting, and editing tables by keyboard or on a phone."""

from itertools import pairwise

from playwright.sync_api import expect

from tests.browser.steps import assert_usable, box, control, edit, enter, open_group, open_tab, settled, show_levers


def zoom(page):
    plot = page.locator(".plot").first
    plot.scroll_into_view_if_needed()
    place = plot.bounding_box()
    page.mouse.move(place["x"] + 120, place["y"] + 70)
    page.mouse.down()
    page.mouse.move(place["x"] + 240, place["y"] + 130, steps=4)
    page.mouse.up()
    expect(page.get_by_role("button", name="Zoom out")).to_be_visible()


def spans(page):
    return settled(page).locator(".plot").first.evaluate("({ layout }) => [layout.xaxis.range, layout.yaxis.range]")


def test_a_zoom_keeps_its_dates_and_the_whole_curve_and_stays_with_its_chart(visit):
    page = visit("/airborne")
    zoom_out, year = page.get_by_role("button", name="Zoom out"), spans(page)[0]
    zoom(page)
    dates, (_, top) = spans(page)
    enter(page, "infected_arrivals", "100")
    assert spans(page)[0] == dates != year
    assert spans(page)[1][1] > top
    zoom_out.click()
    expect(zoom_out).to_have_count(0)
    enter(page, "mask_compliance", "20")
    assert spans(page)[0] == year

    zoom(page)
    open_tab(page, "paper-fit")
    expect(zoom_out).to_have_count(0)


def test_dates_as_people_type_them(visit):
    page = visit("/planner")
    for typed, read in {
        "8th Feb 2030": "8 Feb 2030",
        "March 3, 2030": "3 Mar 2030",
        "9 february": "9 Feb 2030",
    }.items():
        enter(page, "lockdown_date", typed)
        expect(box(page, "lockdown_date")).to_have_value(read)
    enter(page, "lockdown_date", "8/2/2030")
    expect(control(page, "lockdown_date")).to_contain_text("Lockdown starts must be")
    expect(control(page, "lockdown_date")).to_contain_text("Write a date as")


def test_in_a_plan_from_counts_reset_goes_back_to_today(visit):
    page = visit("/planner")
    page.get_by_label("More examples").select_option("A made-up region's counts")
    reset = settled(page).get_by_role("button", name="reset Vaccinations a day")
    expect(reset).to_have_count(0)
    enter(page, "doses_per_day", "5000")
    reset.click()
    expect(box(settled(page), "doses_per_day")).to_have_value("0")
    enter(page, "mask_compliance", "50")
    open_group(page, "Masks, vaccines and treatment")
    before = box(page, "mask_efficacy").input_value()
    enter(page, "mask_efficacy", "12")
    control(page, "mask_efficacy").get_by_role("button", name="reset").click()
    expect(box(settled(page), "mask_efficacy")).to_have_value(before)


def test_lakhs_reach_hints_and_saved_charts(visit):
    page = visit("/repatriation")
    page.get_by_label("How to write numbers").select_option("indian")
    expect(control(page, "daily_arrivals_up")).to_contain_text("11,70,000 workers")
    with page.expect_download() as saving:
        page.get_by_role("button", name="SVG: Workers still waiting").click()
    assert ">20,00,000<" in saving.value.path().read_text(encoding="utf-8")


def test_no_label_of_a_chart_is_cut_off_or_overprinted_on_a_phone(visit):
    for tab in ("lockdown", "sensitivity"):
        page = visit(f"/border?tab={tab}", 360)
        expect(page.locator(".answer [role=alert]")).to_be_empty()
        labels = page.locator(".plot").first.locator(".ytick text").all()
        places = sorted((label.bounding_box() for label in labels), key=lambda place: place["y"])
        assert len(places) >= 3
        assert min(place["x"] for place in places) >= page.locator(".plot").first.bounding_box()["x"]
        assert all(b["y"] >= a["y"] + a["height"] - 2 for a, b in pairwise(places))


def test_on_a_phone_the_sentence_stays_over_the_chart_and_a_table_is_a_form(visit):
    page = visit("/cities", 360)
    show_levers(page)
    page.locator(".plot").first.evaluate("plot => plot.scrollIntoView()")
    expect(page.locator(".sentence")).to_be_in_viewport(ratio=1)

    open_group(page, "Cities and travel")
    dialog = edit(page, "cities")
    assert dialog.locator(".scroller").evaluate("table => table.scrollWidth <= table.clientWidth")
    dialog.get_by_role("button", name="Add a city").press("Enter")
    expect(dialog.get_by_label("City, row 4")).to_be_focused()
    assert_usable(settled(page))
    dialog.get_by_role("button", name="Remove City 4").press("Enter")
    expect(dialog.locator(".scroller")).to_be_focused()
