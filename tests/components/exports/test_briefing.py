"""What a briefing says, and where. tests/browser/test_briefing.py prints it."""

import base64
import html
import json
import re
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.exports import briefing
from components.exports.briefing.measuring import HEIGHT, WIDTH, shared_out
from components.exports.briefing.parts import Text, fitted
from components.exports.contents import Reader, contents_of
from engine.base import limits
from engine.scenarios.scenario import Draft
from tests.plans import country_plan, fitted_plan, measure, sixty_measures


def pages_of(file):
    """The words of the first page, the second, and the part that is not printed."""
    page = briefing.write(contents_of(file), Reader("https://health.test", today=date(2026, 12, 3))).decode()
    parts = re.split(r'<div class="page">|<details>', page)[1:]
    return [" ".join(html.unescape(re.sub(r"<[^>]*>", " ", part)).split()) for part in parts]


def test_a_briefing_stands_alone_and_leads_back(export, monkeypatch):
    monkeypatch.setenv("EPIROUTE_URL_PREFIX", "/health")
    file = {"v": 1, "model": "airborne", "inputs": {"mask_compliance": 0.5}, "baseline": {"mask_compliance": 0.25}}
    page = export("html", file, tab="r-map").decode()
    assert len(page) < 200_000
    assert not re.search(r"<script|<link|<img|src=|url\(|@import", page)
    link, held = re.findall(r'href="([^"]*)"', page)
    assert link.startswith("https://example.org/health/airborne?")
    view = Draft.from_link(link.replace("&amp;", "&")).checked()
    assert (view.tab, view.scenario) == ("r-map", Draft.from_file(file).checked().scenario)
    assert json.loads(base64.b64decode(held.partition(",")[2])) == file
    assert f"<h2>{view.analysis.title}</h2>" in page.partition("<details>")[0]
    assert "People wearing masks: 50% (baseline: 25%)." in page


def test_a_scenario_too_large_for_a_link_is_opened_from_the_file(monkeypatch):
    monkeypatch.setattr(limits, "SHAREABLE_LINK_CHARACTERS", 20)
    _, second, unprinted = pages_of({"model": "airborne", "inputs": {"mask_compliance": 0.5}})
    assert ("too large for a link" in second, "Save the inputs" in unprinted) == (True, True)


def test_a_country_plan_is_told_in_full_and_without_the_example():
    rows = [measure("schools", "2027-02-01", 28, 1), measure("lockdown", "2027-03-01", 21, 0.6, regions=["nairobi"])]
    first, second, unprinted = pages_of(country_plan("Kenya", measures=rows))
    for said in (
        "Issued 3 Dec 2026",
        "100 infected in Nairobi on 1 Jan 2027.",
        "Lockdown from 1 Mar to 21 Mar 2027 in Nairobi, stopping 60% of contact.",
        "Schools close from 1 Feb to 28 Feb 2027 everywhere",
        "3 weeks · 60% · Nairobi",
        "What it gains and what it costs",
        "Outcome This scenario No new measures Deaths",
        "Where and when ward beds run out",
    ):
        assert said in first
    for said in ("The assumptions that matter most", "Strength: Lockdown 60%", "Limits", "Open it in EpiRoute"):
        assert said in second
    assert all(said in unprinted for said in ("Turkana", "Contacts", "1 Mar 2027"))
    assert not re.search(r"example|2030|https?:|Fleet", first + second + unprinted)


def test_where_only_intensive_care_runs_out_that_is_what_is_mapped(aged_plan):
    inputs = aged_plan["inputs"]
    regions = [
        region | {"beds": 1e6, "icu_beds": beds} for region, beds in zip(inputs["regions"], (5, 1e6), strict=True)
    ]
    ages = [age | {"icu_share": 0.3} for age in inputs["ages"]]
    first, *_ = pages_of(aged_plan | {"inputs": inputs | {"regions": regions, "ages": ages}})
    assert "intensive care runs out Ward beds do not run out. Intensive-care beds run out in a, on" in first


def test_a_plan_with_a_baseline_of_its_own_is_also_set_against_no_new_measures(aged_plan):
    first, second, _ = pages_of(aged_plan | {"baseline": aged_plan["inputs"] | {"mask_compliance": 0.5}})
    assert "This scenario No new measures Baseline Deaths" in first
    assert "People wearing masks 0% 50%" in second


def test_a_fitted_plan_gives_its_counts_and_one_scale_of_deaths(client):
    file = fitted_plan(lockdown_mode="one_off")
    summary = client.post("/api/v1/run", json=file).json["summary"]
    first, second, unprinted = pages_of(file)
    assert "In the week to 31 Dec 2026, 2 regions reported 3,300 cases (2,550 the week before)" in first
    assert "North 2,200 1,700 22 17 South 1,100 850 11 8" in first
    reported, assumed = (f"{float(f'{summary[key]:.3g}'):,.0f}" for key in ("median_reported_deaths", "median_deaths"))
    assert f"Reported deaths {reported} " in first
    assert assumed != reported
    assert not re.search(rf"(?i)(?<!reported )deaths {assumed} |example", first + second + unprinted)


def test_a_long_plan_goes_on_overleaf_with_its_lockdowns_first():
    first, second, _ = pages_of(country_plan("Kenya", measures=sixty_measures()))
    assert re.search(r"The plan \d more overleaf Lockdown in 6 spells from 5 Jan", first)
    assert second.startswith("The plan, continued")
    assert "A variant is assumed" in first + second


def test_a_comparison_prints_each_options_price_timeline_and_words(aged_plan):
    def option(name, *rows):
        return {"model": "planner", "name": name, "inputs": aged_plan["inputs"] | {"measures": list(rows)}}

    options = [option("None"), option("Long", measure("lockdown", "2027-02-10", 100, 0.6))]
    first, second, _ = pages_of({"scenarios": [*options, option("Late", measure("lockdown", "2027-05-21", 10, 0.5))]})
    assert re.search(r"“Long” has the fewest deaths, [\d,]+, for 60 days of lost contact", first)
    assert re.search(r"1,000 free beds .*None: no measures Long .*100 days · 60%.* Late .*10 days · 50%", first)
    assert "“Late” Lockdown from 21 May to 30 May 2027 everywhere, stopping 50% of contact." in second


@given(st.lists(st.tuples(st.lists(st.integers(0, 600), max_size=30), st.integers(0, 9)), max_size=6))
def test_any_parts_are_cut_to_the_page_and_none_is_cut_needlessly(sizes):
    parts = [Text("Title", ["word " * (size // 5) for size in lengths], least=least) for lengths, least in sizes]
    shown = fitted(parts, 200)
    assert 200 + sum(part.height(count) for part, count in shown.items()) <= HEIGHT
    if 200 + sum(part.height(min(part.least, part.count)) for part in parts) <= HEIGHT:
        assert all(count >= min(part.least, part.count) for part, count in shown.items())


@given(st.lists(st.tuples(st.floats(12, 55), st.floats(0, 2000)), min_size=1, max_size=12))
def test_columns_fill_the_page_and_break_no_word(columns):
    needed = [need for need, _ in columns]
    widths = shared_out([need + more for need, more in columns], needed)
    assert sum(widths) == pytest.approx(WIDTH)
    assert all(width >= need - 1e-9 for width, need in zip(widths, needed, strict=True))
