"""Past a limit the refusal is quick, clear and cheap. The requests run in a process with caps on memory and time."""

import base64
import json
import resource
import subprocess
import sys
import time
import zlib
from pathlib import Path

import pytest

from components.web import health
from components.web.server import create_server
from engine.base import limits
from engine.base.safe_json import pack
from engine.models import get_model
from tests.clients import CALLBACK, callback_body
from tests.crowding import linked_cities
from tests.servers import ROOT

SPARE_BYTES = 300_000_000  # above what the warm server holds; the compressed link would unpack to more
CPU_SECONDS = 5  # for one request; the slowest takes about a tenth of that


def _bomb():
    packer = zlib.compressobj(9)
    first, later = (packer.compress(b" " * 10**6) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    return base64.urlsafe_b64encode(first + later * 350).decode()


def _page(**message):
    return CALLBACK, json.dumps(callback_body({"id": 1, "model": "planner", **message}))


def _file(**inputs):
    return "/api/v1/run", json.dumps({"model": "planner", "inputs": inputs})


def _many_faults():
    file = linked_cities(60, days=30)
    scalars = (name for name, field in get_model("cities").inputs.fields.items() if not field.bulky)
    faulty = file["inputs"] | dict.fromkeys(scalars, "?")
    return _page(model="cities", inputs=faulty, earlier=faulty | {"travel": [*faulty["travel"][1:], {}]})


_NAMES = {f"name{number}": 1 for number in range(30_000)}
_LARGEST = json.dumps(linked_cities(60, days=1095))
# What is sent, and the status and words of the answer. A page opens whatever its link holds, and says what was wrong.
CASES = {
    "large body": (lambda: ("/api/v1/run", " " * (limits.BODY_BYTES + 1)), 413, "4,000,000 bytes"),
    "large callback": (lambda: (CALLBACK, " " * (limits.BODY_BYTES + 1)), 413, "4,000,000 bytes"),
    "large paste": (lambda: ("/_table/planner/regions", " " * (limits.BODY_BYTES + 1)), 413, "4,000,000 bytes"),
    "long paste": (lambda: ("/_table/planner/regions", "a,1,2\n" * 600_000), 413, "the limit is 50,000"),
    "long link": (lambda: ("/api/v1/planner?tables=" + "A" * 600_000, None), 413, "500,000 characters"),
    "expanding link": (lambda: (f"/api/v1/planner?tables={_bomb()}", None), 413, "unpacks to more than"),
    "expanding link on a page": (lambda: _page(link=f"/planner?baseline={_bomb()}"), 200, "unpacks to more than"),
    "deep file": (lambda: ("/api/v1/run", "[" * 500 + "]" * 500), 413, "12 levels deep"),
    "very deep file": (lambda: ("/api/v1/run", "[" * 10**6 + "]" * 10**6), 413, "12 levels deep"),
    "deep callback": (lambda: _page(inputs=json.loads("[" * 99 + "]" * 99)), 413, "12 levels deep"),
    "very deep callback": (lambda: (CALLBACK, '{"a":' * 10**5 + "1" + "}" * 10**5), 413, "12 levels deep"),
    "deep link": (lambda: ("/api/v1/planner?tables=" + pack(json.loads("[" * 99 + "]" * 99)), None), 413, "levels"),
    "wide file": (lambda: ("/api/v1/run", "[" + "[]," * 10**6 + "[]]"), 400, "must be a JSON object"),
    "many names": (lambda: _file(**_NAMES), 413, "30,000 names"),
    "many names on a page": (lambda: _page(inputs=_NAMES), 413, "30,000 names"),
    "many options on a page": (lambda: _page(options=_NAMES), 413, "30,000 names"),
    "many names in a page's link": (lambda: _page(link="/planner?" + "&".join(_NAMES)), 200, "30,000 names"),
    "many faults beside a large table": (_many_faults, 200, "instead"),
    "many faulty cells": (lambda: _page(inputs={"links": [{"origin": 1}] * 10_000}), 200, "row 100:"),
    "many rows": (lambda: _file(regions=[{}] * 500_000), 413, "1 to 100 rows"),
    "long horizon": (lambda: _file(days=10**9), 400, "to 1,095"),
    "fine grid": (lambda: ("/api/v1/planner/contour?points=100000", None), 400, "from 5 to 61"),
    "large product": (lambda: ("/api/v1/run/contour?points=61", _LARGEST), 413, "of this size are allowed"),
}


def _answer_under_caps():
    client = create_server().test_client()
    health.wait_until_warm()
    held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (held + SPARE_BYTES, resource.RLIM_INFINITY))
    for name, (build, _, _) in CASES.items():
        path, body = build()
        resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time()) + CPU_SECONDS, resource.RLIM_INFINITY))
        response = client.get(path) if body is None else client.post(path, data=body, content_type="application/json")
        print(json.dumps([name, [response.status_code, response.text[:200_000]]]), flush=True)


@pytest.fixture(scope="module")
def answers():
    if sys.platform != "linux":
        pytest.skip("the caps need Linux")
    command = [sys.executable, "-m", "tests.components.web.test_limits"]
    return dict(map(json.loads, subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE).stdout.splitlines()))


@pytest.mark.parametrize("name", CASES)
def test_the_refusal_is_clear_and_within_the_caps(answers, name):
    assert name in answers, "the process was stopped by a cap"
    _, status, words = CASES[name]
    assert answers[name][0] == status
    assert words in answers[name][1]


if __name__ == "__main__":
    _answer_under_caps()
