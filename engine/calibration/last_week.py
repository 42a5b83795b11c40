"""Is the last week believable? The fit alone takes a backlog there for growth."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np

from engine.analysis.scoring import interval
from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.calibration.blend import Place, forecasts
from engine.calibration.fit import Calibration, fit
from engine.calibration.inputs import Assumptions, WeeklyCounts
from engine.calibration.projection import possible_reports
from engine.disease.inputs import Disease
from engine.results.result import Action, Array


@dataclass(frozen=True)
class Surprise:
    """A last week outside the 95% interval that the weeks before it gave."""

    measure: str
    week_ending: date
    reported: float
    low: float
    high: float

    @property
    def warning(self) -> str:
        above = self.reported > self.high
        doubt = "a backlog, growth is overstated" if above else "still filling in, growth is understated"
        return (
            f"The week ending {prose.day(self.week_ending)} has {prose.count(self.reported)} reported for "
            f"{self.measure}, {'above' if above else 'below'} the {prose.count(self.low)} to {prose.count(self.high)} "
            f"that earlier weeks pointed to. If it is {doubt}: treat it as missing."
        )

    @property
    def assumption(self) -> str:
        """The switch of `Assumptions` that treats the week as missing."""
        return f"ignore_last_{self.measure}"

    @property
    def action(self) -> Action:
        return Action(f"Treat the last week’s {self.measure} as missing", {self.assumption: True})


def surprises(calibration: Calibration) -> list[Surprise]:
    """Raises CannotComputeError when the weeks before the last cannot be fitted by themselves."""
    counts = calibration.counts
    assumptions = calibration.assumptions.ignoring_nothing
    foreseen = _next_week(counts.first(counts.weeks - 1), assumptions, calibration.window.disease)
    return _outside(calibration.window.observed, foreseen, counts.last_date)


def regression_surprises(places: Sequence[Place]) -> list[list[Surprise]]:
    """By place, the same check by the regression, which needs no fit."""
    earlier = [Place(own.name, own.counts.first(own.counts.weeks - 1).unpeopled) for own in places]
    found = []
    for place, then in zip(places, forecasts(earlier), strict=True):
        foreseen = {measure: np.array(interval(weeks[0], 0.95)) for measure, weeks in then.quantiles.items()}
        found.append(_outside(place.totals, foreseen, place.counts.last_date))
    return found


def _outside(totals: dict[str, Array], foreseen: dict[str, Array], last_date: date) -> list[Surprise]:
    return [
        Surprise(measure, last_date, float(totals[measure][-1]), float(low), float(high))
        for measure, (low, high) in foreseen.items()
        if measure in totals and (totals[measure][-1] < low or totals[measure][-1] > high)
    ]


@lru_cache(maxsize=256)  # apart from `calibrate`, whose memory these fits would crowd out with many regions
def _next_week(counts: WeeklyCounts, assumptions: Assumptions, disease: Disease) -> dict[str, Array]:
    """By measure, the ends of the 95% interval."""
    reports = possible_reports(fit(counts, assumptions, disease), 1)
    return {measure: np.quantile(draws, [0.025, 0.975]).round() for measure, draws in reports.items()}


def checked(calibration: Calibration) -> tuple[list[str], list[Surprise]]:
    """Every warning about a calibration, the last week's first; and the surprises behind those."""
    try:
        found = surprises(calibration)
    except CannotComputeError:
        unchecked = "The last week could not be checked for a backlog: the weeks before it cannot be fitted alone."
        return [unchecked, *calibration.warnings], []
    return [*(surprise.warning for surprise in found), *calibration.warnings], found
