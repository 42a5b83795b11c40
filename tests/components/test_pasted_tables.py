from tests.crowding import all_places_taken

REGIONS = "/_table/planner/regions"


def test_cells_are_read_by_their_headings_and_blanks_are_left_out(web):
    reply = web.post(REGIONS, data="Population\tState\n1,23,456\tगोवा\n\t=1+1\n".encode()).json
    assert reply["rows"] == [{"name": "गोवा", "population": 123_456}, {"name": "=1+1"}]


def test_an_input_that_is_not_a_table_is_refused(web):
    assert web.post("/_table/planner/days", data="1").json["error"]["input"] == "table"


def test_reading_is_heavy_work_since_a_small_workbook_can_hold_many_cells(web):
    with all_places_taken():
        assert web.post(REGIONS, data="Goa,5").status_code == 429
