"""The measures, regions and disease. The defaults are an example: four Indian states, with an assumed disease."""

import json
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from typing import Any, TypeVar

import numpy as np

from engine.analysis import fleet
from engine.base import prose
from engine.base.errors import InputError
from engine.base.identity import by_identity
from engine.base.paths import DATA
from engine.disease.inputs import DISEASE, Age, Disease, averaged
from engine.disease.presets.diseases import DISEASES
from engine.inputs import Choice, Date, Inputs, Number, Rows, Share, Switch, Text, Whole
from engine.inputs.fields import Source
from engine.models.planner.inputs import hints
from engine.models.planner.inputs.measures import Measure, Price
from engine.models.planner.inputs.mixing import Contact, Contagion, Mixing, contagion_of, disease_values, mixing_of
from engine.models.planner.inputs.tables import Link, Region, Route
from engine.results.result import Array, Points

PATTERNS = {"none": "No lockdown", "one_off": "One-off", "cycling": "Stop and go", "triggered": "Hospital trigger"}
PLACES, AGES, PRICES = "Regions, beds and routes", "Ages and contacts", "Uncertainty and prices"
MOST_SPREAD = 10.0  # infections a day by one person; beyond it the equations turn stiff

_VACCINE_ACTIONS = {"reduces_risk": "Lowers everyone's risk", "all_or_nothing": "All or nothing"}
_F = TypeVar("_F", Number, Whole)
_EXAMPLE = json.loads((DATA / "planner" / "example.json").read_text(encoding="utf-8"))
_LOCKING = {"lockdown_mode": ("one_off", "cycling", "triggered")}
_CYCLING, _TRIGGERED = {"lockdown_mode": ("cycling",)}, {"lockdown_mode": ("triggered",)}


def _within(group: str, source: Source = "assumed") -> dict[str, Any]:
    return {"group": group, "source": source}


_MAIN, _LOCKDOWN, _HEALTH = _within(""), _within("Lockdown and timeline"), _within("Masks, vaccines and treatment")
_TRAVEL, _PLACES, _DISEASE = _within("Quarantine and vehicles"), _within(PLACES), _within(DISEASE)
_date = partial(Date, slider=hints.first_months)


def _estimated(label: str, help: str, **more: Any) -> Share:
    conditions = {"may_estimate_travel": (True,), **more}
    return Share(label, 0.0, (0, 0.2), only_when=conditions, off_by_default=True, help=help, **_PLACES)


def _first_year(inputs: "CoreInputs") -> tuple[date, date]:
    return inputs.start_date, inputs.start_date + timedelta(364)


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
        "Lockdown strength", 0.6, only_when=_LOCKING, hint=hints.strength, **_LOCKDOWN,
        help="The share of contact that a lockdown stops.")
    travel_cut = Share(
        "Travel a lockdown stops", 0.8, only_when={"may_lock_down": (True,)}, **_LOCKDOWN,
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
    dose_stock = Number(
        "Doses in all", 0.0, (0, 1e10), slider=lambda inputs: (0, max(inputs.population, 10)), off_by_default=True,
        **_HEALTH, help="Deliveries stop at this number, used or not. 0 is no limit.")
    vaccine_action = Choice(
        "How the vaccine works", "reduces_risk", _VACCINE_ACTIONS, **_HEALTH,
        help="It lowers everyone's risk at each exposure, or protects some fully and the rest not at all.")
    vaccine_severe = Share(
        "Protection from severe illness", 0.0, only_when={"vaccine_action": ("reduces_risk",)}, off_by_default=True,
        **_HEALTH, help="The further cut in admission for a vaccinated person who is infected anyway.")
    vaccine_wanes = Switch("Vaccine fades", False, **_HEALTH, help="Whether its protection ends, with no boosters.")
    vaccine_days = Number(
        "Vaccine lasts", 365.0, (30, 3650), unit="days", only_when={"vaccine_wanes": (True,)}, **_HEALTH,
        help="The average time until its protection ends.")
    treatment_speedup = Number(
        "Faster recovery in hospital", 1.0, (1, 2), unit="×", **_HEALTH,
        help="How many times faster patients recover with better treatment.")
    treatment_date = _date(
        "Better treatment starts", date(2030, 1, 1), **_HEALTH, help="The first day of faster recovery.")

    measures = Rows(
        "Measures", (), row=Measure, noun="measure", allowed=(0, 60), **_LOCKDOWN,
        help="Dated measures, beside those of the sliders. A lockdown already includes schools, work and gatherings.")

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
    estimated_migration = _estimated(
        "Estimated migration", "The share of people who move region in a year, spread by size and distance. Rough.")
    estimated_visitors = _estimated(
        "Estimated visitors", "The share of people who are visiting another region at any moment, spread likewise.")
    estimated_exodus = _estimated(
        "Estimated exodus", "The share of a region's people who leave when the lockdown slider first closes it.",
        **_LOCKING)
    visit_scale = Number(
        "Visits", 1.0, (0, 10), unit="×", hint=hints.visits, **_PLACES, help="Multiplies the visitors on every link.")
    imports_per_day = Number(
        "Infected people from outside", 5.0, (0, 10_000), slider=(0, 200), unit="a day", **_PLACES,
        help="For all regions together.")
    start_date = Date(
        "First day", date(2030, 1, 1), (date(1900, 1, 1), date(2990, 12, 31)), lever=False, **_PLACES,
        slider=(date(2020, 1, 1), date(2035, 12, 31)), help="The day that the table of regions describes.")
    days = Whole("Length of the run", 365, (14, 1095), unit="days", lever=False, **_PLACES, help="Totals stop here.")

    country = Text(
        "Country", "", only_when={"has_country": (True,)}, **_PLACES,
        help="A label only: the tables hold every number.")

    ages = Rows(
        "Ages", (), row=Age, noun="age group", allowed=(0, 9), **_within(AGES),
        help="With rows here, symptoms, admissions and deaths are given by age.")
    contacts = Rows(
        "Contacts", (), row=Contact, noun="contact", allowed=(0, 1000), **_within(AGES, "public data"),
        help="Who meets whom. Without rows all ages mix evenly: 25% at home, 15% at school, 20% at work.")

    disease = Choice(
        "Disease", "", {"": "As entered", **{key: preset.label for key, preset in DISEASES.items()}},
        only_when={"start_from": ("regions",)}, group=DISEASE,
        help="Choosing one on the page loads its figures, and keeps the places, measures, and people vaccinated or "
        "recovered. In a link or a file it is a label only.")
    transmission_scale = Number(
        "Transmissibility", 1.0, (0, 3), unit="×", **_DISEASE, help="Multiplies every region's R₀, as a variant would.")
    latent_days = Disease.latent_days
    latent_stages = Disease.latent_stages
    presymptomatic_days = Disease.presymptomatic_days
    symptomatic_days = Disease.symptomatic_days
    asymptomatic_days = Disease.asymptomatic_days
    hospital_days = Disease.hospital_days
    symptomatic_share = Disease.symptomatic_share
    asymptomatic_infectiousness = Disease.asymptomatic_infectiousness
    hospital_share = Disease.hospital_share
    hospital_fatality = Disease.hospital_fatality
    immunity_wanes = Disease.immunity_wanes
    immunity_days = Disease.immunity_days
    severity_scale = Disease.severity_scale
    admission_delay_days = Disease.admission_delay_days
    icu_share = Disease.icu_share
    icu_days = Disease.icu_days
    icu_fatality = Disease.icu_fatality
    fatality_without_bed = Disease.fatality_without_bed
    icu_fatality_without_bed = Disease.icu_fatality_without_bed
    seasonal_swing = Share(
        "Seasonal swing", 0.0, (0, 0.5), off_by_default=True, **_DISEASE,
        help="How far transmission rises and falls about its average over a year.")
    seasonal_peak_date = Date(
        "Season peaks on", date(2030, 1, 15), slider=_first_year,
        only_when={"has_season": (True,)}, **_DISEASE, help="A date on which transmission is highest, in any year.")

    prices = Rows(
        "Prices", (), row=Price, noun="price", allowed=(0, 20), **_within(PRICES),
        help="Your own prices, to add the costs up as money.")
    currency = Text(
        "Currency", "", longest=20, only_when={"has_prices": (True,)}, **_within(PRICES), help="A label for prices.")
# fmt: on

    @property
    def end_date(self) -> date:
        return self.start_date + timedelta(self.days)

    @property
    def population(self) -> float:
        return sum(region.population for region in self.regions)

    @property
    def mixing(self) -> Mixing:
        return mixing_of(self.ages, self.contacts)

    @property
    def contagion(self) -> Contagion:
        return contagion_of(self.mixing, disease_values(self))

    @property
    def spread_per_r0(self) -> float:
        """Infections a day by one infectious person, for each unit of a region's R₀; at most, where ages differ."""
        return self.transmission_scale / self.contagion.radius

    @property
    def average_disease(self) -> Disease:
        """As a fit to reported counts sees it: one age, as severe as the ages that catch it are on average."""
        return _average_disease(self.mixing, self.contagion, Disease.of(self)) if self.ages else Disease.of(self)

    @property
    def all_or_nothing(self) -> bool:
        return self.vaccine_action == "all_or_nothing"

    @property
    def has_ages(self) -> bool:
        return bool(self.ages)

    @property
    def has_intensive_care(self) -> bool:
        return any(age.icu_share for age in self.ages) if self.ages else self.icu_share > 0

    @property
    def has_season(self) -> bool:
        return self.seasonal_swing > 0

    @property
    def has_prices(self) -> bool:
        return bool(self.prices)

    @property
    def has_country(self) -> bool:
        return bool(self.country)

    @property
    def has_coordinates(self) -> bool:
        return all(region.is_placed for region in self.regions)

    @property
    def estimates_travel(self) -> bool:
        return bool(self.estimated_migration or self.estimated_visitors or self.estimated_exodus)

    @property
    def may_estimate_travel(self) -> bool:
        return self.estimates_travel or (len(self.regions) > 1 and self.has_coordinates)

    @property
    def may_lock_down(self) -> bool:
        """By the slider or on the timeline."""
        return self.lockdown_mode != "none" or any(row.kind == "lockdown" for row in self.measures)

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
        _check_tables(self.regions, self.ages, self.estimates_travel)
        if self.contagion.radius < 1e-12:
            problem = "nobody could pass the infection on, as no chain of contacts leads back to the age it left."
            raise InputError("contacts", f"With these Contacts (contacts), {problem}")
        self._check_spread()

    def _check_spread(self) -> None:
        per_r0, variants = self.spread_per_r0, [row for row in self.measures if row.kind == "variant"]
        most_change = (1 + self.seasonal_swing) * (1 + max((row.strength for row in variants), default=0))
        if per_r0 * most_change * _highest_r0(self.regions) <= MOST_SPREAD:
            return
        day = np.arange(max(self.days, *(len(region.transmission_by_day) for region in self.regions)))
        for index, region in enumerate(self.regions):
            here = (row for row in variants if row.covers(region.id))
            levels = [row.level((self.start_date - row.start_date).days + day) for row in here]
            change = (1 + np.max([0 * day, *levels], axis=0)) * (1 + self.season(day))
            spread = per_r0 * region.r0 * (change * np.take(region.transmission_by_day or 1, day, mode="clip")).max()
            if spread > MOST_SPREAD:
                problem = (
                    f"in {region.title} one case would infect {prose.number(spread)} people a day, and the most "
                    f"allowed is {MOST_SPREAD:g}. Lower its R₀ or the transmissibility, or lengthen the illness."
                )
                raise CoreInputs.regions.fault(index, "r0", problem)

    def season(self, day: Points) -> Array:
        """How far transmission is above its average on those days of the run."""
        peak = (self.seasonal_peak_date - self.start_date).days
        return self.seasonal_swing * np.cos(2 * np.pi * (day - peak) / 365.25)


# Sweeps check thousands of copies that share their tables.
@by_identity(1, 8)
def _highest_r0(regions: tuple[Region, ...]) -> float:
    return max(region.r0 * max(region.transmission_by_day, default=1) for region in regions)


@by_identity(2, 8)
def _check_tables(regions: tuple[Region, ...], ages: tuple[Age, ...], estimates_travel: bool) -> None:
    for index, region in enumerate(regions):
        if region.age_shares and len(region.age_shares) != len(ages):
            given, groups = prose.plural(len(region.age_shares), "number"), prose.plural(len(ages), "row")
            problem = f"People by age (age_shares) has {given}, but the table of ages has {groups}."
            raise CoreInputs.regions.fault(index, "age_shares", problem)
        if estimates_travel and not region.is_placed:
            problem = f"estimated travel needs the latitude and longitude of {region.title}. Add them, or set it to 0."
            raise CoreInputs.regions.fault(index, "latitude" if np.isnan(region.latitude) else "longitude", problem)


@by_identity(2, 8)
def _average_disease(mixing: Mixing, contagion: Contagion, disease: Disease) -> Disease:
    return averaged(disease, mixing.ages, (contagion.risks() * mixing.columns["share"]).tolist())
