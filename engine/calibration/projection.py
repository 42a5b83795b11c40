"""The weeks after the last date. Arrays are `[week, draw]`; a longer horizon leaves earlier weeks as they were."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from engine.calibration import noise
from engine.calibration.core import SUSCEPTIBLE, run_weeks
from engine.calibration.fit import (
    DRAWS,
    SHARE_STEP,
    TRANSMISSION_STEP,
    Calibration,
    History,
    expected_reports,
    flows_of,
    transmission_of,
)
from engine.calibration.inputs import REPORTED, WEEK
from engine.calibration.window import Window
from engine.results.result import Array

FORECAST_WEEKS = 4
_LONGEST_TESTED = 12


@dataclass(frozen=True)
class Future:
    """What each draw has in store. A baseline and a policy share it, so that they compare draw by draw."""

    transmission: Array  # the R that would hold if nobody were immune; a lever multiplies it
    shares: dict[str, Array]  # by measure, reports for each event in the model


@dataclass(frozen=True)
class Projection:
    r_effective: Array
    expected: dict[str, Array]  # by measure, the reports without their noise


def future(calibration: Calibration, weeks: int) -> Future:
    """Week 0 starts on the day after the last date."""
    return _future(calibration.window, calibration.draws, weeks, lambda normals: normals[:, calibration.futures])


def central_future(calibration: Calibration, weeks: int) -> Future:
    """That of `calibration.best`, as a single draw. Unless it was matched to a forecast, nothing unforeseen happens."""
    weights = np.bincount(np.array(calibration.central_futures, int), minlength=DRAWS)[:, None]
    return _future(
        calibration.window, calibration.best, weeks, lambda normals: normals @ weights / max(weights.sum(), 1)
    )


def _future(window: Window, history: History, weeks: int, chosen: Callable[[Array], Array]) -> Future:
    def normals(purpose: str) -> Array:
        return chosen(window.random(purpose).standard_normal((weeks, DRAWS)))

    shares = {measure: own[[-1] * weeks] for measure, own in history.shares.items()}
    for measure in window.followers:
        shares[measure] *= np.exp(SHARE_STEP * normals(REPORTED[measure].share.replace("_", " ")).cumsum(axis=0))
    return Future(_transmission(window, history, window.pace * TRANSMISSION_STEP * normals("transmission")), shares)


def _transmission(window: Window, history: History, shocks: Array) -> Array:
    # The target is R = 1 today. Were it to follow a scenario's own immunity, the pull would cancel the policy.
    target = np.log((1 - window.immune) * window.population / history.today[SUSCEPTIBLE].clip(min=1e-9))
    previous, current = history.log_transmission[-2:]
    path = np.empty_like(shocks)
    for week, shock in enumerate(shocks):
        drift = window.outlook.momentum * (current - previous) - window.outlook.pull * (current - target)
        path[week] = current + drift + shock
        previous, current = current, path[week]
    return transmission_of(window, path)


def project(calibration: Calibration, ahead: Future) -> Projection:
    window, draws = calibration.window, calibration.draws
    course = run_weeks(window.disease, draws.today, ahead.transmission)
    flows = {measure: np.vstack([draws.flows[measure], flow]) for measure, flow in flows_of(course).items()}
    return Projection(
        ahead.transmission * course.susceptible / window.population, expected_reports(ahead.shares, flows)
    )


def possible_reports(calibration: Calibration, weeks: int = FORECAST_WEEKS) -> dict[str, Array]:
    """Counts that might be reported, for each fitted measure. To compare policies, use `project`."""
    window, expected = calibration.window, project(calibration, future(calibration, weeks)).expected
    return {
        measure: noise.as_reported(expected[measure], window.random(f"reported {measure}"))
        for measure in window.observed
    }


def week_ends(last_date: date) -> NDArray[np.datetime64]:
    """Those of the forecast."""
    return np.datetime64(last_date) + WEEK * np.arange(1, FORECAST_WEEKS + 1)


def horizon_warnings(weeks: float) -> list[str]:
    if weeks > _LONGEST_TESTED:
        return [
            f"Beyond {FORECAST_WEEKS} weeks the bands are too narrow, and beyond {_LONGEST_TESTED} they are untested."
        ]
    return [f"Beyond {FORECAST_WEEKS} weeks the bands are too narrow."] if weeks > FORECAST_WEEKS else []
