"""Step 1 of “Your data”: line lists, admissions and national totals."""

import json
import logging

import pytest

from tests.engine.readers.test_line_lists import line_list
from tests.engine.readers.test_series import NEW, table


def read(web, text, **asked):
    asked["files"] = [{"name": "file.csv", "size": len(text.encode())}]
    reply = web.post("/_data/read", data=f"{json.dumps(asked)}\n{text}")
    assert reply.status_code == 200
    return reply


PERSONAL = "Private{i} Surname,0712-555-{code},{born},{code} Secret Street,{age},{sex},{d},{place},{end}"
HEADINGS = "Patient name,Phone,Date of birth,Home address,Age,Sex,Date of onset,District name,Outcome"


@pytest.mark.parametrize("header", [HEADINGS, "", f"Seen by Dr Private\n{HEADINGS}"], ids=["header", "none", "title"])
@pytest.mark.parametrize(
    "choices",
    [{}, {"rows": "people"}, {"separator": "tab"}, {"header_row": 4}, {"layout": "dates-across"}, {"year": 2026}],
    ids=str,
)
def test_nothing_personal_is_sent_back_or_logged(web, caplog, header, choices):
    content = line_list(header, PERSONAL) + "\nPrivate99 Surname,,,,3,F,unknown,North,Died"
    caplog.set_level(logging.DEBUG)
    for regions in ([], ["North"], ["Nowhere"]):
        reply = read(web, content, choices=[choices], regions=regions)
        assert [word for word in ("Private", "0712", "-05-17", "Secret") if word in reply.text + caplog.text] == []
        if header and not choices and regions == ["North"]:
            assert sum(reply.json["regions"][0]["cases"]) == 40


def test_admissions_are_read_beside_cases_and_deaths_and_can_be_left_out(web):
    text = table("date,new cases,new deaths,admissions", "{d},{k},1,{n}")
    assert read(web, text).json["regions"][0]["admissions"] == [sum(NEW[6:13]), sum(NEW[13:])]
    without = read(web, text, choices=[{}, {}, {"left_out": True}]).json
    assert (without["regions"][0]["admissions"], without["series"][2]["view"]) == ([], None)


@pytest.mark.parametrize(
    ("text", "totals"),
    [
        (table("date,state,cases", "{d},A,{n}", "{d},B,{m}", "{d},Norland,{k}"), ["Norland"]),
        (table("date,state,cases", "{d},A,{n}", "{d},B,1", "{d},National total,{k}"), ["National total"]),
        (table("date,state,cases", "{d},Goa,{n}", "{d},Delhi,1", "{d},India,{k}"), ["India"]),
        (table("date,state,cases", "{d},Georgia,{n}", "{d},Ohio,{n}", "{d},Texas,{m}0"), []),
        (table("date,country,state,cases", "{d},Norland,A,{n}", "{d},Norland,B,{m}"), ["Norland"]),
        (table("date,Aldmark,Brenland,Norland", "{d},{n},{m},{k}"), ["Norland"]),
        (line_list("case_id,onset,district", "{i},{d},{place}"), ["All regions"]),
    ],
    ids=range(7),
)
def test_the_totals_that_tick_all_leaves_out(web, text, totals):
    assert read(web, text).json["totals"] == totals
