import base64
import gzip
import hashlib
import json
import re

import pytest

from components import cli, gunicorn_settings
from components.web import assets
from components.web.pages import PAGES
from engine.runtime import service
from tests.clients import CALLBACK, callback_body
from tests.crowding import all_places_taken

MESSAGE = {"id": 1, "model": "airborne", "inputs": {}}
BODY = callback_body(MESSAGE)
SECRET = "Hotspotnagar"


@pytest.mark.parametrize("path", ["/", "/api/v1/models", "/api/v1/nothing", assets.address("core/base.js"), "/nowhere"])
def test_every_answer_carries_the_security_headers_and_no_cookie(web, path):
    with web.get(path) as response:
        headers = response.headers
    policy = dict(part.split(" ", 1) for part in headers["Content-Security-Policy"].split("; "))
    assert (policy["default-src"], policy["frame-ancestors"], policy["object-src"]) == ("'self'", "'none'", "'none'")
    assert re.fullmatch("'self'( 'sha256-[^']+')+", policy["script-src"])
    assert (headers["X-Content-Type-Options"], headers["Referrer-Policy"]) == ("nosniff", "no-referrer")
    assert "Set-Cookie" not in headers


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.path)
def test_the_policy_admits_each_of_a_pages_inline_scripts(web, page):
    response = web.get(page.path)
    scripts = re.findall(r"(?s)<script(?![^>]*(?:src=|application/json))[^>]*>(.*?)</script>", response.text)
    assert scripts
    for script in scripts:
        digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
        assert digest in response.headers["Content-Security-Policy"]


def test_browsers_keep_assets_but_not_results(web):
    with web.get(assets.address("core/base.js")) as asset:
        assert asset.cache_control.max_age > 86_400
    assert web.get("/api/v1/airborne").cache_control.no_store


@pytest.mark.parametrize(
    "path",
    [
        "/assets/../app.py",
        assets.address("../app.py"),
        "/assets/%2e%2e/pyproject.toml",
        "/_dash-component-suites/os/path.py",
        "/_dash-component-suites/dash/dash.py",
    ],
)
def test_no_other_file_is_served(web, path):
    assert web.get(path).status_code == 404


@pytest.mark.parametrize(
    "body",
    [
        [],
        None,
        {},
        BODY | {"output": "nothing.data"},
        BODY | {"output": ["scenario-reply.data"]},
        BODY | {"outputs": []},
        BODY | {"outputs": {"id": "page", "property": "children"}},
        BODY | {"inputs": []},
        BODY | {"inputs": [None]},
        BODY | {"inputs": [{"id": "scenario-request"}]},
        BODY | {"inputs": BODY["inputs"] * 2},
        BODY | {"state": 1},
        BODY | {"changedPropIds": [[]]},
        BODY | {"streamCancel": {}},
        {
            "output": "path.data",
            "outputs": {"id": "path", "property": "data"},
            "inputs": [{"id": "path", "property": "id"}],
        },
        callback_body("text"),
        callback_body(MESSAGE | {"model": ["airborne"]}),
        callback_body(MESSAGE | {"inputs": []}),
        callback_body(MESSAGE | {"id": 2**70}),
        callback_body(MESSAGE | {"inputs": {"mask_compliance": float("nan")}}),
        callback_body(MESSAGE | {"inputs": {"\ud800": 1}}),
    ],
)
def test_a_malformed_callback_is_a_400_with_a_message(web, body):
    response = web.post(CALLBACK, data=json.dumps(body), content_type="application/json")
    assert response.status_code == 400
    assert response.json["error"]["message"]


def test_a_compressed_callback_is_refused(web):
    content = gzip.compress(json.dumps(BODY).encode())
    assert web.post(CALLBACK, data=content, headers={"Content-Encoding": "gzip"}).status_code == 400


def test_a_busy_server_holds_back_a_pages_analysis_but_not_its_sliders(web, empty_cache):
    with all_places_taken():
        response = web.post("/_analysis", json=MESSAGE | {"tab": "contour"})
        assert (response.status_code, response.headers["Retry-After"]) == (429, "2")
        assert web.post(CALLBACK, json=BODY).status_code == 200


def test_a_bug_shows_the_client_no_traceback_and_the_log_no_data(web, monkeypatch, caplog, capsys):
    def broken(scenario):
        raise ValueError(f"cannot convert {SECRET}") from KeyError(SECRET)

    monkeypatch.setattr(service, "run", broken)
    monkeypatch.setattr(service, "answer", broken)
    for response in (web.get(f"/api/v1/airborne?utm_source={SECRET}"), web.post(CALLBACK, json=BODY)):
        assert response.status_code == 500
        assert set(response.json) == {"error"}
        assert not re.search(f"{SECRET}|ValueError|\\.py", response.text)
    assert caplog.text.count("in broken") == 2
    assert SECRET not in caplog.text + "".join(capsys.readouterr())


def test_bad_input_is_not_logged(web, caplog, capsys):
    assert SECRET in web.get(f"/api/v1/airborne?district={SECRET}").text
    assert SECRET in web.post(CALLBACK, json=callback_body({"model": SECRET})).text
    assert SECRET not in caplog.text + "".join(capsys.readouterr())


def test_both_servers_listen_on_loopback_unless_told_otherwise(monkeypatch):
    monkeypatch.setattr(cli.serve, "_serve", lambda chosen: chosen.host)
    assert cli.main([]) == "127.0.0.1"
    assert gunicorn_settings.bind.startswith("127.0.0.1:")
