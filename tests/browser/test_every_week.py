"""A plan from counts with travel and a lockdown, its update a week later, and a line list through to a forecast."""

import csv
import io
from datetime import date, timedelta
from pathlib import Path

import pytest
from playwright.sync_api import expect

from engine.calibration import lockdowns
from engine.calibration.synthetic import outbreak
from engine.scenarios.scenario import Scenario
from tests.browser import steps
from tests.browser.data_steps import idle, press, tick, type_in, upload

STATES = ["Delhi", "Maharashtra", "Uttar Pradesh", "Bihar"]
THEN, NOW = date(2021, 4, 10), date(2021, 4, 17)
MADE_UP_FLOWS = b"""origin,destination,origin_population,migrants_under_1_year,migrants_1_to_4_years
Bihar,NCT of Delhi,104000000,73000,146000
Bihar,Goa,104000000,365,1460
Uttar Pradesh,Maharashtra,200000000,36500,29200
"""


def made_up_counts():
    lines = ["date,region,new cases,new deaths"]
    for seed, state in enumerate([*STATES, "Goa"]):
        counts = outbreak([1.3] * 15, population=20_000_000, seed=seed).counts
        for week, (cases, deaths) in enumerate(zip(counts.cases, counts.deaths, strict=True)):
            lines.append(f"{NOW - timedelta(weeks=14 - week)},{state},{cases:.0f},{deaths:.0f}")
    return lines


def until(lines, day):
    """The file as it stood then."""
    return "\n".join([lines[0], *(line for line in lines[1:] if line[:10] <= day.isoformat())]).encode()


def plan_of(page):
    return Scenario.from_file(steps.settled(page).evaluate("epiroute.scenario.get().reply.file")).inputs


def follow(page, link):
    page.get_by_role("link", name=link).click()
    page.wait_for_url("**/planner*")
    return plan_of(page)


def first_plan(page, counts):
    upload(page.get_by_label("Choose a file"), "counts.csv", counts)
    for state in STATES:
        tick(page, state)
    page.get_by_label("Country (optional)").select_option("India")
    expect(idle(page).get_by_role("textbox", name="Population , Bihar")).not_to_be_empty()
    type_in(page, "Free hospital beds (optional) , Delhi", "15000")
    type_in(page, "Patients today (optional) , Delhi", "2000")
    steps.assert_usable(page)
    return follow(page, "Open the planner")


def add_migration(page, flows):
    steps.open_group(page, "Regions")
    dialog = steps.edit(page, "links")
    dialog.get_by_role("button", name="Paste or open a file").click()
    upload(dialog.get_by_label("Or choose a file"), "census.csv", flows)
    dialog.get_by_role("button", name="Skip them").click()
    dialog.get_by_role("button", name="Replace the table").click()
    dialog.get_by_role("button", name="Done").click()


def plan_and_update(page, lines, flows):
    """Gives the plan before and after."""
    assert len(first_plan(page, until(lines, THEN)).ages) == 5
    add_migration(page, flows)
    steps.add_measure(steps.settled(page), "Lockdown")
    sentence = page.locator(".sentence")
    expect(sentence).to_contain_text("fewer reported deaths")
    expect(sentence).to_contain_text("chance of running out of beds")
    expect(page.locator("main")).to_contain_text(lockdowns.NOT_MEASURED)
    steps.assert_usable(page)
    before = plan_of(page)

    page.get_by_role("button", name="Update with new data").click()
    upload(page.get_by_label("Choose a file"), "counts.csv", until(lines, NOW))
    said = page.locator("#plan")
    for text in ("starts on 18 Apr 2021, 7 days later", "now part of today", "since the forecast of 10 Apr 2021"):
        expect(said).to_contain_text(text)
    steps.assert_usable(idle(page))
    after = follow(page, "Open the updated plan")

    for kept in ("regions", "ages", "links", "ranges", "outlook"):
        assert getattr(after, kept) == getattr(before, kept)
    (lockdown,) = after.begun
    assert (lockdown.start_date, lockdown.days, lockdown.strength) == (date(2021, 4, 11), before.lockdown_days, 0.15)
    expect(sentence).to_contain_text("more reported deaths")  # ending it, against keeping it on
    return before, after


def test_four_states_with_migration_and_a_lockdown_are_updated_in_three_steps(visit):
    before, _ = plan_and_update(visit("/data"), made_up_counts(), MADE_UP_FLOWS)
    links = [(link.origin, link.destination, link.migrants_per_day) for link in before.links]
    assert links == [("bihar", "delhi", 200), ("uttar_pradesh", "maharashtra", 100)]


def test_the_same_with_the_real_counts_of_april_2021_and_the_census(visit, outside_files):
    lines = (outside_files / "data/india_states_daily.csv").read_text().splitlines()
    flows = (outside_files / "data/india_interstate_migration_2011.csv").read_bytes()
    before, after = plan_and_update(visit("/data"), lines, flows)
    assert len(before.links) == 12
    assert (before.reported[0].cases[-1], after.reported[0].cases[-1]) == (42_042, 113_575)


@pytest.mark.parametrize("width", [1400, 375])
def test_a_line_list_goes_through_to_a_forecast(visit, width):
    page = visit("/data", width)
    page.get_by_label("Choose a file").set_input_files(Path(__file__).parents[1] / "samples/linelist_with_id.csv")
    tick(page, "Belmora")
    expect(page.get_by_role("region", name="Deaths")).to_contain_text("adding up to 18")
    expect(page.locator(".fit .sentence")).to_contain_text("The forecast for the week ending 24 May 2026")
    type_in(page, "Population", "2000000")
    steps.assert_usable(page)
    with page.expect_download() as download:
        press(page, "Download the forecast (CSV)")
    rows = list(csv.DictReader(io.StringIO(Path(download.value.path()).read_text("utf-8-sig"))))
    assert {(row["location"], row["target"]) for row in rows} == {
        ("Belmora", "wk inc case"),
        ("Belmora", "wk inc death"),
    }
    assert len(rows) == 2 * 4 * 23
    assert len(follow(page, "Open the planner").reported) == 1
