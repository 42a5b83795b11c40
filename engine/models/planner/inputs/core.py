"""The measures, regions and disease. The defaults are an example: four Indian states, with an assumed disease."""

import json
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from typing import Any, TypeVar

from engine.analysis import fleet
from engine.base import prose
from engine.base.errors import InputError
from engine.base.paths import DATA
from engine.inputs import Choice, Date, Inputs, Number, Rows, Share, Switch, Whole
from engine.inputs.fields import Source
from engine.models.planner.inputs import hints
from engine.models.planner.inputs.tables import Link, Region, Route

PATTERNS = {"none": "No lockdown", "one_off": "One-off", "cycling": "Stop and go", "triggered": "Hospital trigger"}
PLACES, DISEASE = "Regions, beds and routes", "Disease"
MOST_SPREAD = 10.0  # infections a day by one person; beyond it the equations turn stiff

_F = TypeVar("_F", Number, Whole)
_EXAMPLE = json.loads((DATA / "planner" / "example.json").read_text(encoding="utf-8"))
_LOCKING = {"lockdown_mode": ("one_off", "cycling", "triggered")}
_CYCLING, _TRIGGERED = {"lockdown_mode": ("cycling",)}, {"lockdown_mode": ("triggered",)}


def _within(group: str, source: Source = "assumed") -> dict[str, Any]:
    return {"group": group, "source": source}


_MAIN, _LOCKDOWN, _HEALTH = _within(""), _within("Lockdown pattern"), _within("Masks, vaccines and treatment")
_TRAVEL, _PLACES, _DISEASE = _within("Quarantine and vehicles"), _within(PLACES), _within(DISEASE)
_date = partial(Date, slider=hints.first_months)


def _stay(label: str, days: float, help: str, allowed: tuple[float, float] = (0.5, 21)) -> Number:
    return Number(label, days, allowed, unit="days", help=help, **_DISEASE)


def _vehicle(declared: _F) -> _F:
    return replace(declared, group=_TRAVEL["group"])


def _example(table: str, row: type[Inputs]) -> tuple[Any, ...]:
    return tuple(row(**cells) for cells in _EXAMPLE[table])


# fmt: off
class CoreInputs(Inputs):
    lockdown_date = _date(
        "Lockdown starts", date(2030, 2, 22), only_when=_LOCKING, hint=hints.lockdown, **_MAIN,
        help="The first closed day. With a hospital trigger, the first day that it is watched.")
    migration_scale = Number(
        "Migration", 1.0, (0, 10), unit="×", hint=hints.migration, **_MAIN,
        help="Multiplies everyday migration and the exodus that a lockdown sets off.")
    mask_compliance = Share(
        "People wearing masks", 0.4, hint=hints.masks, **_MAIN, help="The share of people who wear one.")
    doses_per_day = Number(
        "Vaccinations a day", 3e6, (0, 1e9), slider=hints.dose_range, hint=hints.vaccination, **_MAIN,
        help="One dose each, shared among regions by population.")
    return_scale = Number(
        "Train and bus arrivals", 1.0, (0, 10), unit="×", hint=hints.arrivals, **_MAIN,
        help="Multiplies the daily passengers on every return route.")

    lockdown_mode = Choice(
        "Pattern", "one_off", PATTERNS, **_LOCKDOWN, help="Close once, in cycles, or whenever hospitals fill.")
    lockdown_days = Whole(
        "Lockdown length", 60, (0, 365), slider=(0, 180), unit="days", only_when=_LOCKING, **_LOCKDOWN,
        help="The length of each closure; with a hospital trigger, the shortest.")
    open_days = Whole(
        "Open between closures", 20, (1, 180), slider=(1, 90), unit="days", only_when=_CYCLING, **_LOCKDOWN,
        help="The gap between one closure and the next.")
    lockdown_cycles = Whole(
        "Number of closures", 3, (1, 50), slider=(1, 12), only_when=_CYCLING, **_LOCKDOWN,
        help="How many times regions close.")
    trigger_close = Share(
        "Close when patients fill", 0.25, (0, 2), only_when=_TRIGGERED, **_LOCKDOWN,
        help="A share of the region's free beds. Admissions go on rising for weeks after it closes.")
    trigger_open = Share(
        "Reopen when patients fill", 0.1, (0, 2), only_when=_TRIGGERED, **_LOCKDOWN,
        help="A share of the region's free beds, no higher than the share that closes it.")
    lockdown_everywhere = Switch(
        "Lock down every region", False, only_when=_LOCKING, **_LOCKDOWN,
        help="Otherwise only the regions marked in the table close.")
    contact_cut = Share(
        "Lockdown strength", 0.6, only_when=_LOCKING, **_LOCKDOWN, help="The share of contact that a lockdown stops.")
    travel_cut = Share(
        "Travel a lockdown stops", 0.8, only_when=_LOCKING, **_LOCKDOWN,
        help="The cut in migration, visits and imports to and from a closed region.")
    exodus_days = Whole(
        "Exodus lasts", 14, (0, 60), unit="days", only_when=_LOCKING, **_LOCKDOWN,
        help="How long a region's first closure drives people out.")

    mask_date = _date("Masks start", date(2030, 1, 15), **_HEALTH, help="The first day that masks are worn.")
    mask_efficacy = Share(
        "Transmission a mask stops", 0.55, **_within(_HEALTH["group"], "paper"),
        help="Cloth 38%, surgical 55%, N95 95%.")
    vaccination_date = _date("Vaccination starts", date(2030, 2, 15), **_HEALTH, help="The day of the first doses.")
    vaccine_uptake = Share("People willing to be vaccinated", 0.8, **_HEALTH, help="Vaccination stops at this share.")
    vaccine_efficacy = Share("Vaccine protection", 0.7, **_HEALTH, help="The cut in the risk of infection.")
    treatment_speedup = Number(
        "Faster recovery in hospital", 1.0, (1, 2), unit="×", **_HEALTH,
        help="How many times faster patients recover with better treatment.")
    treatment_date = _date(
        "Better treatment starts", date(2030, 1, 1), **_HEALTH, help="The first day of faster recovery.")

    return_date = _date("First departures", date(2030, 3, 1), **_TRAVEL, help="The day the organised return begins.")
    quarantine_share = Share(
        "Arrivals quarantined", 0.25, **_TRAVEL, help="The share of train and bus passengers. An exodus skips it.")
    quarantine_days = Whole("Quarantine length", 14, (2, 28), unit="days", **_TRAVEL, help="The average stay.")
    journey_contact = Number(
        "Contact on board", 3.0, (0, 10), unit="×", **_TRAVEL, help="As a multiple of normal life at the origin.")
    train_capacity = _vehicle(fleet.TRAIN_CAPACITY)
    bus_capacity = _vehicle(fleet.BUS_CAPACITY)
    train_speed = _vehicle(fleet.TRAIN_SPEED)
    bus_speed = _vehicle(fleet.BUS_SPEED)
    train_extra_hours = _vehicle(fleet.TRAIN_EXTRA_HOURS)
    bus_extra_hours = _vehicle(fleet.BUS_EXTRA_HOURS)
    bus_legs = _vehicle(fleet.BUS_LEGS)

    regions = Rows(
        "Regions", _example("regions", Region), row=Region, noun="region", allowed=(1, 100), **_PLACES,
        help="In the example only the populations are real: beds, R₀ and first cases are assumed.")
    links = Rows(
        "Migration and visits", _example("links", Link), row=Link, noun="link", allowed=(0, 10_000), **_PLACES,
        help="One row for each direction. In the example migrants are from Census 2011; the rest is assumed.")
    returns = Rows(
        "Return routes", _example("returns", Route), row=Route, noun="route", allowed=(0, 200),
        **_within(PLACES, "paper"), help="Workers brought home by train and bus.")
    visit_scale = Number(
        "Visits", 1.0, (0, 10), unit="×", hint=hints.visits, **_PLACES, help="Multiplies the visitors on every link.")
    imports_per_day = Number(
        "Infected people from outside", 5.0, (0, 10_000), slider=(0, 200), unit="a day", **_PLACES,
        help="For all regions together.")
    start_date = Date(
        "First day", date(2030, 1, 1), (date(1900, 1, 1), date(2990, 12, 31)), lever=False, **_PLACES,
        slider=(date(2020, 1, 1), date(2035, 12, 31)), help="The day that the table of regions describes.")
    days = Whole("Length of the run", 365, (14, 1095), unit="days", lever=False, **_PLACES, help="Totals stop here.")

    transmission_scale = Number(
        "Transmissibility", 1.0, (0, 3), unit="×", **_DISEASE, help="Multiplies every region's R₀, as a variant would.")
    latent_days = _stay("Infected before infectious", 3.0, help="The average time from infection to infecting others.")
    presymptomatic_days = _stay("Infectious before symptoms", 2.0, help="The average time, in which people travel.")
    symptomatic_days = _stay("Ill with symptoms", 5.0, help="The average time until recovery or admission.")
    asymptomatic_days = _stay("Infectious without symptoms", 5.0, help="The average time until recovery.")
    hospital_days = _stay("Hospital stay", 10.0, allowed=(1, 60), help="The average, without better treatment.")
    symptomatic_share = Share("Infections with symptoms", 0.6, **_DISEASE, help="The rest never show any.")
    asymptomatic_infectiousness = Share(
        "Infectiousness without symptoms", 0.5, **_DISEASE, help="Relative to someone with symptoms.")
    hospital_share = Share("Ill people admitted", 0.05, **_DISEASE, help="The share of those with symptoms.")
    hospital_fatality = Share("Patients who die", 0.15, **_DISEASE, help="The share, without better treatment.")
    immunity_wanes = Switch("Immunity fades", True, **_DISEASE, help="Whether the recovered can catch it again.")
    immunity_days = Number(
        "Immunity lasts", 365.0, (30, 3650), unit="days", only_when={"immunity_wanes": (True,)}, **_DISEASE,
        help="The average time after recovery.")
# fmt: on

    @property
    def end_date(self) -> date:
        return self.start_date + timedelta(self.days)

    @property
    def population(self) -> float:
        return sum(region.population for region in self.regions)

    @property
    def away_days(self) -> float:
        """Days of full infectiousness that the average case spends able to travel."""
        unnoticed = (1 - self.symptomatic_share) * self.asymptomatic_infectiousness * self.asymptomatic_days
        return self.presymptomatic_days + unnoticed

    @property
    def home_days(self) -> float:
        return self.symptomatic_share * self.symptomatic_days

    @property
    def spread_per_r0(self) -> float:
        """Infections a day by one infectious person, for each unit of a region's R₀."""
        return self.transmission_scale / (self.away_days + self.home_days)

    @property
    def has_lockdown(self) -> bool:
        return self.lockdown_mode == "triggered" or (self.lockdown_mode != "none" and self.lockdown_days > 0)

    def has_regions_of(self, other: "CoreInputs") -> bool:
        ours, theirs = ({region.id: region.population for region in side.regions} for side in (self, other))
        return ours == theirs

    def closes(self, region: Region) -> bool:
        return self.has_lockdown and (self.lockdown_everywhere or region.locks_down)

    def check(self) -> None:
        if self.trigger_open > self.trigger_close:
            raise InputError(
                "trigger_open",
                f"Reopen when patients fill (trigger_open) must be at most the {prose.share(self.trigger_close)} "
                f"at which regions close, but it is {prose.share(self.trigger_open)}.",
            )
        per_r0 = self.spread_per_r0
        for index, region in enumerate(self.regions):
            spread = per_r0 * region.r0 * max(region.transmission_by_day, default=1)
            if spread > MOST_SPREAD:
                problem = (
                    f"in {region.title} one case would infect {prose.number(spread)} people a day, and the most "
                    f"allowed is {MOST_SPREAD:g}. Lower its R₀ or the transmissibility, or lengthen the illness."
                )
                raise CoreInputs.regions.fault(index, "r0", problem)
