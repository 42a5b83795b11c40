import pytest
from flask import Flask

from components.web import api, export_routes, failures
from components.web.pages import compare
from engine.base import limits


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
