"""The planner on a user's own regions."""

from playwright.sync_api import expect

from tests.browser.steps import (
    assert_usable,
    box,
    control,
    copied_link,
    edit,
    enter,
    open_group,
    open_tab,
    result,
    settled,
)

GROUP = "Regions, beds and routes"


def fill(dialog, row, cells):
    for column, text in cells.items():
        cell = dialog.get_by_label(f"{column}, row {row}", exact=True)
        cell.fill(text)
        cell.press("Enter")


def paste(dialog, text):
    dialog.get_by_role("button", name="Paste or open a file").click()
    dialog.locator("textarea").fill(text)
    dialog.get_by_role("button", name="Replace the table").click()
    expect(dialog.get_by_role("status")).to_contain_text("Read ")


def done(page):
    page.get_by_role("dialog").get_by_role("button", name="Done").click()
    return settled(page)


def test_two_regions_from_nothing_to_a_target_and_its_link(visit):
    page = visit("/planner")
    open_group(page, GROUP)
    dialog = edit(page, "regions")
    dialog.get_by_role("button", name="Remove all").click()
    for row, (name, people, infected) in enumerate([("North", "2,000,000", "300"), ("दक्षिण", "900000", "50")], 1):
        dialog.get_by_role("button", name="Add a region").click()
        cells = {"Name": name, "Population": people, "Hospital beds": "1500", "Infected, not yet infectious": infected}
        fill(dialog, row, cells)
    assert_usable(settled(page))
    done(page)
    dialog = edit(page, "links")
    dialog.get_by_role("button", name="Add a link").click()
    dialog.get_by_label("From, row 1").select_option(label="North")
    dialog.get_by_label("To, row 1").select_option(label="दक्षिण")
    fill(dialog, 1, {"Visitors": "5000"})
    expect(done(page).locator(".answer [role=alert]")).to_be_empty()
    assert sorted(page.locator(".half h3").all_inner_texts()) == ["North", "दक्षिण"]
    enter(page, "doses_per_day", "5000")
    over_capacity = page.locator(".key-figure", has_text="Regions out of beds").locator(".value")
    expect(over_capacity).not_to_have_text("0 of 2")

    open_tab(page, "find-a-target")
    control(page, "lever").get_by_role("combobox").select_option("mask_compliance")
    settled(page).get_by_role("button", name="Apply").first.click()
    expect(over_capacity).to_have_text("0 of 2")
    expect(box(page, "mask_compliance")).not_to_have_value("40")
    assert result(visit(copied_link(settled(page)))) == result(page)


def test_a_faulty_pasted_cell_is_marked_and_the_rest_is_kept(visit):
    page = visit("/planner")
    open_group(page, GROUP)
    dialog = edit(page, "regions")
    paste(dialog, "District\tPopulation\tHospital beds\n<b>North</b>\t12,34,567\t900\n=1+1\tmany\t800\n")
    faulty = dialog.get_by_label("Population, row 2", exact=True)
    expect(faulty).to_have_attribute("aria-invalid", "true")
    expect(dialog.get_by_role("alert").last).to_contain_text("row 2: Population")
    expect(dialog.get_by_label("Population, row 1", exact=True)).to_have_value("1,234,567")

    fill(dialog, 2, {"Population": "500000"})
    assert sorted(done(page).locator(".half h3").all_inner_texts()) == ["<b>North</b>", "=1+1"]
    open_tab(page, "synchrony")
    expect(page.locator("main b")).to_have_count(0)


def test_removing_a_region_says_which_routes_go_with_it_and_can_be_undone(visit):
    page = visit("/planner")
    before = result(page)
    open_group(page, GROUP)
    dialog = edit(page, "regions")
    dialog.get_by_role("button", name="Remove Bihar").click()
    expect(dialog.get_by_role("status")).to_contain_text("2 routes (Maharashtra to Bihar; Delhi to Bihar)")
    dialog.get_by_role("button", name="Undo").click()
    assert result(done(page)) == before


def test_a_hundred_regions_show_the_worst_first_and_any_on_request(visit):
    page = visit("/planner")
    open_group(page, GROUP)
    rows = "".join(f"Area {k},1000000,{100 + 10 * abs(k - 37)},100\n" for k in range(100))
    paste(edit(page, "regions"), f"name,population,beds,exposed\n{rows}")
    places = done(page).locator(".heat .place")
    expect(places.first).to_have_text("Area 37")
    page.get_by_role("button", name="All 100 regions").click()
    expect(places).to_have_count(100)
    expect(page.locator(".bubbles")).to_have_count(0)  # they have no coordinates
    control(page, "region").get_by_role("combobox").select_option(label="Area 99")
    expect(page.locator(".chart h3")).to_have_text(["People in hospital, Area 99"])
