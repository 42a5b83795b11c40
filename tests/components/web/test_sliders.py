"""The path that every move of a slider takes."""

import json
import subprocess
import sys
import warnings

import pytest

import engine
from engine.base.errors import InputError
from engine.models.planner.inputs.plan import PlannerInputs
from tests.clients import CALLBACK, callback_body
from tests.servers import ROOT

_OPENS_AND_MOVES = """
import json, sys
opened = []
sys.addaudithook(lambda event, given: event == "open" and opened.append(str(given[0])))

from components.web import health
from components.web.server import create_server

client = create_server().test_client()
health.wait_until_warm()
assert client.get("/planner").status_code == 200
for body in json.load(sys.stdin):
    reply = client.post("/_dash-update-component", json=body).json["response"]["scenario-reply"]["data"]
    assert reply["report"]["blocks"] and not reply["problems"]
print(json.dumps([*sys.modules, *(path for path in opened if "starsim" in path and "dist-info" not in path)]))
"""


@pytest.fixture(scope="module")
def kenya():
    with warnings.catch_warnings(action="ignore"):
        return engine.new_plan("Kenya", "flu_2009", start_date="2030-01-01", beds_per_1000=1)


def reply_to(web, **message):
    body = callback_body({"id": 1, "model": "planner", **message})
    return web.post(CALLBACK, json=body).json["response"]["scenario-reply"]["data"]


def test_starting_and_moving_a_countrys_slider_load_neither_pandas_nor_the_countries_data(kenya):
    moved = {"inputs": kenya.inputs.changes() | {"mask_compliance": 0.4}, "before": kenya.inputs.changes()}
    bodies = [callback_body({"id": 1, "model": "planner", **part}) for part in ({"link": kenya.link}, moved)]
    command = [sys.executable, "-c", _OPENS_AND_MOVES]
    ran = subprocess.run(command, cwd=ROOT, input=json.dumps(bodies), stdout=subprocess.PIPE, text=True, check=True)
    loaded = json.loads(ran.stdout)
    assert "dash" in loaded
    assert not [name for name in loaded if name in ("pandas", "h5py") or "starsim" in name]


def test_earlier_inputs_may_leave_their_tables_to_the_draft(web, kenya):
    stored = kenya.inputs.changes() | {
        "measures": [{"kind": "masks", "start_date": "2030-01-11", "days": 9, "strength": 1}]
    }
    brief = {name: {} if isinstance(value, list) else value for name, value in stored.items()}
    edited = stored | {"start_date": "2030-02-01", "mask_compliance": 7}
    reply = reply_to(web, inputs=edited, earlier=brief, before=brief)
    assert reply == reply_to(web, inputs=edited, earlier=stored, before=stored)
    assert reply["file"]["inputs"]["measures"][0]["start_date"] == "2030-02-11"


def test_a_table_that_was_read_before_is_not_taken_for_one_that_only_equals_it():
    def plan(population):
        return PlannerInputs(regions=[{"id": "a", "population": population}], links=[], returns=[])

    assert plan(1).regions is plan(1).regions
    with pytest.raises(InputError, match="population"):
        plan(True)


def test_changing_a_scenarios_file_changes_no_other(kenya):
    first = kenya.to_file()["inputs"]["regions"][0]
    name, first["name"] = first["name"], "Elsewhere"
    assert kenya.to_file()["inputs"]["regions"][0]["name"] == name
