"""A page's main view on the server: computed afresh, beside the same view from the cache."""

import math
import os
import random
import statistics
import tempfile
import time

from tests.benchmarks.country import pages
from tests.benchmarks.ratio import Ratio, trial_size
from tests.clients import CALLBACK, callback_body, slider_move


def measure():
    from components.web import health
    from components.web.server import create_server

    with tempfile.TemporaryDirectory() as cache:
        os.environ["EPIROUTE_CACHE_DIR"] = cache
        client = create_server().test_client()
        health.wait_until_warm()

        def seconds(body):
            began = time.perf_counter()
            reply = client.post(CALLBACK, json=body, headers={"Accept-Encoding": "br"})
            assert reply.status_code == 200
            return time.perf_counter() - began

        for name, scenario in pages().items():
            chance = random.Random(0)
            moves = [callback_body(slider_move(scenario, chance)) for _ in range(trial_size(80, 30))]
            fresh, cached = map(
                statistics.median, zip(*((seconds(move), seconds(move)) for move in moves), strict=True)
            )
            detail = f"{1e3 * fresh:.1f} ms against {1e3 * cached:.1f} ms."
            most = 3 if scenario.model.is_study else math.inf  # the planner's own target is in planner.py
            yield Ratio(f"{name}: uncached view beside cached", fresh / cached, at_most=most, detail=detail)
        del os.environ["EPIROUTE_CACHE_DIR"]
