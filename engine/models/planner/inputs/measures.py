"""The rows of the timeline, and of the prices that turn costs into money."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from engine.base import prose
from engine.base.errors import InputError
from engine.inputs import Choice, Date, Inputs, Number, References, Share, Whole
from engine.results.result import Array, Points


@dataclass(frozen=True)
class Kind:
    """A kind of measure. `dynamics/mornings.py` says what its level does."""

    label: str
    strength: str  # what its strength means
    sentence: str  # with {when}, {where} and {strength}
    as_price: str = ""  # what a headline calls it; "" where it is nobody's choice
    days: int = 84  # how long a new one lasts
    most: float = 1.0
    costs_contact: bool = False


# fmt: off
KINDS = {
    "lockdown": Kind(
        "Lockdown", "The share of all contact that it stops.",
        "Lockdown {when}{where}, stopping {strength} of contact.", "lockdown", days=21, costs_contact=True),
    "schools": Kind(
        "Close schools", "The share of contact at school that it stops.",
        "Schools close {when}{where}, stopping {strength} of contact at school.",
        "closed schools", days=28, costs_contact=True),
    "work": Kind(
        "Work from home", "The share of contact at work that it stops.",
        "Working from home {when}{where}, stopping {strength} of contact at work.",
        "working from home", days=42, costs_contact=True),
    "gatherings": Kind(
        "Limit gatherings", "The share of contact elsewhere that it stops.",
        "Gatherings are limited {when}{where}, stopping {strength} of contact outside home, school and work.",
        "limits on gatherings", days=42, costs_contact=True),
    "shielding": Kind(
        "Shielding", "The share of shielded ages' contact outside home that it stops.",
        "Shielding {when}{where}, stopping {strength} of the shielded ages' contact outside home.",
        "shielding", costs_contact=True),
    "masks": Kind(
        "Masks", "The share of people who wear one.", "Masks {when}{where}, worn by {strength} of people.", "masks"),
    "isolation": Kind(
        "Isolate the ill", "How much less people with symptoms infect.",
        "The ill are isolated {when}{where}, and infect {strength} less.", "isolation"),
    "travel": Kind(
        "Limit travel", "The share of migration, visits and imports that it stops.",
        "Travel is cut by {strength} {when}{where}.", "travel limits", days=28),
    "beds": Kind(
        "Extra beds", "More beds, as a share of all those that there are.",
        "Hospitals have {strength} more beds {when}{where}.", "extra beds", most=10),
    "variant": Kind(
        "New variant", "How much more easily it spreads.",
        "A variant is assumed to spread {strength} more easily {when}{where}.", most=10),
}
# fmt: on
PRICED = {
    "contact_person_days": "A day of one person's normal contact",
    "school_days_lost": "A day of school for one pupil",
    "doses": "A vaccine dose",
    "ward_bed_days": "A day in a ward bed",
    "icu_bed_days": "A day in intensive care",
    "train_days": "A train for a day",
    "bus_days": "A bus for a day",
    "quarantine_person_days": "A day in quarantine",
    "life_years_lost": "A year of life",
}


# fmt: off
class Measure(Inputs):
    kind = Choice("Measure", None, {name: kind.label for name, kind in KINDS.items()}, help="What is done.")
    start_date = Date("Starts", None, (date(1900, 1, 1), date(2990, 12, 31)), help="Its first day.")
    days = Whole("Lasts", None, (0, 1095), unit="days", help="How long it is in force.")
    strength = Share(
        "Strength", None, (0, 10), source="assumed",
        help="Up to 100%, but for beds and a variant. Where rows of one kind overlap, the strongest counts.")
    ramp_days = Whole("Builds up over", 0, (0, 90), unit="days", help="The days before it reaches full strength.")
    regions = References("Regions", (), table="regions", blank="Everywhere", help="Where it applies.")
# fmt: on

    @property
    def title(self) -> str:
        return KINDS[self.kind].label

    @property
    def end_date(self) -> date:
        """The first day without it."""
        return self.start_date + timedelta(self.days)

    def level(self, day: Points) -> Array:
        """On those days, counted from its first."""
        return self.strength * np.clip((day + 1) / (self.ramp_days + 1), 0, 1) * (day < self.days)

    def covers(self, region: str) -> bool:
        return not self.regions or region in self.regions

    def check(self) -> None:
        if self.strength > (most := KINDS[self.kind].most):
            limit, given = prose.share(most), Measure.strength.shown(self.strength)
            raise InputError("strength", f"The strength of “{self.title}” must be at most {limit}, but it is {given}.")


class Price(Inputs):
    item = Choice("Item", None, PRICED, help="What is priced.")
    price = Number("Price", None, (0, 1e15), source="assumed", help="For one, in your currency.")
