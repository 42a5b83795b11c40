"""Forecasts made from past dates, with only the weeks up to each, scored against what followed."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from engine.analysis import scoring
from engine.base.errors import CannotComputeError
from engine.calibration.blend import Forecast, Place, forecasts
from engine.calibration.inputs import Weekly
from engine.calibration.projection import FORECAST_WEEKS
from engine.calibration.window import LEAST_WEEKS
from engine.results.result import Array

MOST_ORIGINS = 52
Forecaster = Callable[[Weekly], Mapping[str, Array]]  # quantiles as `[week, level]`, for the measures that it can


@dataclass(frozen=True)
class Trials:
    """One measure's projections, as `[origin, weeks ahead, level]`, beside the truth."""

    origins: NDArray[np.datetime64]  # the last date that each one saw
    projected: Array  # NaN where there was no forecast
    baseline: Array
    truth: Array  # `[origin, weeks ahead]`; NaN where it is missing or yet to come

    @classmethod
    def joined(cls, several: Sequence["Trials"]) -> "Trials":
        return cls(*(np.concatenate(parts) for parts in zip(*(vars(one).values() for one in several), strict=True)))

    def only(self, origins: NDArray[np.bool_]) -> "Trials":
        return Trials(*(part[origins] for part in vars(self).values()))

    def ahead(self, weeks: int) -> "Trials":
        return Trials(self.origins, *(part[:, [weeks - 1]] for part in (self.projected, self.baseline, self.truth)))

    @property
    def refused(self) -> NDArray[np.bool_]:
        return np.isnan(self.projected[:, 0, 0])

    @property
    def judged(self) -> NDArray[np.bool_]:
        """The weeks with both a projection and a count."""
        return np.isfinite(self.truth) & ~self.refused[:, None]

    def relative_wis(self, *, log: bool = False) -> float:
        """A refusal scores as the baseline. `log` weighs quiet weeks like busy ones. NaN if the baseline is perfect."""
        scale = np.log1p if log else np.asarray
        ours, theirs = (
            float(np.nansum(scoring.weighted_interval_score(scale(quantiles), scale(self.truth))))
            for quantiles in (np.where(np.isnan(self.projected), self.baseline, self.projected), self.baseline)
        )
        return ours / theirs if theirs else math.nan

    def coverage(self, chance: float) -> float:
        """The share of judged weeks that fell within the band."""
        held = scoring.covered(self.projected, self.truth, chance)[self.judged]
        return float(held.mean()) if len(held) else math.nan


def run_trials(
    counts: Weekly, seen: Sequence[int], forecaster: Forecaster, truth: Mapping[str, Array] | None = None,
    horizon: int = FORECAST_WEEKS,
) -> dict[str, Trials]:  # fmt: skip
    """A forecast after each number of weeks in `seen`. The truth, which the baseline also reads, is the counts."""
    projected = {measure: np.full((len(seen), horizon, len(scoring.LEVELS)), np.nan) for measure in counts.totals}
    for origin, weeks in enumerate(seen):
        for measure, quantiles in forecaster(counts.first(weeks)).items():
            projected[measure][origin] = quantiles
    trials = {}
    for measure, values in (truth or counts.totals).items():
        begun = np.array([np.isfinite(values[:weeks]).any() for weeks in seen])
        if begun.any():
            lengths = np.array(seen)[begun]
            baseline = np.array([scoring.flat_baseline(values[:weeks], horizon) for weeks in lengths])
            followed = np.r_[values, np.full(horizon, np.nan)][lengths[:, None] + np.arange(horizon)]
            trials[measure] = Trials(counts.ends[lengths - 1], projected[measure][begun], baseline, followed)
    return trials


def as_it_stood(place: Place, others: Sequence[Place], day: date) -> Forecast:
    """The forecast from the weeks up to that day. The other places only teach the regression."""
    then = Place(place.name, place.counts.until(day), place.assumptions.ignoring_nothing)
    lessons = (other.as_a_lesson for other in others)
    return forecasts([then, *(replace(other, counts=other.counts.until(day)) for other in lessons)])[0]


def backtest(place: Place, others: Sequence[Place] = ()) -> dict[str, Trials]:
    """From each of the last `MOST_ORIGINS` weeks, for the measures that could be forecast and judged."""
    counts = place.assumptions.kept(place.counts)
    seen = range(LEAST_WEEKS, counts.weeks)[-MOST_ORIGINS:]
    if not seen:
        raise CannotComputeError(
            f"A back-test needs at least {LEAST_WEEKS + 1} weeks: {LEAST_WEEKS} to fit and 1 to compare with. "
            f"The counts cover {counts.weeks}."
        )
    trials = run_trials(counts, seen, lambda then: as_it_stood(place, others, then.last_date).quantiles)
    judged = {measure: own for measure, own in trials.items() if own.judged.any()}
    if not judged:
        reasons = as_it_stood(place, others, counts.first(seen[-1]).last_date).refusals
        reason = " ".join(reasons) or "No count is known for the weeks that could be forecast."
        raise CannotComputeError(f"There is no past forecast to score. {reason}")
    return judged
