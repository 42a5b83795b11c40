import pytest
from playwright.sync_api import expect

from tests import made_up_files as made
from tests.browser import steps
from tests.browser.data_steps import idle, press, tick, type_in, upload


def latest_r(page):
    return float(page.locator(".key-figure .value").first.inner_text())


def test_from_an_upload_to_a_shared_link(visit):
    page = visit("/data")
    uploads = []
    page.on("request", lambda request: uploads.append(request.url) if request.url.endswith("/_data/read") else None)
    upload(page.get_by_label("Choose a file"), "bulletin.csv", made.long_table())
    expect(page.locator("#read").get_by_role("status")).to_have_text("Tick the regions to read.")
    steps.assert_usable(page)

    tick(page, "Northvale")
    tick(page, "Southport")
    cases = page.get_by_role("region", name="Cases")
    expect(cases).to_contain_text(f"adding up to {sum(made.weekly('Southport')['cases']):,}")
    expect(cases.get_by_label("Order of dates")).to_have_value("dmy")
    expect(cases.get_by_role("group", name="Rows left out")).to_contain_text("Source: made up")
    steps.assert_usable(page)

    uploads.clear()
    type_in(page, "Population , Northvale", "5,00,00,000")
    type_in(page, "Free hospital beds (optional) , Northvale", "9000")
    expect(page.locator("#plan")).to_contain_text("Left out of the plan")
    type_in(page, "Population , Southport", "50000000")
    assert latest_r(page) == pytest.approx(made.TRUE_R["Northvale"], abs=0.1)
    press(page, "Test it on past weeks")
    expect(page.locator(".backtest .reading")).to_contain_text("next week is like this week")
    steps.assert_usable(page)
    assert not uploads

    page.get_by_role("link", name="Open the planner").click()
    page.wait_for_url("**/planner*")
    baseline = steps.result(steps.settled(page))
    steps.enter(page, "mask_compliance", "60")
    shown, link = steps.result(page), steps.copied_link(page)
    assert shown != baseline
    steps.assert_usable(page)
    elsewhere = visit(link, timezone_id="Pacific/Auckland")
    assert steps.result(elsewhere) == shown
    for expected in ("Northvale", "Southport", "90%"):
        expect(elsewhere.locator("main")).to_contain_text(expected)


def test_questions_about_pasted_cells_are_answered_on_a_phone(visit):
    page = visit("/data", 360)
    page.get_by_text("Paste cells from a spreadsheet").click()
    cells = "\n".join(["Day\tCount", *(f"{day:%d-%b}\t{cases}" for day, cases, _ in made.rows("Southport"))])
    page.get_by_label("The cells, with their headings").fill(cells)
    press(page, "Read these cells")
    type_in(page, "The dates under “Day” have no year. In which year do they start?", "2025")
    steps.assert_usable(page)
    press(page, "Cases")
    expect(page.locator(".weeks")).to_contain_text("14 weeks of cases, up to 13 Apr 2025")

    type_in(page, "Population", "five crore")
    expect(page.get_by_label("Population", exact=True)).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_role("link", name="Open the planner")).to_have_count(0)
    type_in(page, "Population", "50000000")
    assert latest_r(page) == pytest.approx(made.TRUE_R["Southport"], abs=0.1)
    steps.assert_usable(page)

    page.get_by_label("The numbers are").select_option("cumulative")
    expect(idle(page).locator(".fit")).to_contain_text("cannot be fitted")
    press(page, "Undo my corrections")
    expect(page.locator(".asking")).to_contain_text("have no year")


def test_a_dropped_file_a_second_file_and_a_reload(visit):
    page = visit("/data")
    drop = """([name, parts]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([parts ?? new Uint8Array(50_000_001)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }"""
    page.evaluate(drop, ["everything.csv", None])
    expect(page.locator(".source .problem")).to_contain_text("“everything.csv” has 50.1 MB, and the limit is 50 MB")
    page.evaluate(drop, ["confirmed.csv", made.dates_across("cases").decode()])
    tick(page, "Northvale")
    upload(page.get_by_label("Add a file of deaths"), "deaths.csv", made.dates_across("deaths"))
    deaths = page.get_by_role("region", name="Deaths")
    expect(deaths).to_contain_text(f"ending at {sum(made.weekly('Northvale')['deaths']):,}")
    type_in(page, "Population", "50000000")
    figures = page.locator(".key-figures").inner_text()
    assert "Forecast deaths" in figures

    page.reload()
    expect(page.locator(".key-figures")).to_have_text(figures, use_inner_text=True)
    press(page, "Leave deaths out")
    expect(page.locator(".source .problem")).to_contain_text("Choose the same file again")


def test_the_example_needs_no_file_and_follows_its_assumptions(visit):
    page = visit("/data")
    press(page, "Synthetic example")
    expect(page.locator("#check")).to_contain_text("the model made these counts up")
    usual = page.locator(".key-figures").inner_text()
    page.get_by_role("combobox", name="Outlook").select_option("no_reaction")
    expect(idle(page).locator(".sentence")).to_contain_text("With no reaction")
    assert page.locator(".key-figures").inner_text() != usual
