"""One scenario in full: every series and figure, for each region and in total."""

from dataclasses import replace
from datetime import timedelta
from functools import lru_cache

import numpy as np

from engine.models.planner.dynamics.batch import pack
from engine.models.planner.dynamics.fleet import fleet_table
from engine.models.planner.figures.cautions import cautions
from engine.models.planner.figures.ensemble import HIGH, LOW, MEDIAN, Ensemble, main_ensemble, spread
from engine.models.planner.figures.outputs import OUTPUTS, by_region, totals
from engine.models.planner.figures.series import AS_REPORTED, SERIES
from engine.models.planner.figures.solved import Solved
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Figure, Quantity, Run, Series, calendar, figures

_MAIN = ("in_hospital", "daily_infections", "daily_deaths", "dead", "symptomatic", *AS_REPORTED.values())
_BY_AGE = {"deaths": "dead", "infections": "infections", "admissions": "admissions", "doses": "doses"}
_PEAK_DAY = Quantity("Day of the hospital peak", "count")
_ENDS = {"low": "low end of the 90% range", "median": "median", "high": "high end of the 90% range"}
REGIONAL = OUTPUTS | {"days_closed": Quantity("Days in lockdown", "count"), "peak_day": _PEAK_DAY}
_RUN_OUT = Quantity("Draws in which beds run out", "share", digits=2)


def simulate(inputs: PlannerInputs) -> Run:
    """With bands, the usual keys hold the central run, and those that begin low_, median_ and high_ the draws."""
    solved, left_out = Solved(pack([inputs]), None), () if inputs.fitted else AS_REPORTED.values()
    curves = {key: solved[key][:, :, 0].T for key in SERIES if key not in left_out}

    series = {
        key: Series(_named(SERIES[key], "All regions"), values.sum(axis=0), key in _MAIN)
        for key, values in curves.items()
        if SERIES[key].kind == "people"
    }
    summary = figures(OUTPUTS, totals(solved))
    peak_day = int(series["in_hospital"].values.argmax())
    summary["peak_day"] = Figure(_PEAK_DAY, peak_day)
    summary["peak_date"] = Figure(
        Quantity("Date of the hospital peak", "date"), inputs.start_date + timedelta(peak_day)
    )

    for key, curve in _BY_AGE.items():
        for age, value in zip(inputs.ages, solved.by_age(curve)[:, 0].tolist(), strict=False):
            summary[f"{key}_age_{age.id}"] = Figure(_named(OUTPUTS[key], age.title), value)

    regional = by_region(solved, (key for key in OUTPUTS if key not in left_out))
    regional["peak_day"] = curves["in_hospital"].argmax(axis=1)[:, None]
    for index, region in enumerate(inputs.regions):
        curve_names, figure_names = _names_for(region.title)
        for key, values in curves.items():
            series[f"{key}_{region.id}"] = Series(curve_names[key], values[index])
        named = {key: figure_names[key] for key in regional}
        for key, figure in figures(named, {key: values[index] for key, values in regional.items()}).items():
            summary[f"{key}_{region.id}"] = figure

    caps = solved.caps
    if inputs.has_bands:
        draws = main_ensemble(inputs)
        series, summary, caps = series | _bands(inputs, draws), summary | _ranges(inputs, draws), caps | draws.caps
    tables = {"fleet": fleet_table(inputs)} if inputs.returns else {}
    return Run(calendar(inputs.start_date, inputs.days), series, summary, tables, list(cautions(inputs, caps)))


def _named(quantity: Quantity, region: str) -> Quantity:
    return replace(quantity, label=f"{region}: {quantity.label}", brief=quantity.label)


@lru_cache(maxsize=500)  # a country has two thousand, which would be named anew at each move of a slider
def _names_for(region: str) -> list[dict[str, Quantity]]:
    return [{key: _named(quantity, region) for key, quantity in kind.items()} for kind in (SERIES, REGIONAL)]


def _at_end(quantity: Quantity, end: str) -> Quantity:
    return replace(quantity, label=f"{quantity.label}, {_ENDS[end]}", brief="")


def _bands(inputs: PlannerInputs, draws: Ensemble) -> dict[str, Series]:
    return {
        f"{end}_in_hospital_{region.id}": Series(
            _at_end(_named(SERIES["in_hospital"], region.title), end), draws.bands[level, :, index]
        )
        for index, region in enumerate(inputs.regions)
        for end, level in zip(_ENDS, (LOW, MEDIAN, HIGH), strict=True)
    }


def _ranges(inputs: PlannerInputs, draws: Ensemble) -> dict[str, Figure]:
    summary = {
        f"{end}_{key}": Figure(_at_end(OUTPUTS[key], end), float(value))
        for key, values in draws.totals.items()
        for end, value in zip(_ENDS, spread(values), strict=True)
    }
    anywhere = float(np.mean(draws.totals["days_over_capacity"] > 0))
    summary["chance_over_capacity"] = Figure(_RUN_OUT, anywhere if inputs.has_beds else None)
    for region, days in zip(inputs.regions, draws.by_region["days_over_capacity"], strict=True):
        share = float(np.mean(days > 0)) if region.beds else None
        summary[f"chance_over_capacity_{region.id}"] = Figure(_named(_RUN_OUT, region.title), share)
    return summary
