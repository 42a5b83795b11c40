"""A new plan by the API, the command line and the home page's requests."""

import json

import pytest

from components.cli import main
from engine import Scenario
from tests.components.web.test_openapi import assert_described

ASKED = {"country": "Ghana", "disease": "flu_1957", "first_region": "ashanti", "first_cases": "25"}
ASKED |= {"start_date": "2027-03-01", "beds_per_1000": "0.9"}
FLAGS = [word for name, value in ASKED.items() for word in (f"--{name.replace('_', '-')}", value)]


def test_the_api_the_command_and_the_form_give_one_plan(web, tmp_path, capfd):
    response = web.get("/api/v1/new", query_string=ASKED)
    assert_described(response, "/api/v1/new")
    assert main(["new", *FLAGS, "--output", str(tmp_path / "plan.json")]) == 0
    assert json.loads((tmp_path / "plan.json").read_bytes()) == response.json["scenario"]
    assert capfd.readouterr().err.splitlines() == [f"warning: {text}" for text in response.json["warnings"]]
    assert web.post("/_start/plan", json=ASKED).json["address"] == response.json["link"]
    plan = Scenario.from_link(response.json["link"]).inputs
    assert [(region.name, region.exposed) for region in plan.regions if region.exposed] == [("Ashanti", 25)]
    assert web.post("/api/v1/run", json=response.json["scenario"]).json["summary"]["deaths"] > 0


@pytest.mark.parametrize(
    ("query", "name", "message"),
    [
        ("country=Keyna&disease=measles", "country", "Did you mean Kenya?"),
        ("country=Kenya", "disease", "needs a disease. One of covid_ancestral"),
        ("country=Kenya&country=Chad&disease=measles", "country", "second, different value"),
        ("country=Kenya&disease=measles&beds_per_1000=nan", "beds_per_1000", "must be a number"),
    ],
)
def test_a_bad_answer_gets_400(web, query, name, message):
    response = web.get(f"/api/v1/new?{query}")
    assert (response.status_code, response.json["error"]["input"]) == (400, name)
    assert message in response.json["error"]["message"]
    assert_described(response, "/api/v1/new")


def test_the_choices_are_listed(web):
    countries, diseases = web.get("/api/v1/countries"), web.get("/api/v1/diseases")
    assert_described(countries, "/api/v1/countries")
    assert_described(diseases, "/api/v1/diseases")
    beds = {country["name"]: country["beds_per_1000"] for country in countries.json["countries"]}
    assert (beds["India"], beds["Ghana"]) == (1.59, None)
    assert [len(diseases.json[key]) for key in ("diseases", "unsuited")] == [8, 4]


def test_the_command_takes_a_file_of_regions_and_names_one_that_it_cannot_read(tmp_path, capfd):
    file = tmp_path / "districts.csv"
    arguments = ["new", "--country", "Ghana", "--disease", "measles", "--regions", str(file)]
    assert main(arguments) == 2
    assert "Cannot read --regions" in capfd.readouterr().err
    file.write_text("District;Population;Beds\nSüd;12.500;30\nNord;40.000;75\n", "cp1252")
    assert main(arguments) == 0
    regions = json.loads(capfd.readouterr().out)["inputs"]["regions"]
    assert [(region["name"], region["population"]) for region in regions] == [("Süd", 12_500), ("Nord", 40_000)]


@pytest.mark.parametrize("route", ["answers", "regions", "plan"])
@pytest.mark.parametrize("body", [[], {"country": 3}, {"regions": "x" * 60_000}, {"link": "v=9"}, {"regions": "\x00"}])
def test_the_forms_routes_never_fail_on_nonsense(web, route, body):
    assert web.post(f"/_start/{route}", json=body).status_code == 200


def test_the_form_asks_for_beds_that_the_api_leaves_unknown(web):
    asked = {"country": "Ghana", "disease": "flu_2009"}
    assert web.post("/_start/plan", json=asked).json["problem"]["input"] == "beds_per_1000"
    assert "No beds were given" in " ".join(web.get("/api/v1/new", query_string=asked).json["warnings"])
