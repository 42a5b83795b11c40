"""The four-number fit of one region alone: the first infected, R₀ before and in lockdown, and the lockdown day."""

from dataclasses import dataclass

import numpy as np

from engine.base.errors import CannotComputeError
from engine.models.border import equations
from engine.models.border.equations import State
from engine.models.border.inputs import CARE, INFECTED, PERIODS, SPREAD, BorderInputs
from engine.models.border.regions import INDIA, Region, date_of
from engine.models.border.reproduction import parts
from engine.numerics.solver import Indices
from engine.results.result import Array, Changes

LEAST_DAYS = 56
R_RANGE = (0.1, 6.0)
_EDGE_DAYS = 14  # the lockdown is sought this far inside each end of the series
_STEP = 1e-6  # of the finite differences


@dataclass(frozen=True)
class Template:
    """The illness that a fit assumes: India's lockdown rates, with all transmission scaled together."""

    inputs: BorderInputs

    def rates(self, r0: float) -> Array:
        """The rates of SPREAD and CARE that give this R₀."""
        own = sum(parts(self.inputs, INDIA, "during"))
        if own < 1e-6:
            raise CannotComputeError("The fit scales India's transmission in lockdown, so that must be above zero.")
        rates = np.array([INDIA.of(self.inputs, f"{rate}_during") for rate in (*SPREAD, *CARE)])
        rates[: len(SPREAD)] *= r0 / own
        return rates

    def stages(self, r0: float) -> Array:
        """How a steadily growing outbreak shares its infected among the stages of INFECTED."""
        *betas, phi, delta_i, delta_h = self.rates(r0)
        ill = self.inputs
        sigma_1, sigma_2, r = ill.onset_rate, ill.symptom_rate, ill.symptomatic_share
        linear = np.array([
            [-sigma_1, *betas],
            [sigma_1, -sigma_2, 0, 0, 0],
            [0, r * sigma_2, -(phi + ill.recovery_symptomatic + delta_i), 0, 0],
            [0, (1 - r) * sigma_2, 0, -ill.recovery_asymptomatic, 0],
            [0, 0, phi, 0, -(ill.recovery_hospital + delta_h)],
        ])  # fmt: skip
        values, vectors = np.linalg.eig(linear)
        leading = np.abs(vectors[:, values.real.argmax()])
        return leading / leading.sum()

    @property
    def fatality(self) -> float:
        """The share of infections that end in death."""
        ill = self.inputs
        phi, delta_i, delta_h = (INDIA.of(ill, f"{rate}_during") for rate in CARE)
        dying = delta_i + phi * delta_h / (ill.recovery_hospital + delta_h)
        return ill.symptomatic_share * dying / (phi + ill.recovery_symptomatic + delta_i)


@dataclass(frozen=True)
class Fit:
    seed: float  # people infected on day 0
    r_before: float
    r_during: float
    switch_day: int
    errors: Array  # standard errors of log(seed) and the two R₀; NaN when the data do not fix them
    week_ends: Indices  # days
    observed: Array  # deaths in the week that ends on each
    fitted: Array
    warnings: list[str]

    def changes(self, template: Template, region: Region) -> Changes:
        """The rates, infected and lockdown date under which `region` follows this fit."""
        found: Changes = {"lockdown_date": date_of(self.switch_day).isoformat()}
        for period, r0 in zip(PERIODS, (self.r_before, self.r_during), strict=True):
            names = (f"{rate}_{period}" for rate in (*SPREAD, *CARE))
            found |= zip(names, map(_short, template.rates(r0)), strict=True)
        infected = self.seed * template.stages(self.r_before)
        found |= zip((f"initial_{stage}" for stage in INFECTED), map(_short, infected), strict=True)
        return {region.key(stem): value for stem, value in found.items()}


def _short(value: float) -> float:
    """Six figures keep the link readable and the curve the same."""
    return float(f"{value:.6g}")


def _steadied(weekly: Array) -> Array:
    """Anscombe's transform, which gives counts of any size about the same scatter."""
    return 2 * np.sqrt(weekly.clip(0) + 3 / 8)


class _Problem:
    """Weekly deaths of a region alone, as a function of `(log seed, R₀ before, R₀ during)` and the lockdown day."""

    def __init__(self, template: Template, population: float, immune: float, edges: Indices) -> None:
        self.template, self.susceptible, self.immune = template, population - immune, immune
        self.days, self.weeks = np.union1d(0, edges), len(edges) - 1
        alone = template.inputs.with_closed_border().replace(contact_change_a=0)
        self.parameters = equations.start_and_parameters([alone])[1]

    def weekly(self, points: Array, switch_day: int) -> Array:
        """As `[week, point]`. The region takes India's rows, beside an empty neighbour."""
        start = np.zeros((2 * equations.STAGES, len(points)))
        parameters = np.repeat(self.parameters, len(points), axis=1)
        india = parameters[equations.INDIA :]
        for lane, (log_seed, before, during) in enumerate(points):
            seed = np.exp(log_seed)
            start[: State.DEATHS, lane] = self.susceptible - seed, *seed * self.template.stages(before), self.immune
            rates = np.append(self.template.rates(before), self.template.rates(during))
            india[equations.BEFORE : equations.Own.ABROAD, lane] = rates
        india[equations.Own.LOCKDOWN_DAY] = switch_day
        deaths = equations.integrate(start, parameters, self.days, [State.DEATHS])[:, 0]
        return np.diff(deaths, axis=0)[-self.weeks :].clip(0)

    def jacobian(self, point: Array, switch_day: int) -> Array:
        steadied = _steadied(self.weekly(point + _STEP * np.eye(4, 3, -1), switch_day))
        return (steadied[:, 1:] - steadied[:, :1]) / _STEP


def fit(template: Template, deaths: Array, population: float, immune: float) -> Fit:
    """Least squares on whole weeks of daily cumulative `deaths`, for every lockdown day; the best is kept."""
    from scipy.optimize import least_squares  # slow to import

    if len(deaths) <= LEAST_DAYS:
        raise CannotComputeError(
            f"The fit needs eight whole weeks, which is {LEAST_DAYS + 1} daily totals, but has {len(deaths)}."
        )
    last = len(deaths) - 1
    edges = np.arange(last % 7, last + 1, 7)
    changes = np.diff(deaths[edges])
    observed = changes.clip(0)
    _refuse_the_hopeless(template, changes, population - immune)

    problem, target = _Problem(template, population, immune, edges), _steadied(observed)
    lowest = np.array([0, R_RANGE[0], R_RANGE[0]])
    highest = np.array([np.log(min(0.1 * population, population - immune)), R_RANGE[1], R_RANGE[1]])
    # The infected stay so for about two weeks, so two weeks' deaths show roughly how many there were.
    guess = np.clip([np.log(1 + observed[:2].sum() / template.fatality), 1.5, 0.9], lowest + 1e-3, highest - 1e-3)

    def residuals(point: Array, switch_day: int) -> Array:
        return _steadied(problem.weekly(point[None], switch_day)[:, 0]) - target

    candidates = range(_EDGE_DAYS, last - _EDGE_DAYS + 1)
    solved = {
        day: least_squares(residuals, guess, problem.jacobian, (lowest, highest), ftol=1e-6, xtol=1e-6, args=(day,))
        for day in candidates
    }
    day = min(solved, key=lambda day: solved[day].cost)
    best = solved[day]
    fitted = problem.weekly(best.x[None], day)[:, 0]
    cautions = {
        "Totals fall in some weeks; those weeks were counted as having no deaths.": (changes < 0).any(),
        "With under 1,000 deaths the fitted numbers are rough.": observed.sum() < 1000,
        "A fitted number stopped at the edge of its range, so the model does not suit this series.": (
            np.minimum(best.x - lowest, highest - best.x).min() < 1e-3 or day in (candidates[0], candidates[-1])
        ),
        "The fit found no slowdown, so its lockdown date is not that of a lockdown.": best.x[2] >= best.x[1],
        "The fit misses the weekly deaths by over a quarter: one rise and one slowdown do not describe them.": (
            np.abs(fitted - observed).sum() > observed.sum() / 4
        ),
    }
    errors = _standard_errors(best.jac, 2 * best.cost / (len(observed) - 4))
    warnings = [text for text, applies in cautions.items() if applies]
    log_seed, before, during = best.x.tolist()
    return Fit(float(np.exp(log_seed)), before, during, day, errors, edges[1:], observed, fitted, warnings)


def _refuse_the_hopeless(template: Template, weekly: Array, susceptible: float) -> None:
    if (weekly < 0).mean() > 0.2:
        raise CannotComputeError("These totals often fall, so they look like deaths a day. Give running totals.")
    if weekly.max() <= 0:
        raise CannotComputeError("The totals do not rise in any whole week, so there is nothing to fit.")
    if template.fatality < 1e-9:
        raise CannotComputeError("The fit uses India's death rates in lockdown, so they must be above zero.")
    if susceptible < 2 or weekly.clip(0).sum() > template.fatality * susceptible:
        raise CannotComputeError(
            "There are more deaths than infecting everyone not yet immune would cause. Check the population."
        )


def _standard_errors(jacobian: Array, variance: float) -> Array:
    information = jacobian.T @ jacobian
    if not np.linalg.cond(information) < 1e12:
        return np.full(len(information), np.nan)
    return np.sqrt(variance * np.diag(np.linalg.inv(information)))
