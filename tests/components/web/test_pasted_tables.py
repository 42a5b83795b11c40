import pytest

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


@pytest.mark.parametrize(
    "pasted",
    [
        "S.No.\tName of District\tPopulation (2011)\n1\tPune\t9,40,000\n2\tTotal (1 district)\t9,40,000",
        "State,District,Total population\nMaharashtra,Pune,940000",
        "State/UT\tPopulation in lakhs\nPune\t9.4",
        "City\tPopulation (millions)\tBeds (per 1000)\nPune\t0.940\t1.6",
        "Region,Population ('000)\nPune,940",
        "Region\tPopulation\nPune\t940.000",
        "1\tPune\t940000",
    ],
)
def test_regions_as_offices_list_them(web, pasted):
    assert web.post(REGIONS, data=pasted).json["rows"] == [{"name": "Pune", "population": 940_000}]


def test_a_row_that_equals_the_rest_is_pointed_out(web):
    reply = web.post(REGIONS, data="State,Population\nIndia,400\nGoa,100\nKerala,300").json
    assert len(reply["rows"]) == 3
    assert "India" in reply["notes"][0]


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


def test_yearly_flows_are_not_taken_for_daily_ones(web):
    reply = web.post(LINKS, data="Annual migration\n,A,B\nA,0,3650\nB,0,0").json
    assert reply["rows"] == [{"origin": "A", "destination": "B"}]
    assert any("another unit" in note for note in reply["notes"])


@pytest.mark.parametrize("model", ["planner", "cities"])
def test_every_table_reads_its_own_headings_unchanged(web, model):
    tables = {name: field for name, field in get_model(model).inputs.fields.items() if isinstance(field, Rows)}
    for name, table in tables.items():
        numbers = {key: column for key, column in table.row.fields.items() if type(column) is Number}
        header = "\t".join(column.label + (f" ({column.unit})" if column.unit else "") for column in numbers.values())
        if numbers:
            reply = web.post(f"/_table/{model}/{name}", data=header + "\t\n" + "7\t" * len(numbers)).json
            assert reply["rows"] == [dict.fromkeys(numbers, 7)], name
