"""From daily states to the figures and series that users see."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.analysis.fleet import days_needed
from engine.models.repatriation import equations as model
from engine.models.repatriation import transport
from engine.models.repatriation.equations import State
from engine.models.repatriation.inputs import LEVERS, RepatriationInputs, by_home
from engine.models.repatriation.tables import HOMES, Home
from engine.numerics.lanes import in_blocks
from engine.results.result import Array, Figure, Quantity, Run, Series, calendar, figures, peak_time

FIRST_DATE = max(home.start for home in HOMES)  # from here every state has a curve

# Figures that each state has, as `<key>_<state>`, and all five together have, as `<key>`.
_BY_HOME = {
    "peak_extra_active": Quantity("Most extra active cases at once"),
    "extra_confirmed": Quantity("Extra confirmed cases"),
    "extra_deaths": Quantity("Extra deaths"),
    "days_needed": transport.DAYS_NEEDED,
    "person_days_waited": Quantity("Days waited by all workers"),
    "workers_waiting": Quantity("Workers still waiting on the last day"),
}


def of_home(quantity: Quantity, home: Home) -> Quantity:
    return replace(quantity, label=f"{quantity.label}, {home.name}")


def _for_homes(*keys: str) -> dict[str, Quantity]:
    return {home.key(key): of_home(_BY_HOME[key], home) for key in keys for home in HOMES}


OUTPUTS = {
    **_BY_HOME,
    "trains": transport.TRAINS,
    "buses": transport.BUSES,
    **_for_homes("peak_extra_active", "extra_confirmed"),
}
EXTRA = {
    "extra_active": Quantity("Extra active cases, current"),
    "extra_confirmed": Quantity("Extra cases, cumulative"),
    "extra_deaths": Quantity("Extra deaths, cumulative"),
}
CONFIRMED = Quantity("Confirmed cases, cumulative")
WAITING = Quantity("Workers waiting, current")
_COMPARTMENTS = {
    "susceptible": (State.SUSCEPTIBLE, "Susceptible, current"),
    "exposed": (State.EXPOSED, "Exposed, current"),
    "undetected": (State.UNDETECTED, "Undetected cases, current"),
    "active": (State.ACTIVE, "Active cases, current"),
    "recovered": (State.RECOVERED, "Recovered, cumulative"),
    "deaths": (State.DEAD, "Deaths, cumulative"),
    "shielded": (State.SHIELDED, "Shielded, current"),
}


class Surge(NamedTuple):
    """A plan less the run with no arrivals, as `[day, run, home]`. It can be negative once an epidemic burns out."""

    extra_active: Array
    extra_confirmed: Array
    extra_deaths: Array

    @classmethod
    def between(cls, ours: Array, without: Array) -> "Surge":
        """From states that hold the active, the recovered and the dead."""
        extra = ours - without
        extra[np.abs(extra) < 1e-6] = 0  # round-off, which would otherwise date a peak that is not there
        active, _, dead = extra.swapaxes(0, 1)
        return cls(active, extra.sum(axis=1), dead)


def surge(runs: Sequence[RepatriationInputs], until: date) -> Surge:
    return Surge.between(*model.constant_paces(runs, until, model.CONFIRMED))


def baseline(inputs: RepatriationInputs) -> RepatriationInputs:
    return inputs.replace(**{name: inputs.default(name) for name in LEVERS})


def person_days_waited(workers: Array, paces: Array) -> Array:
    """Until the last worker is home, however late that is. Those who arrive on the first day wait none."""
    full_days = np.floor(workers / paces)
    return paces * full_days * (full_days - 1) / 2 + (workers - full_days * paces) * full_days


def outcomes(runs: Sequence[RepatriationInputs]) -> dict[str, Array]:
    return in_blocks(
        runs, lambda block: _figures(block, surge(block, block[0].end_date)), together=lambda run: run.end_date, size=16
    )


def _figures(runs: Sequence[RepatriationInputs], extra: Surge) -> dict[str, Array]:
    workers, paces = by_home(runs, "total_workers"), by_home(runs, "daily_arrivals")
    each = {
        "peak_extra_active": extra.extra_active.max(axis=0),
        "extra_confirmed": extra.extra_confirmed[-1],
        "extra_deaths": extra.extra_deaths[-1],
        "days_needed": days_needed(workers, paces),
        "person_days_waited": person_days_waited(workers, paces),
        "workers_waiting": workers - model.arrived(runs, np.array([model.day_of(runs[0].end_date)]))[0],
    }
    fleets = [transport.fleet_of(run) for run in runs]
    return {
        **{home.key(key): values[:, home.index] for key, values in each.items() for home in HOMES},
        **{key: values.sum(axis=1) for key, values in each.items()},
        # These two do not add across states.
        "peak_extra_active": extra.extra_active.sum(axis=2).max(axis=0),
        "days_needed": each["days_needed"].max(axis=1),
        "trains": np.array([needs.trains.sum() for needs in fleets]),
        "buses": np.array([needs.buses.sum() for needs in fleets]),
    }


def simulate(inputs: RepatriationInputs) -> Run:
    first = model.day_of(FIRST_DATE)
    ours, without = (states[first:] for states in model.constant_paces([inputs], inputs.end_date))
    extra = Surge.between(ours[:, model.CONFIRMED], without[:, model.CONFIRMED])
    dates = calendar(FIRST_DATE, len(ours) - 1)
    series = _series(inputs, ours[:, :, 0], without[:, :, 0], extra)

    summary = figures(OUTPUTS | _for_homes(*_BY_HOME), _figures([inputs], extra))
    for suffix, place in [("", ""), *((home.key(""), f", {home.name}") for home in HOMES)]:
        curve, days = series[f"extra_active{suffix}"].values, summary[f"days_needed{suffix}"].value
        peak = peak_time(f"Date of the peak{place}", dates, curve)
        summary[f"peak_extra_active_date{suffix}"] = peak if curve.max() > 0 else Figure(peak.quantity, None)
        finish = inputs.date_of(days) if isinstance(days, int) and days else None
        summary[f"finish_date{suffix}"] = Figure(Quantity(f"Last arrivals{place}", "date"), finish)
    return Run(dates, series, summary, {"fleet": transport.fleet_table(inputs)}, _warnings(inputs))


def _series(inputs: RepatriationInputs, ours: Array, without: Array, extra: Surge) -> dict[str, Series]:
    days = model.day_of(FIRST_DATE) + np.arange(len(ours))
    home_by, home_before = (model.arrived([inputs], when)[:, 0] for when in (days, days - 1))
    ours, without = ours.clip(0), without.clip(0)  # the solver's round-off can dip below zero
    totalled = {key: (quantity, getattr(extra, key)[:, 0]) for key, quantity in EXTRA.items()}
    totalled["workers_waiting"] = (WAITING, inputs.workers - home_by)
    each = totalled | {
        "arrivals": (Quantity("Workers arriving, daily"), home_by - home_before),
        "confirmed": (CONFIRMED, ours[:, model.CONFIRMED].sum(axis=1)),
        "confirmed_without_arrivals": (
            Quantity("Confirmed cases if nobody arrives, cumulative"),
            without[:, model.CONFIRMED].sum(axis=1),
        ),
        **{key: (Quantity(label), ours[:, row]) for key, (row, label) in _COMPARTMENTS.items()},
    }
    return {
        **{
            key: Series(quantity, values.sum(axis=1), key != "extra_deaths")
            for key, (quantity, values) in totalled.items()
        },
        **{
            home.key(key): Series(of_home(quantity, home), values[:, home.index], main=key == "extra_active")
            for key, (quantity, values) in each.items()
            for home in HOMES
        },
    }


def _warnings(inputs: RepatriationInputs) -> list[str]:
    found = []
    if inputs.rate_set != "planning":
        found.append(
            "Bihar: the paper's rates fit April, then give over a million cases in May, when under 4,000 were "
            "reported. Do not plan on Bihar's case figures, or on totals that include them."
        )
    if not inputs.workers.any():
        found.append("There are no workers to bring home. Enter them under “Workers and dates”.")
    return found
