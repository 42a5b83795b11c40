"""The course of the illness, declared once: who is where, and how they move on.

The planner's equations, its chance runs, R₀, the calibration, the series and the docs are all made from this. A formula
names inputs and `TERMS`. What a scenario cannot reach is left out of its state.
"""

from dataclasses import dataclass
from enum import IntEnum, StrEnum


class Reach(IntEnum):
    """Where people in a compartment can be."""

    ANYWHERE = 0  # they migrate, visit, board and leave quarantine
    STAYS_PUT = 1  # they start no journey, but finish one
    REGION = 2  # only in a region: from a journey or quarantine they enter its destination


@dataclass(frozen=True)
class Compartment:
    name: str
    symbol: str
    label: str
    reach: Reach = Reach.ANYWHERE
    infects: str = ""  # a formula: how much, against someone with symptoms
    infected: bool = True  # whether an outbreak is still going on while anyone is here
    alive: bool = True
    stages: str = ""  # the input that splits it into equal stages
    part_of: str = ""  # the compartment that it is reported with


class Driver(StrEnum):
    """What multiplies a flow's formula. The place and the day set it."""

    NONE = ""
    FORCE = "f"
    DOSING = "dosing"
    NO_BED = "short"
    TREATED = "speedup * (1 - short)"
    TREATED_NO_BED = "speedup * short"
    NO_ICU_BED = "short_icu"
    TREATED_IN_ICU = "speedup * (1 - short_icu)"
    TREATED_NO_ICU_BED = "speedup * short_icu"


@dataclass(frozen=True)
class Flow:
    source: str
    target: str
    rate: str  # a formula: the share of the source that moves each day
    driver: Driver = Driver.NONE
    total: str = ""  # the running total that counts it


# fmt: off
COMPARTMENTS = (
    Compartment("susceptible", "S", "Susceptible", infected=False),
    Compartment("vaccinated", "V", "Vaccinated and not infected since", infected=False),
    Compartment("exposed", "E", "Infected, not yet infectious", stages="latent_stages"),
    Compartment("mild_exposed", "Em", "As E, but never to be admitted", stages="latent_stages", part_of="exposed"),
    Compartment("presymptomatic", "P", "Infectious before symptoms", infects="1"),
    Compartment("mild_presymptomatic", "Pm", "As P, but never to be admitted", infects="1", part_of="presymptomatic"),
    Compartment("symptomatic", "I", "People with symptoms", Reach.STAYS_PUT, "1"),
    Compartment("mild_symptomatic", "Im", "As I, but never admitted", Reach.STAYS_PUT, "1", part_of="symptomatic"),
    Compartment("asymptomatic", "A", "Infectious without symptoms", infects="asymptomatic_infectiousness"),
    Compartment("awaiting_admission", "W", "Waiting for admission", Reach.REGION),
    Compartment("in_hospital", "H", "People in hospital", Reach.REGION),
    Compartment("in_icu", "C", "People who need intensive care", Reach.REGION),
    Compartment("recovered", "R", "Recovered", infected=False),
    Compartment("dead", "D", "Deaths", Reach.REGION, infected=False, alive=False),
)
"""In the order of the illness: the infected only move down this list."""

TERMS = {
    "take": "where(all_or_nothing, vaccine_efficacy, 1)",
    "leak": "where(all_or_nothing, 0, 1 - vaccine_efficacy)",
    "admitted": "minimum(1, severity_scale * hospital_share)",
    "at_once": "admitted * (admission_delay_days == 0)",
    "worst": "minimum(1, fatality_without_bed * hospital_fatality)",
    "icu_worst": "maximum(icu_fatality, icu_fatality_without_bed)",
}

FLOWS = (
    Flow("susceptible", "exposed", "1", Driver.FORCE, "infections"),
    Flow("susceptible", "vaccinated", "take", Driver.DOSING),
    Flow("vaccinated", "exposed", "leak * (1 - vaccine_severe)", Driver.FORCE, "infections"),
    Flow("vaccinated", "mild_exposed", "leak * vaccine_severe", Driver.FORCE, "infections"),
    Flow("vaccinated", "susceptible", "vaccine_wanes / vaccine_days"),
    Flow("exposed", "presymptomatic", "1 / latent_days"),
    Flow("mild_exposed", "mild_presymptomatic", "1 / latent_days"),
    Flow("presymptomatic", "symptomatic", "symptomatic_share / presymptomatic_days"),
    Flow("presymptomatic", "asymptomatic", "(1 - symptomatic_share) / presymptomatic_days"),
    Flow("mild_presymptomatic", "mild_symptomatic", "symptomatic_share / presymptomatic_days"),
    Flow("mild_presymptomatic", "asymptomatic", "(1 - symptomatic_share) / presymptomatic_days"),
    Flow("symptomatic", "awaiting_admission", "(admitted - at_once) / symptomatic_days"),
    Flow("symptomatic", "in_hospital", "at_once * (1 - icu_share) / symptomatic_days", total="admissions"),
    Flow("symptomatic", "in_icu", "at_once * icu_share / symptomatic_days", total="admissions"),
    Flow("symptomatic", "recovered", "(1 - admitted) / symptomatic_days"),
    Flow("mild_symptomatic", "recovered", "1 / symptomatic_days"),
    Flow("asymptomatic", "recovered", "1 / asymptomatic_days"),
    Flow("awaiting_admission", "in_hospital", "(1 - icu_share) / maximum(admission_delay_days, 1)", total="admissions"),
    Flow("awaiting_admission", "in_icu", "icu_share / maximum(admission_delay_days, 1)", total="admissions"),
    Flow("in_hospital", "dead", "hospital_fatality / hospital_days"),
    Flow("in_hospital", "dead", "(worst - hospital_fatality) / hospital_days", Driver.NO_BED, "deaths_without_bed"),
    Flow("in_hospital", "recovered", "(1 - hospital_fatality) / hospital_days", Driver.TREATED),
    Flow("in_hospital", "recovered", "(1 - worst) / hospital_days", Driver.TREATED_NO_BED),
    Flow("in_icu", "dead", "icu_fatality / icu_days"),
    Flow("in_icu", "dead", "(icu_worst - icu_fatality) / icu_days", Driver.NO_ICU_BED, "deaths_without_bed"),
    Flow("in_icu", "recovered", "(1 - icu_fatality) / icu_days", Driver.TREATED_IN_ICU),
    Flow("in_icu", "recovered", "(1 - icu_worst) / icu_days", Driver.TREATED_NO_ICU_BED),
    Flow("recovered", "susceptible", "immunity_wanes / immunity_days"),
)
"""In the order of their sources."""
# fmt: on

TOTALS = {
    "infections": "Infections",
    "admissions": "Admissions",
    "deaths_without_bed": "Deaths for want of a bed",
}
WELL_SERVED = frozenset({Driver.NONE, Driver.TREATED, Driver.TREATED_IN_ICU})
"""The drivers that are 1 with beds for all and the usual treatment."""
