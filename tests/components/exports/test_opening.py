"""Files and workbooks open again as the scenario that they came from."""

import io
import json
import random
import zipfile
from datetime import date

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.exports import opening
from components.exports.workbook.inputs import write
from components.exports.workbook.sheets import written
from components.web.updates import scenario_reply
from engine.base.errors import InputError
from engine.base.safe_json import pack
from engine.models import NAMES, get_model
from engine.scenarios.comparison import Comparison
from engine.scenarios.scenario import Scenario
from tests.servers import ROOT
from tests.strategies import valid_inputs


def workbook(file):
    """The sheets of inputs alone, which need no run."""
    return written(lambda book: write(book, file))


def resaved(content, edit=lambda book: None):
    """Through another program, which keeps 15 digits as spreadsheets do."""
    book = openpyxl.load_workbook(io.BytesIO(content))
    for cell in (cell for sheet in book for row in sheet for cell in row if isinstance(cell.value, float)):
        cell.value = float(f"{cell.value:.15g}")
    edit(book)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def typing(column=2, **values):
    def edit(book):
        for row in book["Inputs"]:
            if row[-2].value in values:
                row[column].value = values[row[-2].value]

    return edit


def row_of(sheet, first_cell):
    return next(cell.row for cell in sheet["A"] if cell.value == first_cell)


@given(st.data())
def test_any_scenario_comes_back_exactly_from_a_resaved_workbook(data):
    model = get_model(data.draw(st.sampled_from(NAMES)))
    scenario = Scenario(model, data.draw(valid_inputs(model)), data.draw(st.none() | valid_inputs(model)))
    assert opening.read(resaved(workbook(scenario.to_file()))) == (scenario.to_file(), [])


def test_a_hundred_regions_outgrow_a_cell_and_still_come_back():
    draw = random.Random(1).random
    regions = [
        {"id": f"r{at}", "name": f"क्षेत्र {at}", "population": 1e6 * (1 + draw()), "bed_occupancy": draw()}
        | {"transmission_by_day": [draw() for _ in range(40)]}
        for at in range(100)
    ]
    for region, name in zip(regions, ("007", "_x0041_", "50%", "TRUE", "2030-01-01"), strict=False):
        region["name"] = name
    file = {"v": 1, "model": "planner", "inputs": {"regions": regions, "links": [], "returns": []}}
    assert len(pack(file)) > 32_767
    assert opening.read(resaved(workbook(file))) == (file, [])


def test_an_exported_workbook_opens_on_its_page_with_its_name(client, export, odd_scenario):
    file = odd_scenario | {"baseline": odd_scenario["inputs"] | {"mask_compliance": 0}}
    opened = client.post("/_open", data=resaved(export("xlsx", file))).json
    assert (opened["notes"], opened["file"]["name"]) == ([], "=<i>Plan</i>")
    assert Scenario.from_link(opened["address"]) == Scenario.from_file(file)


def test_edited_inputs_are_used_and_named():
    file = {"v": 1, "model": "airborne", "inputs": {"mask_efficacy": 1 / 3}}
    edit = typing(mask_compliance=0.085, measures_start=date(2021, 4, 1), district="CHENNAI")
    read, notes = opening.read(resaved(workbook(file), edit))
    edited = {"mask_compliance": 0.085, "measures_start": "2021-04-01", "district": "chennai"}
    assert read["inputs"] == edited | {"mask_efficacy": 1 / 3}
    assert all(any(f"changed in the workbook to {to}" in note for note in notes) for to in ("8.5%", "1 Apr 2021"))


def test_edited_tables_are_used(odd_scenario):
    def edit(book):
        book["Input regions"]["C3"] = 5e6
        book["Input regions"].append(["new", 2030, 1000])
        book["Input regions"].insert_rows(1, 2)
        tables = book["Input tables"]
        tables.delete_rows(row_of(tables, "Table: returns") + 3)

    read, notes = opening.read(resaved(workbook(odd_scenario), edit))
    inputs = Scenario.from_file(read).inputs
    assert [region.population for region in inputs.regions] == [5e6, 1e7 / 3, 1e7 / 3, 1e7 / 3, 1000]
    assert (inputs.regions[-1].name, inputs.returns) == ("2030", ())
    assert notes[0] == "“Regions” was changed in the workbook."


def test_ages_contacts_measures_and_prices_come_back_and_take_edits(aged_plan):
    assert opening.read(resaved(workbook(aged_plan))) == (aged_plan, [])

    def edit(book):
        tables = book["Input tables"]
        for table, column, value in (("ages", 3, 0.5), ("contacts", 4, 2.5), ("measures", 6, "b"), ("prices", 2, 9)):
            tables.cell(row_of(tables, f"Table: {table}") + 3, column, value)
        below = row_of(tables, "Table: links") + 3  # an empty table keeps its header
        tables.insert_rows(below)
        for column, value in enumerate(("a", "b", 40), 1):
            tables.cell(below, column, value)

    plan = Scenario.from_file(opening.read(resaved(workbook(aged_plan), edit))[0]).inputs
    assert (plan.ages[0].share, plan.contacts[0].per_day, plan.prices[0].price) == (0.5, 2.5, 9)
    assert [row.regions for row in plan.measures] == [("b",), ("a", "b")]
    assert [(link.destination, link.migrants_per_day) for link in plan.links] == [("b", 40)]


def test_options_share_their_equal_tables_and_an_edit_to_one_reaches_them_all(aged_plan):
    other = aged_plan | {"inputs": aged_plan["inputs"] | {"measures": aged_plan["inputs"]["measures"][:1]}}

    def edit(book):
        assert [name for name in book.sheetnames if "regions" in name] == ["Input regions"]
        book["Input regions"]["C3"] = 5e6
        book["Input tables"].cell(row_of(book["Input tables"], "Table: measures 2") + 3, 3, 99)

    read, _ = opening.read(resaved(workbook({"scenarios": [aged_plan, other]}), edit))
    plans = Comparison.from_file(read).scenarios.values()
    assert [(plan.regions[0].population, plan.measures[0].days) for plan in plans] == [(5e6, 28), (5e6, 99)]


def test_a_first_release_comparison_opens_whole_and_takes_edits():
    content = (ROOT / "tests/format_1/comparison_inputs.xlsx").read_bytes()
    file, notes = opening.read(content)
    counts, ranges = Comparison.from_file(file).scenarios.values()
    assert (notes, len(counts.reported), len(ranges.ranges)) == ([], 1, 3)

    def edit(book):
        book["Input regions 2"]["C3"] = 5e6

    edited = Comparison.from_file(opening.read(resaved(content, edit))[0]).scenarios.values()
    assert [plan.regions[0].population for plan in edited] == [counts.regions[0].population, 5e6]


def test_an_edit_to_one_column_of_a_comparison_changes_that_scenario_only():
    scenarios = [{"model": "airborne", "name": name, "inputs": {}} for name in ("Source", "Name in links", "Unit")]
    read, notes = opening.read(resaved(workbook({"scenarios": scenarios}), typing(3, mask_compliance=0.9)))
    assert [inputs.changes() for inputs in Comparison.from_file(read).scenarios.values()] == [
        {},
        {"mask_compliance": 0.9},
        {},
    ]
    assert "of “Name in links”" in notes[0]


@pytest.mark.parametrize("typed", [7, "lots", None, "=A1", "NaN"])
def test_a_faulty_edit_opens_the_page_which_names_it_and_keeps_the_rest(client, typed):
    file = {"v": 1, "model": "airborne", "inputs": {"mask_efficacy": 0.7}}
    opened = client.post("/_open", data=resaved(workbook(file), typing(mask_compliance=typed))).json
    page = scenario_reply({"link": opened["address"]})
    assert opened["file"] is None
    assert [problem["input"] for problem in page["problems"]] == ["mask_compliance"]
    assert page["file"] == file


def overwrite_record(book):
    book["EpiRoute"]["A2"] = "#nonsense"


def add_unnamed_input(book):
    book["Inputs"].append(["Masks", "%", 0.5])


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        (lambda book: book.remove(book["EpiRoute"]), "not exported by EpiRoute"),
        (overwrite_record, "damaged"),
        (lambda book: book.remove(book["Input regions"]), "“Input regions”.* is missing"),
        (lambda book: book.remove(book["Input tables"]), "“Table: returns”.* is missing"),
        (lambda book: book["Input tables"].append(["Table: returns"]), "twice"),
        (lambda book: book["Input tables"].delete_rows(3), "lost its header"),
        (lambda book: book["Inputs"].delete_cols(3), "lost its column"),
        (lambda book: book["Inputs"].delete_rows(1), "lost its header"),
        (add_unnamed_input, "“Masks”"),
        (lambda book: book["Inputs"].append([cell.value for cell in book["Inputs"][2]]), "twice"),
    ],
)
def test_a_workbook_that_cannot_be_trusted_is_refused(odd_scenario, edit, said):
    with pytest.raises(InputError, match=said):
        opening.read(resaved(workbook(odd_scenario), edit))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_scenario_file_opens_as_editors_save_it(odd_scenario, encoding):
    text = json.dumps(odd_scenario, indent=2, ensure_ascii=False).replace("\n", "\r\n")
    assert opening.read(text.encode(encoding)) == (odd_scenario, [])


def test_a_result_opens_as_its_scenario(export):
    file = {"v": 1, "model": "airborne", "inputs": {"mask_compliance": 0.5}}
    assert opening.read(export("json", file)) == (file, [])


def archive():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as zipped:
        zipped.writestr("notes.txt", "hello")
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "not valid JSON"),
        (b"[1]", "JSON object"),
        (b"date,cases\n", "not valid JSON"),
        ('{"model": "planner", "name": "Orléans"}'.encode("cp1252"), "Save it as UTF-8"),
        (b'{"model": "planer"}', "Did you mean planner"),
        (b'{"v": 2, "model": "planner"}', "newest that this release reads"),
        (b"\xd0\xcf\x11\xe0", "Save it as .xlsx"),
        (b"PK\x03\x04 cut", "damaged"),
        (archive(), "not an Excel workbook"),
    ],
    ids=range(9),
)
def test_other_files_are_refused_with_a_reason(client, content, said):
    response = client.post("/_open", data=content)
    assert response.status_code == 400
    assert said in response.json["error"]["message"]
