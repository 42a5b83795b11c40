"""A process with no room for more heavy work, scenarios and jobs that are such work, and helpers to do it."""

import itertools
import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from engine.base import limits
from engine.base.errors import InputError
from engine.base.progress import report_progress
from engine.runtime import helper_processes
from engine.runtime.workload import heavy


@contextmanager
def all_places_taken():
    everyone = threading.Barrier(limits.HEAVY_JOBS + 1, timeout=120)

    def job():
        with heavy():
            everyone.wait()
            everyone.wait()

    with ThreadPoolExecutor(limits.HEAVY_JOBS) as pool:
        for _ in range(limits.HEAVY_JOBS):
            pool.submit(job)
        everyone.wait()
        try:
            yield
        finally:
            everyone.wait()


def linked_cities(count, **inputs):
    """A scenario file with travel between every pair."""
    names = [f"city_{number}" for number in range(count)]
    cities = [{"id": name, "name": name, "population": 1_000_000, "initial_exposed": 10} for name in names]
    travel = [{"between": one, "other": other, "travellers": 100} for one, other in itertools.combinations(names, 2)]
    return {"model": "cities", "inputs": {"cities": cities, "travel": travel, **inputs}}


def linked_regions(count, links, **inputs):
    """A plan in which people move along the first `links` pairs."""
    names = [f"region_{number}" for number in range(count)]
    regions = [{"id": name, "name": name, "population": 1_000_000, "exposed": 10} for name in names]
    pairs = itertools.islice(itertools.permutations(names, 2), links)
    rows = [{"origin": one, "destination": other, "migrants_per_day": 10} for one, other in pairs]
    return {"model": "planner", "inputs": {"regions": regions, "links": rows, "returns": [], **inputs}}


@contextmanager
def helpers_in_use():
    """As on a server. Gives the idle helpers, which are stopped on leaving."""
    helper_processes._wanted.set()
    try:
        yield helper_processes._idle
    finally:
        helper_processes._wanted.clear()
        while helper_processes._idle:
            process = helper_processes._idle.pop().process
            process.kill()
            process.wait()


# Jobs for a helper, which finds a function by its module's name.
def own_process():
    return os.getpid(), os.getpriority(os.PRIO_PROCESS, 0)


def in_steps(count):
    for step in range(count):
        report_progress(step / count)
        time.sleep(0.02)
    return "finished"


def never_ending(*given):
    time.sleep(1000)


def faulty_cell():
    raise InputError("regions", "Row 3 is wrong.", row=2, column="beds")


def bug(secret):
    raise KeyError(secret)
