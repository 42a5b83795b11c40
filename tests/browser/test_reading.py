"""Step 1 of Your data: the reader's questions, line lists, admissions and national totals."""

from datetime import date, timedelta
from pathlib import Path

from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.test_your_data import idle, press, tick, upload
from tests.engine.readers.test_line_lists import line_list

SAMPLES = Path(__file__).parents[1] / "samples"
DAYS = [date(2026, 1, 5) + timedelta(day) for day in range(56)]


def read(page, name, content=None):
    upload(page.get_by_label("Choose a file"), name, content.encode() if content else (SAMPLES / name).read_bytes())
    return page.locator("#read")


def test_a_disease_is_asked_for_and_absent_days_can_be_called_zero(visit):
    page = visit("/data", 375)
    step = read(page, "bulletin_many_diseases.csv")
    step.locator(".asking").get_by_role("combobox").select_option("Dengue Fever")
    expect(step).to_contain_text("adding up to 6,005")
    steps.assert_usable(idle(page))

    rows = (f"{day},{40 + at * 7 % 31}" for at, day in enumerate(DAYS) if at % 5 != 3)
    read(page, "gaps.csv", "date,new cases\n" + "\n".join(rows))
    press(page, "Zero: there were none")
    expect(step).to_contain_text("That gives 8 weeks of cases")


def test_a_line_list_leaves_nothing_personal_in_the_page_or_its_storage(visit):
    page = visit("/data")
    replies = []
    page.on("response", lambda response: "/_data/" in response.url and replies.append(response))
    text = line_list("case_id,Name,Phone,Onset,Age,District,Outcome", "{i},Quux {i},0722{code},{d},{age},{place},{end}")
    step = read(page, "list.csv", text + "\n61,Quux 61,07221,,40,North,Died")
    tick(page, "All regions")
    expect(step.get_by_role("region", name="Cases")).to_contain_text("adding up to 60.")
    expect(step.get_by_role("region", name="Deaths")).to_contain_text("adding up to 6.")
    expect(step).to_contain_text("with no date: 1 row")
    sent = [reply.text() for reply in replies]
    page.reload()
    kept = idle(page).evaluate("JSON.stringify([sessionStorage, localStorage, location.href])") + page.content()
    assert "All regions" in kept
    assert not [text for text in (*sent, kept) if "Quux" in text or "07222026" in text]


def test_tick_all_leaves_out_the_nation_and_admissions_are_read_beside_cases(visit):
    page = visit("/data")
    counts = {"Ash": 1, "Elm": 2, "Oak": 4, "Norland": 7}
    rows = (
        f"{day},{name},{size * (50 + at * 7 % 31)},{size * (at % 4)}"
        for at, day in enumerate(DAYS)
        for name, size in counts.items()
    )
    step = read(page, "states.csv", "date,state,new cases,new admissions\n" + "\n".join(rows))
    press(page, "Tick all")
    expect(step.get_by_role("checkbox", name="Norland")).not_to_be_checked()
    expect(step.get_by_role("checkbox", checked=True)).to_have_count(3)
    expect(step.get_by_role("region", name="Admissions")).to_contain_text("adding up to 84.")
    press(page, "Leave admissions out")
    expect(step).to_contain_text("8 weeks of cases,")
