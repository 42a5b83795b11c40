"""Ten times the rows of a file may cost at most twelve times the time and memory."""

import tracemalloc
from datetime import date, timedelta

from engine.reported.choices import Choices
from engine.reported.series import read_series
from tests.benchmarks.ratio import Ratio, cpu_seconds


def _file(districts):
    days = [date(2020, 1, 1) + timedelta(day) for day in range(1000)]
    rows = (
        f"{day},District {district},{at * (district + 7)},{at * district // 80}\n"
        for district in range(districts)
        for at, day in enumerate(days)
    )
    return ("Date,District,Confirmed,Deceased\n" + "".join(rows)).encode()


def _costs(raw):
    def read():
        return read_series(raw, Choices(region="District 5"))

    seconds = cpu_seconds(read, repeats=2)
    tracemalloc.start()
    read()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def measure():
    usual, tenfold = _costs(_file(20)), _costs(_file(200))
    for what, unit, small, large in zip(("time", "memory"), ("s", "MB"), usual, tenfold, strict=True):
        detail = f"{large:.3g} {unit} for 200,000 rows, {small:.3g} {unit} for 20,000."
        yield Ratio(f"Reading ten times the rows, {what}", large / small, at_most=12, detail=detail)
