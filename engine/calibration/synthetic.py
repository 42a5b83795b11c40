"""Made-up outbreaks with a known R: the example for people with no file, and a test of the fit."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from engine.calibration.core import SUSCEPTIBLE, run_weeks, steady_start
from engine.calibration.fit import LEAD_IN_WEEKS
from engine.calibration.inputs import Assumptions, WeeklyCounts
from engine.disease.inputs import Disease
from engine.results.result import Array

NAME = "Synthetic example"
LABEL = "Synthetic example: the model made these counts up. They describe no real place or outbreak."
POPULATION, FREE_BEDS = 5_000_000, 1_500
_LAST_DATE = date(2029, 12, 31)
_DELAY = (0.15, 0.7, 0.15)  # the shares of cases reported in the week of onset and the two after


@dataclass(frozen=True)
class Synthetic:
    counts: WeeklyCounts
    r_effective: Array  # the truth, week by week


def outbreak(
    r_by_week: Sequence[float] | Array, *, population: int = POPULATION, daily_infections: float = 500, seed: int = 0
) -> Synthetic:
    """Counts from the core with about this effective R, under the default assumptions, with Poisson and 10% noise."""
    disease, assumptions = Disease(), Assumptions()
    state = steady_start(disease, population, 0, np.array([daily_infections]))
    weeks = []
    for wanted in [r_by_week[0]] * LEAD_IN_WEEKS + list(r_by_week):
        transmission = wanted * population / state[[SUSCEPTIBLE]]
        course = run_weeks(disease, state, transmission)
        weeks.append([course.onsets, course.deaths, transmission * course.susceptible / population])
        state = course.end
    onsets, deaths, r_effective = np.array(weeks)[:, :, 0, 0].T
    cases = np.convolve(onsets, _DELAY)[: len(onsets)]
    expected = np.array([assumptions.case_share * cases, assumptions.death_share * deaths])[:, LEAD_IN_WEEKS:]
    random = np.random.RandomState(seed)
    reported = random.poisson(expected * random.gamma(100, 1 / 100, expected.shape))
    return Synthetic(WeeklyCounts.of(population, _LAST_DATE, *reported), r_effective[LEAD_IN_WEEKS:])


def example() -> Synthetic:
    """Forty weeks: one wave, a lull, and a second wave on the rise. Show `LABEL` beside it."""
    return outbreak(np.interp(np.arange(40), [0, 6, 14, 22, 32, 39], [1.35, 1.35, 0.8, 0.8, 1.3, 1.3]))


def example_table() -> str:
    """The example as a user might have it."""
    counts = example().counts
    weeks = zip(counts.ends, counts.cases, counts.deaths, strict=True)
    rows = (f"{end},{NAME},{cases:.0f},{deaths:.0f}" for end, cases, deaths in weeks)
    return "\n".join(["Week ending,Region,New cases,New deaths", *rows])
