"""From the states at each midnight to the figures and series that users see."""

from collections.abc import Sequence

import numpy as np

from engine.analysis.synchrony import psc
from engine.base import prose
from engine.models.delhi_up import equations as model
from engine.models.delhi_up.equations import PLACE_OF, Place, State
from engine.models.delhi_up.inputs import DAY_ZERO, LOCKDOWN_END, DelhiUpInputs
from engine.models.delhi_up.regions import REGIONS, Region
from engine.models.delhi_up.reproduction import before_lockdown, reproduction_number
from engine.numerics.lanes import columns, in_blocks
from engine.results.result import Array, Quantity, Run, Series, calendar, figures, peak_time

OUTPUTS = {
    **{f"cases_{region.key}": Quantity(f"Reported cases, {region.name}") for region in REGIONS},
    **{f"deaths_{region.key}": Quantity(f"Deaths, {region.name}") for region in REGIONS},
    **{f"infections_{region.key}": Quantity(f"Infections, {region.name}") for region in REGIONS},
    "lockdown_days": Quantity("Days in lockdown", "count"),
    "departed": Quantity("People who left Delhi", better="neither"),
    "infected_arrivals": Quantity("Infected arrivals in Uttar Pradesh"),
    "quarantined_arrivals": Quantity("Infected arrivals put in quarantine", better="neither"),
    **{f"r_{region.key}": Quantity(f"R in lockdown, {region.name}", "number") for region in REGIONS},
    "r_overall": Quantity("R in lockdown, both states", "number"),
    **{f"r_before_{region.key}": Quantity(f"R before lockdown, {region.name}", "number") for region in REGIONS},
    "psc_asymptomatic": Quantity("Synchrony (PSC), cases without symptoms", "number", better="neither"),
    "psc_symptomatic": Quantity("Synchrony (PSC), cases with symptoms", "number", better="neither"),
}
COMPARTMENTS = {
    "susceptible": (State.SUSCEPTIBLE, "Susceptible"),
    "exposed": (State.EXPOSED, "Exposed"),
    "quarantined": (State.QUARANTINED, "In quarantine"),
    "asymptomatic": (State.ASYMPTOMATIC, "Cases without symptoms"),
    "symptomatic": (State.SYMPTOMATIC, "Cases with symptoms"),
    "isolated": (State.ISOLATED, "Isolated at home"),
    "recovered": (State.RECOVERED, "Recovered"),
}


def baseline(inputs: DelhiUpInputs) -> DelhiUpInputs:
    """The contact rates were fitted with every other input at its default, so only that set stands for 2020."""
    return DelhiUpInputs(contact_fit=inputs.contact_fit, end_date=inputs.end_date)


def outcomes(runs: Sequence[DelhiUpInputs]) -> dict[str, Array]:
    return in_blocks(runs, lambda block: _figures(block, model.trajectories(block)), together=lambda run: run.days)


def daily_cases(runs: Sequence[DelhiUpInputs], states: Array, region: Region) -> Array:
    """Reported cases as `[day, run]`."""
    detected = np.diff(states[:, PLACE_OF[region], State.DETECTED], axis=0)
    return columns(runs, region.input("reporting")) * detected.clip(0)


def _figures(runs: Sequence[DelhiUpInputs], states: Array) -> dict[str, Array]:
    last = states[-1].clip(0)
    days, lockdown, quarantine = columns(runs, "days", "lockdown_day", "arrival_quarantine")
    found = {
        "lockdown_days": days - lockdown,
        "departed": last[Place.DELHI, State.DEPARTED],
        "infected_arrivals": last[Place.LATE_DELHI, State.DEPARTED_INFECTED],
        "quarantined_arrivals": quarantine * last[Place.LATE_DELHI, State.DEPARTED_INFECTED],
    }
    for region, place in PLACE_OF.items():
        rates = [region.rates(run) for run in runs]
        found |= {
            f"cases_{region.key}": columns(rates, "reporting")[0] * last[place, State.DETECTED],
            f"deaths_{region.key}": last[place, State.DEATHS],
            f"infections_{region.key}": last[place, State.INFECTIONS],
            f"r_{region.key}": np.array([reproduction_number(each) for each in rates]),
            f"r_before_{region.key}": np.array([before_lockdown(each) for each in rates]),
        }
    found["r_overall"] = np.maximum(found["r_delhi"], found["r_up"])
    infectious = states[:, :, [State.ASYMPTOMATIC, State.SYMPTOMATIC]]
    found["psc_asymptomatic"], found["psc_symptomatic"] = psc(infectious[:, Place.DELHI], infectious[:, Place.UP])
    return found


def simulate(inputs: DelhiUpInputs) -> Run:
    """Each date carries the state at its end, and the counts of its own 24 hours."""
    states = model.trajectories([inputs])
    dates = calendar(DAY_ZERO, inputs.days - 1)
    series = {key: each for region in REGIONS for key, each in _state_series(inputs, states, region).items()}
    gone, arrived = (states[1:, place, :, 0].T.clip(0) for place in (Place.DELHI, Place.LATE_DELHI))
    series |= {
        "departed": Series(_so_far("People who left Delhi"), gone[State.DEPARTED]),
        "in_transit": Series(_now("People on the way"), (gone[State.DEPARTED] - arrived[State.DEPARTED]).clip(0)),
        "infected_arrivals": Series(_so_far("Infected arrivals"), arrived[State.DEPARTED_INFECTED]),
    }
    summary = figures(OUTPUTS, _figures([inputs], states))
    for region in REGIONS:
        cases = series[f"daily_cases_{region.key}"].values
        summary[f"peak_date_{region.key}"] = peak_time(f"Peak of daily cases, {region.name}", dates, cases)
    return Run(dates, series, summary, warnings=_warnings(inputs, summary["departed"].value))


def _so_far(label: str) -> Quantity:
    return Quantity(f"{label}, cumulative", brief="People, cumulative")


def _now(label: str) -> Quantity:
    return Quantity(f"{label}, current", brief="People, current")


def _state_series(inputs: DelhiUpInputs, states: Array, region: Region) -> dict[str, Series]:
    rates, name = region.rates(inputs), region.name
    ends = states[1:, PLACE_OF[region], :, 0].T.clip(0)  # the solver's round-off can dip below zero
    susceptible = ends[State.SUSCEPTIBLE] / (ends[: model.COMPARTMENTS].sum(axis=0) + model.NOBODY)
    r = np.where(np.arange(inputs.days) < inputs.lockdown_day, before_lockdown(rates), reproduction_number(rates))
    daily = daily_cases([inputs], states, region)[:, 0]
    series = {
        "daily_cases": Series(Quantity(f"Reported cases in {name}, daily", brief="People, daily"), daily, main=True),
        "cases": Series(_so_far(f"Reported cases in {name}"), rates.reporting * ends[State.DETECTED], main=True),
        "deaths": Series(_so_far(f"Deaths in {name}"), ends[State.DEATHS], main=True),
        "infections": Series(_so_far(f"Infections in {name}"), ends[State.INFECTIONS]),
        "r_effective": Series(Quantity(f"Effective R in {name}", "number", brief="Effective R"), r * susceptible),
    }
    for key, (row, label) in COMPARTMENTS.items():
        series[key] = Series(_now(f"{label}, {name}"), ends[row])
    return {f"{key}_{region.key}": each for key, each in series.items()}


def _warnings(inputs: DelhiUpInputs, departed: prose.Value) -> list[str]:
    warnings = []
    if inputs.end_date > LOCKDOWN_END:
        warnings.append("June is a projection with the lockdown still on. The real one was eased after 31 May.")
    if isinstance(departed, float) and departed > inputs.susceptible_share_delhi * inputs.population_delhi / 2:
        warnings.append("Over half of Delhi's people at risk leave, so its cases fall largely because it empties.")
    return warnings
