"""The public series that `epiroute data download` installs. Everything runs without them."""

import csv
import os
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from pathlib import Path

import numpy as np
import platformdirs
from numpy.typing import NDArray

STATES = "india_states_daily.csv"
COUNTRIES = "india_pakistan_daily.csv"
DISTRICTS = "districts_daily.csv"
CREDITS = {STATES: "covid19india.org", COUNTRIES: "JHU CSSE", DISTRICTS: "covid19india.org and incovid19.org"}
HOW_TO_INSTALL = "Run “epiroute data download” to add the reported series."


@dataclass(frozen=True)
class Reported:
    """One region's cumulative counts, in date order."""

    dates: NDArray[np.datetime64]
    totals: NDArray[np.float64]
    credit: str

    def on(self, days: NDArray[np.datetime64]) -> NDArray[np.float64]:
        """The total on each day: 0 before the first report, NaN in a gap or after the last."""
        position = np.searchsorted(self.dates, days).clip(max=len(self.dates) - 1)
        known = np.where(self.dates[position] == days, self.totals[position], np.nan)
        return np.where(days < self.dates[0], 0.0, known)

    def daily(self, days: NDArray[np.datetime64], window: int = 1) -> NDArray[np.float64]:
        """New reports on each day, as the mean of the `window` days that end on it."""
        return (self.on(days) - self.on(days - np.timedelta64(window, "D"))) / window


def data_folder() -> Path:
    return Path(os.environ.get("EPIROUTE_DATA_DIR") or platformdirs.user_data_dir("epiroute"))


def reported(file: str, region: str, column: str) -> Reported | None:
    """An installed series, or None when the file, the region or the column is not there."""
    return installed(file).get((region, column))


def installed(file: str) -> dict[tuple[str, str], Reported]:
    """Every series of one file, by region and column."""
    return _read(data_folder() / file, _stamp(file))


def fingerprint() -> str:
    """Changes whenever the installed files do, so that cached charts follow them."""
    return repr([_stamp(file) for file in CREDITS])


def _stamp(file: str) -> tuple[int, int] | None:
    try:
        status = (data_folder() / file).stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


@lru_cache(maxsize=8)
def _read(path: Path, stamp: tuple[int, int] | None) -> dict[tuple[str, str], Reported]:
    counts: dict[tuple[str, str], dict[date, float]] = {}
    try:
        with path.open(encoding="utf-8-sig", newline="") as lines:
            for row in csv.DictReader(lines):
                day, region = date.fromisoformat(row.pop("date")), row.pop("region")
                for column, cell in row.items():
                    if cell:
                        counts.setdefault((region, column), {})[day] = float(cell)
    except (OSError, ValueError, KeyError, TypeError, csv.Error):
        return {}  # a damaged file counts as not installed, and the page says how to install it
    return {
        key: Reported(
            np.array(sorted(by_day), "datetime64[D]"),
            np.array([by_day[day] for day in sorted(by_day)]),
            CREDITS[path.name],
        )
        for key, by_day in counts.items()
    }
