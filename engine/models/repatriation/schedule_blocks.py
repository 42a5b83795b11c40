"""The fastest schedule's charts and tables, each beside the constant plan."""

import numpy as np

from engine.base import prose
from engine.base.prose import Value
from engine.models.repatriation import equations as model
from engine.models.repatriation.inputs import RepatriationInputs
from engine.models.repatriation.optimiser import Schedule
from engine.models.repatriation.outputs import EXTRA, person_days_waited
from engine.models.repatriation.overview import ALL_STATES, STATE
from engine.models.repatriation.programme import Limits
from engine.models.repatriation.tables import HOMES, NAMES, ROUTE_HOME, ROUTE_SHARE, ROUTES
from engine.models.repatriation.transport import BUSES, FROM, TRAINS, WORKERS, fleet_of
from engine.results.result import DATE, Array, Chart, Line, Quantity, Rule, Table, calendar

_FASTEST, _CONSTANT = "Fastest schedule", "Constant paces"
_LONGEST_CHART = 120  # days; a very slow constant plan would squeeze the schedule out of sight


def arrivals_chart(inputs: RepatriationInputs, best: Schedule) -> Chart:
    days = min(max(best.days, int(inputs.days_needed.max())), _LONGEST_CHART)
    dates = calendar(inputs.first_arrival, days - 1)
    steady = model.arrived([inputs], model.day_of(inputs.first_arrival) + np.arange(days)).sum(axis=(1, 2))
    ours = np.pad(best.plan.sum(axis=0), (0, days - best.days)).cumsum()
    lines = [Line(_FASTEST, dates, ours, colour=ALL_STATES), Line(_CONSTANT, dates, steady, "baseline")]
    return Chart("Workers home", DATE, Quantity("Workers home, cumulative"), lines)


def case_charts(inputs: RepatriationInputs, best: Schedule, constant: Array, limits: Limits) -> list[Chart]:
    dates = calendar(inputs.first_arrival, len(constant) - 1)
    return [
        Chart(
            home.name,
            DATE,
            EXTRA["extra_active"],
            [
                Line(_FASTEST, dates, best.extra_active[:, home.index], colour=home.index),
                Line(_CONSTANT, dates, constant[:, home.index], "baseline"),
            ],
            rules=[Rule(f"Limit: {prose.people(limit)}", limit)] if np.isfinite(limit) else [],
        )
        for home, limit in zip(HOMES, limits.extra_active.tolist(), strict=True)
    ]


def _whole(by_day: Array) -> Array:
    """Whole people, rounded so that each row keeps its total."""
    return np.diff(by_day.cumsum(axis=1).round(), axis=1, prepend=0)


def day_by_day(inputs: RepatriationInputs, best: Schedule, *, by_mode: bool) -> Table:
    """A row for each stream, so that a route which may choose shows its trains and buses apart."""
    streams, plan = best.streams, _whole(best.plan)
    steady = fleet_of(inputs).flow[streams.route] * streams.usual_share
    rows: list[list[Value]] = []
    for stream, index in enumerate(streams.route):
        mode = f", by {'train' if streams.by_train[stream] else 'bus'}" if by_mode else ""
        route = f"{NAMES[ROUTES[index].origin]} to {ROUTES[index].home.name}{mode}"
        rows.append([route, float(steady[stream]), *plan[stream].tolist()])
    dates = [Quantity(prose.day(inputs.date_of(day + 1), year=False), "count") for day in range(best.days)]
    return Table(
        "Day-by-day plan: workers arriving on each route",
        [Quantity("Route", "text"), Quantity("Constant, a day", "count"), *dates],
        rows,
        ["All routes", float(steady.sum()), *plan.sum(axis=0).tolist()],
        "The figures include the one worker in ten who makes their own way. The constant plan keeps its pace on a "
        "route until everyone on it is home.",
    )


def peaks(best: Schedule, constant: Array, limits: Limits) -> Table:
    columns = [STATE, *(Quantity(label, "count") for label in ("Limit", _FASTEST, _CONSTANT))]
    each = zip(HOMES, limits.extra_active.tolist(), best.extra_active.max(axis=0), constant.max(axis=0), strict=True)
    rows: list[list[Value]] = [
        [home.name, limit if np.isfinite(limit) else "none", float(ours), float(theirs)]
        for home, limit, ours, theirs in each
    ]
    caption = "From the full model. A peak within 0.1% of its limit counts as keeping to it."
    return Table("Most extra active cases at once", columns, rows, caption=caption)


def waits(inputs: RepatriationInputs, best: Schedule) -> Table:
    workers = inputs.workers[ROUTE_HOME] * ROUTE_SHARE
    ours = best.by_route @ np.arange(best.days)
    theirs = person_days_waited(inputs.workers, inputs.paces)[ROUTE_HOME] * ROUTE_SHARE

    def row(name: str, routes: list[bool]) -> list[Value]:
        people = float(workers[routes].sum())
        means = (round(float(days[routes].sum()) / people, 1) if people else None for days in (ours, theirs))
        return [name, people, *means]

    origins = dict.fromkeys(route.origin for route in ROUTES)
    return Table(
        "Average wait by origin",
        [FROM, WORKERS, *(Quantity(plan, "number", "days", digits=4) for plan in (_FASTEST, _CONSTANT))],
        [row(NAMES[origin], [route.origin == origin for route in ROUTES]) for origin in origins],
        row("All origins", [True] * len(ROUTES)),
        "The fastest schedule can make some origins wait longer than the constant plan does.",
    )


def vehicles_by_day(inputs: RepatriationInputs, best: Schedule, in_use: Array) -> Table:
    trains, buses = in_use.tolist()
    rows: list[list[Value]] = [[inputs.date_of(day + 1), trains[day], buses[day]] for day in range(best.days)]
    return Table("Vehicles in use each day", [DATE, TRAINS, BUSES], rows, folded=True)
