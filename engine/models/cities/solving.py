"""Runs through the solver: their lanes, their switching days, and a bound on the work they may take."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence

import numpy as np

from engine.base.errors import CannotComputeError
from engine.models.cities.equations import SYSTEM, CityRow, RouteRow, Shared, State
from engine.models.cities.inputs import LONGEST, CitiesInputs
from engine.models.cities.rates import rates_of
from engine.numerics.lanes import BLOCK, in_blocks
from engine.numerics.solver import Indices, solve
from engine.results.result import Array

_STIFF_STEPS = 15_000  # near the solver's budget, past which it turns to LSODA
_BLOCK_VALUES = 4_000_000
# Work is counted in rows updated by an explicit step. The limit is 10 to 30 seconds of one core.
_MOST_WORK = 1e9
_LSODA_START, _LSODA_RESTART = 2e5, 4e4  # for each row


def samples_a_day(inputs: CitiesInputs) -> int:
    """The published model moves so fast that whole days would miss its peaks."""
    return 10 if inputs.is_paper else 1


def trajectories(runs: Sequence[CitiesInputs]) -> Array:
    """States as `[sample, compartment, city, run]`. The runs share their mode, horizon and routes."""
    first = runs[0]
    starts, parameters = zip(*map(_lane, runs), strict=True)
    times = np.arange(first.days * samples_a_day(first) + 1) / samples_a_day(first)
    stops = np.concatenate([_stops(run) for run in runs])
    states = solve(SYSTEM, np.array(starts).T, np.array(parameters).T, times, stops=stops, layout=_layout(first))
    np.maximum(states, 0, out=states)  # round-off can dip below zero
    return states.reshape(len(times), len(State), -1, len(runs))


def in_batches(
    runs: Sequence[CitiesInputs], reduce: Callable[[Sequence[CitiesInputs]], Mapping[str, Array]]
) -> dict[str, Array]:
    """`reduce` over blocks of like runs, or a refusal if they would take too long."""
    refuse_if_slow(runs)

    def together(run: CitiesInputs) -> Hashable:
        # A block moves at the pace of its hardest run, and one stiff run sends all of it to LSODA.
        pace = min(math.floor(math.log(_steps(run) / _STIFF_STEPS, 3)), 0) if run.is_paper else 0
        return run.mode, run.days, _layout(run).tobytes(), pace

    largest = max(run.days * samples_a_day(run) * len(State) * len(run.network.ids) for run in runs)
    return in_blocks(runs, reduce, together=together, size=min(BLOCK, max(_BLOCK_VALUES // largest, 1)))


def refuse_if_slow(runs: Sequence[CitiesInputs]) -> None:
    share_of_limit = sum(map(_work, runs)) / _MOST_WORK
    if share_of_limit <= 1:
        return
    remedy = "more distancing, " * runs[0].is_paper + "fewer lockdowns, fewer cities or fewer days"
    if share_of_limit > len(runs):
        raise CannotComputeError(f"This scenario would take too long to solve. Try {remedy}.")
    raise CannotComputeError(
        f"These {len(runs):,} runs would take too long: there is time for about "
        f"{int(len(runs) / share_of_limit):,}. Try fewer steps, {remedy}."
    )


def _calendar(inputs: CitiesInputs) -> tuple[int, int, int, int]:
    """The first closed day, the day it all ends, the cycle's length and its closed days."""
    if inputs.schedule == "punctuated":
        return inputs.first_closed_day, inputs.end_day, inputs.open_days + inputs.closed_days, inputs.closed_days
    if inputs.schedule == "one_off":
        return inputs.start_day, inputs.start_day + inputs.length_days, 1, 1
    return 0, 0, 1, 0


def _stops(inputs: CitiesInputs) -> Array:
    if inputs.schedule == "triggered":
        return np.arange(LONGEST + 1.0)
    first, end, cycle, closed = _calendar(inputs)
    closings = np.arange(first, end, cycle) if inputs.schedule == "punctuated" else np.array([first])
    stops = [closings, closings + closed * (inputs.schedule == "punctuated"), np.array([end])]
    if not inputs.is_paper:
        # A long lockdown takes infection far below the solver's tolerance, and its return depends on how far.
        # Short steps keep that decay accurate.
        stops += [np.arange(0, LONGEST + 1, 4), inputs.exodus_start + np.array([0, inputs.exodus_days])]
    return np.concatenate(stops, dtype=np.float64)


def _layout(inputs: CitiesInputs) -> Indices:
    network = inputs.network
    ends = np.column_stack([network.origins, network.destinations]).ravel()
    return np.concatenate([[len(network.ids), len(network.origins) + 1], ends, inputs.exodus_route])


def _lane(inputs: CitiesInputs) -> tuple[Array, Array]:
    """One run's starting state and parameter rows."""
    rates = rates_of(inputs)
    network = rates.network
    start = np.zeros((len(State), len(network.ids)))
    start[State.SUSCEPTIBLE] = network.population - network.exposed - network.infectious
    start[State.EXPOSED], start[State.INFECTIOUS] = network.exposed, network.infectious
    first_closed, reopens, cycle, closed_days = _calendar(inputs)
    shared = {
        Shared.ONSET: rates.onset,
        Shared.RECOVERY: rates.recovery,
        Shared.DEATH: rates.death,
        Shared.WANING: rates.waning,
        Shared.BIRTHS: rates.births,
        Shared.TURNOVER: rates.turnover,
        Shared.BY_SHARE: not inputs.is_paper,
        Shared.FIRST_CLOSED: first_closed,
        Shared.REOPENS: reopens,
        Shared.CYCLE: cycle,
        Shared.CLOSED_DAYS: closed_days,
        Shared.TRIGGERED: inputs.schedule == "triggered",
        Shared.TRIGGER_ON: inputs.trigger_on,
        Shared.TRIGGER_OFF: inputs.trigger_off,
        Shared.MIN_DAYS: inputs.min_days,
        Shared.EXODUS_START: inputs.exodus_start,
        Shared.EXODUS_END: inputs.exodus_start + inputs.exodus_days,
        Shared.EXODUS_RATE: inputs.exodus_rate,
    }
    cities = np.zeros((len(network.ids), len(CityRow)))
    cities[:, CityRow.BETA_OPEN], cities[:, CityRow.BETA_CLOSED] = rates.transmission
    cities[:, CityRow.ETA_OPEN], cities[:, CityRow.ETA_CLOSED] = rates.saturation
    routes = np.zeros((len(network.origins) + 1, len(RouteRow)))
    routes[:-1, RouteRow.OPEN], routes[:-1, RouteRow.CLOSED] = rates.migration
    return start.ravel(), np.concatenate([[shared[row] for row in Shared], cities.ravel(), routes.ravel()])


def _steps(inputs: CitiesInputs) -> float:
    """Roughly how many explicit steps the run needs: one can be no longer than 3.3 over the fastest rate."""
    rates = rates_of(inputs)
    network, used = rates.network, 1 + (inputs.schedule != "none")
    fastest = 2 * network.outflow(rates.migration[:used].max(axis=0)).max()
    if inputs.is_paper:
        fastest += inputs.transmission_rate / (rates.saturation[:used].min() + 1 / network.population.sum())
    return inputs.days * (fastest / 3.3 + (1 if inputs.schedule == "triggered" else 0.5))


def _work(inputs: CitiesInputs) -> float:
    network, steps = inputs.network, _steps(inputs)
    rows = len(State) * len(network.ids)
    explicit = min(steps, _STIFF_STEPS) * (rows + len(network.origins))
    if steps < _STIFF_STEPS:
        return explicit
    return explicit + rows * (_LSODA_START + _LSODA_RESTART * np.count_nonzero(_stops(inputs) < inputs.days))
