"""Builds the installed series from the publishers' files, or from a mirror of them."""

import csv
import http.client
import io
import tempfile
import urllib.request
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path
from typing import IO

from engine.readers.public.installed import COUNTRIES, DISTRICTS, STATES, data_folder

_JHU = (
    "https://raw.githubusercontent.com/CSSEGISandData/COVID-19/master/csse_covid_19_data/"
    "csse_covid_19_time_series/time_series_covid19_"
)
STATES_SOURCE = "https://data.covid19india.org/csv/latest/states.csv"
DISTRICTS_SOURCE = "https://data.incovid19.org/csv/latest/districts.csv"
CASES_SOURCE, DEATHS_SOURCE = _JHU + "confirmed_global.csv", _JHU + "deaths_global.csv"
_DISTRICTS = {("Karnataka", "Bengaluru Urban"), ("Tamil Nadu", "Chennai")}
_DISTRICT_DATES = date(2021, 1, 15), date(2022, 1, 31)  # the publisher's 14 January holds later totals
_COUNTRIES = ("India", "Pakistan")
_FIRST_STATE_DATE = date(2020, 3, 1)
_TIMEOUT_SECONDS = 60
_CHUNK_BYTES = 1 << 18
_MOST_BYTES = 500_000_000

Progress = Callable[[str, int, int | None], None]  # a source's name, bytes so far, bytes in all
_Fetch = Callable[[str], Iterator[dict[str, str]]]
_Counts = dict[tuple[date, str], dict[str, str]]


class DownloadError(Exception):
    """One file could not be built. The message says which source failed, and how."""


def download(mirror: str | None = None, progress: Progress | None = None) -> dict[str, Path | DownloadError]:
    """Install each file that can be built. A file whose sources fail stays as it was."""

    def fetch(address: str) -> Iterator[dict[str, str]]:
        return _rows(address, mirror, progress)

    outcomes: dict[str, Path | DownloadError] = {}
    for name, build in ((STATES, _states), (COUNTRIES, _countries), (DISTRICTS, _districts)):
        try:
            outcomes[name] = _install(name, build(fetch))
        except DownloadError as failure:
            outcomes[name] = failure
        except (KeyError, ValueError, TypeError, csv.Error) as fault:
            outcomes[name] = DownloadError(f"Its source is not in the publisher's layout ({fault}).")
        except OSError as fault:
            outcomes[name] = DownloadError(f"It could not be written to {data_folder()} ({fault.strerror}).")
    return outcomes


def _states(fetch: _Fetch) -> _Counts:
    columns = {"confirmed": "Confirmed", "recovered": "Recovered", "deaths": "Deceased"}
    counts = {
        (day, row["State"]): {ours: row[theirs] for ours, theirs in columns.items()}
        for row in fetch(STATES_SOURCE)
        if (day := date.fromisoformat(row["Date"])) >= _FIRST_STATE_DATE and row["State"] != "State Unassigned"
    }
    return _with_regions(counts, ["India"])


def _districts(fetch: _Fetch) -> _Counts:
    columns = {"confirmed": "Confirmed", "deaths": "Deceased", "recovered": "Recovered"}
    unpublished = {"vaccinated_dose1": "", "vaccinated_dose2": ""}
    counts = {
        (day, row["District"]): {ours: row[theirs] for ours, theirs in columns.items()} | unpublished
        for row in fetch(DISTRICTS_SOURCE)
        if (row["State"], row["District"]) in _DISTRICTS
        and _DISTRICT_DATES[0] <= (day := date.fromisoformat(row["Date"])) <= _DISTRICT_DATES[1]
    }
    return _with_regions(counts, [district for _, district in _DISTRICTS])


def _countries(fetch: _Fetch) -> _Counts:
    counts: _Counts = {}
    for column, address in (("confirmed", CASES_SOURCE), ("deaths", DEATHS_SOURCE)):
        found: _Counts = {}
        for row in fetch(address):
            if row["Country/Region"] in _COUNTRIES and not row["Province/State"]:
                for heading in list(row)[4:]:
                    entry = datetime.strptime(heading, "%m/%d/%y").date(), row["Country/Region"]
                    found[entry] = counts.setdefault(entry, {"confirmed": "", "deaths": ""})
                    found[entry][column] = row[heading]
        _with_regions(found, _COUNTRIES)
    return counts


def _with_regions(counts: _Counts, regions: Iterable[str]) -> _Counts:
    if missing := set(regions) - {region for _, region in counts}:
        raise DownloadError(f"Its source has no rows for {' or '.join(sorted(missing))}.")
    return counts


def _rows(address: str, mirror: str | None, progress: Progress | None) -> Iterator[dict[str, str]]:
    name = address.rsplit("/", 1)[1]
    source = f"{mirror.rstrip('/')}/{name}" if mirror else address
    with tempfile.TemporaryFile() as copy:
        with _opened(source) as (stream, size):
            while chunk := stream.read(_CHUNK_BYTES):
                copy.write(chunk)
                if copy.tell() > _MOST_BYTES:
                    raise DownloadError(f"{source} is over {_MOST_BYTES // 10**6} MB, far more than expected.")
                if progress:
                    progress(name, copy.tell(), size)
        if size is not None and copy.tell() != size:
            raise DownloadError(f"{source} was cut off after {copy.tell():,} of {size:,} bytes.")
        copy.seek(0)
        for row in csv.DictReader(io.TextIOWrapper(copy, encoding="utf-8-sig", newline="")):
            if None in row or None in row.values():
                raise DownloadError(f"{source} has a row that is cut off or does not fit its header.")
            yield row


@contextmanager
def _opened(source: str) -> Iterator[tuple[IO[bytes], int | None]]:
    try:
        if source.lower().startswith(("http://", "https://", "file://")):
            with urllib.request.urlopen(source, timeout=_TIMEOUT_SECONDS) as response:
                length = response.headers.get("Content-Length", "")
                yield response, int(length) if length.isdecimal() else None
        else:
            path = Path(source).expanduser()
            with path.open("rb") as file:
                yield file, path.stat().st_size
    except (OSError, ValueError, http.client.HTTPException) as fault:
        reason = getattr(fault, "strerror", None) or fault
        raise DownloadError(f"{source} could not be fetched ({reason}).") from fault


def _install(name: str, counts: _Counts) -> Path:
    """Write beside the target and rename, so that readers see the old file or the new one, whole."""
    target = data_folder() / name
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        draft = Path(folder, name)
        with draft.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(["date", "region", *next(iter(counts.values()))])
            for (day, region), cells in sorted(counts.items()):
                writer.writerow([day, region, *(text and int(text) for text in cells.values())])
        draft.replace(target)
    return target
