"""The four-week forecast: each region's fit, averaged with a regression on all the regions given."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from engine.analysis import scoring
from engine.base.errors import CannotComputeError
from engine.calibration import regression
from engine.calibration.fit import Calibration, calibrate
from engine.calibration.inputs import (
    ADMISSIONS,
    CASES,
    DEATHS,
    NO_REACTION,
    REPORTED,
    USUAL,
    Assumptions,
    Weekly,
    WeeklyCounts,
    has_tested_timings,
)
from engine.calibration.projection import FORECAST_WEEKS, possible_reports, week_ends
from engine.disease.inputs import Disease
from engine.results.result import Array

_ASSUMED = Assumptions()


@dataclass(frozen=True)
class Place:
    name: str
    counts: Weekly  # only `WeeklyCounts`, which have a population, are fitted
    assumptions: Assumptions = _ASSUMED

    @property
    def totals(self) -> dict[str, Array]:
        return self.assumptions.kept(self.counts).totals

    @property
    def as_a_lesson(self) -> "Place":
        """For the regression to learn from, without the cost of a fit."""
        return Place(self.name, self.assumptions.kept(self.counts).unpeopled)

    def calibration(self, disease: Disease | None = None) -> Calibration:
        """The fit that gives its R. Raises CannotComputeError with the reason for a refusal."""
        return self.fitted(self.assumptions.replace(outlook=self.outlook), disease)

    def fitted(self, assumptions: Assumptions, disease: Disease | None) -> Calibration:
        if not isinstance(self.counts, WeeklyCounts):
            raise CannotComputeError("A fit needs the population.")
        disease = disease or Disease()
        return calibrate(
            self.counts.from_first_known(), assumptions.replace(scale_steps=not has_tested_timings(disease)), disease
        )

    @property
    def outlook(self) -> str:
        """That of its forecast. The blend was scored under the usual one; with no reaction it is the fit alone."""
        return NO_REACTION if self.assumptions.outlook == NO_REACTION else USUAL


@dataclass(frozen=True)
class Forecast:
    """Quantiles are `[week, level]`, by measure. A measure that could not be forecast is absent."""

    place: Place
    quantiles: dict[str, Array]
    fitted: dict[str, Array]  # the two members
    regressed: dict[str, Array]
    refusals: list[str]  # why a fit has no part in it

    @property
    def ends(self) -> NDArray[np.datetime64]:
        return week_ends(self.place.counts.last_date)

    @property
    def totals(self) -> dict[str, Array]:
        """By measure, the four weeks added up at each level."""
        return {measure: weeks.sum(axis=0) for measure, weeks in self.quantiles.items()}


def forecasts(places: Sequence[Place]) -> list[Forecast]:
    """One for each place. A regression pools the places whose weeks end on the same date."""
    found: dict[int, Forecast] = {}
    for last_date in {place.counts.last_date for place in places}:
        together = {index: place for index, place in enumerate(places) if place.counts.last_date == last_date}
        found |= dict(zip(together, _together(list(together.values())), strict=True))
    return [found[index] for index in range(len(places))]


def on_the_same_weeks(places: Sequence[Place]) -> list[Place]:
    """Those that stop whole weeks before most do, with those weeks as missing, so that they are forecast together."""
    day = sorted(place.counts.last_date for place in places)[len(places) // 2]
    return [
        replace(place, counts=place.counts.until(day)) if behind > 0 and behind % 7 == 0 else place
        for place in places
        for behind in [(day - place.counts.last_date).days]
    ]


def side_by_side(places: Sequence[Place]) -> dict[str, Array]:
    """By measure that any place has, the counts as `[place, week]`."""
    totals, weeks = [place.totals for place in places], max(place.counts.weeks for place in places)
    table: dict[str, Array] = {}
    for row, own in enumerate(totals):
        for measure, values in own.items():
            table.setdefault(measure, np.full((len(places), weeks), np.nan))[row, -len(values) :] = values
    return {measure: table[measure] for measure in REPORTED if measure in table}


def regressed(table: dict[str, Array], horizon: int = FORECAST_WEEKS) -> dict[str, Array]:
    """By measure, the regression's quantiles as `[place, week, level]`."""
    return {
        measure: regression.regression(counts, horizon, table[lead] if lead != measure else None)
        for measure, counts in table.items()
        for lead in [_lead(table, measure)]
    }


def fit_weight(counts: Array) -> Array:
    """By place, the fit's part in the blend. It is larger where growth has tended to carry on."""
    count = regression.filled(counts[:, -52:])
    growth = (np.log1p(count) - np.log1p(regression.lagged(count))).clip(-1, 1)
    size = count / (count + 30)
    persistence = (size * growth * regression.lagged(growth)).sum(axis=1) / ((size * growth**2).sum(axis=1) + 1e-9)
    reporting = np.isfinite(counts[:, -52:]).any(axis=1)
    return (0.25 + 0.3 * (persistence + persistence[reporting].sum() / max(reporting.sum(), 1))).clip(0.1, 0.7)


def _lead(table: dict[str, Array], measure: str) -> str:
    """Deaths follow cases, or admissions where there are no cases. The others stand alone, as they were scored."""
    return next(iter(table)) if measure == DEATHS else measure


def _together(places: list[Place]) -> list[Forecast]:
    table = side_by_side(places)
    members = regressed(table)
    weights = {measure: fit_weight(table[_lead(table, measure)]) for measure in table}
    found = []
    for row, place in enumerate(places):
        fitted, refusals = _fitted(place)
        ours = {measure: own[row] for measure, own in members.items() if np.isfinite(own[row]).all()}
        blended = {
            measure: _blended(fitted.get(measure), ours.get(measure), weights[measure][row])
            for measure in table
            if measure in fitted or measure in ours
        }
        found.append(Forecast(place, blended if place.outlook == USUAL else fitted, fitted, ours, refusals))
    return found


def _blended(fitted: Array | None, regressed: Array | None, weight: float) -> Array:
    members = [np.log1p(member) for member in (fitted, regressed) if member is not None]
    return np.expm1(weight * members[0] + (1 - weight) * members[-1]).round()


def _fitted(place: Place) -> tuple[dict[str, Array], list[str]]:
    """The fit as it was scored: with the default disease whatever the real one, and with admissions taken as cases."""
    if not isinstance(place.counts, WeeklyCounts):
        return {}, []
    counts = place.assumptions.kept(place.counts)
    assumed = place.assumptions.ignoring_nothing.replace(outlook=place.outlook, scale_steps=False, immune_before=0)
    problems = {}
    if counts.cases or not counts.admissions:
        problems[CASES] = counts.replace(admissions=()), assumed
    if counts.admissions:
        as_cases = counts.replace(cases=counts.admissions, admissions=(), deaths=() if counts.cases else counts.deaths)
        problems[ADMISSIONS] = as_cases, assumed.replace(case_share=_ASSUMED.case_share)
    quantiles, refusals = dict[str, Array](), []
    for lead, (own, assumptions) in problems.items():
        try:
            found = _fit_quantiles(own.from_first_known(), assumptions)
            quantiles |= {lead if measure == CASES else measure: weeks for measure, weeks in found.items()}
        except CannotComputeError as reason:
            refusals.append(str(reason) if lead == CASES else f"With admissions taken as cases: {reason}")
    return {measure: quantiles[measure] for measure in REPORTED if measure in quantiles}, refusals


@lru_cache(maxsize=512)  # 1.5 kB each, so it outlasts the memory of whole fits
def _fit_quantiles(counts: WeeklyCounts, assumptions: Assumptions) -> dict[str, Array]:
    reports = possible_reports(calibrate(counts, assumptions))
    return {measure: scoring.quantiles(draws) for measure, draws in reports.items()}
