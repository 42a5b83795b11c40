"""One scenario in full: every series and figure, for each region and in total."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from engine.models.planner import equations as eq
from engine.models.planner.cautions import cautions
from engine.models.planner.fleet import fleet_table
from engine.models.planner.inputs import PlannerInputs
from engine.models.planner.network import network_of
from engine.models.planner.outputs import OUTPUTS, Course, summary_rows
from engine.models.planner.packing import daily_states, pack
from engine.result import Array, Figure, Quantity, Run, Series, calendar, figures

_STATES = {
    "susceptible": (eq.SUSCEPTIBLE, Quantity("Susceptible, current")),
    "vaccinated": (eq.VACCINATED, Quantity("Vaccinated and not infected since, current")),
    "exposed": (eq.EXPOSED, Quantity("Infected, not yet infectious, current")),
    "presymptomatic": (eq.PRESYMPTOMATIC, Quantity("Infectious before symptoms, current")),
    "symptomatic": (eq.SYMPTOMATIC, Quantity("People with symptoms, current")),
    "asymptomatic": (eq.ASYMPTOMATIC, Quantity("Infectious without symptoms, current")),
    "in_hospital": (eq.HOSPITAL, Quantity("People in hospital, current")),
    "recovered": (eq.RECOVERED, Quantity("Recovered, current")),
    "dead": (eq.DEAD, Quantity("Deaths, cumulative")),
    "coverage": (eq.COVERAGE, Quantity("Vaccine coverage, current", "share")),
    "infections": (eq.INFECTIONS, Quantity("Infections, cumulative")),
    "doses": (eq.DOSES, Quantity("Vaccine doses, cumulative")),
    "imported": (eq.IMPORTED, Quantity("Infected people from outside, cumulative")),
    "arrived": (eq.ARRIVED, Quantity("Arrivals by train and bus, cumulative")),
    "closed": (eq.CLOSED, Quantity("In lockdown that day (1 is yes)", "count")),
    "r_effective": (eq.R_EFFECTIVE, Quantity("Effective R", "number")),
}
SERIES = {key: quantity for key, (_, quantity) in _STATES.items()} | {
    "living": Quantity("Residents, current"),
    "in_transit": Quantity("On the way home, current"),
    "in_quarantine": Quantity("In quarantine, current"),
    "quarantine_places": Quantity("Quarantine places needed, current"),
    "daily_infections": Quantity("Infections, daily"),
    "daily_deaths": Quantity("Deaths, daily"),
}
_MAIN = ("in_hospital", "daily_infections", "daily_deaths", "dead", "symptomatic")
_PEAK_DAY = Quantity("Day of the hospital peak", "count")
REGIONAL = OUTPUTS | {"days_closed": Quantity("Days in lockdown", "count"), "peak_day": _PEAK_DAY}


def simulate(inputs: PlannerInputs) -> Run:
    batch = pack([inputs])
    states = daily_states(batch)
    states.clip(0, out=states)  # the solver's round-off can dip below zero
    course = Course(batch, states[:, summary_rows(batch.layout)])
    curves = _curves(inputs, states[:, :, 0], course)

    series = {
        key: Series(replace(quantity, label=f"All regions: {quantity.label}"), curves[key].sum(axis=0), key in _MAIN)
        for key, quantity in SERIES.items()
        if quantity.kind == "people"
    }
    summary = figures(OUTPUTS, course.totals())
    peak_day = int(series["in_hospital"].values.argmax())
    summary["peak_day"] = Figure(_PEAK_DAY, peak_day)
    summary["peak_date"] = Figure(
        Quantity("Date of the hospital peak", "date"), inputs.start_date + timedelta(peak_day)
    )

    by_region = course.by_region | {"peak_day": curves["in_hospital"].argmax(axis=1)[:, None]}
    for index, region in enumerate(inputs.regions):
        for key, quantity in SERIES.items():
            series[f"{key}_{region.id}"] = Series(_named(quantity, region.title), curves[key][index])
        named = {key: _named(REGIONAL[key], region.title) for key in by_region}
        for key, figure in figures(named, {key: values[index] for key, values in by_region.items()}).items():
            summary[f"{key}_{region.id}"] = figure

    tables = {"fleet": fleet_table(inputs)} if inputs.returns else {}
    warnings = list(cautions(inputs, states[:, batch.layout.regions + eq.CAPS, 0]))
    return Run(calendar(inputs.start_date, inputs.days), series, summary, tables, warnings)


def _named(quantity: Quantity, region: str) -> Quantity:
    return Quantity(f"{region}: {quantity.label}", quantity.kind, quantity.unit, quantity.digits, quantity.better)


def _curves(inputs: PlannerInputs, states: Array, course: Course) -> dict[str, Array]:
    """Each of `SERIES` as `[region, day]`."""
    layout, rows = course.batch.layout, states.T
    curves = {key: rows[layout.regions + row] for key, (row, _) in _STATES.items()}
    curves["living"] = np.sum([curves[key] for key, (row, _) in _STATES.items() if row <= eq.HOSPITAL], axis=0)
    curves["in_transit"], curves["in_quarantine"] = np.zeros((2, *curves["living"].shape))
    for first, (_, destination) in zip(layout.routes, network_of(inputs).route_ends, strict=True):
        curves["in_transit"][destination] += rows[first : first + eq.BOARDED].sum(axis=0)
    for destination, stages in layout.quarantines.items():
        curves["in_quarantine"][destination] = rows[stages.start : stages.stop].sum(axis=0)
    curves["quarantine_places"] = course.quarantine_places[:, :, 0].T
    for daily, total in (("daily_infections", "infections"), ("daily_deaths", "dead")):
        curves[daily] = np.diff(curves[total], prepend=0).clip(0)  # in the day up to each date
    return curves
