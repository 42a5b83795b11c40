import json
from concurrent.futures import Future

import pytest

from components.web import health
from components.web.server import create_server
from engine.models import NAMES, get_model
from tests.crowding import all_places_taken

LINK = "/airborne?v=1&district=chennai&mask_compliance=0.5&measures_start=2021-04-01"
FILE = {
    "v": 1,
    "model": "airborne",
    "inputs": {"district": "chennai", "mask_compliance": 0.5, "measures_start": "2021-04-01"},
}


def refusal(response):
    assert set(response.json["error"]) == {"input", "message"}
    return response.status_code, response.json["error"]["input"]


def test_a_link_and_its_file_give_the_same_result_which_leads_back_to_itself(web):
    result = web.get(f"/api/v1{LINK}").json
    assert result["scenario"] == FILE
    assert web.post("/api/v1/run", json=FILE).json == result
    assert web.get(f"/api/v1{result['link']}&utm_source=mail").json == result


def test_the_papers_fleet_comes_through(web):
    summary = web.get("/api/v1/repatriation").json["summary"]
    assert (summary["trains"], summary["buses"]) == (337, 3270)


def test_the_planner_gives_its_fleet_and_synchrony_by_the_regions_keys(web):
    result = web.get("/api/v1/planner").json
    assert [route["trains"] for route in result["fleet"]] == [35, 6, 17, 14]
    assert list(result["fleet"][0]) == [
        "origin", "destination", "people_per_day", "days", "journey_days", "train_cycle_days", "bus_cycle_days",
        "trains", "buses",
    ]  # fmt: skip
    assert {route["origin"] for route in result["fleet"]} == {"delhi", "maharashtra"}
    assert [result["psc"]["delhi"][key] for key in ("maharashtra", "bihar")] == pytest.approx([0.987, 0.706], abs=0.005)
    empty = {"regions": [{"id": "town", "population": 0}], "links": [], "returns": [], "imports_per_day": 0}
    result = web.post("/api/v1/run", json={"model": "planner", "inputs": empty}).json
    assert (result["fleet"], result["psc"]) == ([], {"town": {"town": None}})


@pytest.mark.parametrize("name", NAMES)
def test_every_result_is_strict_json_with_a_value_for_each_day(web, name):
    result = json.loads(web.get(f"/api/v1/{name}").data, parse_constant=pytest.fail)
    days = result["series"].get("date") or result["series"]["day"]
    assert {len(values) for values in result["series"].values()} == {len(days)}
    assert set(get_model(name).outputs) <= set(result["summary"])


def test_a_cached_answer_is_the_computed_one_to_the_byte(web, empty_cache):
    for path in ("/api/v1/planner", "/api/v1/repatriation/fleet", "/api/v1/border/contour?points=5"):
        assert web.get(path).data == web.get(path).data


def test_an_analysis_takes_its_options_from_the_query(web):
    linked = web.get("/api/v1/airborne/sweep?district=chennai&lever=mask_efficacy").json
    posted = web.post("/api/v1/run/sweep?lever=mask_efficacy", json=FILE | {"inputs": {"district": "chennai"}}).json
    assert linked == posted
    assert (linked["analysis"], linked["options"]["lever"]) == ("sweep", "mask_efficacy")


def test_the_catalogue_declares_defaults_and_presets_that_run(web):
    models = web.get("/api/v1/models").json["models"]
    assert [model["name"] for model in models] == list(NAMES)
    for model in models:
        assert all({"name", "label", "unit", "range", "default", "source"} <= set(item) for item in model["inputs"])
        defaults = {item["name"]: item["default"] for item in model["inputs"]}
        for given, changes in [(defaults, {}), (model["presets"][-1]["inputs"],) * 2]:
            result = web.post("/api/v1/run", json={"model": model["name"], "inputs": given}).json
            assert result["scenario"]["inputs"] == changes


@pytest.mark.parametrize(
    ("path", "status", "name"),
    [
        ("airborne?mask_compliance=1.5", 400, "mask_compliance"),
        ("airborne?mask_compliance=", 400, "mask_compliance"),
        ("airborne?mask_compliance=nan", 400, "mask_compliance"),
        ("airborne?mask_complience=0.5", 400, "mask_complience"),
        ("airborne?mask_compliance=0.1&mask_compliance=0.2", 400, "mask_compliance"),
        ("airborne?measures_start=2021-02-30", 400, "measures_start"),
        ("airborne?v=2", 400, "v"),
        ("planner?tables=eJyrVipKTc_Mzy", 400, "tables"),
        ("planner?days=100000", 400, "days"),
        ("airborne/contour?points=1000", 400, "points"),
        ("airborne/contour?x=mask_efficacy&y=mask_efficacy", 422, "analysis"),
        ("airborn", 404, "request"),
        ("airborne/countour", 404, "request"),
        ("airborne/contour/more", 404, "request"),
        ("", 404, "request"),
        ("run", 405, "request"),
    ],
)
def test_a_faulty_link_is_refused_by_name(web, path, status, name):
    assert refusal(web.get(f"/api/v1/{path}")) == (status, name)


@pytest.mark.parametrize(
    ("body", "name"),
    [
        (b"", "scenario file"),
        (b'{"model": "airborne", "inputs": {"mask_compliance": NaN}}', "scenario file"),
        (b"[]", "scenario"),
        (b"{}", "model"),
        (b'{"model": "airborne", "input": {}}', "input"),
        (b'{"model": "airborne", "inputs": {"mask_compliance": true}}', "mask_compliance"),
        (b'{"model": "airborne", "baseline": {"mask_compliance": 2}}', "baseline"),
        (b'{"model": "planner", "inputs": {"regions": []}}', "regions"),
    ],
)
def test_a_faulty_file_is_refused_by_name(web, body, name):
    assert refusal(web.post("/api/v1/run", data=body)) == (400, name)


def test_a_busy_server_says_when_to_come_back_and_still_runs_scenarios(web, empty_cache):
    with all_places_taken():
        response = web.get("/api/v1/airborne/sweep")
        assert (response.status_code, response.headers["Retry-After"]) == (429, "2")
        assert web.get("/api/v1/airborne").status_code == 200
    assert web.get("/api/v1/airborne/sweep").status_code == 200


def test_it_is_healthy_only_once_warm(web, monkeypatch):
    warming = Future()
    monkeypatch.setattr(health, "start_warming", lambda: warming)
    assert web.get("/healthz").status_code == 503
    warming.set_result(None)
    assert web.get("/healthz").status_code == 200


def test_under_a_sub_path_it_answers_whether_or_not_the_proxy_strips_it(web, monkeypatch):
    monkeypatch.setenv("EPIROUTE_URL_PREFIX", "/health/tools/")
    client = create_server().test_client()
    assert client.get("/health/tools/api/v1/airborne").data == client.get("/api/v1/airborne").data
    assert client.get("/health/tools/api/v1/openapi.json").json["servers"] == [{"url": "/health/tools"}]
    assert client.get("/health/toolsx/api/v1/airborne").status_code == 404
