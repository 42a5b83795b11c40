"""England's two waves of pandemic influenza in 2009, from a fit to the first six weeks and the school holidays."""

from dataclasses import dataclass

import numpy as np

from engine.disease.presets.diseases import DISEASES
from engine.models.planner.inputs.plan import PlannerInputs
from engine.places.age_tables import age_tables
from engine.places.countries import get_country
from engine.results.result import Array
from engine.tasks.planner_evidence.checks import OutsideCheck, one_region, simulated

# Weekly cases from 1 June, as estimated at the time (Endo 2019, in mrc-ide/odin-monty).
REPORTED = {1: 129, 2: 550, 3: 2043, 4: 7745, 5: 13_518, 6: 23_640, 7: 77_227, 13: 4120, 21: 73_974, 22: 66_816}
REPORTED_TOTAL, WEEKS, FITTED_WEEKS = 782_272, 38, 6
PEAK_WEEKS = (7, 21)
SEROLOGY_SHARE = 0.06  # that total over the 24% infected in 19 countries' blood tests (Van Kerkhove 2013)
_HOLIDAYS = (("2009-07-16", 47), ("2009-10-26", 7))
_LEAST_PEAK = 0.05  # of the highest week; below it a rise is no wave


@dataclass(frozen=True)
class Fit:
    r0: float
    exposed: float
    share: float  # of infections that were reported
    error: float  # root mean square, in logs
    cases: Array  # in weeks 1 to 38

    @property
    def peak_weeks(self) -> list[int]:
        inner = self.cases[1:-1]
        peaks = (inner > self.cases[:-2]) & (inner > self.cases[2:]) & (inner > _LEAST_PEAK * inner.max())
        return (np.flatnonzero(peaks) + 2).tolist()


def england(strength: float = 1) -> PlannerInputs:
    """`strength` is the share of contact at school that the holidays stop."""
    influenza = DISEASES["flu_2009"]
    return one_region(
        {"population": 55e6},
        **influenza.inputs,
        **age_tables(get_country("United Kingdom"), influenza, 2010, figures=9),
        start_date="2009-06-01",
        measures=[
            {"kind": "schools", "start_date": day, "days": days, "strength": strength} for day, days in _HOLIDAYS
        ],
    )


def weekly_infections(plan: PlannerInputs, r0: float, exposed: float, weeks: int = WEEKS) -> Array:
    region = plan.regions[0].replace(r0=r0, exposed=exposed)
    return np.diff(simulated(plan.replace(regions=[region], days=7 * weeks))["infections_all"][::7])


def fitted(plan: PlannerInputs, share: float | None = None) -> Fit:
    """Least squares on the logs of the first weeks. Without `share` that is fitted too, which makes the fit blind."""
    from scipy.optimize import least_squares

    early = np.log([REPORTED[week] for week in range(1, FITTED_WEEKS + 1)])

    def gaps(guess: Array) -> Array:
        return early - np.log(weekly_infections(plan, guess[0], np.exp(guess[1]), FITTED_WEEKS))

    def misses(guess: Array) -> Array:
        gap = gaps(guess)
        return gap - (gap.mean() if share is None else np.log(share))

    best = least_squares(misses, [1.5, np.log(2000)], bounds=([1, 0], [3, np.log(1e6)]), diff_step=1e-4)
    r0, exposed = float(best.x[0]), float(np.exp(best.x[1]))
    reported = share or float(np.exp(gaps(best.x).mean()))
    error = float(np.sqrt(np.mean(best.fun**2)))
    return Fit(r0, exposed, reported, error, reported * weekly_infections(plan, r0, exposed))


def checks(blind: Fit, held: Fit) -> list[OutsideCheck]:
    """A total agrees within a quarter, since the reported one is itself an estimate."""
    found = []
    for key, name, fit in (("blind", "Blind fit", blind), ("held", "Given the share reported", held)):
        waves, total = len(fit.peak_weeks), float(fit.cases.sum())
        found += [
            OutsideCheck(f"england_{key}_waves", f"{name}: waves", len(PEAK_WEEKS), waves, 0, "count"),
            OutsideCheck(f"england_{key}_cases", f"{name}: cases", REPORTED_TOTAL, total, REPORTED_TOTAL / 4, "people"),
        ]
    return found
