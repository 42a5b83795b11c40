"""Ten times the rows of a file may cost at most twelve times the time and memory."""

from datetime import date, timedelta
from functools import partial

from engine.readers.series.choices import Choices
from tests.benchmarks.ratio import tenfold
from tests.made_up_files import read_series


def _file(districts):
    days = [date(2020, 1, 1) + timedelta(day) for day in range(1000)]
    rows = (
        f"{day},District {district},{at * (district + 7)},{at * district // 80}\n"
        for district in range(districts)
        for at, day in enumerate(days)
    )
    return ("Date,District,Confirmed,Deceased\n" + "".join(rows)).encode()


def _reading(districts):
    return partial(read_series, _file(districts), Choices(region="District 5"))


def measure():
    yield from tenfold("Reading 200,000 rows beside 20,000", _reading(20), _reading(200))
