"""Page, API and every export give the same figures, and text stays text."""

import csv
import html
import io
import json
import re
from datetime import date, datetime

import openpyxl
import pytest

from components.exports.text import grouped
from components.web.updates import scenario_reply
from engine.base import limits
from engine.models import NAMES, get_model


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def sheets_of(content):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(content))}


def plain(cell):
    return cell.date().isoformat() if isinstance(cell, datetime) else cell


def as_excel(value):
    return float(f"{value:.16g}") if isinstance(value, float) else value


def text_of(briefing):
    return html.unescape(re.sub(r"<[^>]*>", " ", briefing.decode()))


@pytest.mark.parametrize("name", NAMES)
def test_page_api_and_exports_agree(name, client, export):
    model = get_model(name)
    file = {"model": name, "inputs": model.preset(list(model.presets)[1]).changes()}
    api = client.post("/api/v1/run", json=file).json
    assert json.loads(export("json", file)) == api

    rows = rows_of(export("csv", file))
    assert list(rows[0]) == list(api["series"])
    for key, values in api["series"].items():
        assert [row[key] for row in rows] == [str(value) for value in values]

    book = sheets_of(export("xlsx", file))
    for column, values in zip(zip(*book["Series"][1:], strict=True), api["series"].values(), strict=True):
        assert list(map(plain, column)) == list(map(as_excel, values))
    summary = {row[-1]: plain(row[2]) for row in book["Summary"] if row[-1] in api["summary"]}
    assert summary == {key: as_excel(value) for key, value in api["summary"].items()}
    assert isinstance(book["Series"][1][0], date if "date" in api["series"] else int)

    page, briefing = scenario_reply(file), text_of(export("html", file))
    assert page["answer"]["sentence"] in briefing
    assert book["Summary"][1][0] == page["answer"]["sentence"]
    for figure in page["answer"]["figures"]:
        assert re.search(r"\s+".join(map(re.escape, (figure["label"], figure["text"]))), briefing)
    assert page["answer"]["caveat"] in briefing
    assert name == "planner" or all(limit in briefing for limit in model.about.limits)


def test_the_fleet_table_has_the_papers_totals_in_every_format(export):
    file = {"model": "repatriation"}
    assert re.search(r"All routes[^A-Z]* 337\s+3,270", text_of(export("html", file)))
    totals = next(row for row in sheets_of(export("xlsx", file))["Tables"] if row[0] == "All routes")
    assert {337, 3270} <= set(totals)
    routes = [
        row for row in rows_of(export("csv", file, tab="fleet", analysis=True)) if row["Table"] == "Fleet by route"
    ]
    assert [sum(int(row[key]) for row in routes) for key in ("Trains", "Buses")] == [337, 3270]


def test_a_comparison_has_the_same_differences_everywhere(client, export):
    scenarios = [
        {"model": "delhi-up", "name": "=Early", "inputs": {"lockdown_date": "2020-03-15"}},
        {"model": "delhi-up", "name": "Real"},
    ]
    file = {"scenarios": scenarios, "baseline": 1}
    early, real = (client.post("/api/v1/run", json=each).json["summary"]["cases_delhi"] for each in scenarios)
    assert real == pytest.approx(19_940, abs=1)
    changes = json.loads(export("json", file))["scenarios"][0]["changes"]["cases_delhi"]
    assert changes == pytest.approx({"difference": early - real, "relative": early / real - 1})
    row = next(row for row in sheets_of(export("xlsx", file))["Summary"] if row[-1] == "cases_delhi")
    assert row[2:6] == pytest.approx((early, real, early - real, early / real - 1))
    last = {row["scenario"]: float(row["cases_delhi"]) for row in rows_of(export("csv", file))}
    assert last == {"'=Early": early, "Real": real}
    cell = f"{round(early, -1):,.0f}\n−{round(real - early, -2):,.0f} (−{1 - early / real:.0%})"
    blocks = client.post("/_compare", json={"file": file}).json["report"]["blocks"]
    assert next(block for block in blocks if block["kind"] == "table")["rows"][0][1:] == [cell, "19,900"]
    assert cell in text_of(export("html", file))


def test_names_stay_text(export, odd_scenario, odd_names):
    briefing = export("html", odd_scenario)
    assert not re.search(rb"<(b|i|r)>", briefing)
    assert all(name in text_of(briefing) for name in (*odd_names, "=<i>Plan</i>"))

    book = openpyxl.load_workbook(io.BytesIO(export("xlsx", odd_scenario)))
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert [cell.value for cell in book["Input regions"]["B"]][2:] == odd_names

    content = export("csv", odd_scenario, analysis=True)
    assert content.startswith(b"\xef\xbb\xbf")
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
    assert len({len(row) for row in rows}) == 1
    cells = {cell for row in rows for cell in row}
    assert {"'=1+1", *odd_names[1:]} <= cells
    assert not [cell for cell in cells if cell.startswith("=")]


def test_numbers_in_text_follow_the_choice_of_grouping(export):
    assert grouped("1,234, 123,456 and −1,234,567,890.5", True) == "1,234, 1,23,456 and −1,23,45,67,890.5"
    file = {"model": "repatriation"}
    usual, indian = (export("html", file, indian=choice) for choice in (False, True))
    assert b"2,860,000 workers" in usual
    assert b"28,60,000 workers" in indian
    assert not re.search(rb"\d{3},\d{3}", indian)
    assert re.findall(rb' d="[^"]*"', usual) == re.findall(rb' d="[^"]*"', indian)
    assert "28,60,000 workers" in sheets_of(export("xlsx", file, indian=True))["Summary"][1][0]


def test_a_workbook_says_when_it_cannot_hold_every_series(export, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 92 * 5)  # the study runs for 92 days
    note, header, *days = sheets_of(export("xlsx", {"model": "delhi-up"}))["Series"]
    assert note[0].startswith("Only the first 5 of")
    assert (len(header), len(days)) == (5, 92)


def test_csv_has_the_series_of_intensive_care_and_the_timeline(export, aged_plan):
    last = rows_of(export("csv", aged_plan))[-1]
    assert float(last["admissions"]) == pytest.approx(float(last["admissions_a"]) + float(last["admissions_b"]))
    assert {"in_icu", "in_icu_a", "free_beds_a"} <= set(last)
    bars = [row for row in rows_of(export("csv", aged_plan, analysis=True)) if row["Table"] == "Measures"]
    assert [(row["First day"], row["Last day"]) for row in bars] == [
        ("2027-02-01", "2027-02-28"),
        ("2027-03-01", "2027-03-21"),
    ]


def test_a_workbooks_differences_are_from_the_baseline_that_was_set(client, export, aged_plan):
    masked = aged_plan["inputs"] | {"mask_compliance": 0.5, "mask_date": "2027-01-01"}
    ours, theirs = (
        client.post("/api/v1/run", json=aged_plan | {"inputs": inputs}).json["summary"]["deaths"]
        for inputs in (aged_plan["inputs"], masked)
    )
    row = next(
        row for row in sheets_of(export("xlsx", aged_plan | {"baseline": masked}))["Summary"] if row[-1] == "deaths"
    )
    assert (row[2], *row[4:6]) == pytest.approx((ours, theirs, ours - theirs))
