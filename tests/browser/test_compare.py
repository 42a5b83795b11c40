"""Keeping scenarios and comparing them."""

import json

import pytest
from playwright.sync_api import expect

from engine.scenarios.comparison import Comparison
from tests.browser.keeping import compared, exported, from_menu, keep
from tests.browser.steps import assert_usable, copied_link, enter
from tests.plans import country_plan, measure

ODD = "<b>North</b> =1+1 उत्तर"
BLOCKED = (
    "Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('No', 'SecurityError'); } });"
    "Object.defineProperty(window, 'sessionStorage', { get() { throw new DOMException('No', 'SecurityError'); } });"
)
FULL = """for (let size = 2 ** 22; size >= 1; size /= 2) {
  try { for (;;) localStorage.setItem(localStorage.length, 'x'.repeat(size)); } catch {}
}"""


def file(name, model="airborne", **inputs):
    return {"v": 1, "model": model, "name": name, "inputs": inputs}


def stored(*entries):
    """A script that leaves these in the browser as an earlier release would have."""
    texts = [entry if isinstance(entry, str) else json.dumps(entry) for entry in entries]
    keeping = "(text, at) => localStorage.setItem(`epiroute.kept.${at}`, text)"
    return f"if (!localStorage.length) {json.dumps(texts)}.forEach({keeping})"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_keep_compare_and_send_the_link(visit, tmp_path):
    page = visit("/delhi-up?lockdown_date=2020-03-15")
    early = page.locator(".key-figure .value").first.inner_text()
    keep(page, ODD)
    enter(page, "lockdown_date", "1 Apr 2020")
    late = page.locator(".key-figure .value").first.inner_text()
    keep(page, "Late")
    press(page, "Compare")
    assert compared(page) == {"As it happened": "19,900", ODD: early, "Late": late}
    expect(page.locator(".table", has_text="Inputs that differ")).to_contain_text("25 Mar 202015 Mar 20201 Apr 2020")

    page.get_by_label("Baseline: Late").check()
    page.get_by_label("Show", exact=True).select_option("deaths_up")
    expect(page.locator(".plot")).to_have_count(1)
    assert page.locator(".legend li").all_inner_texts() == ["As it happened", ODD, "Late"]
    link, shown = copied_link(page), page.get_by_label("The comparison").locator(".key-figures, .report")
    expect(page.locator(".key-figure", has_text="Late")).to_contain_text("for 61 days of lockdownthe baseline")

    fresh = visit(link, 360)
    assert compared(fresh) == compared(page)
    assert fresh.locator(".report table").all_text_contents() == shown.locator("table").all_text_contents()
    expect(fresh.get_by_label("Show", exact=True)).to_have_value("deaths_up")
    fresh.locator(".kept summary").click()
    assert_usable(fresh)
    press(fresh, "Keep here: Late")
    expect(fresh.get_by_role("button", name="Remove: Late")).to_be_visible()
    expect(fresh.get_by_label("Baseline: Late")).to_be_checked()

    workbook = exported(page, "Excel workbook", tmp_path)
    page.go_back()
    expect(page.get_by_label("Show", exact=True)).to_have_value("")
    page.locator("input[type=file]").set_input_files(workbook)
    expect(page.get_by_label("Show", exact=True)).to_have_value("deaths_up")


def test_the_list_survives_junk_and_renames_removes_saves_and_opens(visit, tmp_path):
    junk = ["{", "null", '{"model": 3}', file("Future", "no-such-model"), file("Faulty", mask_compliance=9)]
    kept = [file(name, mask_compliance=share) for name, share in zip("ABCD", (0.2, 0.4, 0.6, 0.8), strict=True)]
    page = visit("/compare", before=stored(*junk, file("Other", "border"), *kept), failures_expected=True)
    assert list(compared(page)) == ["A", "B", "C", "D"]
    page.get_by_role("checkbox", name="Faulty").click()
    expect(page.locator(".kept .message")).to_contain_text("Untick one first")

    press(page, "Rename: B")
    page.keyboard.type("A")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Rename: A (2)")).to_be_focused()
    with page.expect_download() as download:
        press(page, "Save file: C")
    download.value.save_as(tmp_path / "c.json")
    assert json.loads((tmp_path / "c.json").read_text()) == kept[2]
    press(page, "Remove: C")
    press(page, "Remove: D")
    press(page, "Undo")
    assert list(compared(page)) == ["A", "A (2)"]
    page.locator("input[type=file]").set_input_files(tmp_path / "c.json")
    expect(page.locator(".key-figure dt")).to_have_text(["A", "A (2)", "C"])
    page.reload()
    assert list(compared(page)) == ["A", "A (2)", "C"]
    assert page.get_by_role("checkbox").count() == 6

    page.get_by_role("checkbox", name="Faulty").check()
    expect(page.locator(".notice.problem")).to_contain_text("In “Faulty”: People wearing masks")
    page.get_by_role("checkbox", name="Other").check()
    assert list(compared(page)) == ["Other"]
    press(page, "Open: D")
    page.wait_for_url("**/airborne?v=1&mask_compliance=0.8")
    from_menu(page, "Scenarios", "As baseline: C")
    expect(page.locator(".answer")).to_contain_text("People wearing masks: 60%")


def test_the_empty_page_offers_examples_and_a_cut_link_says_so(visit):
    link = Comparison.from_file({"scenarios": [file("A"), file("B", mask_compliance=1)]}).link
    page = visit(link[:-9], failures_expected=True)
    expect(page.locator(".notice.problem")).to_contain_text("cut off")
    assert_usable(page)
    page.locator(".how-to a.card").last.click()
    page.wait_for_url(lambda address: link[:-9] not in address)
    assert len(compared(page)) == 3


@pytest.mark.parametrize(("script", "word"), [(BLOCKED, "blocked"), (FULL, "full")], ids=["blocked", "full"])
def test_without_storage_the_file_is_offered_and_comparing_still_works(visit, script, word):
    page = visit("/airborne?mask_compliance=0.55", before=script)
    keep(page, "Masks")
    expect(page.locator(".toolbar .message")).to_contain_text(f"storage is {word}")
    with page.expect_download() as download:
        press(page, "Save as a file")
    assert json.loads(download.value.path().read_text()) == file("Masks", mask_compliance=0.55)
    from_menu(page, "Scenarios", "Compare")
    assert list(compared(page)) == ["Baseline", "This scenario"]


@pytest.mark.parametrize("width", [1400, 375])
def test_country_plans_are_compared_by_gain_and_price_over_their_timelines(visit, width):
    plans = {
        "None": [],
        "Early": [measure("lockdown", "2027-01-20", 130, 0.5)],
        "Late": [measure("lockdown", "2027-03-15", 75, 0.9)],
    }
    files = [country_plan("Rwanda", measures=rows) | {"name": name} for name, rows in plans.items()]
    page = visit(Comparison.from_file({"scenarios": files}).link, width)
    expect(page.locator(".sentence")).to_contain_text("for 65 days of lost contact")  # 130 days at half strength
    expect(page.locator(".key-figure", has=page.locator(".beaten"))).to_contain_text("Beaten on both by “Early”")
    expect(page.locator(".plot").first).to_contain_text("free beds")
    early, late = (bar.bounding_box() for bar in page.locator(".timeline .bar").all())
    assert (early["x"] < late["x"], early["y"] < late["y"]) == (True, True)
    assert early["width"] / late["width"] == pytest.approx(130 / 75, rel=0.02)
    assert_usable(page)
    page.set_viewport_size({"width": 360, "height": 740})  # as when a phone is turned upright
    page.wait_for_function("() => document.documentElement.scrollWidth <= 360")
