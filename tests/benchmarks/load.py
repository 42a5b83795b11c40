"""Fifty users moving sliders while a country's plan search and chance runs go on, beside one user alone."""

import random
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from http.client import HTTPException

from tests import servers
from tests.benchmarks.country import country_plan, pages
from tests.benchmarks.ratio import Ratio, trial_size
from tests.clients import CALLBACK, Client, callback_body, slider_move

USERS = 50
_ANALYSES = "best-plan", "chance"


def _moves(scenario, count, seed):
    chance = random.Random(seed)
    return [callback_body(slider_move(scenario, chance)) for _ in range(count)]


def _one_by_one(client, moves):
    return [client.ask(CALLBACK, move).seconds for move in moves]


def _user(client, moves, start, pause):
    """Seconds from when each move was due to its answer, so that falling behind counts; None for a failure."""
    waits = []
    for index, move in enumerate(moves):
        due = start + index * pause
        time.sleep(max(due - time.perf_counter(), 0))
        try:
            is_answered = client.ask(CALLBACK, move).status == 200
        except (OSError, HTTPException):
            is_answered = False
        waits.append(time.perf_counter() - due if is_answered else None)
    return waits


def _analyst(address, analysis, until):
    """One after another, none of them cached. Gives the replies."""
    client, file, replies = Client(address), country_plan().to_file(), []
    while time.perf_counter() < until:
        inputs = file["inputs"] | {"mask_compliance": random.uniform(0.1, 0.2)}
        replies.append(client.ask(f"/api/v1/run/{analysis}", file | {"inputs": inputs}))
    return replies


def _crowd(address, what, opened, pause):
    """The users take turns over the `opened` scenarios. A wait is set beside one user's median on the same page."""
    seconds, chance = trial_size(120, 30), random.Random(what)
    theirs = [opened[user % len(opened)] for user in range(USERS)]
    clients, lone = [Client(address) for _ in theirs], Client(address)
    moves = [_moves(scenario, seconds // pause, f"{what} {user}") for user, scenario in enumerate(theirs)]
    with ThreadPoolExecutor(USERS + len(_ANALYSES)) as pool:
        alone = {own: statistics.median(_one_by_one(lone, _moves(own, 7, f"{what} alone"))[2:]) for own in opened}
        # All at once, so that the connections spread over the workers, and each has shown its users' pages.
        list(pool.map(_one_by_one, clients, [_moves(own, 1, chance.random()) for own in theirs]))
        start = time.perf_counter() + 1
        analysts = [pool.submit(_analyst, address, analysis, start + seconds) for analysis in _ANALYSES]
        starts = [start + pause * chance.random() for _ in clients]
        waits = list(pool.map(_user, clients, moves, starts, [pause] * USERS))
        analyses = [analyst.result() for analyst in analysts]
    answered = [(wait, alone[own]) for own, found in zip(theirs, waits, strict=True) for wait in found if wait]
    refused = sum(reply.status != 200 for replies in analyses for reply in replies)
    took = (
        f"{len(replies)} of {name}, the slowest in {max(reply.seconds for reply in replies):.0f} s"
        for name, replies in zip(_ANALYSES, analyses, strict=True)
    )
    asked, crowd = sum(map(len, waits)), f"{USERS} users {what}, a move every {pause} s for {seconds} s"
    detail = f"{asked:,} moves, none cached; {'; '.join(took)}"
    yield Ratio(f"{crowd}: failed requests", asked - len(answered) + refused, at_most=0, detail=detail)
    crowded, single = zip(*answered, strict=True)
    slow = _95th(wait / usual for wait, usual in answered)
    detail = "{:.0f} ms (median {:.0f}) against {:.0f} ms".format(
        *(1e3 * value for value in (_95th(crowded), statistics.median(crowded), statistics.median(single)))
    )
    yield Ratio(f"{crowd}: 95th percentile beside one user's median", slow, at_most=10, detail=detail)


def _95th(values):
    return statistics.quantiles(values, n=20)[-1]


def measure():
    plan = country_plan()
    own_plans = [replace(plan, inputs=plan.inputs.replace(days=plan.inputs.days + more)) for more in range(10)]
    with (
        tempfile.TemporaryDirectory() as cache,
        servers.gunicorn(subprocess.DEVNULL, EPIROUTE_CACHE_DIR=cache) as server,
    ):
        servers.wait_until_healthy(server.address, server.process)
        yield from _crowd(server.address, "on every model and the country plan", list(pages().values()), pause=1)
        yield from _crowd(server.address, "on ten country plans", own_plans, pause=3)
