"""From inputs to the solver's arrays, and from those to daily states."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from engine.disease import illness
from engine.disease.course import Formulas, course_of, stacked
from engine.disease.illness import WELL_SERVED, Driver
from engine.disease.inputs import BY_AGE
from engine.models.planner.dynamics import rows
from engine.models.planner.dynamics.equations import derivative
from engine.models.planner.dynamics.fleet import fleet_of
from engine.models.planner.dynamics.layout import QUARANTINE_STAGES, Layout, layout_of
from engine.models.planner.dynamics.mornings import each_morning
from engine.models.planner.dynamics.network import TRAVEL_SLIDERS, network_of, ratio, side_by_side, travellers
from engine.models.planner.dynamics.rows import Age, Header, Level, Link, Region, RegionAge, Route, Run
from engine.models.planner.dynamics.schedule import Schedule, schedule_of
from engine.models.planner.dynamics.today import Start, central_start, r0_of
from engine.models.planner.inputs.plan import PlannerInputs
from engine.numerics.flows import joined
from engine.numerics.lanes import BLOCK, columns, in_blocks
from engine.numerics.solver import Indices, System, solve
from engine.results.result import Array

SYSTEM = System(derivative, each_morning, rtol=1e-6, atol=1e-4)
# A country by age then takes one step a day, not two, and is still within 0.003%.
_LOOSER, _MOST_AT_FULL_ACCURACY = replace(SYSTEM, rtol=1e-5, atol=1e-2), 100  # regions times ages
_FEWEST_LANES = 8  # enough to fill a vector unit
_CACHED_REGIONS = 500  # simplest regions times lanes, whose working copies stay in the processor's cache
_SHORTAGES = (
    (Run.WARDS_MATTER, "beds", Driver.NO_BED, Driver.TREATED_NO_BED),
    (Run.ICU_MATTERS, "icu_beds", Driver.NO_ICU_BED, Driver.TREATED_NO_ICU_BED),
)
_Runs = Sequence[PlannerInputs]
_Table = dict[str, Array]


@dataclass(frozen=True)
class Batch:
    """Runs ready for the solver, one a lane."""

    runs: _Runs  # only one where the lanes differ in nothing but their start
    layout: Layout
    table: _Table  # the columns of their tables, with a last axis of lanes
    by_age: _Table  # likewise, of their ages
    start: Array
    parameters: Array  # without the schedule
    schedule: Schedule
    stops: Indices  # the days on which any rate may jump
    death_share: Array  # `[day, region, lane]`; the last day's continues
    system: System

    def between(
        self, first: int, last: int, *, notes_r: bool = False, without: Sequence[Header] = ()
    ) -> tuple[Array, Indices]:
        """The parameters and the layout that the equations need on those days."""
        layout, schedule = self.layout, self.schedule
        periods = schedule.starts.searchsorted(np.arange(last + 1), "right") - 1
        header = dict.fromkeys(Header, 0) | {Header.AGES: layout.ages, Header.SCHEDULE: layout.parameters}
        header[Header.NOTES_R] = notes_r
        for entry in (Header.SUSCEPTIBLE, Header.EXPOSED):
            header[entry] = layout.residents.people[entry.name.lower()][0, 0]
        tables = layout.tables | {Header.LEVELS: schedule.levels, Header.PERIOD_BY_DAY: periods - periods[first]}
        tables |= {name: np.array([]) for name in without}
        levels = schedule.values[periods[first] : periods[last] + 1]
        levels = np.broadcast_to(levels, (*levels.shape[:-1], self.parameters.shape[1]))
        parameters = np.concatenate([self.parameters, levels.reshape(-1, levels.shape[-1])])
        return parameters, joined(list(header.values()), tables)


def daily_states(batch: Batch, record: Indices | None = None, *, notes_r: bool = False) -> Array:
    """The state at the start of each day, as `[day, row, lane]`. Noting effective R takes a stop every morning."""
    days = np.arange(batch.runs[0].days + 1)
    parameters, layout = batch.between(0, len(days) - 1, notes_r=notes_r)
    stops = days if notes_r else batch.stops
    return solve(batch.system, batch.start, parameters, days, stops=stops, layout=layout, record=record)


def pack(runs: _Runs, draws: Start | None = None) -> Batch:
    """`draws` gives each lane a draw's start in place of its central one."""
    networks = [network_of(run) for run in runs]
    networks = networks[:1] if len(set(networks)) == 1 else networks
    table = {name: side_by_side([network[name] for network in networks]) for name in networks[0].columns}
    table["r0"] = side_by_side([r0_of(run) for run in runs])
    by_age = {name: side_by_side([own.mixing.columns[name] for own in networks]) for name in networks[0].mixing.columns}
    by_age["contacts"] = side_by_side([network.mixing.contacts for network in networks])
    start = draws or Start.side_by_side([central_start(run) for run in runs])
    lanes, by_region = max(len(runs), start.transmission.shape[-1]), bool((start.severity != 1).any())
    values = Formulas(partial(_input_named, runs, by_age, start.severity[:, None] if by_region else 1.0))

    parameters = {}
    drivers = {*WELL_SERVED, Driver.FORCE, *[Driver.DOSING] * any(run.doses_per_day for run in runs)}
    for row, beds, dying, recovering in _SHORTAGES:
        deadly = any(np.any(values[flow.rate]) for flow in illness.FLOWS if flow.driver is dying)
        parameters[row] = matters = bool(deadly and table[beds].any())
        drivers |= {dying, recovering} if matters else set()
    course = course_of(values, drivers, [name for name, people in start.people.items() if people.any()])
    layout = layout_of(networks[0].shape, course, by_region)

    p = np.zeros((layout.parameters, lanes))
    p[list(parameters)] = np.array(list(parameters.values()))[:, None]
    p[layout.formulas] = stacked(course, values, *layout.formulas.shape[1:], lanes)
    _set_run(p, runs, by_age, values)
    _set_regions(p, layout, runs, table)
    _set_links(p, layout, runs, table)
    departures = _set_routes(p, layout, runs, table, by_age) if runs[0].returns else np.empty(0)

    schedule = schedule_of(runs, start.transmission)
    shortage = any(flow.driver is dying for flow in course.flows for _, _, dying, _ in _SHORTAGES)
    # A draw is subtracted from its baseline's, and steps that are the same in both cancel the solver's error.
    daily = shortage or Level.WATCHING in schedule.levels or draws
    stops = np.arange(runs[0].days + 1) if daily else np.union1d(schedule.starts, departures).astype(np.int64)
    system = _LOOSER if layout.shape.regions * layout.ages > _MOST_AT_FULL_ACCURACY else SYSTEM
    return Batch(
        runs, layout, table, by_age, _state(layout, start, values, lanes), p, schedule, stops, start.death_share, system
    )


def _input_named(runs: _Runs, by_age: _Table, severity: Array | float, name: str) -> Array:
    """As `[region, age, lane]`, or the last of those that it differs by."""
    if name in BY_AGE and runs[0].ages:
        return by_age[name]
    return columns(runs, name)[0] * (severity if name == "severity_scale" else 1)


def block_size(inputs: PlannerInputs) -> int:
    """How many lanes to solve at once: fewer for a large network, which bounds the memory too."""
    fitting = int(_CACHED_REGIONS / (len(inputs.regions) + 3 * len(inputs.returns)) / inputs.rows_per_place)
    return min(max(fitting - fitting % _FEWEST_LANES, _FEWEST_LANES), BLOCK)


def _kind(run: PlannerInputs) -> Hashable:
    """What the runs of a batch have in common. Those that share their fits stay together."""
    return run.days, network_of(run).shape, run.has_ages, run.latent_stages, run.fitted and run.average_disease


def in_batches(runs: _Runs, reduce: Callable[[Batch], Mapping[str, Array]]) -> dict[str, Array]:
    """`reduce` any runs to a value each, a batch at a time."""
    size = block_size(runs[0]) if runs else BLOCK
    return in_blocks(runs, lambda block: reduce(pack(block)), together=_kind, size=size)


def _state(layout: Layout, start: Start, values: Formulas, lanes: int) -> Array:
    state, people = np.zeros((layout.states, lanes)), layout.residents.people
    for name, own in start.people.items():
        if name in people:
            state[people[name]] = own
    vaccinated = start.people["vaccinated"]
    state[layout.coverage] = ratio(vaccinated, sum(start.people.values()))
    if "vaccinated" in people:
        state[people["vaccinated"]] *= values["take"]
    unprotected = state[people["susceptible"]] + (1 - values["take"]) * vaccinated
    state[people["susceptible"]] = (1 - start.immune) * unprotected
    state[people["recovered"]] += start.immune * unprotected
    return state


def _set_run(p: Array, runs: _Runs, by_age: _Table, values: Formulas) -> None:
    p[Run.NEXT_STAGE] = QUARANTINE_STAGES / values["quarantine_days"]
    p[Run.RETURN_DAY] = [(run.return_date - run.start_date).days for run in runs]
    for row in Run:
        if row < Run.NEXT_STAGE:
            p[row] = values[row.name.lower()]
    contagions, ages = [run.contagion for run in runs], len(by_age["share"])
    days = {
        "away_days": side_by_side([contagion.away_days for contagion in contagions]),
        "home_days": side_by_side([contagion.home_days for contagion in contagions]),
    }
    for age_row in Age:
        p[rows.of_ages(age_row, ages) :][:ages] = (by_age | days)[age_row.name.lower()]
    contacts = by_age["contacts"].reshape(-1, by_age["contacts"].shape[-1])
    p[rows.contacts(0, ages) :][: len(contacts)] = contacts


def _set_regions(p: Array, layout: Layout, runs: _Runs, table: _Table) -> None:
    spread, imports = columns(runs, "spread_per_r0", "imports_per_day")
    claims, blocks = table["population"] * table["dose_weight"], layout.regions
    table["beta"] = spread * table["r0"]
    p[blocks[:, Region.DOSE_SHARE]] = ratio(claims, claims.sum(axis=0))
    p[blocks[:, Region.FULL_IMPORTS]] = imports * ratio(table["import_weight"], table["import_weight"].sum(axis=0))
    for row in (Region.BETA, Region.BEDS, Region.FREE_BEDS, Region.ICU_BEDS, Region.FREE_ICU_BEDS):
        p[blocks[:, row]] = table[row.name.lower()]
    p[layout.of_regions(RegionAge.SHARE)] = table["age_shares"]


def _set_links(p: Array, layout: Layout, runs: _Runs, table: _Table) -> None:
    """Links are per head of their origin."""
    people, at_origin = (
        travellers(table, *columns(runs, *TRAVEL_SLIDERS)),
        table["population"][layout.shape.links[:, 0]],
    )
    for row, count in zip((Link.USUAL_MIGRATION, Link.EXODUS, Link.USUAL_VISITS), people, strict=True):
        p[layout.links[:, row]] = ratio(count, at_origin)


def _set_routes(p: Array, layout: Layout, runs: _Runs, table: _Table, by_age: _Table) -> Array:
    """Gives the days on which any route's load changes."""
    contact, quarantined = columns(runs, "journey_contact", "quarantine_share")
    fleets, blocks = [fleet_of(run) for run in runs], layout.routes
    seats, journey_days = (np.array(own).T for own in zip(*((f.seats, f.journey_days) for f in fleets), strict=True))
    met = (by_age["share"] * by_age["contacts"].sum(axis=(0, 2))).sum(axis=0)
    p[blocks[:, Route.WORKERS]], p[blocks[:, Route.SEATS]] = table["workers"], seats
    p[blocks[:, Route.BETA]] = table["beta"][layout.shape.routes[:, 0]] * contact * met
    p[blocks[:, Route.TO_QUARANTINE]] = quarantined / journey_days
    p[blocks[:, Route.TO_HOME]] = (1 - quarantined) / journey_days
    last_load = p[Run.RETURN_DAY] + np.floor(ratio(table["workers"], seats).clip(max=1e9))
    return np.concatenate([p[Run.RETURN_DAY], last_load.ravel(), last_load.ravel() + 1])
