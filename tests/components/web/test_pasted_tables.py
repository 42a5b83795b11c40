import json

import pytest

from components.web.pasted_tables import WITH_SETTINGS
from engine.inputs import Number, Rows
from engine.models import get_model
from tests.crowding import all_places_taken

REGIONS = "/_table/planner/regions"
LINKS = "/_table/planner/links"


def test_cells_are_read_by_their_headings_and_blanks_are_left_out(web):
    reply = web.post(REGIONS, data="Population\tState\n1,23,456\tगोवा\n\t=1+1\n".encode()).json
    assert reply["rows"] == [{"name": "गोवा", "population": 123_456}, {"name": "=1+1"}]


def test_an_input_that_is_not_a_table_is_refused(web):
    assert web.post("/_table/planner/days", data="1").json["error"]["input"] == "table"


def test_reading_is_heavy_work_since_a_small_workbook_can_hold_many_cells(web):
    with all_places_taken():
        assert web.post(REGIONS, data="Goa,5").status_code == 429


def posted(web, address, text, **settings):
    return web.post(address, data=f"{json.dumps(settings)}\n{text}", content_type=WITH_SETTINGS)


def test_the_reply_shows_each_column_and_takes_corrections(web):
    text = "Area,Hospitals,Heads\nGoa,12,5000\nDiu,3,900"
    first = posted(web, REGIONS, text).json
    assert first["columns"][2] == {"at": 2, "title": "Heads", "cells": ["5000", "900"]}
    assert [own["value"] for own in first["decisions"] if own["key"].startswith("column:")] == ["name", "", ""]
    rows = posted(web, REGIONS, text, answers={"column:2": "population"}).json["rows"]
    assert rows == [{"name": "Goa", "population": 5000}, {"name": "Diu", "population": 900}]


def test_names_are_matched_to_the_plan_under_other_spellings(web):
    regions = [["dl", "Delhi"], ["od", "Odisha"], ["mh", "Mahārāshtra"]]
    text = "From,To,Visitors\nNCT of Delhi,Orissa,4\nMAHARASHTRA,Goa,5\nmh,Orissa,6"
    ids = posted(web, LINKS, text, tables={"regions": regions}).json["ids"]["regions"]
    assert dict(ids) == {"NCT of Delhi": "dl", "Orissa": "od", "MAHARASHTRA": "mh", "mh": "mh"}


@pytest.mark.parametrize("settings", [{"answers": []}, {"answers": {"a": 1}}, {"tables": {"ages": {"a": [1]}}}])
def test_settings_of_another_form_are_refused(web, settings):
    assert posted(web, REGIONS, "Goa,5", **settings).json["error"]["input"] == "request"


def test_miles_become_kilometres(web):
    reply = web.post("/_table/planner/returns", data="From State,To State,Distance (miles)\nA,B,1000").json
    assert reply["rows"] == [{"origin": "A", "destination": "B", "km": 1609.344}]


@pytest.mark.parametrize(
    ("pasted", "column"),
    [
        ("\tA\tB\tTotal\nA\t7\t1,200\t1,207\nB\t4\t-\t4\nTotal\t11\t1,200\t1,211", "migrants_per_day"),
        ("A\tB\nA\t0\t1200\nB\t4\t0", "migrants_per_day"),
        ("To \\ From,A,B\nA,,4\nB,1200,", "migrants_per_day"),
        ("From/To,A,B,Remarks\nA,0,1200,estimate\nB,4,0,", "migrants_per_day"),
        ("Visitors (thousands),A,B\nA,0,1.2\nB,0.004,0", "visitors"),
        ("From,To,Visitors\nA,A,7\nA,B,1200\nA,Total,1207\nB,A,4", "visitors"),
    ],
)
def test_flows_as_a_matrix_or_a_list(web, pasted, column):
    assert sorted(web.post(LINKS, data=pasted).json["rows"], key=lambda row: row["origin"]) == [
        {"origin": "A", "destination": "B", column: 1200},
        {"origin": "B", "destination": "A", column: 4},
    ]


def test_yearly_flows_become_daily_ones(web):
    reply = web.post(LINKS, data="Annual migration\n,A,B\nA,0,3650\nB,0,0").json
    assert reply["rows"] == [{"origin": "A", "destination": "B", "migrants_per_day": 10}]


@pytest.mark.parametrize("model", ["planner", "cities"])
def test_every_table_reads_its_own_headings_unchanged(web, model):
    tables = {name: field for name, field in get_model(model).inputs.fields.items() if isinstance(field, Rows)}
    for name, table in tables.items():
        numbers = {key: column for key, column in table.row.fields.items() if type(column) is Number}
        header = "\t".join(column.label + (f" ({column.unit})" if column.unit else "") for column in numbers.values())
        if numbers:
            reply = web.post(f"/_table/{model}/{name}", data=header + "\t\n" + "7\t" * len(numbers)).json
            assert reply["rows"] == [dict.fromkeys(numbers, 7)], name
