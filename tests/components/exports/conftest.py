import pytest
from flask import Flask

from components.web import api, export_routes, failures
from components.web.pages import compare
from engine.base import limits
from engine.scenarios.scenario import Scenario


@pytest.fixture
def client():
    """The routes that deal in files, without the rest of the dashboard."""
    server = Flask(__name__)
    server.config["MAX_CONTENT_LENGTH"] = limits.BODY_BYTES
    for blueprint in (api.routes, export_routes.routes, compare.routes):
        server.register_blueprint(blueprint)
    failures.add_handlers(server)
    return server.test_client()


@pytest.fixture
def export(client):
    def download(extension, file, **more):
        response = client.post(f"/_export/{extension}", json={"file": file, "origin": "https://example.org", **more})
        assert response.status_code == 200, response.text
        return response.data

    return download


@pytest.fixture
def odd_names():
    return ["=1+1", "<b>North</b>", "उत्तर प्रदेश", "<r>&</r>"]


@pytest.fixture
def odd_scenario(odd_names):
    """A scenario file whose own name and regions' names could be taken for formulas or markup."""
    regions = [
        {"id": f"r{at}", "name": name, "population": 1e7 / 3, "exposed": 100, "beds": 10}
        for at, name in enumerate(odd_names)
    ]
    route = {"origin": "r0", "destination": "r1", "workers": 5000, "km": 300, "train_per_day": 1000}
    inputs = {"regions": regions, "links": [], "returns": [route], "mask_compliance": 1 / 3}
    return {"v": 1, "model": "planner", "inputs": inputs, "name": "=<i>Plan</i>"}


@pytest.fixture
def aged_plan():
    """A scenario file with ages, contacts, measures and prices."""
    ages = [{"id": "young", "share": 0.7, "in_school": 0.3}, {"id": "old", "name": "=Old", "share": 0.3}]
    contacts = [
        {"setting": setting, "age": age["id"], "other_age": other["id"], "per_day": 10 / 3}
        for setting in ("home", "school")
        for age in ages
        for other in ages
    ]
    inputs = {
        "start_date": "2027-01-01",
        "days": 150,
        "regions": [{"id": key, "population": 1e6, "beds": 500, "exposed": 50, "age_shares": [3, 1]} for key in "ab"],
        "measures": [
            {"kind": "schools", "start_date": "2027-02-01", "days": 28, "strength": 1},
            {"kind": "lockdown", "start_date": "2027-03-01", "days": 21, "strength": 0.6, "regions": ["a", "b"]},
        ],
        "prices": [{"item": "school_days_lost", "price": 1 / 3}],
        **{"ages": ages, "contacts": contacts, "links": [], "returns": []},
        **{"lockdown_mode": "none", "mask_compliance": 0, "doses_per_day": 0},
    }
    return Scenario.from_file({"model": "planner", "inputs": inputs}).to_file()
