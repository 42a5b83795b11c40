"""Numbers as people type them, in their own language."""

from playwright.sync_api import expect

from tests.browser.steps import assert_usable, box, control, edit, enter, inputs_of, open_group


def test_a_german_is_understood_or_asked_in_the_unit_on_screen(visit):
    page = visit("/planner", locale="de-DE")
    enter(page, "doses_per_day", "250.000")
    enter(page, "mask_compliance", "0,6")
    assert (inputs_of(page)["doses_per_day"], inputs_of(page)["mask_compliance"]) == (250_000, 0.006)

    enter(page, "mask_compliance", "160")
    expect(control(page, "mask_compliance")).to_contain_text("masks must be from 0% to 100%, but it is 160%.")
    enter(page, "mask_compliance", "60")

    enter(page, "doses_per_day", "12.345")
    assert inputs_of(page)["doses_per_day"] == 250_000
    assert_usable(page)
    page.get_by_role("button", name="12345").click()
    assert inputs_of(page)["doses_per_day"] == 12_345
    expect(box(page, "doses_per_day")).to_have_value("12,345")

    open_group(page, "Regions")
    dialog = edit(page, "regions")
    for column, text in {"Hospital beds": "45.678", "Beds already taken": "62,5"}.items():
        dialog.get_by_label(f"{column}, row 1", exact=True).fill(text)
        page.keyboard.press("Enter")
    dialog.get_by_role("button", name="45678").click()
    first = inputs_of(page)["regions"][0]
    assert (first["beds"], first["bed_occupancy"]) == (45_678, 0.625)
