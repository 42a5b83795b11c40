"""Choosing among a fit's draws so that a plan starts in agreement with the forecast."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.scoring import LEVELS
from engine.base import prose
from engine.calibration.core import SUSCEPTIBLE
from engine.calibration.fit import DRAWS, Calibration
from engine.calibration.inputs import ADMISSIONS
from engine.calibration.projection import FORECAST_WEEKS, future, possible_reports, project
from engine.disease.course import unaided
from engine.results.result import Array

_AGREES, _MOST_RESIZED = 0.1, 1.5
_Totals = Mapping[str, Sequence[float]]


def to_match(calibration: Calibration, totals: Mapping[str, Array]) -> dict[str, list[float]]:
    """All that `matched` needs of a forecast's four-week totals, short enough for a link."""
    anchor, *followers = calibration.window.observed
    kept = {measure: own if measure == anchor else [np.median(own)] for measure, own in totals.items()}
    return {name: [float(f"{total:.3g}") for total in kept[name]] for name in (anchor, *followers) if name in kept}


def matched(calibration: Calibration, forecast: _Totals) -> Calibration:
    """`forecast` gives, by measure, four weeks' total at each of `LEVELS`. Without the anchor's, nothing changes.

    The anchor decides which draws are taken, each with its own future. Of any other series, the share reported is
    then scaled so that the medians agree.
    """
    window = calibration.window
    if len(forecast.get(window.anchor, ())) != len(LEVELS):
        return calibration
    totals = possible_reports(calibration)[window.anchor].sum(axis=0)
    wanted = np.interp((np.arange(DRAWS) + 0.5) / DRAWS, LEVELS, forecast[window.anchor])
    # Shuffled, so that regions stay independent, and so that a plan with fewer draws gets a fair sample.
    ranks = window.random("order of draws").permutation(DRAWS)
    chosen = np.abs(totals - wanted[ranks, None]).argmin(axis=1)
    found = replace(
        calibration, draws=calibration.draws.each(lambda values: values[..., chosen]), futures=tuple(chosen.tolist())
    )
    if calibration.assumptions.scale_steps:  # a fast disease's draws can be too much alike to reach the forecast
        found = _resized(found, np.clip(_gaps(found, forecast)[window.anchor], 1 / _MOST_RESIZED, _MOST_RESIZED))
    gaps = _gaps(found, forecast)
    if abs((gap := gaps.pop(window.anchor)) - 1) > _AGREES:
        apart = (
            f"The fit cannot follow the forecast: over four weeks it gives {prose.number(1 / gap, 2)} times as many "
            f"{window.anchor}. Check the disease, the population and the share reported."
        )
        window = replace(window, warnings=(apart, *window.warnings))
    draws = replace(found.draws, shares={name: own * gaps.get(name, 1) for name, own in found.draws.shares.items()})
    middle = np.abs(ranks + 0.5 - DRAWS / 2) < DRAWS / 8  # the quarter whose mean is the central run
    best = draws.each(lambda values: values[..., middle].mean(axis=-1, keepdims=True))
    return replace(found, window=window, best=best, draws=draws, central_futures=tuple(chosen[middle].tolist()))


def _gaps(calibration: Calibration, forecast: _Totals) -> dict[str, float]:
    """By fitted measure, the forecast's median over that of the draws."""
    ahead = future(calibration, FORECAST_WEEKS)
    ahead.shares[ADMISSIONS][:] = calibration.draws.shares[ADMISSIONS][-1]  # as in a plan, which keeps today's
    expected = project(calibration, ahead).expected
    return {
        measure: float((np.median(forecast[measure]) + 0.5) / (np.median(expected[measure].sum(axis=0)) + 0.5))
        for measure in calibration.window.observed
        if measure in forecast
    }


def _resized(calibration: Calibration, factor: float) -> Calibration:
    """With that many times as many infected today. The recovered make up the difference, so R stays."""
    draws, course = calibration.draws, unaided(calibration.window.disease)[0]
    today, recovered = draws.today.copy(), course.names.index("recovered")
    today[[part.infected for part in course.compartments]] *= factor
    today[recovered] = (today[recovered] + (draws.today - today).sum(axis=0)).clip(0)
    today[SUSCEPTIBLE] = (today[SUSCEPTIBLE] + (draws.today - today).sum(axis=0)).clip(0)
    flows = {measure: factor * own for measure, own in draws.flows.items()}
    return replace(calibration, draws=replace(draws, today=today, flows=flows))
