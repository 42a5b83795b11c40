"""What a benchmark reports, and how it times things."""

import math
import time
import tracemalloc
from dataclasses import dataclass
from functools import partial

is_quick = False  # set by --quick


def trial_size(full, quick):
    return quick if is_quick else full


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


def peak_megabytes(work):
    """The most memory that one call holds at once, NumPy's arrays included."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def tenfold(what, usual, larger):
    """Work ten times the usual size may cost twelve times the time and memory."""
    for cost, unit, measured in (("time", "s", partial(cpu_seconds, repeats=3)), ("memory", "MB", peak_megabytes)):
        small, large = measured(usual), measured(larger)
        yield Ratio(f"{what}, {cost}", large / small, at_most=12, detail=f"{large:.3g} {unit} against {small:.3g}.")
