"""The linear programmes behind the fastest schedule, solved by HiGHS.

The unknowns are the workers who arrive by each stream on each day, in thousands, ordered `[stream, day]`.
"""

import time
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine import words
from engine.errors import CannotComputeError
from engine.models.repatriation import tables
from engine.models.repatriation.transport import Fleet
from engine.result import Array
from engine.solver import Indices

_THOUSAND = 1000
_ALL_MOVED = 0.01  # people


class Streams(NamedTuple):
    """The ways to travel: a route, and the shares of its workers who go by train and by bus."""

    route: Indices
    by_train: Array
    by_bus: Array

    @classmethod
    def of_routes(cls, free_modes: bool) -> "Streams":
        """With `free_modes`, a route that has buses becomes an all-train stream and an all-bus one."""
        streams = []
        for index, route in enumerate(tables.ROUTES):
            if free_modes and route.by_bus:
                seated = route.by_train + route.by_bus
                streams += [(index, seated, 0.0), (index, 0.0, seated)]
            else:
                streams.append((index, route.by_train, route.by_bus))
        return cls(*map(np.array, zip(*streams, strict=True)))

    @property
    def home(self) -> Indices:
        return tables.ROUTE_HOME[self.route]

    def vehicles_held(self, fleet: Fleet, days: int) -> Array:
        """The trains and the buses that one worker holds, as `[mode, day, stream, day of travel]`."""
        since = np.subtract.outer(np.arange(days), np.arange(days))[:, None]
        return np.array(
            [
                (share * mode.per_passenger)[:, None]
                * np.clip(mode.cycle_days[self.route, None] - since, 0, 1)
                * (since >= 0)
                for mode, share in ((fleet.train, self.by_train), (fleet.bus, self.by_bus))
            ]
        )


class Limits(NamedTuple):
    """Infinity stands for no limit."""

    trains: float
    buses: float
    extra_active: Array  # by home
    arrivals: Array  # by home, a day


@dataclass(frozen=True)
class Programme:
    streams: Streams
    demand: Array  # workers, by route
    fleet: Fleet
    limits: Limits
    response: Array  # extra active cases for each worker, as [date, stream, day of arrival]
    deadline: float  # on the clock of time.monotonic

    def fastest(self, offset: Array) -> Array:
        """The plan with the fewest days and, in those, the least waiting, as people `[stream, day]`.

        `offset[date, home]` is what the linear response is known to leave out.
        """
        longest, wanted = self.response.shape[2], self.demand.sum()
        at_home = self.demand @ tables.INTO_HOME
        too_few = max(int(np.ceil((at_home / self.limits.arrivals).max() - 1e-6)) - 1, 0)
        # Short programmes are far quicker than long ones, so grow from below and then bisect.
        enough = min(too_few + 2, longest)
        while wanted - (plan := self._most_moved(enough, offset)).sum() > _ALL_MOVED:
            if enough == longest:
                raise CannotBeMetError(float(plan.sum()), float(wanted), longest)
            too_few, enough = enough, min(2 * enough, longest)
        while enough - too_few > 1:
            days = (too_few + enough) // 2
            trial = self._most_moved(days, offset)
            if wanted - trial.sum() > _ALL_MOVED:
                too_few = days
            else:
                enough, plan = days, trial
        return self._least_waiting(plan, offset)

    def _most_moved(self, days: int, offset: Array) -> Array:
        """Always feasible: HiGHS may give no verdict on a programme that is only just infeasible."""
        from scipy import sparse

        rows, bounds = self._constraints(days, offset)
        return self._solve(
            -np.ones(rows.shape[1]),
            A_ub=sparse.vstack([rows, self._by_route(days)]),
            b_ub=np.append(bounds, self.demand / _THOUSAND),
        )

    def _least_waiting(self, feasible: Array, offset: Array) -> Array:
        streams, days = feasible.shape
        rows, bounds = self._constraints(days, offset)
        by_route = self._by_route(days)
        # What `feasible` moves is the demand to a hundredth of a person, and is known to be possible.
        moved = by_route @ feasible.ravel() / _THOUSAND
        return self._solve(np.tile(np.arange(days), streams), A_ub=rows, b_ub=bounds, A_eq=by_route, b_eq=moved)

    def _by_route(self, days: int) -> Any:
        from scipy import sparse

        return sparse.kron(np.eye(len(tables.ROUTES))[:, self.streams.route], np.ones(days), "csr")

    def _constraints(self, days: int, offset: Array) -> tuple[Any, Array]:
        from scipy import sparse

        limits, held = self.limits, self.streams.vehicles_held(self.fleet, days)
        parts: list[tuple[Array, Any]] = [(held[0], limits.trains), (held[1], limits.buses)]
        for home in range(len(tables.HOMES)):
            into = (self.streams.home == home)[:, None]
            room = (limits.extra_active[home] - offset[:, home]).clip(0)
            parts += [(self.response[:, :, :days] * into, room), (np.eye(days)[:, None] * into, limits.arrivals[home])]
        rows = sparse.vstack([sparse.csr_array(_THOUSAND * part.reshape(len(part), -1)) for part, _ in parts], "csr")
        bounds = np.concatenate([np.broadcast_to(bound, len(part)) for part, bound in parts])
        binding = np.isfinite(bounds)
        return rows[binding], bounds[binding]

    def _solve(self, cost: Array, **constraints: Any) -> Array:
        from scipy.optimize import linprog  # slow to import

        for method in ("highs-ds", "highs-ipm"):  # the second copes when the first loses precision
            if (seconds := self.deadline - time.monotonic()) <= 0:
                break
            result = linprog(cost, method=method, options={"time_limit": seconds}, **constraints)
            if result.status == 0:
                return _THOUSAND * result.x.clip(0).reshape(len(self.streams.route), -1)
        raise CannotComputeError(
            "The search stopped without an answer: these limits are very hard to solve, or the server is busy. "
            "Loosen a limit a little, or choose an earlier last day for the limits."
        )


class CannotBeMetError(CannotComputeError):
    def __init__(self, movable: float, wanted: float, days: int) -> None:
        self.movable = movable
        super().__init__(
            f"These limits cannot be met: in the {words.plural(days, 'day')} available, at most "
            f"{words.count(np.floor(movable))} of the {words.count(wanted)} workers can come home. "
            "Add vehicles, raise a limit or hold the limits until a later date."
        )
