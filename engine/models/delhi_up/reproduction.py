"""The reproduction number of one state, with nobody immune."""

from engine.inputs import Inputs
from engine.models.delhi_up.regions import REGIONS, Rates


def reproduction_number(rates: Rates) -> float:
    """In lockdown. Cases who leave the state stop counting towards it."""
    m, k, eps, chi = rates.migration_rate, rates.quarantine_rate, rates.onset_rate, rates.recovery_rate
    alpha, phi, delta, eta = rates.tracing_rate, rates.isolation_rate, rates.death_rate, rates.isolation_leak
    infectious_days = k / (alpha + chi + m) + (1 - k) / (phi + m) * (1 + eta * phi / (chi + delta))
    return rates.lockdown_contact * eps / (eps + k + m) * infectious_days


def before_lockdown(rates: Rates) -> float:
    return reproduction_number(rates._replace(lockdown_contact=rates.contact_before, migration_rate=0))


def as_printed(rates: Rates) -> float:
    """The paper's equations 27 and 28: home isolation has the wrong sign, and everybody is at risk."""
    return reproduction_number(rates._replace(isolation_leak=-rates.isolation_leak)) / rates.susceptible_share


def overall(inputs: Inputs) -> float:
    """Travel is one way, so the next-generation matrix is triangular and the larger state's R is the system's."""
    return max(reproduction_number(region.rates(inputs)) for region in REGIONS)
