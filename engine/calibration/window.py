"""The weeks to fit, the series that can be used, and the assumptions as they finally stand."""

import zlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.calibration.inputs import (
    CASES,
    DEATHS,
    OUTLOOKS,
    REPORTED,
    Assumptions,
    Outlook,
    WeeklyCounts,
)
from engine.disease.course import generation_days
from engine.disease.inputs import Disease
from engine.results.result import Array

MOST_WEEKS, LEAST_WEEKS = 12, 6
_LEAST_EVENTS, _LEAST_WEEKS_ABOVE_ZERO = 20, 3
_MOST_IMMUNE = 0.5  # as estimated from earlier weeks
_MOST_INFECTED = 0.5  # of those not immune, within the window


@dataclass(frozen=True)
class Window:
    population: int
    ends: NDArray[np.datetime64]
    observed: dict[str, Array]  # the series that are fitted, the anchor first; NaN for a missing week
    shares: dict[str, float]  # by measure, how much of its flow is reported
    immune: float
    outlook: Outlook
    disease: Disease
    pace: float  # multiplies the prior's steps in log transmission
    warnings: tuple[str, ...]

    @property
    def anchor(self) -> str:
        """The series that sets the outbreak's size."""
        return next(iter(self.observed))

    @property
    def followers(self) -> list[str]:
        """The other series. The share of each that is reported is fitted week by week."""
        return list(self.observed)[1:]

    def reports_per_infection(self, measure: str) -> float:
        return self.shares[measure] * REPORTED[measure].per_infection(self.disease)

    def random(self, purpose: str) -> np.random.RandomState:
        """A stream for one purpose, fixed by the counts: regions differ, and an edited assumption keeps its draws.

        NumPy promises that `RandomState` gives the same numbers in every version, which links rely on.
        """
        counts = np.nan_to_num(self.observed[self.anchor], nan=-1).astype("<f8")
        seed = [zlib.crc32(counts.tobytes()), zlib.crc32(purpose.encode())]
        return np.random.RandomState(np.random.PCG64(seed))


def choose_window(counts: WeeklyCounts, assumptions: Assumptions, disease: Disease) -> Window:
    """Raises CannotComputeError, with the reason, when the counts cannot be fitted."""
    totals = assumptions.kept(counts).totals
    observed, warnings = _series({measure: values[-MOST_WEEKS:] for measure, values in totals.items()}, disease)
    anchor = next(iter(observed))
    shares = {measure: getattr(assumptions, row.share) for measure, row in REPORTED.items()}
    per_infection = shares[anchor] * REPORTED[anchor].per_infection(disease)
    infected = np.nan_to_num(totals[anchor]) / (counts.population * per_infection)

    immune = assumptions.immune
    if assumptions.estimate_immune:
        earlier = infected[:-MOST_WEEKS][::-1]
        immune = min(_MOST_IMMUNE, float(earlier @ np.exp(-7 * disease.waning * np.arange(len(earlier)))))
        if immune == _MOST_IMMUNE:
            warnings.append(
                f"Earlier {anchor} suggest that more than {prose.share(_MOST_IMMUNE)} of people were immune at the "
                f"start; {prose.share(_MOST_IMMUNE)} was used. Check the population and the share reported."
            )
        immune = min(immune + assumptions.immune_before * (1 - immune), Assumptions.immune.allowed[1])
    excess = float(infected[-MOST_WEEKS:].sum()) / (_MOST_INFECTED * (1 - immune))
    if excess > 1:
        warnings.append(_raised(anchor, shares[anchor], shares[anchor] * excess, counts.population))
        shares[anchor] *= excess
    if counts.weeks < MOST_WEEKS:
        warnings.append(f"There are only {counts.weeks} weeks of counts; the method was tested with {MOST_WEEKS}.")
    pace = generation_days(disease) / generation_days(Disease()) if assumptions.scale_steps else 1.0
    return Window(
        counts.population, counts.ends[-MOST_WEEKS:], observed, shares, immune, OUTLOOKS[assumptions.outlook],
        disease, pace, tuple(warnings),
    )  # fmt: skip


def _series(recent: dict[str, Array], disease: Disease) -> tuple[dict[str, Array], list[str]]:
    """The series to fit, the anchor first, and warnings about those left out."""
    if not recent:
        raise CannotComputeError("There is not one whole week of counts to fit.")
    observed: dict[str, Array] = {}
    faults = {}
    for measure, values in recent.items():
        if not REPORTED[measure].per_infection(disease):
            faults[measure] = f"the disease as it is set up has no {measure}, so they cannot be used"
        # Beside the anchor, even weeks without an event say something.
        elif fault := _short_of_weeks(measure, values) or ("" if observed else _short_of_events(measure, values)):
            faults[measure] = fault
        else:
            observed[measure] = values
    if not observed:
        raise CannotComputeError(f"The counts cannot be fitted: {'; '.join(faults.values())}.")
    warnings = [f"{measure.capitalize()} were left out: {fault}." for measure, fault in faults.items()]
    if list(observed) == [DEATHS]:
        warnings.append(
            "Only deaths are used. They lag infections by weeks, so R is less certain, and in tests the fit "
            "was no better than extending the recent trend."
        )
    return observed, warnings


def _short_of_weeks(measure: str, values: Array) -> str:
    known = np.isfinite(values)
    if known.sum() < LEAST_WEEKS:
        have = prose.plural(int(known.sum()), "complete week")
        return f"{measure} have {have} in the last {MOST_WEEKS}, and {LEAST_WEEKS} are needed"
    return "" if known[-2:].any() else f"{measure} are missing in both of the last two weeks"


def _short_of_events(measure: str, values: Array) -> str:
    span, events, busy = f"the last {len(values)} weeks", float(np.nansum(values)), int((values > 0).sum())
    if events < _LEAST_EVENTS:
        return f"{measure} total {prose.number(events)} in {span}, and {_LEAST_EVENTS} are needed"
    if busy < _LEAST_WEEKS_ABOVE_ZERO:
        return f"{measure} are above zero in {busy} of {span}, and {_LEAST_WEEKS_ABOVE_ZERO} such weeks are needed"
    return ""


def _raised(anchor: str, assumed: float, needed: float, population: int) -> str:
    """The warning for a share that had to rise; past its limit, the refusal."""
    too_many = f"too many {anchor} for a population of {prose.count(population)}"
    if needed > getattr(Assumptions, REPORTED[anchor].share).allowed[1]:
        raise CannotComputeError(
            f"There are {too_many}. Check the population, and that running totals were not read as new counts."
        )
    if anchor == CASES:
        change = f"the share of infections reported was raised from {prose.share(assumed)} to {prose.share(needed)}"
    else:
        change = (
            f"reported {anchor} for each one in the model were raised from {prose.number(assumed)} "
            f"to {prose.number(needed)}"
        )
    return f"As assumed there would be {too_many}, so {change}. Check the population."
