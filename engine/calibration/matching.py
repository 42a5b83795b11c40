"""Choosing among a fit's draws so that a plan starts in agreement with the forecast."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.scoring import LEVELS
from engine.base import prose
from engine.calibration.fit import DRAWS, Calibration, History
from engine.calibration.projection import possible_reports

_MIDDLE = slice(3 * DRAWS // 8, 5 * DRAWS // 8)  # the quarter of the draws whose mean is the central run
_AGREES = 0.1


def matched(calibration: Calibration, forecast: Mapping[str, Sequence[float]]) -> Calibration:
    """`forecast` gives, by measure, four weeks' total at each of `LEVELS`. Without the anchor's, nothing changes.

    The anchor decides which draws are taken, each with its own future. Of any other series, the share reported is
    then scaled so that the medians agree.
    """
    window = calibration.window
    if window.anchor not in forecast:
        return calibration
    totals = {measure: weeks.sum(axis=0) for measure, weeks in possible_reports(calibration).items()}
    wanted = np.interp((np.arange(DRAWS) + 0.5) / DRAWS, LEVELS, forecast[window.anchor])
    rising = np.abs(totals[window.anchor] - wanted[:, None]).argmin(axis=1)
    # Shuffled, so that regions stay independent, and so that a plan with fewer draws gets a fair sample.
    chosen = window.random("order of draws").permutation(rising)
    gaps = {
        measure: (float(np.median(forecast[measure])) + 0.5) / (float(np.median(totals[measure][chosen])) + 0.5)
        for measure in totals.keys() & forecast.keys()
    }
    draws = _rescaled(calibration.draws, {measure: gaps[measure] for measure in window.followers if measure in gaps})
    if abs((gap := gaps[window.anchor]) - 1) > _AGREES:
        apart = (
            f"The fit cannot follow the forecast: over four weeks it gives {prose.number(1 / gap, 2)} times as many "
            f"{window.anchor}. Check the disease, the population and the share reported."
        )
        window = replace(window, warnings=(apart, *window.warnings))
    return replace(
        calibration,
        window=window,
        best=draws.each(lambda values: values[..., rising[_MIDDLE]].mean(axis=-1, keepdims=True)),
        draws=draws.each(lambda values: values[..., chosen]),
        futures=tuple(chosen.tolist()),
        central_futures=tuple(rising[_MIDDLE].tolist()),
    )


def _rescaled(draws: History, factors: Mapping[str, float]) -> History:
    return replace(draws, shares={measure: own * factors.get(measure, 1) for measure, own in draws.shares.items()})
