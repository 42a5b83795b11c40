"""The inputs of the Delhi and Uttar Pradesh study (Dwivedi et al. 2023). The defaults are the 2020 lockdown."""

from collections.abc import Callable
from datetime import date
from functools import partial

from engine.base import prose
from engine.inputs import Choice, Date, Depends, Inputs, Number, Share
from engine.models.delhi_up.regions import DELHI, UP, Region
from engine.models.delhi_up.reproduction import reproduction_number

DAY_ZERO = date(2020, 3, 1)
REAL_LOCKDOWN = date(2020, 3, 25)
LOCKDOWN_END = date(2020, 5, 31)
LAST_DAY = date(2020, 6, 30)

_JOURNEY, _SPREAD, _ILLNESS, _PEOPLE = "Journey and dates", "Transmission", "Illness", "Population and first cases"
_contact = partial(Number, allowed=(0.01, 1.5), unit="a day", symbol="β")
_finding = partial(Number, group="Finding cases", source="paper", unit="a day")
_illness = partial(Number, group=_ILLNESS, source="paper", unit="a day")
_people = partial(Number, group=_PEOPLE, source="paper")

_lockdown_contact = partial(
    _contact, slider=(0.05, 0.35), source="paper", help="People infected each day by one case who is not isolated."
)
_early_contact = partial(
    _contact, slider=(0.15, 0.8), source="fitted", group=_SPREAD, help="Fitted to reported cases; the paper has none."
)
_quarantine = partial(
    _finding, allowed=(0, 0.5), slider=(0, 0.3), symbol="k",
    help="How fast people are quarantined before they are infectious; also the share who never get symptoms.",
)  # fmt: skip
_tracing = partial(
    _finding, allowed=(0, 1), slider=(0, 0.3), symbol="α", help="How fast cases without symptoms are quarantined."
)
_isolation = partial(
    _finding, allowed=(0.01, 1), slider=(0.05, 0.5), symbol="φ", help="How fast cases with symptoms isolate at home."
)
_reporting = partial(
    Share, allowed=(0.05, 1), symbol="p", source="paper", group="Finding cases",
    help="The share of the cases found that reach the official count.",
)  # fmt: skip
_death = partial(
    _illness, allowed=(0, 0.05), slider=(0, 0.01), symbol="δ", help="The share of those in isolation who die each day."
)
_population = partial(_people, allowed=(1e6, 5e8), symbol="N", source="inferred", help="The projection for 2019.")
_pool = partial(
    Share, allowed=(0.05, 1), symbol="a", source="paper", group=_PEOPLE,
    help="The share of the population that the outbreak can reach. Only they take part in the model.",
)  # fmt: skip
_first_silent = partial(
    _people, allowed=(0, 10_000), slider=(0, 350), symbol="IA(0)", help="Infectious on 1 March 2020, without symptoms."
)
_first_ill = partial(
    _people, allowed=(0, 10_000), slider=(0, 50), symbol="IS(0)", help="Infectious on 1 March 2020, with symptoms."
)
_turnover = partial(
    _people, allowed=(0, 2e-4), unit="a day", symbol="d", help="Births, and as many natural deaths, for each person."
)


def _by_fit(two_rate: float, four_rate: float) -> Depends[float]:
    return Depends("contact_fit", {"two-rate": two_rate, "four-rate": four_rate})


def _date_hint(inputs: "DelhiUpInputs") -> str:
    days = (inputs.lockdown_date - REAL_LOCKDOWN).days
    if not days:
        return "the real date"
    return f"{prose.plural(abs(days), 'day')} {'before' if days < 0 else 'after'} the real date"


def _migration_hint(inputs: "DelhiUpInputs") -> str:
    leaving = inputs.migration_rate * DELHI.rates(inputs).pool
    return f"about {prose.number(round(leaving), 2)} people a day at first" if leaving >= 1 else "almost nobody leaves"


def _quarantine_hint(inputs: "DelhiUpInputs") -> str:
    return f"{prose.share(1 - inputs.arrival_quarantine)} of infected arrivals go straight home"


def _leak_hint(inputs: "DelhiUpInputs") -> str:
    return f"isolating at home stops {prose.share(1 - inputs.isolation_leak)} of a case's spread"


def _r_hint(region: Region) -> Callable[["DelhiUpInputs"], str]:
    return lambda inputs: f"10 cases infect {prose.number(10 * reproduction_number(region.rates(inputs)), 2)} others"


# fmt: off
class DelhiUpInputs(Inputs):
    contact_fit = Choice(
        "Contact rates from", "two-rate",
        {"two-rate": "The paper's, with ours before lockdown", "four-rate": "Our fit of all four rates"},
        source="fitted", group=_SPREAD, help="Sets the four contact rates, here and in the baseline.")

    lockdown_date = Date(
        "Lockdown starts", REAL_LOCKDOWN, (DAY_ZERO, LOCKDOWN_END), slider=(DAY_ZERO, date(2020, 4, 15)), symbol="L",
        source="paper", hint=_date_hint, help="Contact falls in both states, and workers start to leave Delhi.")
    migration_rate = Share(
        "People leaving Delhi a day", 0.0005, (0, 0.8), slider=(0, 0.02), symbol="m", source="paper",
        hint=_migration_hint, help="A share of Delhi's people at risk. An assumption: case counts cannot pin it down.")
    arrival_quarantine = Share(
        "Infected arrivals quarantined", 0, symbol="q", hint=_quarantine_hint,
        help="The share found and quarantined on reaching Uttar Pradesh. They count as cases.")
    isolation_leak = Share(
        "Spread left in home isolation", 0.5, symbol="η", source="inferred", hint=_leak_hint,
        help="How infectious a case at home is, against one who is not isolated.")
    lockdown_contact_delhi = _lockdown_contact(
        "Contact in lockdown, Delhi", _by_fit(0.191, 0.201), hint=_r_hint(DELHI))
    lockdown_contact_up = _lockdown_contact(
        "Contact in lockdown, Uttar Pradesh", _by_fit(0.158, 0.187), hint=_r_hint(UP))

    travel_days = Number(
        "Journey time", 4.5, (0, 30), slider=(0, 14), unit="days", symbol="Ω", source="paper", group=_JOURNEY,
        help="From leaving Delhi to reaching home. Nobody is infected or recovers on the way.")
    end_date = Date(
        "Last day", LOCKDOWN_END, (LOCKDOWN_END, LAST_DAY), source="paper", group=_JOURNEY, lever=False,
        help="Days in June are a projection with the lockdown still on.")

    contact_before_delhi = _early_contact("Contact before lockdown, Delhi", _by_fit(0.485, 0.455))
    contact_before_up = _early_contact("Contact before lockdown, Uttar Pradesh", _by_fit(0.467, 0.392))

    quarantine_rate_delhi = _quarantine("Quarantine of the exposed, Delhi", 0.059)
    quarantine_rate_up = _quarantine("Quarantine of the exposed, Uttar Pradesh", 0.09)
    tracing_rate_delhi = _tracing("Contact tracing, Delhi", 0.069)
    tracing_rate_up = _tracing("Contact tracing, Uttar Pradesh", 0.086)
    isolation_rate_delhi = _isolation("Home isolation, Delhi", 0.122)
    isolation_rate_up = _isolation("Home isolation, Uttar Pradesh", 0.111)
    reporting_delhi = _reporting("Cases reported, Delhi", 0.31)
    reporting_up = _reporting("Cases reported, Uttar Pradesh", 0.39)

    onset_rate = _illness(
        "Becoming infectious", 0.2, (0.05, 1), slider=(0.1, 0.5), symbol="ε", help="1 / the days from infection.")
    recovery_rate = _illness(
        "Recovery", 0.09871, (0.02, 0.5), slider=(0.05, 0.2), symbol="χ", help="1 / the days to recover.")
    death_rate_delhi = _death("Death in isolation, Delhi", 0.0026)
    death_rate_up = _death("Death in isolation, Uttar Pradesh", 0.0025)

    population_delhi = _population("Population, Delhi", 19_814_000, slider=(1e7, 4e7))
    population_up = _population("Population, Uttar Pradesh", 224_979_000, slider=(1e8, 3e8))
    susceptible_share_delhi = _pool("People at risk, Delhi", 0.2)
    susceptible_share_up = _pool("People at risk, Uttar Pradesh", 0.3)
    initial_asymptomatic_delhi = _first_silent("First cases without symptoms, Delhi", 35)
    initial_asymptomatic_up = _first_silent("First cases without symptoms, Uttar Pradesh", 35)
    initial_symptomatic_delhi = _first_ill("First cases with symptoms, Delhi", 2)
    initial_symptomatic_up = _first_ill("First cases with symptoms, Uttar Pradesh", 7)
    turnover_delhi = _turnover("Births and other deaths, Delhi", 0.000024246)
    turnover_up = _turnover("Births and other deaths, Uttar Pradesh", 0.0000717)
    # fmt: on

    @property
    def lockdown_day(self) -> int:
        return (self.lockdown_date - DAY_ZERO).days

    @property
    def days(self) -> int:
        """How many days are run, the last one included."""
        return (self.end_date - DAY_ZERO).days + 1
