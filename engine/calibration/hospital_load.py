"""Scaling a fit's patients to those that were reported. Cases and deaths alone say nothing of them."""

import numpy as np

from engine.calibration.core import compartments
from engine.calibration.fit import Calibration, History
from engine.calibration.inputs import ADMISSIONS
from engine.disease.illness import COMPARTMENTS, FLOWS, Reach
from engine.results.result import Array

_IN_BEDS = {flow.target for flow in FLOWS if flow.total == "admissions"}
_ADMITTED = {part.name for part in COMPARTMENTS if part.infected and part.reach is Reach.REGION}  # or waiting to be


def is_given(fit: Calibration, patients: float) -> bool:
    """`patients` are those in any bed today; 0 if not known."""
    return patients > 0 or ADMISSIONS in fit.window.observed


def is_scaled(fit: Calibration, patients: float, most: float) -> bool:
    return is_given(fit, patients) and load_scale(fit, fit.best, patients)[0] <= most


def load_scale(fit: Calibration, history: History, patients: float) -> Array:
    """By draw, what the share admitted must be multiplied by. Today's patients come before a series of admissions."""
    if patients:
        in_beds = [name in _IN_BEDS for name in compartments(fit.window.disease)]
        return patients / np.maximum(history.today[in_beds].sum(axis=0), 1e-12)
    if ADMISSIONS in fit.window.observed:
        return history.shares[ADMISSIONS][-1]
    return np.ones(history.today.shape[1])


def with_load(people: dict[str, Array], scale: Array) -> dict[str, Array]:
    """Those who are admitted or not by the change would otherwise have recovered."""
    scaled = {name: scale * count for name, count in people.items() if name in _ADMITTED}
    recovered = people["recovered"] - sum(scaled[name] - people[name] for name in scaled)
    susceptible = people["susceptible"] + np.minimum(recovered, 0)
    return people | scaled | {"recovered": recovered.clip(0), "susceptible": susceptible.clip(0)}
