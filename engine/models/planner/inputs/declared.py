"""The inputs of a plan's measures, regions and disease. The defaults are an invented outbreak in four Indian states."""

import json
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from typing import Any, TypeVar

from engine.analysis import fleet
from engine.base.paths import DATA
from engine.disease.inputs import DISEASE, Age, DiseaseInputs
from engine.disease.presets.diseases import DISEASES
from engine.inputs import Choice, Date, Inputs, Number, Rows, Share, Switch, Text, Whole
from engine.inputs.fields import Source
from engine.models.planner.inputs import hints
from engine.models.planner.inputs.measures import Measure, Price
from engine.models.planner.inputs.mixing import Contact
from engine.models.planner.inputs.tables import Link, Region, Route

PATTERNS = {"none": "No lockdown", "one_off": "One-off", "cycling": "Stop and go", "triggered": "Hospital trigger"}
PLACES, AGES, PRICES = "Regions, beds and routes", "Ages and contacts", "Uncertainty and prices"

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


def _first_year(inputs: "_LeversAndPlaces") -> tuple[date, date]:
    return inputs.start_date, inputs.start_date + timedelta(364)


def _vehicle(declared: _F) -> _F:
    return replace(declared, group=_TRAVEL["group"])


def _example(table: str, row: type[Inputs]) -> tuple[Any, ...]:
    return tuple(row(**cells) for cells in _EXAMPLE[table])


# fmt: off
class _LeversAndPlaces(Inputs):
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
        help="Each with its people, beds, R₀ and first cases.")
    links = Rows(
        "Migration and visits", _example("links", Link), row=Link, noun="link", allowed=(0, 10_000), **_PLACES,
        help="One row for each direction.")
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


class Declared(DiseaseInputs, _LeversAndPlaces):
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
