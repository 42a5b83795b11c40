"""Fifty users moving sliders while a heavy analysis runs, beside one user. LOAD_SECONDS shortens a trial."""

import itertools
import os
import random
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException

from engine.models import all_models
from tests import servers
from tests.benchmarks.ratio import Ratio
from tests.clients import CALLBACK, Client, callback_body, slider_move

USERS = 50
SECONDS = int(os.environ.get("LOAD_SECONDS", 120))
_HEAVY = ("planner/contour?points=61", "border/sensitivity?", "airborne/contour?points=61", "planner/trade-offs?")


def _moves(model, count, seed):
    chance = random.Random(seed)
    return [callback_body(slider_move(model, chance)) for _ in range(count)]


def _user(address, moves, start, pause=1.0):
    """Seconds from when each move was due to its answer, so that falling behind counts; None for a failure."""
    client, waits = Client(address), []
    for index, move in enumerate(moves):
        due = start + index * pause
        time.sleep(max(due - time.perf_counter(), 0))
        try:
            reply = client.ask(CALLBACK, move)
        except (OSError, HTTPException):
            waits.append(None)
        else:
            waits.append((time.perf_counter() - due if pause else reply.seconds) if reply.status == 200 else None)
    return waits


def _analyst(address, until):
    """One heavy analysis after another, none of them cached. Gives their statuses."""
    client, chance, statuses = Client(address), random.Random("analyst"), []
    for analysis in itertools.takewhile(lambda _: time.perf_counter() < until, itertools.cycle(_HEAVY)):
        lever = "contact_change_a" if analysis.startswith("border") else "mask_efficacy"
        statuses.append(client.ask(f"/api/v1/{analysis}&{lever}={chance.uniform(0.4, 0.6)}").status)
    return statuses


def measure():
    models = all_models()
    crowd = [_moves(models[user % len(models)], SECONDS, user) for user in range(USERS)]
    with (
        tempfile.TemporaryDirectory() as cache,
        servers.gunicorn(subprocess.DEVNULL, EPIROUTE_CACHE_DIR=cache) as server,
        ThreadPoolExecutor(USERS + 1) as pool,
    ):
        address = server.address
        servers.wait_until_healthy(address, server.process)
        # Many connections at once, so that every worker has shown every page.
        list(pool.map(lambda n: _user(address, _moves(models[n % len(models)], 2, f"warm {n}"), 0, 0), range(USERS)))
        alone = [wait for model in models for wait in _user(address, _moves(model, 15, "alone"), 0, 0)]
        start = time.perf_counter() + 1
        analyst = pool.submit(_analyst, address, start + SECONDS)
        chance = random.Random("starts")
        users = [pool.submit(_user, address, moves, start + chance.random()) for moves in crowd]
        waits = [wait for user in users for wait in user.result()]
        statuses = analyst.result()
    answered = [wait for wait in waits if wait is not None]
    failures = len(waits) - len(answered) + sum(status != 200 for status in statuses)
    single, slow = statistics.median(alone), statistics.quantiles(answered, n=20)[-1]
    usual = statistics.median(answered)
    return [
        Ratio(
            f"{USERS} users for {SECONDS} s, failed requests",
            failures,
            at_most=0,
            detail=f"{len(waits):,} moves, none cached, over all the models; {len(statuses)} heavy analyses in turn",
        ),
        Ratio(
            f"{USERS} users' 95th percentile beside one user's median",
            slow / single,
            at_most=10,
            detail=f"{1e3 * slow:.0f} ms (median {1e3 * usual:.0f}) against {1e3 * single:.1f} ms",
        ),
    ]
