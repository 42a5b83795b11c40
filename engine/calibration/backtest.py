"""Projections made from past dates, with only the weeks up to each, scored against what followed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.analysis import scoring
from engine.base.errors import CannotComputeError
from engine.calibration.fit import fit
from engine.calibration.inputs import Assumptions, Disease, WeeklyCounts
from engine.calibration.projection import FORECAST_WEEKS, possible_reports
from engine.calibration.window import LEAST_WEEKS
from engine.results.result import Array

MOST_ORIGINS = 52


@dataclass(frozen=True)
class Trials:
    """One measure's projections, as `[origin, weeks ahead, level]`, beside the truth."""

    origins: NDArray[np.datetime64]  # the last date that each one saw
    projected: Array  # NaN where the fit was refused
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
    counts: WeeklyCounts,
    seen: Sequence[int],
    assumptions: Assumptions,
    disease: Disease,
    truth: Mapping[str, Array] | None = None,
    horizon: int = FORECAST_WEEKS,
) -> dict[str, Trials]:
    """A projection after each number of weeks in `seen`. The truth, which the baseline also reads, is the counts."""
    projected = {measure: np.full((len(seen), horizon, len(scoring.LEVELS)), np.nan) for measure in counts.totals}
    for origin, weeks in enumerate(seen):
        try:
            reports = possible_reports(fit(counts.first(weeks), assumptions, disease), horizon)
        except CannotComputeError:
            continue
        for measure, draws in reports.items():
            projected[measure][origin] = scoring.quantiles(draws)
    trials = {}
    for measure, values in (truth or counts.totals).items():
        begun = np.array([np.isfinite(values[:weeks]).any() for weeks in seen])
        if begun.any():
            lengths = np.array(seen)[begun]
            baseline = np.array([scoring.flat_baseline(values[:weeks], horizon) for weeks in lengths])
            followed = np.r_[values, np.full(horizon, np.nan)][lengths[:, None] + np.arange(horizon)]
            trials[measure] = Trials(counts.ends[lengths - 1], projected[measure][begun], baseline, followed)
    return trials


def backtest(
    counts: WeeklyCounts, assumptions: Assumptions | None = None, disease: Disease | None = None
) -> dict[str, Trials]:
    """From each of the last `MOST_ORIGINS` weeks, for the measures that could be projected and judged."""
    assumptions = assumptions or Assumptions()
    seen = range(LEAST_WEEKS, counts.weeks)[-MOST_ORIGINS:]
    if not seen:
        raise CannotComputeError(
            f"A back-test needs at least {LEAST_WEEKS + 1} weeks: {LEAST_WEEKS} to fit and 1 to compare with. "
            f"The counts cover {counts.weeks}."
        )
    at_the_time = assumptions.replace(ignore_last_cases=False, ignore_last_deaths=False)
    trials = run_trials(assumptions.kept(counts), seen, at_the_time, disease or Disease())
    judged = {measure: own for measure, own in trials.items() if own.judged.any()}
    if not judged:
        reason = "No count is known for the weeks that could be projected."
        try:
            fit(counts.first(seen[-1]), at_the_time, disease or Disease())
        except CannotComputeError as refusal:
            reason = str(refusal)
        raise CannotComputeError(f"There is no past projection to score. {reason}")
    return judged
