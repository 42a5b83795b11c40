"""Least-squares fits of each state's transmission to its active, recovered and dead up to 29 April."""

from datetime import date
from typing import NamedTuple

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.base.prose import Value
from engine.model.declaration import Case, NoOptions
from engine.models.repatriation import equations as model
from engine.models.repatriation import reported
from engine.models.repatriation.inputs import RATES, RepatriationInputs
from engine.models.repatriation.overview import STATE
from engine.models.repatriation.tables import HOMES, Home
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
    Points,
    Quantity,
    Report,
    Table,
    calendar,
)

LAST_DATE = date(2020, 4, 29)
_FEWEST_DAYS = 10
_FIRST_RECOVERY_GROWTH = 0.0005
_CURVES = ("Active", "Recovered", "Dead")
_CAUTION = (
    "The typical miss is the root-mean-square gap to the reported active, recovered and dead. Only transmission is "
    "refitted, with the growth of recovery in Uttar Pradesh. Other rates fit April as well or better and give a very "
    "different May, so a good fit does not make a forecast."
)


class Fit(NamedTuple):
    rates: dict[str, float]  # by input name
    error_before: float
    error: float


def _dates(home: Home) -> Points:
    return calendar(home.start, (LAST_DATE - home.start).days)


def observed(home: Home) -> Array | None:
    """`[day, row]` from the state's start date; None without enough of the reported series."""
    counts = reported.compartments(home, _dates(home))
    return counts if counts is not None and np.isfinite(counts).all(axis=1).sum() >= _FEWEST_DAYS else None


def modelled(inputs: RepatriationInputs, home: Home) -> Array:
    return model.without_arrivals([inputs], LAST_DATE)[model.day_of(home.start) :, :, 0, home.index]


def error(inputs: RepatriationInputs, home: Home, counts: Array) -> float:
    return float(np.sqrt(np.nanmean((modelled(inputs, home) - counts) ** 2)))


def refit(inputs: RepatriationInputs, home: Home, counts: Array) -> Fit:
    from scipy.optimize import least_squares  # slow to import

    first_guess = {"transmission": getattr(inputs, home.key("transmission"))}
    if home.code == "UP":  # its printed value, zero, allows no recoveries
        first_guess["recovery_growth"] = _FIRST_RECOVERY_GROWTH
    names, known = [home.key(stem) for stem in first_guess], np.isfinite(counts)

    def misses(values: Array) -> Array:
        return (modelled(inputs.replace(**dict(zip(names, values.tolist(), strict=True))), home) - counts)[known]

    start, bounds = list(first_guess.values()), np.transpose([RATES[stem].allowed for stem in first_guess])
    found = least_squares(misses, start, bounds=bounds, x_scale=start, diff_step=1e-5, max_nfev=100).x
    rates = {name: float(f"{value:.6g}") for name, value in zip(names, found, strict=True)}
    return Fit(rates, error(inputs, home, counts), error(inputs.replace(**rates), home, counts))


def report(case: Case[RepatriationInputs], options: NoOptions) -> Report:
    inputs = case.inputs
    counts = {home: series for home in HOMES if (series := observed(home)) is not None}
    if len(counts) < len(HOMES):
        raise CannotComputeError(f"There is nothing to fit without the five states' daily counts. {HOW_TO_INSTALL}")
    fits = {home: refit(inputs, home, series) for home, series in counts.items()}
    rates = {name: value for fit in fits.values() for name, value in fit.rates.items()}

    summary = {name: Figure(Quantity(inputs.fields[name].label, "number", digits=5), rates[name]) for name in rates}
    rows: list[list[Value]] = []
    for home, fit in fits.items():
        key = home.key("transmission")
        rows.append([home.name, getattr(inputs, key), fit.rates[key], fit.error_before, fit.error])
        summary[home.key("rmse")] = Figure(Quantity(f"Typical miss, {home.name}", "number"), fit.error_before)
        summary[home.key("rmse_refitted")] = Figure(
            Quantity(f"Typical miss refitted, {home.name}", "number"), fit.error
        )
    columns = [
        STATE,
        *(Quantity(label, "number", "a day", digits=4) for label in ("Transmission now", "Refitted")),
        *(Quantity(label, "number", "people") for label in ("Typical miss now", "Typical miss refitted")),
    ]
    blocks: list[Block] = [
        Table(f"Fit to {prose.day(LAST_DATE)}", columns, rows),
        Action("Use the refitted rates", rates),
        Note(_CAUTION),
        *(_chart(inputs, home, series) for home, series in counts.items()),
        Note(f"Lines are this scenario's; recovered and dead are running totals. Dots: {reported.CREDIT}."),
    ]
    before, after = (
        f"{prose.people(min(errors))} to {prose.people(max(errors))}"
        for errors in ([fit.error_before for fit in fits.values()], [fit.error for fit in fits.values()])
    )
    gain = max(fit.error_before - fit.error for fit in fits.values())
    reading = (
        f"Up to {prose.day(LAST_DATE, year=False)} this scenario typically misses the reported counts by {before} "
        f"people, depending on the state; refitted, {f'by {after}' if gain >= 0.5 else 'it does no better'}."
    )
    return Report(reading, blocks, summary)


def _chart(inputs: RepatriationInputs, home: Home, counts: Array) -> Chart:
    dates, curves = _dates(home), modelled(inputs, home).clip(0)
    lines = []
    for row, name in enumerate(_CURVES):
        colour = len(HOMES) + row if row else home.index
        lines += [
            Line(name, dates, curves[:, row], colour=colour),
            Line(f"{name}, reported", dates, counts[:, row], "reported", colour),
        ]
    return Chart(home.name, DATE, Quantity("People"), lines)
