"""The best fit to a window of weeks, and draws from the normal approximation around it.

The unknowns are rows: log daily infections per non-immune person at the start; each week's log transmission;
and, for each series beside the anchor, each week's log share reported.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.calibration import noise
from engine.calibration.core import Course, run_weeks, steady_start
from engine.calibration.inputs import REPORTED, Assumptions, WeeklyCounts, has_tested_timings
from engine.calibration.window import Window, choose_window
from engine.disease.inputs import Disease
from engine.results.result import Array

DRAWS = 400
TRANSMISSION_STEP, SHARE_STEP = 0.1, 0.2  # standard deviations of a week's change, on the log scale
LATEST_WEEK = -3  # reports say almost nothing yet about transmission in the two weeks after it
LEAD_IN_WEEKS = 3
_DIFFERENCE = 1e-5
_ODD_WEEK, _HIGH_R = 3, 3


@dataclass(frozen=True)
class History:
    """The fitted weeks under several sets of unknowns. Arrays are `[week, draw]`, and read-only."""

    today: Array  # `[compartment, draw]` at the end of the last date, in the order of `core.compartments`
    log_transmission: Array
    transmission: Array  # the R that would hold if nobody were immune: the planner's r0 × multiplier
    r_effective: Array
    shares: dict[str, Array]  # by measure, reports for each event in the model
    flows: dict[str, Array]  # by measure, those events, in the week that they happen
    expected: dict[str, Array]  # by measure, the reports

    def __post_init__(self) -> None:
        for part in vars(self).values():
            for values in part.values() if isinstance(part, dict) else [part]:
                values.flags.writeable = False  # calibrations are shared between requests

    def each(self, change: Callable[[Array], Array]) -> "History":
        """With every array changed alike."""
        parts = {
            name: {key: change(own) for key, own in part.items()} if isinstance(part, dict) else change(part)
            for name, part in vars(self).items()
        }
        return History(**parts)  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False)
class Calibration:
    counts: WeeklyCounts
    assumptions: Assumptions  # as asked for; `window` has them as used
    window: Window
    best: History  # the optimum, as a single draw
    draws: History
    errors: dict[str, Array]  # by fitted measure, each week's misfit in units of its noise; NaN if missing
    cost: float  # half the sum of squared residuals, priors included
    # Which of the `DRAWS` random futures each draw meets, and those whose mean `best` meets. `matching` sets them.
    futures: tuple[int, ...] = tuple(range(DRAWS))
    central_futures: tuple[int, ...] = ()

    @property
    def latest_r(self) -> Array:
        """By draw, effective R in the last week that the reports speak of."""
        return self.draws.r_effective[LATEST_WEEK]

    @property
    def warnings(self) -> list[str]:
        """All but the check of the last week, which needs a second fit: see `last_week`."""
        found = list(self.window.warnings)
        for measure, errors in self.errors.items():
            if missing := self._named(np.isnan(errors)):
                found.append(f"{measure.capitalize()} are missing for {missing}.")
            if odd := self._named(np.abs(errors) > _ODD_WEEK):
                found.append(f"{measure.capitalize()} lie far from the fit in {odd}. Look for a backlog or a gap.")
        if (latest := float(np.median(self.latest_r))) > _HIGH_R:
            found.append(f"R is {prose.number(latest)}, which is very high. More testing or a backlog looks the same.")
        if not has_tested_timings(self.window.disease) and not self.central_futures:
            found.append("The fit was tested only with the default course of the illness.")
        return found

    def _named(self, chosen: np.ndarray) -> str:
        days = [prose.day(end) for end in self.window.ends[chosen].tolist()]
        return f"the {'week' if len(days) == 1 else 'weeks'} ending {prose.listing(days)}" if days else ""


def calibrate(
    counts: WeeklyCounts, assumptions: Assumptions | None = None, disease: Disease | None = None
) -> Calibration:
    """The fit, remembered for equal arguments. Raises CannotComputeError with the reason for a refusal."""
    return _remembered(counts, assumptions or Assumptions(), disease or Disease())


def fit(counts: WeeklyCounts, assumptions: Assumptions, disease: Disease) -> Calibration:
    """`calibrate` without the memory, for the many fits of a back-test."""
    from scipy.optimize import least_squares  # slow to import

    window = choose_window(counts, assumptions, disease)
    problem = _Problem(window)
    optimum = problem.guess
    # The robust loss is not convex: from a poor start it can take a whole wave for outliers.
    for robust, tolerance in ((False, 1e-2), (True, 1e-6)):
        solution = least_squares(
            problem.residuals, optimum, problem.jacobian, method="lm", x_scale=1, max_nfev=200, ftol=tolerance,
            args=(robust,),
        )  # fmt: skip
        optimum = solution.x
    if not solution.success:
        raise CannotComputeError("The fit did not settle. Look for backlogs or gaps in the last 12 weeks.")
    slopes = problem.jacobian(optimum, True)
    normals = window.random("unknowns").standard_normal((len(optimum), DRAWS))
    spread = np.linalg.solve(np.linalg.cholesky(slopes.T @ slopes).T, normals)
    best, draws = _history(window, optimum[:, None]), _history(window, optimum[:, None] + spread)
    errors = {measure: values[:, 0] for measure, values in _errors(window, best).items()}
    return Calibration(counts, assumptions, window, best, draws, errors, float(solution.cost))


_remembered = lru_cache(maxsize=128)(fit)  # about 0.3 MB each; a planner scenario has up to 100 regions


def transmission_of(window: Window, log_transmission: Array) -> Array:
    return np.exp(log_transmission.clip(-3, 2.5)) / (1 - window.immune)


def flows_of(course: Course) -> dict[str, Array]:
    """By measure, the events that it counts."""
    return {measure: getattr(course, row.flow) for measure, row in REPORTED.items()}


def expected_reports(shares: dict[str, Array], flows: dict[str, Array]) -> dict[str, Array]:
    """For the weeks of `shares`, which are the last of `flows`."""
    return {
        measure: shares[measure] * flow[: len(flow) - REPORTED[measure].delay_weeks][-len(shares[measure]) :]
        for measure, flow in flows.items()
    }


def _history(window: Window, unknowns: Array) -> History:
    weeks, population = len(window.ends), window.population
    log_transmission, *log_shares = unknowns[1:].reshape(len(window.observed), weeks, -1)
    daily_infections = population * (1 - window.immune) * np.exp(unknowns[0].clip(max=-4))
    start = steady_start(window.disease, population, window.immune, daily_infections)
    transmission = transmission_of(window, log_transmission)
    course = run_weeks(window.disease, start, transmission[[0] * LEAD_IN_WEEKS + list(range(weeks))])
    shares = {measure: np.broadcast_to(share, transmission.shape) for measure, share in window.shares.items()}
    shares |= {measure: np.exp(own.clip(-20, 20)) for measure, own in zip(window.followers, log_shares, strict=True)}
    flows = flows_of(course)
    return History(
        today=course.end,
        log_transmission=log_transmission,
        transmission=transmission,
        r_effective=transmission * course.susceptible[LEAD_IN_WEEKS:] / population,
        shares=shares,
        flows={measure: flow[LEAD_IN_WEEKS:] for measure, flow in flows.items()},
        expected=expected_reports(shares, flows),
    )


def _errors(window: Window, history: History) -> dict[str, Array]:
    return {
        measure: noise.stabilised(reported)[:, None] - noise.stabilised(history.expected[measure])
        for measure, reported in window.observed.items()
    }


class _Problem:
    """The least-squares problem: each observed week's misfit, then the priors, which are linear."""

    def __init__(self, window: Window) -> None:
        from scipy.linalg import block_diag

        self._window = window
        self._known = np.isfinite(np.concatenate(list(window.observed.values())))
        weeks, outlook, anchor = len(window.ends), window.outlook, window.observed[window.anchor]
        first_weeks = anchor[np.isfinite(anchor)][:3].mean() + 0.5
        per_infection = window.reports_per_infection(window.anchor)
        level = np.log(first_weeks / (7 * window.population * (1 - window.immune) * per_infection))

        now, before, earlier = (np.eye(weeks, k=-lag) for lag in range(3))
        surprise = now - (1 - outlook.pull) * before
        surprise[2:] -= outlook.momentum * (before - earlier)[2:]
        steps = window.pace * np.r_[0.5, [TRANSMISSION_STEP] * (weeks - 1)]
        blocks = [np.array([[1 / 3]]), surprise / steps[:, None]]
        self._centre = self.guess = np.r_[level, np.zeros(weeks)]
        for measure in window.followers:
            blocks.append((now - before) / np.r_[2, [SHARE_STEP] * (weeks - 1)][:, None])
            ratio = (np.nansum(window.observed[measure]) + 1) / (np.nansum(anchor) + 1)
            share = ratio * per_infection / REPORTED[measure].per_infection(window.disease)
            self.guess = np.r_[self.guess, [np.log(share)] * weeks]
            self._centre = np.r_[self._centre, [np.log(window.shares[measure])] * weeks]
        self._priors = block_diag(*blocks)

    def residuals(self, unknowns: Array, robust: bool) -> Array:
        return np.concatenate([self._misfit(unknowns[:, None], robust)[:, 0], self._priors @ (unknowns - self._centre)])

    def jacobian(self, unknowns: Array, robust: bool) -> Array:
        nudges = _DIFFERENCE * np.eye(len(unknowns), len(unknowns) + 1, 1)
        misfit = self._misfit(unknowns[:, None] + nudges, robust)
        return np.vstack([(misfit[:, 1:] - misfit[:, :1]) / _DIFFERENCE, self._priors])

    def _misfit(self, unknowns: Array, robust: bool) -> Array:
        errors = np.vstack(list(_errors(self._window, _history(self._window, unknowns)).values()))[self._known]
        return noise.softened(errors) if robust else errors
