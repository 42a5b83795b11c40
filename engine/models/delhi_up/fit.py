"""Fitting the contact rates to the daily cases reported from 1 March to 31 May 2020, by Poisson likelihood."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from engine.analysis.levers import levers
from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.inputs import Choice, Depends, Inputs
from engine.model.declaration import Case
from engine.models.delhi_up import observed
from engine.models.delhi_up.equations import trajectories
from engine.models.delhi_up.inputs import DAY_ZERO, LOCKDOWN_END, REAL_LOCKDOWN, DelhiUpInputs
from engine.models.delhi_up.outputs import daily_cases, outcomes
from engine.models.delhi_up.regions import REGIONS
from engine.readers.public.installed import HOW_TO_INSTALL
from engine.results.result import (
    DATE,
    Action,
    Array,
    Block,
    Chart,
    Figure,
    Line,
    Note,
    Quantity,
    Report,
    Table,
    calendar,
)

DATES = calendar(DAY_ZERO, (LOCKDOWN_END - DAY_ZERO).days)
_BEFORE = tuple(region.input("contact_before") for region in REGIONS)
FITTED = {"two-rate": _BEFORE, "four-rate": (*_BEFORE, *(region.input("lockdown_contact") for region in REGIONS))}
_FIRST_CASES = (7, 35, 350)
_LEAST_DAYS = 14
_STEP = 1e-6


@dataclass(frozen=True)
class Fit:
    inputs: DelhiUpInputs
    modelled: Array  # [state, day]
    r_squared: list[float]  # by state


def reported_cases() -> Array:
    """Daily cases as `[state, day]`; NaN in a gap, or where a total was revised down."""
    rows = []
    for region in REGIONS:
        series = observed.series(region.name)
        daily = series.daily(DATES) if series else np.zeros(len(DATES))
        rows.append(np.where(daily >= 0, daily, np.nan))
        if (daily > 0).sum() < _LEAST_DAYS or np.nanvar(rows[-1]) == 0:
            raise CannotComputeError(f"There are no reported cases for {region.name} to fit to. {HOW_TO_INSTALL}")
    return np.array(rows)


def _modelled(runs: Sequence[DelhiUpInputs]) -> Array:
    states = trajectories(runs)
    return np.array([daily_cases(runs, states, region) for region in REGIONS])


def assess(inputs: DelhiUpInputs, reported: Array) -> Fit:
    """How well a scenario that ends on 31 May matches the reports as it stands."""
    modelled = _modelled([inputs])[:, :, 0]
    unexplained = np.nanmean((reported - modelled) ** 2, axis=1) / np.nanvar(reported, axis=1)
    return Fit(inputs, modelled, (1 - unexplained).tolist())


def fit(inputs: DelhiUpInputs, names: Sequence[str], reported: Array) -> Fit:
    """The named rates that fit best, with the real lockdown date and the scenario's other inputs."""
    from scipy.optimize import least_squares  # slow to import
    from scipy.special import kl_div

    inputs = inputs.replace(lockdown_date=REAL_LOCKDOWN, end_date=LOCKDOWN_END)
    known = np.isfinite(reported)
    counts = reported[known][:, None]
    declared = levers(DelhiUpInputs)
    low, high = np.log(np.array([declared[name].allowed for name in names], np.float64)).T

    def with_rates(logs: Array) -> DelhiUpInputs:
        return inputs.replace(**dict(zip(names, np.exp(logs).tolist(), strict=True)))

    def residuals(points: Array) -> Array:
        """Deviance residuals, whose squares sum to twice the negative log-likelihood plus a constant."""
        means = _modelled([with_rates(logs) for logs in points])[known] + 1e-9
        return np.sign(means - counts) * np.sqrt(2 * kl_div(counts, means).clip(0))

    def slopes(logs: Array) -> Array:
        nudged = residuals(np.vstack([logs, logs + _STEP * np.eye(len(logs))]))
        return (nudged[:, 1:] - nudged[:, :1]) / _STEP

    # Starting from the defaults keeps the answer independent of where the contact sliders stand.
    start = np.log([inputs.default(name) for name in names])
    bounds = low + 2 * _STEP, high - 2 * _STEP
    best = least_squares(lambda logs: residuals(logs[None])[:, 0], start, slopes, bounds, max_nfev=60)
    result = assess(with_rates(best.x), reported)
    if not best.success or result.modelled.sum(axis=1).min() < 1:
        raise CannotComputeError("No contact rates fit the reports with these inputs. Check the first cases.")
    return result


def first_cases_refits(inputs: DelhiUpInputs, names: Sequence[str], reported: Array) -> list[list[float]]:
    """For each guess at the first cases: the guess, R² by state, and Delhi's gain from ten days earlier."""
    rows = []
    for first in _FIRST_CASES:
        guess = inputs.replace(**{region.input("initial_asymptomatic"): first for region in REGIONS})
        refit = fit(guess, names, reported)
        earlier = refit.inputs.replace(lockdown_date=REAL_LOCKDOWN - timedelta(10))
        real, early = outcomes([refit.inputs, earlier])["cases_delhi"].tolist()
        rows.append([first, *refit.r_squared, 1 - early / real])
    return rows


class FitOptions(Inputs):
    rates_to_fit = Choice(
        "Fit",
        Depends("contact_fit", {name: name for name in FITTED}),
        {"two-rate": "Contact before lockdown", "four-rate": "Contact before and in lockdown"},
        help="Migration is never fitted: the case counts cannot pin it down.",
    )


def fit_report(case: Case[DelhiUpInputs], options: FitOptions) -> Report:
    reported, names = reported_cases(), FITTED[options.rates_to_fit]
    best, ours = fit(case.inputs, names, reported), assess(case.inputs.replace(end_date=LOCKDOWN_END), reported)
    blocks: list[Block] = [
        Chart(
            region.name,
            DATE,
            Quantity("Reported cases, daily"),
            [
                Line("Best fit", DATES, best.modelled[index], colour=region.colour),
                Line("This scenario", DATES, ours.modelled[index], "dashed", region.colour),
                Line(observed.LABEL, DATES, reported[index], "reported", region.colour),
            ],
        )
        for index, region in enumerate(REGIONS)
    ]
    found = {name: (case.inputs.fields[name].label, vars(case.inputs)[name], vars(best.inputs)[name]) for name in names}
    for region, now, fitted in zip(REGIONS, ours.r_squared, best.r_squared, strict=True):
        found[f"r_squared_{region.key}"] = (f"R², {region.name}", now, fitted)
    # All four, or the rates that were not fitted would follow the change of `contact_fit`.
    rounded = {name: round(getattr(best.inputs, name), 4) for name in FITTED["four-rate"]}
    blocks += [
        Table(
            "Fitted rates",
            [Quantity("Figure", "text"), Quantity("This scenario", "number"), Quantity("Best fit", "number")],
            [list(row) for row in found.values()],
            caption="The fit keeps your other inputs, with the real lockdown date. "
            "R² is the share of the variation in daily cases that the model explains; 1 is a perfect match.",
        ),
        Action("Use the fitted rates", {"contact_fit": options.rates_to_fit, **rounded}),
        _first_cases_table(case.inputs, names, reported),
        Note("Daily reports vary far more than chance alone would explain, so no confidence bands are drawn."),
    ]
    explained = (
        f"{prose.share(max(score, 0), 2)} in {region.name}"
        for region, score in zip(REGIONS, best.r_squared, strict=True)
    )
    summary = {key: Figure(Quantity(label, "number"), value) for key, (label, _, value) in found.items()}
    return Report(
        f"Of the variation in daily cases, the best fit explains {prose.listing(explained)}.", blocks, summary
    )


def _first_cases_table(inputs: DelhiUpInputs, names: Sequence[str], reported: Array) -> Block:
    try:
        rows = first_cases_refits(inputs, names, reported)
    except CannotComputeError:
        return Note("With these inputs the fit could not be repeated for other numbers of first cases.")
    return Table(
        "How sure is the effect of the date?",
        [
            Quantity("First cases without symptoms, each state", "count"),
            *(Quantity(f"R², {region.name}", "number") for region in REGIONS),
            Quantity("Cut in Delhi's cases from ten days earlier", "share", digits=2),
        ],
        [list(row) for row in rows],
        caption="Nobody knows how many were infected on 1 March. Each row fits the rates again for another guess.",
    )
