"""The weeks after the last date. Arrays are `[week, draw]`; a longer horizon leaves earlier weeks as they were."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.calibration import noise
from engine.calibration.core import SUSCEPTIBLE, run_weeks
from engine.calibration.fit import DEATH_SHARE_STEP, TRANSMISSION_STEP, Calibration, History, transmission_of
from engine.calibration.inputs import WEEK
from engine.calibration.window import Window
from engine.results.result import Array

FORECAST_WEEKS = 4
_LONGEST_TESTED = 12


@dataclass(frozen=True)
class Future:
    """What each draw has in store. A baseline and a policy share it, so that they compare draw by draw."""

    transmission: Array  # the R that would hold if nobody were immune; a lever multiplies it
    death_share: Array


@dataclass(frozen=True)
class Projection:
    r_effective: Array
    cases: Array  # expected reports, without noise, as are deaths
    deaths: Array


def future(calibration: Calibration, weeks: int) -> Future:
    """Week 0 starts on the day after the last date."""
    window, draws = calibration.window, calibration.draws
    shape = weeks, draws.today.shape[1]
    shocks = TRANSMISSION_STEP * window.random("transmission").standard_normal(shape)
    step = DEATH_SHARE_STEP if window.fits_death_share else 0.0
    walk = step * window.random("death share").standard_normal(shape).cumsum(axis=0)
    return Future(_transmission(window, draws, shocks), draws.death_share[-1] * np.exp(walk))


def central_transmission(calibration: Calibration, weeks: int) -> Array:
    """By week, the optimum's transmission if nothing unforeseen happens."""
    return _transmission(calibration.window, calibration.best, np.zeros((weeks, 1)))[:, 0]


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
    return Projection(
        r_effective=ahead.transmission * course.susceptible / window.population,
        cases=window.case_share * np.vstack([draws.onsets[-1:], course.onsets[:-1]]),
        deaths=ahead.death_share * course.deaths,
    )


def possible_reports(calibration: Calibration, weeks: int = FORECAST_WEEKS) -> dict[str, Array]:
    """Counts that might be reported, for each fitted measure. To compare policies, use `project`."""
    window, expected = calibration.window, project(calibration, future(calibration, weeks))
    return {
        measure: noise.as_reported(getattr(expected, measure), window.random(f"reported {measure}"))
        for measure in window.observed
    }


def week_ends(calibration: Calibration, weeks: int = FORECAST_WEEKS) -> NDArray[np.datetime64]:
    return calibration.window.ends[-1] + WEEK * np.arange(1, weeks + 1)


def horizon_warnings(weeks: float) -> list[str]:
    if weeks > _LONGEST_TESTED:
        return [
            f"Beyond {FORECAST_WEEKS} weeks the bands are too narrow, and beyond {_LONGEST_TESTED} they are untested."
        ]
    return [f"Beyond {FORECAST_WEEKS} weeks the bands are too narrow."] if weeks > FORECAST_WEEKS else []
