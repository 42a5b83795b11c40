"""The API does what its description says, and the description leaves out no route."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

from components.web import openapi
from engine.models import NAMES, all_models
from engine.scenarios.scenario import Scenario
from tests.crowding import all_places_taken
from tests.strategies import valid_inputs

DESCRIPTION = openapi.description()
PATHS = DESCRIPTION["paths"]


def validator(schema):
    return Draft202012Validator(schema | {"components": DESCRIPTION["components"]})


def assert_described(response, path, method="get"):
    described = PATHS[path][method]["responses"][str(response.status_code)]
    validator(described["content"][response.mimetype]["schema"]).validate(response.json)
    assert set(described.get("headers", {})) <= set(response.headers.keys())


def test_every_schema_is_valid_json_schema():
    Draft202012Validator.check_schema({"$defs": DESCRIPTION["components"]["schemas"]})


def test_every_route_is_described(web):
    adapter = web.application.url_map.bind("localhost")
    described = {
        adapter.match(re.sub("{.*}", "sweep", path), method, return_rule=True)[0].rule
        for path, methods in PATHS.items()
        for method in methods
    }
    rules = {rule.rule for rule in web.application.url_map.iter_rules() if rule.endpoint.startswith("api.")}
    assert described == rules | {"/healthz"}


@pytest.mark.parametrize("path", [path for path in PATHS if "get" in PATHS[path] and path != "/healthz"])
def test_each_path_answers_as_described(web, path):
    names = [parameter["name"] for parameter in PATHS[path]["get"].get("parameters", [])]
    assert len(names) == len(set(names))
    response = web.get(path + ("?points=5" if path.endswith("/contour") else ""))
    assert response.status_code == 200 or re.search("needs|nothing to|reported|Reported", response.text)
    assert_described(response, path)


@pytest.mark.parametrize("name", NAMES)
def test_a_number_just_outside_its_described_range_is_refused(web, name):
    path = f"/api/v1/{name}"
    for parameter in PATHS[path]["get"]["parameters"]:
        for end, direction in (("minimum", -1), ("maximum", 1)):
            if (value := parameter["schema"].get(end)) is not None:
                response = web.get(path, query_string={parameter["name"]: value + direction * (1 + abs(value))})
                assert (response.status_code, response.json["error"]["input"]) == (400, parameter["name"])


@settings(max_examples=40)
@given(st.sampled_from(all_models()).flatmap(lambda model: st.tuples(st.just(model), valid_inputs(model))))
def test_any_valid_scenario_file_fits_the_described_body(case):
    model, inputs = case
    schema = validator(PATHS["/api/v1/run"]["post"]["requestBody"]["content"]["application/json"]["schema"])
    schema.validate(Scenario(model, inputs).to_file())
    assert not schema.is_valid({"model": model.name, "inputs": {"misspelt": 1}})


def test_posted_files_and_every_kind_of_refusal_are_as_described(web, empty_cache):
    def post(analysis, **request):
        response = web.post(f"/api/v1/run/{analysis}", **request)
        assert_described(response, "/api/v1/run/{analysis}", "post")
        return response.status_code

    file = {"model": "airborne", "name": "Masks", "baseline": {"mask_compliance": 0.1}}
    assert_described(web.post("/api/v1/run", json=file), "/api/v1/run", "post")
    assert post("sweep", json=file) == 200
    assert post("sweep", data="{") == 400
    assert post("sweeep", json=file) == 404
    assert post("sweep", data=" " * 5_000_000) == 413
    assert post("contour?x=mask_efficacy&y=mask_efficacy", json=file) == 422
    with all_places_taken():
        assert post("contour", json=file) == 429
