"""A worker's memory after 10,000 different scenarios, beside after 100. Linux only."""

import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests import servers
from tests.benchmarks.country import pages
from tests.benchmarks.ratio import Ratio, trial_size
from tests.clients import CALLBACK, Client, callback_body, slider_move

FEW = 100
MANY = trial_size(10_000, 1_000)
_USERS = 4


def _megabytes_after(server, scenarios):
    opened = list(pages().values())

    def user(numbers):
        client = Client(server.address)
        for number in numbers:
            move = slider_move(opened[number // _USERS % len(opened)], random.Random(number))
            assert client.ask(CALLBACK, callback_body(move)).status == 200

    with ThreadPoolExecutor(_USERS) as pool:
        list(pool.map(user, (scenarios[first::_USERS] for first in range(_USERS))))
    (worker,) = servers.children(server.process.pid)
    return int(re.search(r"VmRSS:\s*(\d+) kB", Path(f"/proc/{worker}/status").read_text())[1]) * 1024 / 1e6


def measure():
    with tempfile.TemporaryDirectory() as cache:
        # The first start may have to compile, which would swell the figure that the last is judged against.
        subprocess.run([sys.executable, "-c", "from engine.runtime.warming import warm_up; warm_up()"], check=True)
        with servers.gunicorn(subprocess.DEVNULL, EPIROUTE_CACHE_DIR=cache, WEB_CONCURRENCY="1") as server:
            servers.wait_until_healthy(server.address, server.process)
            early, late = _megabytes_after(server, range(FEW)), _megabytes_after(server, range(FEW, MANY))
    return [
        Ratio(
            f"A worker's memory after {MANY:,} scenarios beside after {FEW}",
            late / early,
            at_most=1.2,
            detail=f"{late:.0f} MB against {early:.0f} MB resident, over every model and the country plan",
        ),
        Ratio(f"A worker's memory after {MANY:,} scenarios, in MB", late, at_most=500),
    ]
