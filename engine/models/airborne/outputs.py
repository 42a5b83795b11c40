"""From daily states to the figures and series that users see."""

from collections.abc import Sequence

import numpy as np

from engine.lanes import columns, in_blocks
from engine.models.airborne import equations as model
from engine.models.airborne.inputs import BASELINE_LEVERS, DAY_ZERO, AirborneInputs
from engine.models.airborne.reproduction import effective_r, mask_factor, parts
from engine.result import Array, Quantity, Run, Series, calendar, figures, peak_time

OUTPUTS = {
    "hospital_person_days": Quantity("Days in hospital since measures start"),
    "notified_person_days": Quantity("Days as a detected case since measures start"),
    "hospital_reduction_pct": Quantity("Cut in hospital load", "percent", better="higher"),
    "notified_reduction_pct": Quantity("Cut in detected cases", "percent", better="higher"),
    "deaths": Quantity("Deaths since 16 Jan 2021"),
    "deaths_averted": Quantity("Deaths averted", better="higher"),
    "peak_hospital": Quantity("Most in hospital at once"),
    "r0": Quantity("R₀ with no measures", "number"),
    "r_with_masks": Quantity("R with masks, nobody immune", "number"),
}
_COMPARTMENTS = {
    "susceptible": (model.SUSCEPTIBLE, "Susceptible, current"),
    "exposed": (model.EXPOSED, "Exposed, current"),
    "undetected": (model.UNDETECTED, "Undetected cases, current"),
    "detected": (model.DETECTED, "Detected cases, current"),
    "in_hospital": (model.HOSPITAL, "Modelled hospital load, current"),
    "recovered": (model.RECOVERED, "Recovered, current"),
    "protected": (model.PROTECTED, "Protected by vaccine, current"),
    "deaths": (model.DEATHS, "Deaths, cumulative"),
    "infections_by_contact": (model.VIA_CONTACT, "Infections by contact, cumulative"),
    "infections_by_air": (model.VIA_AIR, "Infections by air, cumulative"),
}
_NEEDED = [model.DETECTED, model.HOSPITAL, model.DEATHS]


def baseline(inputs: AirborneInputs) -> AirborneInputs:
    return inputs.replace(**BASELINE_LEVERS)


def outcomes(runs: Sequence[AirborneInputs]) -> dict[str, Array]:
    def reduce(block: Sequence[AirborneInputs]) -> dict[str, Array]:
        references = [baseline(run) for run in block]
        return _figures(block, model.trajectories(block, _NEEDED), model.trajectories(references, _NEEDED))

    return in_blocks(runs, reduce, together=lambda run: run.days)


def _figures(runs: Sequence[AirborneInputs], states: Array, reference: Array) -> dict[str, Array]:
    in_window = np.arange(len(states))[:, None] >= columns(runs, "switch_day")
    ours, theirs = ((values[:, :2].clip(0) * in_window[:, None]).sum(axis=0) for values in (states, reference))
    # A percentage of less than one person-day would mean nothing.
    reduction = 100 * (1 - ours / np.where(theirs < 1, np.nan, theirs))
    r0 = np.array([sum(parts(run)) for run in runs])
    return {
        "hospital_person_days": ours[1],
        "notified_person_days": ours[0],
        "hospital_reduction_pct": reduction[1],
        "notified_reduction_pct": reduction[0],
        "deaths": states[-1, 2].clip(0),
        "deaths_averted": reference[-1, 2] - states[-1, 2],
        "peak_hospital": states[:, 1].max(axis=0),
        "r0": r0,
        "r_with_masks": r0 * [mask_factor(run) for run in runs],
    }


def simulate(inputs: AirborneInputs) -> Run:
    reference = baseline(inputs)
    ours, theirs = model.trajectories([inputs]), model.trajectories([reference])
    states = ours[:, :, 0].clip(0)  # the solver's round-off can dip below zero
    dates = calendar(DAY_ZERO, inputs.days)
    series = {
        key: Series(Quantity(label), states[:, row], main=key in ("in_hospital", "detected", "deaths"))
        for key, (row, label) in _COMPARTMENTS.items()
    }
    first = states[0]
    first_cases = inputs.detected_share * inputs.onset_rate * first[model.EXPOSED]
    first_deaths = inputs.death_detected * first[model.DETECTED] + inputs.death_hospital * first[model.HOSPITAL]
    series |= {
        "daily_cases": Series(Quantity("New detected cases, daily"), _daily(states[:, model.NOTIFIED], first_cases)),
        "daily_deaths": Series(Quantity("Deaths, daily"), _daily(states[:, model.DEATHS], first_deaths)),
        "r_effective": Series(Quantity("Effective R", "number"), effective_r(inputs, reference, states), main=True),
        "virus": Series(Quantity("Virus in the air", "number", "copies a litre"), states[:, model.VIRUS]),
    }
    summary = figures(OUTPUTS, _figures([inputs], ours[:, _NEEDED], theirs[:, _NEEDED]))
    summary["peak_hospital_date"] = peak_time("Date of the hospital peak", dates, states[:, model.HOSPITAL])
    return Run(dates, series, summary)


def _daily(total: Array, on_day_zero: float) -> Array:
    return np.append(on_day_zero, np.diff(total)).clip(0)
