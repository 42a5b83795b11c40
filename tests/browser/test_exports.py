"""The toolbar's files, from the download to the page that they open again."""

import json
import random
import re

import openpyxl
from playwright.sync_api import expect

from tests.browser.keeping import exported, keep, open_file
from tests.browser.steps import assert_usable, box, settled


def test_a_workbook_opens_from_any_page_and_its_edits_are_announced(visit, tmp_path):
    page = visit("/airborne?mask_compliance=0.337")
    sentence = page.locator(".sentence").inner_text()
    keep(page, "=1+1 <b>उत्तर</b>/..")
    path = exported(page, "Excel workbook", tmp_path)
    assert path.name == "epiroute-airborne-1-1-b-उत्तर-b.xlsx"
    assert exported(page, "CSV of the series", tmp_path).read_text().startswith("date,")
    assert exported(page, "CSV of this tab", tmp_path).read_text("utf-8-sig").startswith("Table,Date,")

    other = visit("/border", failures_expected=True)
    open_file(other, {"name": "counts.json", "mimeType": "text/plain", "buffer": b"date,cases"})
    expect(other.locator(".toolbar .message")).to_contain_text("not valid JSON")
    open_file(other, path)
    other.wait_for_url("**/airborne?v=1&mask_compliance=0.337")
    expect(other.locator("h2.sentence")).to_have_text(sentence)
    assert json.loads(exported(other, "Scenario file", tmp_path).read_bytes())["name"] == "=1+1 <b>उत्तर</b>/.."

    book = openpyxl.load_workbook(path)
    next(row for row in book["Inputs"] if row[-2].value == "mask_compliance")[2].value = 0.9
    book.save(path)
    open_file(other, path)
    expect(other.locator(".toolbar .message")).to_contain_text("was changed in the workbook to 90%")
    other.get_by_role("button", name="Open it").click()
    expect(box(other, "mask_compliance")).to_have_value("90")


def test_the_briefing_opens_offline_with_the_pages_figures_and_its_open_tab(visit, tmp_path):
    page = visit("/planner?lockdown_date=2030-02-08&tab=costs")
    page.get_by_label("How to write numbers").select_option("indian")
    figures = page.locator(".key-figure .value")
    expect(figures.first).to_have_text(re.compile(r"^\d,\d\d,\d{3}$"))
    briefing = visit(exported(page, "Briefing", tmp_path).as_uri(), 360, offline=True)
    assert briefing.locator(".value").all_inner_texts() == figures.all_inner_texts()
    expect(briefing.get_by_role("heading", name="Costs", level=2, exact=True)).to_be_visible()
    assert_usable(briefing)


def test_a_scenario_too_large_for_a_link_travels_as_its_file(visit, tmp_path):
    draw = random.Random(1).random
    regions = [{"id": "a", "population": 1e6, "exposed": 9, "transmission_by_day": [draw() for _ in range(600)]}]
    file = {"v": 1, "model": "planner", "inputs": {"regions": regions, "links": [], "returns": []}}
    (tmp_path / "large.json").write_text(json.dumps(file))
    page = visit("/planner", 360)
    for menu in ("Scenarios", "Export"):
        page.locator(".toolbar summary", has_text=menu).press("Enter")
        opened = page.locator(".toolbar .menu[open] > div").bounding_box()
        assert 0 <= opened["x"] <= 360 - opened["width"]
        assert_usable(page)
        page.keyboard.press("Escape")
    tops = {round(part.bounding_box()["y"]) for part in page.locator(".toolbar > :is(button, details)").all()}
    assert len(tops) == 1

    open_file(page, tmp_path / "large.json")
    page.wait_for_url("**/planner#v=1*")
    with page.expect_download() as download:
        settled(page).get_by_role("button", name="Save file").click()
    assert json.loads(download.value.path().read_text()) == file
    expect(page.locator(".toolbar .message")).to_contain_text("too large for a link")
    expect(page.get_by_role("button", name="Copy link")).to_have_count(0)
