"""The rows of the planner's three tables: regions, the links between them, and organised returns."""

import math
from functools import partial

from engine.base import prose
from engine.base.errors import InputError
from engine.inputs import Inputs, Number, Numbers, OptionalNumber, Reference, Share, Switch, Text, Whole

AT_START = ("exposed", "presymptomatic", "symptomatic", "asymptomatic", "in_hospital", "recovered", "vaccinated")
_PEOPLE = (0, 2e9)
_people = partial(Number, default=0.0, allowed=_PEOPLE, source="assumed")


# fmt: off
class Region(Inputs):
    id = Text("Key", identifier=True, help="How links and routes refer to the region.")
    name = Text("Name", "", help="What charts and tables call the region.")
    population = Number("Population", None, _PEOPLE, source="public data", help="Residents on the first day.")
    r0 = Number(
        "R₀", 2.5, (0, 20), source="assumed", help="People infected by one case, before any measure or immunity.")
    beds = _people("Hospital beds", help="All ward beds, taken or not. 0 means not known.")
    icu_beds = _people("Intensive-care beds", help="All of them, taken or not. 0 means not known.")
    bed_occupancy = Share("Beds already taken", 0.0, source="assumed", help="The share that other patients need.")
    exposed = _people("Infected, not yet infectious", help="On the first day.")
    locks_down = Switch("Locks down", True, source="assumed", help="Whether the lockdown covers this region.")
    lockdown_delay_days = Whole(
        "Lockdown delay", 0, (0, 365), unit="days", source="assumed", help="How long after the others it closes.")
    import_weight = Number(
        "Weight of imports", 1.0, (0, 1e9), source="assumed",
        help="Infected people from outside are shared among regions in proportion to this.")
    dose_weight = Number(
        "Weight of doses", 1.0, (0, 1e9), source="assumed", help="Doses are shared out by population times this.")
    presymptomatic = _people("Infectious, before symptoms", help="On the first day.")
    symptomatic = _people("With symptoms", help="On the first day.")
    asymptomatic = _people("Infectious, without symptoms", help="On the first day.")
    in_hospital = _people("In hospital", help="On the first day.")
    recovered = _people("Recovered", help="On the first day.")
    vaccinated = _people("Vaccinated", help="On the first day, and not yet infected.")
    age_shares = Numbers(
        "People by age", (), (0, 2e9), longest=9, source="public data",
        help="One share or count for each age group. Empty takes those in the table of ages.")
    latitude = OptionalNumber(
        "Latitude", math.nan, (-90, 90), unit="°", source="public data", help="Of its centre; south is negative.")
    longitude = OptionalNumber(
        "Longitude", math.nan, (-180, 360), unit="°", source="public data", help="Of its centre; west is negative.")
    area_km2 = Number(
        "Area", 0.0, (0, 6e8), unit="km²", source="public data", help="Keeps estimated travel between neighbours sane.")
    transmission_by_day = Numbers(
        "Transmission by day", (), (0, 1e6),
        help="Multiplies transmission on the first day, the second and so on; the last value continues.")
# fmt: on

    @property
    def title(self) -> str:
        return self.name or self.id

    @property
    def free_beds(self) -> float:
        return self.beds * (1 - self.bed_occupancy)

    @property
    def free_icu_beds(self) -> float:
        return self.icu_beds * (1 - self.bed_occupancy)

    @property
    def is_placed(self) -> bool:
        return not math.isnan(self.latitude + self.longitude)

    def check(self) -> None:
        if self.age_shares and not sum(self.age_shares):
            raise InputError("age_shares", "People by age (age_shares) are all 0. Leave the cell empty instead.")
        placed = sum(getattr(self, column) for column in AT_START)
        if placed > self.population:
            raise InputError(
                "population",
                f"{self.title} starts with {prose.number(placed, 10)} people infected, recovered or vaccinated, "
                f"which is more than its population of {prose.number(self.population, 10)}.",
            )


class _Journey(Inputs):
    origin = Reference("From", table="regions", help="The region that people leave.")
    destination = Reference("To", table="regions", help="The region that they go to.")

    def check(self) -> None:
        if self.origin == self.destination:
            raise InputError("destination", "From (origin) and To (destination) must be two different regions.")


class Link(_Journey):
    migrants_per_day = _people("Migrants a day", source="public data", help="People who move home, in normal times.")
    exodus_per_day = _people("Exodus a day", help="People who leave on their own when the origin first locks down.")
    visitors = _people("Visitors", help="People away on a visit at any moment: trips a day times days a trip.")


class Route(_Journey):
    workers = Number("Workers", None, _PEOPLE, source="paper", help="People waiting to be brought home.")
    km = Number("Distance", None, (0, 5000), unit="km", source="paper", help="One way, by rail.")
    train_per_day = _people("By train a day", source="paper", help="Passengers, not trains.")
    bus_per_day = _people("By bus a day", source="paper", help="Passengers, not buses.")
