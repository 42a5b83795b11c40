"""A process with no room for more heavy work, and scenarios that are such work."""

import itertools
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from engine.base import limits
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
