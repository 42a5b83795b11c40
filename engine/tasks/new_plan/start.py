"""What a new plan asks for. The home page, the command line, the API and Python all ask these."""

import math
import re
from typing import Any

from engine.base.errors import InputError, TooLargeError
from engine.disease.presets.diseases import DISEASES
from engine.inputs import Date, Inputs, Number, OptionalNumber, Rows, Share, Text, Whole
from engine.models.planner.inputs.plan import PlannerInputs
from engine.readers.tables.records import read_records

_MOST_BEDS = 100  # for 1,000 people; no country has a quarter as many
_LONGEST_TEXT = 50_000  # short enough to read as it is typed, with no helper process
_SPLIT_NUMBER = re.compile(r", ?(\d{1,3},0\d\d)(?![\d.])")
_ABOUT_COMMAS = "Where commas part the columns, write numbers without them."


def is_given(value: float) -> bool:
    """An empty cell is NaN here, and never 0."""
    return not math.isnan(value)


# fmt: off
class OwnRegion(Inputs):
    name = Text("Name", help="What charts and tables call the region.")
    population = Number("Population", None, (10, 2e9), help="Residents on the first day.")
    beds = OptionalNumber("Hospital beds", math.nan, (0, 2e9), help="All beds, taken or not.")
    vaccinated = Share("Vaccinated", math.nan, help="The share of its people, of all ages.")
    latitude = OptionalNumber("Latitude", math.nan, (-90, 90), help="In degrees north.")
    longitude = OptionalNumber("Longitude", math.nan, (-180, 180), help="In degrees east.")
    icu_beds = OptionalNumber("Intensive-care beds", math.nan, (0, 2e9), help="All of them, taken or not.")

    def check(self) -> None:
        if is_given(self.latitude) != is_given(self.longitude):
            missing = "longitude" if is_given(self.latitude) else "latitude"
            raise InputError(missing, f"{self.name} needs both a latitude and a longitude, or neither.")
        if self.beds > self.population * _MOST_BEDS / 1000 or 0 < self.beds < 1:
            beds = f"{self.name} has {self.beds:,.10g} beds for {self.population:,.0f} people"
            raise InputError("beds", f"{beds}. Are the columns in the right order? {_ABOUT_COMMAS}")


class Start(Inputs):
    country = Text("Country", "", help="Its name or ISO code. It gives the provinces, ages and contacts.")
    disease = Text("Disease", "", help=f"One of {', '.join(DISEASES)}.")
    first_region = Text("Where it began", "", help="A region's name. The default is the largest.")
    start_date = Date("When it began", None, PlannerInputs.start_date.allowed, help="The first day; today by default.")
    first_cases = Whole("People infected", 100, (1, 2e9), help="On the first day, found or not. The default is 100.")
    beds_per_1000 = OptionalNumber(
        "Hospital beds per 1,000", math.nan, (0.01, _MOST_BEDS),
        help="All beds, taken or not. The default is the figure cited for seven countries, and elsewhere not known.")
    regions = Rows(
        "Your regions", (), row=OwnRegion, noun="region", allowed=(0, PlannerInputs.regions.allowed[1]),
        help="In place of the provinces: a table of name and population, and optionally beds, per cent vaccinated, "
        "latitude, longitude and intensive-care beds.")
# fmt: on

    def check(self) -> None:
        for needed in (Start.country, Start.disease):
            if not getattr(self, needed.name):
                raise InputError(needed.name, f"A new plan needs a {needed.name}. {needed.help}")


def read_regions(table: str | bytes) -> tuple[list[dict[str, Any]], list[str]]:
    """The rows of a typed, pasted or saved table of regions, with what was assumed in reading it."""
    if isinstance(table, str) and len(table) > _LONGEST_TEXT:
        raise TooLargeError("regions", f"The table of regions is longer than {_LONGEST_TEXT:,} characters.")
    if isinstance(table, str) and not set(table) & set('\t;|"') and (split := _SPLIT_NUMBER.search(table)):
        raise InputError("regions", f"{split[1]} would be read as two columns. {_ABOUT_COMMAS}")
    try:
        records = read_records(table, OwnRegion.fields, most_rows=Start.regions.allowed[1])
    except InputError as fault:
        raise type(fault)("regions", fault.message) from None
    return records.rows, records.notes
