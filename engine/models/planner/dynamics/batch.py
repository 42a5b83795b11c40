"""From inputs to the solver's arrays, and from those to daily states."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.models.planner.dynamics import equations as eq
from engine.models.planner.dynamics.fleet import fleet_of
from engine.models.planner.dynamics.layout import Layout
from engine.models.planner.dynamics.network import network_of, ratio
from engine.models.planner.dynamics.today import Start, central_start, r0_of
from engine.models.planner.inputs.plan import PlannerInputs
from engine.numerics.lanes import BLOCK, columns, in_blocks
from engine.numerics.solver import Indices, solve
from engine.results.result import Array

_START_ROWS = {
    "exposed": eq.EXPOSED,
    "presymptomatic": eq.PRESYMPTOMATIC,
    "symptomatic": eq.SYMPTOMATIC,
    "asymptomatic": eq.ASYMPTOMATIC,
    "in_hospital": eq.HOSPITAL,
    "recovered": eq.RECOVERED,
    "vaccinated": eq.VACCINATED,
}
_PATTERNS = {"none": eq.NONE, "one_off": eq.ONE_OFF, "cycling": eq.CYCLING, "triggered": eq.TRIGGERED}
_FEWEST_LANES = 8  # enough to fill a vector unit
_CACHED_VALUES = 8_000  # states times lanes whose working copies stay in the processor's cache


@dataclass(frozen=True)
class Batch:
    """Runs ready for the solver, one a lane. They share their length and which regions are joined."""

    runs: Sequence[PlannerInputs]  # only one where the lanes differ in nothing but their start
    layout: Layout
    start: Array
    parameters: Array
    path_days: int  # how many days of transmission multipliers the parameters end with
    death_share: Array  # `[day, region, lane]`; the last day's continues


def table_column(runs: Sequence[PlannerInputs], name: str) -> Array:
    """A column of the runs' tables, as `[row, lane]`."""
    return np.array([network_of(run)[name] for run in runs]).T


def pack(runs: Sequence[PlannerInputs], start: Start | None = None) -> Batch:
    """`start` gives each lane a draw's start in place of its central one."""
    networks = [network_of(run) for run in runs]
    table = {name: np.array([network[name] for network in networks]).T for name in networks[0].columns}
    table["r0"] = np.array([r0_of(run) for run in runs]).T
    start = start or _side_by_side([central_start(run) for run in runs])
    layout, lanes = networks[0].layout, max(len(runs), start.transmission.shape[-1])
    blocks = _run_rows(runs), _region_rows(runs, table), _link_rows(runs, table), _route_rows(runs, table)
    rows = (block.reshape(-1, block.shape[-1]) for block in (*blocks, start.transmission))
    parameters = np.concatenate([np.broadcast_to(block, (len(block), lanes)) for block in rows])
    state = np.broadcast_to(_start(layout, start.people), (layout.states, lanes))
    return Batch(runs, layout, state, parameters, len(start.transmission), start.death_share)


def daily_states(batch: Batch, record: Indices | None = None) -> Array:
    """The state at the start of each day, as `[day, row, lane]`."""
    layout = batch.layout.packed.copy()
    layout[eq.PATH_DAYS] = batch.path_days
    days = np.arange(batch.runs[0].days + 1)
    return solve(eq.SYSTEM, batch.start, batch.parameters, days, stops=days, layout=layout, record=record)


def block_size(inputs: PlannerInputs) -> int:
    """How many lanes to solve at once: fewer for a large network, which bounds the memory too."""
    fitting = _CACHED_VALUES // network_of(inputs).layout.states
    return min(max(fitting - fitting % _FEWEST_LANES, _FEWEST_LANES), BLOCK)


def in_batches(runs: Sequence[PlannerInputs], reduce: Callable[[Batch], Mapping[str, Array]]) -> dict[str, Array]:
    """`reduce` any runs to a value each, a batch at a time. Runs that share their fits stay together."""
    return in_blocks(
        runs,
        lambda block: reduce(pack(block)),
        together=lambda run: (run.days, network_of(run).layout, run.average_disease if run.fitted else None),
        size=min(map(block_size, runs), default=BLOCK),
    )


def _start(layout: Layout, table: Mapping[str, Array]) -> Array:
    population = table["population"]
    start = np.zeros((layout.states, population.shape[1]))
    for name, row in _START_ROWS.items():
        start[layout.regions + row] = table[name]
    start[layout.regions + eq.SUSCEPTIBLE] = (population - sum(table[name] for name in _START_ROWS)).clip(0)
    start[layout.regions + eq.COVERAGE] = ratio(table["vaccinated"], population)
    return start


def _side_by_side(starts: Sequence[Start]) -> Start:
    if all(start is starts[0] for start in starts):
        return starts[0]

    def joined(paths: list[Array]) -> Array:
        days = np.arange(max(map(len, paths)))
        return np.concatenate([path.take(days, axis=0, mode="clip") for path in paths], axis=-1)

    people = {name: np.hstack([start.people[name] for start in starts]) for name in starts[0].people}
    return Start(
        people, joined([start.transmission for start in starts]), joined([start.death_share for start in starts])
    )


def _day_of(run: PlannerInputs, name: str) -> int:
    return (getattr(run, name) - run.start_date).days


def _run_values(run: PlannerInputs) -> dict[int, float]:
    return {
        eq.ONSET: 1 / run.latent_days,
        eq.TO_SYMPTOMS: run.symptomatic_share / run.presymptomatic_days,
        eq.TO_NO_SYMPTOMS: (1 - run.symptomatic_share) / run.presymptomatic_days,
        eq.ADMISSION: run.hospital_share / run.symptomatic_days,
        eq.RECOVERY: (1 - run.hospital_share) / run.symptomatic_days,
        eq.SILENT_RECOVERY: 1 / run.asymptomatic_days,
        eq.DEATH: run.hospital_fatality / run.hospital_days,
        eq.USUAL_DISCHARGE: (1 - run.hospital_fatality) / run.hospital_days,
        eq.WANING: run.immunity_wanes / run.immunity_days,
        eq.NEXT_STAGE: eq.QUARANTINE_STAGES / run.quarantine_days,
        eq.SILENT_SPREAD: run.asymptomatic_infectiousness,
        eq.LEAK: 1 - run.vaccine_efficacy,
        eq.UPTAKE: run.vaccine_uptake,
        eq.AWAY_DAYS: run.contagion.away_days[0],
        eq.HOME_DAYS: run.contagion.home_days[0],
        eq.PATTERN: _PATTERNS[run.lockdown_mode],
        eq.CLOSED_DAYS: run.lockdown_days,
        eq.CYCLE_DAYS: run.lockdown_days + run.open_days,
        eq.CYCLES: run.lockdown_cycles,
        eq.CONTACT_CUT: run.contact_cut,
        eq.TRAVEL_CUT: run.travel_cut,
        eq.EXODUS_DAYS: run.exodus_days,
        eq.MASK_DAY: _day_of(run, "mask_date"),
        eq.MASK_FACTOR: run.mask_factor,
        eq.VACCINATION_DAY: _day_of(run, "vaccination_date"),
        eq.TREATMENT_DAY: _day_of(run, "treatment_date"),
        eq.SPEEDUP: run.treatment_speedup,
        eq.RETURN_DAY: _day_of(run, "return_date"),
        eq.MASK_TODAY: run.mask_factor_today,
        eq.CONTACT_TODAY: run.contact_factor_today,
        eq.LIFT_DAY: _day_of(run, "lift_date"),
        eq.CONTACT_LIFTED: run.contact_factor_lifted,
    }


def _run_rows(runs: Sequence[PlannerInputs]) -> Array:
    values = [_run_values(run) for run in runs]
    rows = np.zeros((eq.RUN_ROWS, len(runs)))
    rows[list(values[0])] = np.array([list(lane.values()) for lane in values]).T
    return rows


def _region_rows(runs: Sequence[PlannerInputs], table: Mapping[str, Array]) -> Array:
    spread, doses, imports, close_at, open_at, has_lockdown, everywhere = columns(
        runs, "spread_per_r0", "doses_per_day", "imports_per_day", "trigger_close", "trigger_open",
        "has_lockdown", "lockdown_everywhere",
    )  # fmt: skip
    closes = has_lockdown * np.maximum(table["locks_down"], everywhere)
    first_day = table["lockdown_delay_days"] + [_day_of(run, "lockdown_date") for run in runs]
    rows = np.zeros((len(closes), eq.REGION_ROWS, len(runs)))
    rows[:, eq.BETA] = spread * table["r0"]
    rows[:, eq.FULL_SUPPLY] = doses * ratio(table["population"], table["population"].sum(axis=0))
    rows[:, eq.FULL_IMPORTS] = imports * ratio(table["import_weight"], table["import_weight"].sum(axis=0))
    rows[:, eq.LOCKDOWN_DAY] = np.where(closes, first_day, eq.NEVER)
    rows[:, eq.CLOSE_AT] = np.maximum(close_at * table["free_beds"], 1)
    rows[:, eq.OPEN_AT] = np.maximum(open_at * table["free_beds"], 1)
    return rows


def _link_rows(runs: Sequence[PlannerInputs], table: Mapping[str, Array]) -> Array:
    migration, visits = columns(runs, "migration_scale", "visit_scale")
    rows = np.zeros((len(table["visitors"]), eq.LINK_ROWS, len(runs)))
    rows[:, eq.USUAL_MIGRATION] = migration * table["migrants_per_day"]
    rows[:, eq.EXODUS] = migration * table["exodus_per_day"]
    rows[:, eq.USUAL_VISITS] = visits * table["visitors"]
    return rows


def _route_rows(runs: Sequence[PlannerInputs], table: Mapping[str, Array]) -> Array:
    spread, contact, quarantined = columns(runs, "spread_per_r0", "journey_contact", "quarantine_share")
    fleets = [fleet_of(run) for run in runs]
    journey_days = np.array([fleet.journey_days for fleet in fleets]).T
    origins = [origin for origin, _ in network_of(runs[0]).route_ends]
    rows = np.zeros((len(origins), eq.ROUTE_ROWS, len(runs)))
    rows[:, eq.WORKERS] = table["workers"]
    rows[:, eq.SEATS] = np.array([fleet.seats for fleet in fleets]).T
    rows[:, eq.JOURNEY_BETA] = spread * contact * table["r0"][origins]
    rows[:, eq.TO_QUARANTINE] = quarantined / journey_days
    rows[:, eq.TO_HOME] = (1 - quarantined) / journey_days
    return rows
