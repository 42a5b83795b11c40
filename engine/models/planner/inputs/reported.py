"""A region's weekly totals as a row of the scenario, and the fit that they give."""

from functools import lru_cache
from typing import Self

from engine.base.errors import CannotComputeError
from engine.calibration.fit import Calibration, calibrate
from engine.calibration.inputs import Assumptions, Disease, WeeklyCounts
from engine.calibration.window import choose_window
from engine.inputs import Inputs, Reference

_ASSUMED = tuple(name for name in Assumptions.fields if name != "outlook")  # one outlook serves the whole plan


class ReportedCounts(Inputs):
    region = Reference("Region", table="regions", help="Its population is taken from the table of regions.")
    last_date = WeeklyCounts.last_date
    cases = WeeklyCounts.cases
    deaths = WeeklyCounts.deaths
    admissions = WeeklyCounts.admissions
    case_share = Assumptions.case_share
    death_share = Assumptions.death_share
    admission_share = Assumptions.admission_share
    estimate_immune = Assumptions.estimate_immune
    immune = Assumptions.immune
    ignore_last_cases = Assumptions.ignore_last_cases
    ignore_last_deaths = Assumptions.ignore_last_deaths
    ignore_last_admissions = Assumptions.ignore_last_admissions

    @classmethod
    def of(cls, region: str, calibration: Calibration) -> Self:
        counts, assumed = calibration.counts, {name: getattr(calibration.assumptions, name) for name in _ASSUMED}
        return cls(region=region, last_date=counts.last_date, cases=counts.cases, deaths=counts.deaths, **assumed)


def calibration_of(row: ReportedCounts, population: float, outlook: str, disease: Disease) -> Calibration:
    """Remembered by value, so that a drag never refits."""
    return calibrate(*_problem(row, population, outlook), disease)


@lru_cache(maxsize=256)  # every copy of a scenario is checked
def check_fittable(row: ReportedCounts, population: float, outlook: str, disease: Disease) -> None:
    """Raises CannotComputeError with the fit's reason for a refusal, without fitting."""
    if population < 1:
        raise CannotComputeError("Nobody lives there, so there is nothing to fit.")
    choose_window(*_problem(row, population, outlook), disease)


@lru_cache(maxsize=256)
def _problem(row: ReportedCounts, population: float, outlook: str) -> tuple[WeeklyCounts, Assumptions]:
    counts = WeeklyCounts(population=round(population), last_date=row.last_date, cases=row.cases, deaths=row.deaths)
    return counts, Assumptions(outlook=outlook, **{name: getattr(row, name) for name in _ASSUMED})
