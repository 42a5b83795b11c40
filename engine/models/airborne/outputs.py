"""From daily states to the figures and series that users see."""

from collections.abc import Sequence

import numpy as np

from engine.models.airborne import equations as model
from engine.models.airborne.equations import State
from engine.models.airborne.inputs import DAY_ZERO, AirborneInputs
from engine.models.airborne.levers import BASELINE_LEVERS
from engine.models.airborne.rates import in_effect, parts
from engine.numerics.lanes import BLOCK, columns, in_blocks
from engine.results.result import Array, Figure, Quantity, Run, Series, calendar, figures, peak_time

OUTPUTS = {
    "hospital_reduction_pct": Quantity("Cut in hospital load", "percent", better="higher"),
    "notified_reduction_pct": Quantity("Cut in detected cases", "percent", better="higher"),
    "hospital_person_days": Quantity("Hospital days since measures"),
    "notified_person_days": Quantity("Case days since measures"),
    "deaths": Quantity("Deaths since 16 Jan 2021"),
    "deaths_averted": Quantity("Deaths averted", better="higher"),
    "peak_hospital": Quantity("Most in hospital at once"),
    "protected_share_at_end": Quantity("Protected by vaccine on the last day", "share", better="higher"),
    "r0": Quantity("R₀ with no measures", "number"),
    "r_with_masks": Quantity("R with masks and nobody immune", "number"),
    "r_effective_start": Quantity("Effective R as measures start", "number"),
    "r_effective_end": Quantity("Effective R on the last day", "number"),
}
_COMPARTMENTS = {
    "susceptible": (State.SUSCEPTIBLE, "Susceptible, current"),
    "exposed": (State.EXPOSED, "Exposed, current"),
    "undetected": (State.UNDETECTED, "Undetected cases, current"),
    "detected": (State.DETECTED, "Detected cases, current"),
    "in_hospital": (State.HOSPITAL, "Hospital load, current"),
    "recovered": (State.RECOVERED, "Recovered, current"),
    "protected": (State.PROTECTED, "Protected by vaccine, current"),
    "deaths": (State.DEATHS, "Deaths, cumulative"),
    "infections_by_contact": (State.VIA_CONTACT, "Infections by contact, cumulative"),
    "infections_by_air": (State.VIA_AIR, "Infections by air, cumulative"),
}
_CROWDED = (
    "The people at the start add up to more than the population, so the counts are too high. "
    "Lower the share susceptible or the first cases."
)
_BASELINE_MASKS = 1 - BASELINE_LEVERS["mask_compliance"] * BASELINE_LEVERS["mask_efficacy"]


def baseline(inputs: AirborneInputs) -> AirborneInputs:
    return inputs.replace(**BASELINE_LEVERS, mask_type=inputs.default("mask_type"))


def outcomes(runs: Sequence[AirborneInputs]) -> dict[str, Array]:
    def reduce(block: Sequence[AirborneInputs]) -> dict[str, Array]:
        plain = [in_effect(run) for run in block]  # once, for the solver and for R0
        return _figures(plain, *model.beside_baselines(plain, range(State.DEATHS + 1)))

    return in_blocks(runs, reduce, together=lambda run: run.days, size=BLOCK - 1)  # one lane is the baseline's


def _figures(runs: Sequence[AirborneInputs], states: Array, reference: Array) -> dict[str, Array]:
    switch, population, compliance, efficacy = columns(
        runs, "switch_day", "population", "mask_compliance", "mask_efficacy"
    )
    in_window = np.arange(len(states))[:, None] >= switch
    results = {}
    for name, row in (("hospital", State.HOSPITAL), ("notified", State.DETECTED)):
        ours, theirs = ((values[:, row].clip(0) * in_window).sum(axis=0) for values in (states, reference))
        results[f"{name}_person_days"] = ours
        # A percentage of less than one person-day would mean nothing.
        results[f"{name}_reduction_pct"] = 100 * (1 - ours / np.where(theirs < 1, np.nan, theirs))
    contact, air = np.array([(routes.contact, routes.air) for routes in map(parts, runs)]).T
    masks, at_switch = 1 - compliance * efficacy, states[switch.astype(int), :, np.arange(len(runs))].T
    return results | {
        "deaths": states[-1, State.DEATHS].clip(0),
        "deaths_averted": reference[-1, State.DEATHS] - states[-1, State.DEATHS],
        "peak_hospital": states[:, State.HOSPITAL].max(axis=0),
        "protected_share_at_end": states[-1, State.PROTECTED] / population,
        "r0": contact + air,
        "r_with_masks": masks * (contact + air),
        "r_effective_start": masks * _unmasked_r(at_switch, contact, air / population),
        "r_effective_end": masks * _unmasked_r(states[-1], contact, air / population),
    }


def _unmasked_r(state: Array, contact: Array | float, air_a_person: Array | float) -> Array:
    """Contact follows the share of people who are susceptible, and air their number. `state` is `[row, ...]`."""
    return state[State.SUSCEPTIBLE].clip(0) * (contact / state[: State.PROTECTED + 1].sum(axis=0) + air_a_person)


def simulate(inputs: AirborneInputs) -> Run:
    ours, theirs = model.beside_baselines([inputs])
    states = ours[:, :, 0].T.clip(0)  # the solver's round-off can dip below zero
    dates, routes = calendar(DAY_ZERO, inputs.days), parts(inputs)
    in_force = np.arange(len(dates)) >= inputs.switch_day
    masks = np.where(in_force, 1 - inputs.mask_compliance * inputs.mask_efficacy, _BASELINE_MASKS)
    r_effective = masks * _unmasked_r(states, routes.contact, routes.air / inputs.population)
    series = {
        key: Series(Quantity(label), states[row], main=key in ("in_hospital", "detected", "deaths"))
        for key, (row, label) in _COMPARTMENTS.items()
    }
    series |= {
        "daily_cases": Series(Quantity("New detected cases, daily"), model.daily_cases([inputs], ours)[:, 0], True),
        "daily_deaths": Series(Quantity("Deaths, daily"), model.daily_deaths([inputs], ours)[:, 0]),
        "r_effective": Series(Quantity("Effective R", "number"), r_effective, main=True),
        "share_protected": Series(Quantity("Share protected", "share"), states[State.PROTECTED] / inputs.population),
        "virus": Series(Quantity("Virus in the air", "number", "copies a litre"), states[State.VIRUS]),
    }
    summary = figures(OUTPUTS, _figures([inputs], ours, theirs))
    summary["peak_hospital_date"] = peak_time("Date of the hospital peak", dates, states[State.HOSPITAL])
    below_one = dates[r_effective < 1]
    summary["r_below_one_date"] = Figure(
        Quantity("First day with effective R below 1", "date"), below_one[0].item() if len(below_one) else None
    )
    crowded = states[: State.PROTECTED + 1, 0].sum() > 1.01 * inputs.population
    return Run(dates, series, summary, warnings=[_CROWDED] if crowded else [])
