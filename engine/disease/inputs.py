"""What describes a disease: its course for everyone, and the parts that differ by age."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

from engine.inputs import Inputs, Number, Share, Switch, Text, Whole

DISEASE, HOSPITAL = "Disease", "Hospitals and intensive care"
_COURSE: dict[str, Any] = {"group": DISEASE, "source": "assumed"}
_CARE: dict[str, Any] = {"group": HOSPITAL, "source": "assumed"}
_ONE_AGE, _CRITICAL = {"has_ages": (False,)}, {"has_intensive_care": (True,)}


def _stay(label: str, days: float, help: str) -> Number:
    return Number(label, days, (0.5, 21), unit="days", help=help, **_COURSE)


# fmt: off
class DiseaseInputs(Inputs):
    """The figures that the formulas in `illness.py` name. A plan inherits them all.

    “What matters most” deals out its samples in this order, so a stored link's figures depend on it.
    """

    latent_days = _stay("Infected before infectious", 3.0, help="The average time from infection to infecting others.")
    latent_stages = Whole(
        "Stages of that time", 1, (1, 6), lever=False, **_COURSE,
        help="More stages keep the time closer to its average, and so change how fast an outbreak grows.")
    presymptomatic_days = _stay("Infectious before symptoms", 2.0, help="The average time, in which people travel.")
    symptomatic_days = _stay("Ill with symptoms", 5.0, help="The average time until recovery or admission.")
    asymptomatic_days = _stay("Infectious without symptoms", 5.0, help="The average time until recovery.")
    hospital_days = Number(
        "Hospital stay", 10.0, (1, 60), unit="days", **_CARE, help="The average on a ward, without better treatment.")
    symptomatic_share = Share(
        "Infections with symptoms", 0.6, only_when=_ONE_AGE, **_COURSE, help="The rest never show any.")
    asymptomatic_infectiousness = Share(
        "Infectiousness without symptoms", 0.5, **_COURSE, help="Relative to someone with symptoms.")

    hospital_share = Share(
        "Ill people admitted", 0.05, only_when=_ONE_AGE, **_CARE, help="The share of those with symptoms.")
    severity_scale = Number(
        "Severity", 1.0, (0, 10), slider=(0, 4), unit="×", off_by_default=True, **_CARE,
        help="Multiplies the share admitted, at every age.")
    admission_delay_days = Whole(
        "Wait before admission", 0, (0, 21), unit="days", off_by_default=True, **_CARE,
        help="From the end of the infectious days until hospital.")
    hospital_fatality = Share(
        "Patients who die", 0.15, only_when=_ONE_AGE, **_CARE, help="The share on a ward, without better treatment.")
    icu_share = Share(
        "Patients who need intensive care", 0.0, only_when=_ONE_AGE, off_by_default=True, **_CARE,
        help="The share of those admitted. The rest stay on a ward.")
    icu_days = Number(
        "Stay in intensive care", 13.0, (1, 60), unit="days", only_when=_CRITICAL, **_CARE, help="The average.")
    icu_fatality = Share(
        "Intensive-care patients who die", 0.5, only_when={**_ONE_AGE, **_CRITICAL}, **_CARE,
        help="The share of those who get a bed.")
    fatality_without_bed = Number(
        "Deaths without a ward bed", 1.0, (1, 10), unit="×", off_by_default=True, **_CARE,
        help="Multiplies the risk of death for a patient who gets no bed. Any figure here rests on opinion.")
    icu_fatality_without_bed = Share(
        "Deaths without intensive care", 0.0, only_when=_CRITICAL, **_CARE,
        help="The share who die when they need it and get none; never below the share with it. It rests on opinion.")

    immunity_wanes = Switch("Immunity fades", True, **_COURSE, help="Whether the recovered can catch it again.")
    immunity_days = Number(
        "Immunity lasts", 365.0, (30, 3650), unit="days", only_when={"immunity_wanes": (True,)}, **_COURSE,
        help="The average time after recovery.")
# fmt: on


class Disease(DiseaseInputs):
    """Those figures alone, for people of one age."""

    @classmethod
    def of(cls, inputs: Inputs, **values: float) -> Self:
        """From a record that declares the same inputs, such as a plan, with some replaced."""
        disease = object.__new__(cls)
        vars(disease).update({name: getattr(inputs, name) for name in cls.fields}, **values)
        return disease

    @property
    def admission_rate(self) -> float:
        """Admissions for each infection."""
        return self.symptomatic_share * min(self.severity_scale * self.hospital_share, 1)

    @property
    def fatality(self) -> float:
        """Deaths for each infection, with beds for all."""
        per_patient = (1 - self.icu_share) * self.hospital_fatality + self.icu_share * self.icu_fatality
        return self.admission_rate * per_patient

    @property
    def waning(self) -> float:
        """The daily rate at which immunity is lost."""
        return self.immunity_wanes / self.immunity_days


def _column(declared: Share) -> Share:
    return replace(declared, group="", only_when={})


# fmt: off
class Age(Inputs):
    id = Text("Key", identifier=True, help="How the table of contacts refers to the age group.")
    name = Text("Name", "", help="What charts and tables call the age group.")
    share = Number(
        "Share of people", None, (1e-12, 2e9), source="public data",
        help="Shares are scaled to add up to 1, so numbers of people do too.")
    vaccine_order = Whole(
        "Turn for vaccination", 1, (0, 9), source="assumed", help="The lowest goes first; 0 is not offered any.")
    immune = Share("Immune at the start", 0.0, source="assumed", help="The share of those not infected or vaccinated.")
    susceptibility = Number(
        "Susceptibility", 1.0, (1e-12, 10), source="assumed", help="The risk from one contact, against other ages.")
    symptomatic_share = _column(Disease.symptomatic_share)
    hospital_share = _column(Disease.hospital_share)
    hospital_fatality = _column(Disease.hospital_fatality)
    icu_share = _column(Disease.icu_share)
    icu_fatality = _column(Disease.icu_fatality)
    life_years = Number(
        "Years of life left", 0.0, (0, 150), unit="years", source="public data", help="On average, at this age.")
    in_school = Share("At school", 0.0, source="assumed", help="The share who miss school when it closes.")
    shielded = Switch("Shielded", False, source="assumed", help="Whether shielding covers this age group.")
# fmt: on

    @property
    def title(self) -> str:
        return self.name or self.id


BY_AGE = tuple(name for name in Age.fields if name in Disease.fields)
"""The inputs that a table of ages takes the place of."""


def averaged(disease: Inputs, ages: Sequence[Age], infections: Sequence[float]) -> Disease:
    """The one age with the same admissions and deaths for each infection as that mix of ages."""

    def mean(name: str, weights: Sequence[float]) -> float:
        weights = weights if sum(weights) > 0 else infections
        return sum(weight * getattr(age, name) for age, weight in zip(ages, weights, strict=True)) / sum(weights)

    each = [Disease.of(disease, **{name: getattr(age, name) for name in BY_AGE}) for age in ages]
    ill = [count * age.symptomatic_share for age, count in zip(each, infections, strict=True)]
    admitted = [count * age.admission_rate for age, count in zip(each, infections, strict=True)]
    critical = [count * age.icu_share for age, count in zip(each, admitted, strict=True)]
    return Disease.of(
        disease,
        symptomatic_share=mean("symptomatic_share", infections),
        severity_scale=1.0,
        hospital_share=sum(admitted) / sum(ill) if sum(ill) else 0.0,
        icu_share=mean("icu_share", admitted),
        hospital_fatality=mean("hospital_fatality", [a - c for a, c in zip(admitted, critical, strict=True)]),
        icu_fatality=mean("icu_fatality", critical),
    )
