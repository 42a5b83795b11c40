"""On a server, whatever a user sends to be read goes to a helper process, under a time limit."""

import json

import pytest

from engine.base import limits
from engine.runtime import helper_processes
from tests import crowding

UPLOADS = {
    "/_open": json.dumps({"model": "planner", "inputs": {"days": 200}}),
    "/_table/planner/regions": "name,population\nदिल्ली,5000",
    "/_data/read": '{"example": true}\n',
    "/_data/people": json.dumps({"regions": ["North"], "text": "name,population\nNorth,5000"}),
    "/_data/check": json.dumps(
        {"regions": [{"key": "North", "last_date": "2025-04-13", "cases": [40, 50, 60, 70, 80, 90]}]}
    ),
    "/_data/backtest": "[",
}


def test_a_helper_answers_as_the_server_itself_would(web):
    def answers():
        return [(reply.status_code, reply.json) for reply in (web.post(at, data=body) for at, body in UPLOADS.items())]

    expected = answers()
    assert [status for status, _ in expected] == [200] * 5 + [400]
    with crowding.helpers_in_use() as idle:
        assert answers() == expected
        assert len(idle) == 1


@pytest.mark.parametrize("path", UPLOADS)
def test_a_reading_that_never_ends_is_stopped(web, monkeypatch, path):
    call = helper_processes.call
    monkeypatch.setattr(helper_processes, "call", lambda *job, seconds: call(crowding.never_ending, seconds=seconds))
    monkeypatch.setattr(limits, "UPLOAD_SECONDS", 0.1)
    with crowding.helpers_in_use():
        response = web.post(path, data=UPLOADS[path])
    assert response.status_code == 413
    assert "stopped after 0.1 seconds" in response.json["error"]["message"]
