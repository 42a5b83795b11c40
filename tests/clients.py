"""Requests as a page sends them, for tests and benchmarks that need no browser."""

import gzip
import http.client
import json
import time
from dataclasses import dataclass
from urllib.parse import urlsplit

from engine.analysis.levers import active_levers, steps
from engine.base.errors import InputError

CALLBACK = "/_dash-update-component"


def callback_body(message):
    return {
        "output": "scenario-reply.data",
        "outputs": {"id": "scenario-reply", "property": "data"},
        "inputs": [{"id": "scenario-request", "property": "data", "value": message}],
        "changedPropIds": ["scenario-request.data"],
    }


def slider_move(scenario, random):
    """A main lever moved, beside another at a value that nobody has asked for before."""
    opened, stored = scenario.inputs, scenario.inputs.changes()
    main = [lever for lever in active_levers(opened).values() if not lever.group and lever.name in opened.fields]
    smooth = next(lever for lever in main if lever.kind in ("number", "share"))
    before = {name: {} if isinstance(value, list) else value for name, value in stored.items()}
    while True:
        moved = random.choice(main)
        changes = {
            moved.name: moved.stored(random.choice(steps(moved, opened, 50))),
            smooth.name: random.uniform(*smooth.span(opened)),
        }
        try:
            opened.replace(**changes)
        except InputError:
            continue
        return {"id": 1, "model": scenario.model.name, "inputs": stored | changes, "earlier": before, "before": before}


@dataclass(frozen=True)
class Reply:
    status: int
    headers: http.client.HTTPMessage
    content: bytes
    seconds: float

    @property
    def json(self):
        zipped = self.headers["Content-Encoding"] == "gzip"
        return json.loads(gzip.decompress(self.content) if zipped else self.content)


class Client:
    """One kept-alive connection. It never retries, so every failure shows."""

    def __init__(self, address):
        parts = urlsplit(address)
        self._root, self._connection = parts.path, http.client.HTTPConnection(parts.netloc, timeout=120)

    def ask(self, path, body=None):
        content = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        headers = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
        began = time.perf_counter()
        try:
            self._connection.request("GET" if body is None else "POST", self._root + path, content, headers)
            response = self._connection.getresponse()
            return Reply(response.status, response.headers, response.read(), time.perf_counter() - began)
        except (OSError, http.client.HTTPException):
            self.close()
            raise

    def close(self):
        self._connection.close()
