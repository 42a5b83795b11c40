"""Progress on the request itself, with a made-up analysis that moves only when the test lets it."""

import json
import threading
from queue import SimpleQueue
from types import SimpleNamespace

import pytest

from components.web import analysis_stream, updates
from engine.base.errors import BusyError, InputError
from engine.base.progress import report_progress
from tests.crowding import all_places_taken

SWEEP = {"id": 7, "model": "airborne", "tab": "sweep", "inputs": {"mask_compliance": 0.37}}


@pytest.fixture
def slow(monkeypatch):
    """Put shares done in `steps`, and then a reply or an error."""
    analysis = SimpleNamespace(steps=SimpleQueue(), ended=threading.Event())

    def reply(message):
        try:
            while isinstance(step := analysis.steps.get(timeout=30), float):
                report_progress(step)
            if isinstance(step, Exception):
                raise step
            return step
        finally:
            analysis.ended.set()

    monkeypatch.setattr(updates, "analysis_reply", reply)
    monkeypatch.setattr(analysis_stream, "_LINE_SECONDS", 0.01)
    return analysis


def lines(response):
    return map(json.loads, response.response)


def test_the_last_line_is_the_reply(web, empty_cache):
    last = json.loads(web.post("/_analysis", json=SWEEP).text.splitlines()[-1])
    assert last["reply"]["id"] == 7
    assert last["reply"]["report"]["blocks"]


def test_a_refusal_that_comes_at_once_has_its_own_status(web, empty_cache, monkeypatch):
    monkeypatch.setattr(analysis_stream, "_LINE_SECONDS", 60)
    assert web.post("/_analysis", json=SWEEP | {"inputs": {"mask_compliance": 7}}).status_code == 400
    assert web.post("/_analysis", data="[").status_code == 400
    with all_places_taken():
        busy = web.post("/_analysis", json=SWEEP)
    assert (busy.status_code, busy.headers["Retry-After"]) == (429, "2")


def test_progress_comes_while_the_work_goes_on_and_nothing_holds_it_back(web, slow):
    response = web.post("/_analysis", json={}, headers={"Accept-Encoding": "gzip, br, zstd"})
    assert "Content-Encoding" not in response.headers
    assert response.headers["X-Accel-Buffering"] == "no"
    coming = lines(response)
    assert next(coming) == {"progress": None}
    slow.steps.put(0.5)
    assert {"progress": 0.5} in coming
    slow.steps.put({"report": "whole"})
    assert list(coming)[-1] == {"reply": {"report": "whole"}}


def test_hanging_up_stops_the_work(web, slow):
    web.post("/_analysis", json={}).close()
    slow.steps.put(0.5)
    assert slow.ended.wait(10)


@pytest.mark.parametrize(
    ("error", "status"), [(InputError("x", "No."), 400), (BusyError("Wait."), 429), (KeyError("Hotspotnagar"), 500)]
)
def test_a_late_failure_is_the_last_line(web, slow, caplog, error, status):
    response = web.post("/_analysis", json={})
    slow.steps.put(error)
    last = list(lines(response))[-1]
    assert last["status"] == status
    assert ("KeyError" in caplog.text) == (status == 500)
    assert "Hotspotnagar" not in last["error"]["message"] + caplog.text
