"""The table editor: files as offices keep them, and the tables of a country's plan."""

import os

import pytest
from playwright.sync_api import expect

import engine
from tests.browser.steps import assert_usable, control, settled

FLOWS = """origin,destination,origin_population,migrants_under_1_year,migrants_1_to_4_years,migrants_all_durations
Bihar,NCT of Delhi,1000,7300,14600,99999
Bihar,Goa,1000,365,1460,99999
Goa,Bihar,10,365,1460,99999
NCT of Delhi,Bombay State,500,3650,2920,99999
"""


@pytest.fixture(scope="module")
def india():
    return engine.new_plan("India", "flu_2009", start_date="2030-01-01").link


pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # a new plan lists its assumptions


def editor(page, table):
    for group in page.locator(".group:not([open]) > summary").all()[::-1]:
        group.dispatch_event("click")
    control(page, table).get_by_role("button", name="Edit").dispatch_event("click")
    return page.get_by_role("dialog")


def pasted(dialog, text):
    dialog.get_by_role("button", name="Paste or open a file").click()
    dialog.locator("textarea").fill(text)


def cell(dialog, label):
    return dialog.get_by_label(label, exact=True)


def rows(page, table):
    settled(page)
    assert not page.evaluate("epiroute.scenario.get().reply.problems")
    return page.evaluate("(table) => epiroute.scenario.get().reply.file.inputs[table]", table)


def test_a_census_file_with_a_choice_of_column_and_period_and_other_regions_skipped(visit, tmp_path):
    page = visit("/planner")
    dialog = editor(page, "links")
    dialog.get_by_role("button", name="Paste or open a file").click()
    (file := tmp_path / "flows.csv").write_text(FLOWS)
    dialog.get_by_label("Or choose a file").set_input_files(file)
    expect(cell(dialog, "Period: migrants_under_1_year")).to_have_value("year")
    file.write_text("edited on disk after it was chosen")
    os.utime(file, (1, 1))

    cell(dialog, "Taken for: migrants_all_durations").select_option(label="Migrants a day")
    expect(dialog).to_contain_text("gives no rate")
    expect(dialog.get_by_role("button", name="Replace the table")).to_be_disabled()
    assert_usable(page)
    cell(dialog, "Taken for: migrants_1_to_4_years").select_option(label="Migrants a day")
    expect(cell(dialog, "Period: migrants_1_to_4_years")).to_have_value("4_years")
    dialog.get_by_label("Maharashtra is").select_option("Bombay State")
    dialog.get_by_role("button", name="Skip them").click()
    dialog.get_by_role("button", name="Replace the table").click()
    assert [tuple(row.values()) for row in rows(page, "links")] == [("bihar", "delhi", 10), ("delhi", "maharashtra", 2)]
    expect(page.locator("#connection")).to_be_empty()


def test_some_columns_of_some_regions_are_updated_and_the_rest_is_kept(visit, india):
    page = visit(india)
    before = {row["name"]: row for row in rows(page, "regions")}
    dialog = editor(page, "regions")
    pasted(dialog, "State\tVaccinated\tBeds per 1000\nGOA\t70%\t2\nAtlantis\t50%\t1\n")
    dialog.get_by_role("button", name="Update 1 region").click()
    people = before["Goa"]["population"]
    changed = before["Goa"] | {"vaccinated": round(0.7 * people), "beds": round(0.002 * people)}
    assert rows(page, "regions") == list((before | {"Goa": changed}).values())

    dialog.get_by_label("Find by name").fill("pradesh")
    dialog.get_by_label("Fill a column").select_option("vaccinated")
    dialog.get_by_label("for 5 regions").fill("10%")
    dialog.get_by_label("for 5 regions").press("Enter")
    shares = [row["vaccinated"] / row["population"] for row in rows(page, "regions") if "Pradesh" in row["name"]]
    assert shares == pytest.approx([0.1] * 5)


def test_a_countrys_tables_on_a_phone(visit, india):
    page = visit(india, 375)
    page.evaluate("document.querySelector('.levers:not(.open) .sheet-handle')?.click()")
    dialog = editor(page, "regions")
    dialog.get_by_label("Find by name").fill("kerala")
    box = dialog.get_by_label("Latitude, row")
    box.fill("100")
    box.press("Enter")
    expect(dialog.get_by_role("alert")).to_contain_text("Latitude must be a number from")
    assert_usable(settled(page))
    box.fill("10,5")
    box.press("Enter")
    assert [row["latitude"] for row in rows(page, "regions") if row["name"] == "Kerala"] == [10.5]
    dialog.get_by_role("button", name="Done").click()

    dialog = editor(page, "contacts")
    dialog.get_by_label("School:").first.fill("9")
    dialog.get_by_label("School:").first.press("Enter")
    assert {"setting": "school", "age": "0_4", "other_age": "0_4", "per_day": 9} in rows(page, "contacts")
    assert_usable(page)
