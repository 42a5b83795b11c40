"""A region's weekly totals as a row of the scenario, and the fit that they give."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Self

from engine.analysis.scoring import LEVELS
from engine.base.errors import CannotComputeError, InputError
from engine.calibration.fit import Calibration, calibrate
from engine.calibration.inputs import MEASURES, Assumptions, Weekly, WeeklyCounts
from engine.calibration.matching import matched, to_match
from engine.calibration.window import choose_window
from engine.disease.inputs import Disease
from engine.inputs import Inputs, Numbers, Reference, Text, Whole
from engine.results.result import Array

_ASSUMED = tuple(name for name in Assumptions.fields if name != "outlook")  # one outlook serves the whole plan


def _forecast(label: str) -> Numbers:
    text = "Four weeks’ total, at each of the forecast’s levels or at its middle alone. Draws may be matched to it."
    return Numbers(label, (), (0, 1e18), longest=len(LEVELS), help=text)


class ReportedCounts(Inputs):
    region = Reference("Region", table="regions", help="Its population is taken from the table of regions.")
    last_date = WeeklyCounts.last_date
    cases = WeeklyCounts.cases
    deaths = WeeklyCounts.deaths
    admissions = WeeklyCounts.admissions
    patients = Whole(
        "Patients today", 0, (0, 2e9),
        help="In any bed with this disease, on the last day. Admissions are scaled to it. 0 means not known.",
    )  # fmt: skip
    case_share = Assumptions.case_share
    death_share = Assumptions.death_share
    admission_share = Assumptions.admission_share
    estimate_immune = Assumptions.estimate_immune
    immune_before = Assumptions.immune_before
    immune = Assumptions.immune
    ignore_last_cases = Assumptions.ignore_last_cases
    ignore_last_deaths = Assumptions.ignore_last_deaths
    ignore_last_admissions = Assumptions.ignore_last_admissions
    scale_steps = Assumptions.scale_steps
    forecast_cases = _forecast("Forecast of cases")
    forecast_deaths = _forecast("Forecast of deaths")
    forecast_admissions = _forecast("Forecast of admissions")
    name_in_file = Text("Name in the file", "", longest=200, help="Where it differs: new counts are found by it.")

    @classmethod
    def of(cls, region: str, calibration: Calibration, forecast: Mapping[str, Array], **cells: object) -> Self:
        """`forecast` holds the totals to match the draws to, by measure."""
        counts = {name: getattr(calibration.counts, name) for name in Weekly.fields}
        assumed = {name: getattr(calibration.assumptions, name) for name in _ASSUMED}
        totals = {f"forecast_{measure}": own for measure, own in to_match(calibration, forecast).items()}
        return cls(region=region, **counts, **assumed, **totals, **cells)

    @property
    def forecast(self) -> dict[str, tuple[float, ...]]:
        return {measure: totals for measure in MEASURES if (totals := getattr(self, f"forecast_{measure}"))}

    @property
    def counted(self) -> tuple[object, ...]:
        """What fixes its random streams and its choice of draws."""
        return self.forecast, *((getattr(self, name), getattr(self, f"ignore_last_{name}")) for name in MEASURES)

    def check(self) -> None:
        for measure, totals in self.forecast.items():
            if len(totals) not in (1, len(LEVELS)) or list(totals) != sorted(totals):
                name = f"forecast_{measure}"
                raise InputError(
                    name, f"{self.fields[name].label} ({name}) must be one number, or {len(LEVELS)} rising ones."
                )


@lru_cache(maxsize=128)
def calibration_of(row: ReportedCounts, population: float, outlook: str, disease: Disease) -> Calibration:
    """Remembered by value, so that a drag never refits."""
    fit = calibrate(*problem_of(row, population, outlook), disease)
    return matched(fit, row.forecast) if fit.assumptions.follows_forecast else fit


@lru_cache(maxsize=256)  # every copy of a scenario is checked
def check_fittable(row: ReportedCounts, population: float, outlook: str, disease: Disease) -> None:
    """Raises CannotComputeError with the fit's reason for a refusal, without fitting."""
    if population < 1:
        raise CannotComputeError("Nobody lives there, so there is nothing to fit.")
    choose_window(*problem_of(row, population, outlook), disease)


@lru_cache(maxsize=256)
def problem_of(row: ReportedCounts, population: float, outlook: str) -> tuple[WeeklyCounts, Assumptions]:
    counts = WeeklyCounts(population=round(population), **{name: getattr(row, name) for name in Weekly.fields})
    return counts, Assumptions(outlook=outlook, **{name: getattr(row, name) for name in _ASSUMED})
