"""Files of a made-up outbreak with a known R, laid out as offices publish them."""

import io
from datetime import date, timedelta
from functools import cache

import numpy as np
import openpyxl

from engine.calibration.synthetic import outbreak
from engine.readers.series.data_file import DataFile

POPULATION = 50_000_000
DAYS = [date(2025, 1, 6) + timedelta(days=day) for day in range(98)]  # 14 weeks, to 13 Apr 2025
TRUE_R = {"Northvale": 1.2, "Southport": 0.85}


@cache
def weekly(region):
    made = outbreak([TRUE_R[region]] * 14, population=POPULATION, daily_infections=5000, seed=len(region))
    return {measure: list(map(int, totals)) for measure, totals in made.counts.totals.items()}


def daily(region, measure):
    return np.diff(np.outer(weekly(region)[measure], np.arange(8)) // 7).ravel().tolist()


def rows(region):
    return list(zip(DAYS, daily(region, "cases"), daily(region, "deaths"), strict=True))


def long_table(days_short=0):
    """A title, semicolons, a row for each district and day, and a footnote. Southport may stop early."""
    lines = [
        f"{day:%d/%m/%Y};{region};{cases};{deaths}"
        for region, short in zip(TRUE_R, (0, days_short), strict=True)
        for day, cases, deaths in rows(region)[: len(DAYS) - short]
    ]
    return "\r\n".join(["Daily bulletin", "Date;District;New cases;New deaths", *lines, "Source: made up"]).encode()


def dates_across(measure):
    """Running totals with nothing inside to say what they count."""
    header = ",".join(["Country/Region,Lat,Long", *(f"{day.month}/{day.day}/25" for day in DAYS)])
    lines = (",".join([f"{region},1.5,2.5", *map(str, np.cumsum(daily(region, measure)))]) for region in TRUE_R)
    return "\n".join([header, *lines]).encode()


def sheet_for_each_region():
    book = openpyxl.Workbook()
    book.active.title = "Chart"
    for region in TRUE_R:
        sheet = book.create_sheet(region)
        for row in [("State", "Date", "New cases", "New deaths"), *(("Midland", *row) for row in rows(region))]:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def read_series(source, choices=None):
    return DataFile(source).series(choices)
