"""What a benchmark reports, and how it times things."""

import math
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Ratio:
    """A figure measured in this run, and the range that meets its target."""

    what: str
    value: float
    at_least: float = -math.inf
    at_most: float = math.inf
    detail: str = ""  # the measurements behind it

    @property
    def met(self):
        return self.at_least <= self.value <= self.at_most


def cpu_seconds(work, repeats=5):
    """The least processor time of several calls, after one to warm up. A busy machine disturbs it least."""
    work()
    times = []
    for _ in range(repeats):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)
