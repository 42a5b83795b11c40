"""The linear programmes behind the fastest schedule, solved by HiGHS.

The unknowns are the workers who arrive by each stream on each day, in thousands, ordered `[stream, day]`.
"""

import time
from dataclasses import dataclass
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from engine.base.errors import CannotComputeError
from engine.models.repatriation import tables
from engine.models.repatriation.transport import Fleet
from engine.numerics.solver import Indices
from engine.results.result import Array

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

    @property
    def usual_share(self) -> Array:
        """Of its route's workers, at the paper's split between train and bus."""
        by_train, by_bus = tables.BY_TRAIN[self.route], tables.BY_BUS[self.route]
        return (by_train * (self.by_train > 0) + by_bus * (self.by_bus > 0)) / (by_train + by_bus)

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


class Shortfall(NamedTuple):
    """The most that limits allow, when that is not everyone."""

    movable: float
    bottlenecks: list[tuple[str, str]]  # a field of Limits, and the state it applies to, if any


@dataclass(frozen=True)
class Programme:
    """Plans are people as `[stream, day]`. An `offset[date, home]` is what the linear response leaves out."""

    streams: Streams
    demand: Array  # workers, by route
    fleet: Fleet
    limits: Limits
    response: Array  # extra active cases for each worker, as [date, stream, day of arrival]
    deadline: float  # on the clock of time.monotonic

    def linear_cases(self, plan: Array) -> Array:
        return (self.response[:, :, : plan.shape[1]] * plan).sum(axis=2) @ tables.INTO_HOME[self.streams.route]

    def allows(self, plan: Array, offset: Array) -> bool:
        rows, bounds, _ = self._constraints(plan.shape[1], offset)
        return self._moves_all(plan) and bool((rows @ plan.ravel() / _THOUSAND <= bounds * (1 + 1e-6) + 1e-6).all())

    def fastest(self, offset: Array) -> Array | Shortfall:
        """The plan with the fewest days and, in those, the least waiting."""
        longest, at_home = self.response.shape[2], self.demand @ tables.INTO_HOME
        too_few = max(int(np.ceil((at_home / self.limits.arrivals).max() - 1e-6)) - 1, 0)
        # Short programmes are far quicker than long ones, so grow from below and then bisect.
        enough = min(too_few + 2, longest)
        while True:
            plan, bottlenecks = self._most_moved(enough, offset)
            if self._moves_all(plan):
                break
            if enough == longest:
                return Shortfall(float(plan.sum()), bottlenecks)
            too_few, enough = enough, min(2 * enough, longest)
        while enough - too_few > 1:
            days = (too_few + enough) // 2
            trial, _ = self._most_moved(days, offset)
            if self._moves_all(trial):
                enough, plan = days, trial
            else:
                too_few = days
        return self._least_waiting(plan, offset)

    def _moves_all(self, plan: Array) -> bool:
        return bool(self.demand.sum() - plan.sum() <= _ALL_MOVED)

    def _most_moved(self, days: int, offset: Array) -> tuple[Array, list[tuple[str, str]]]:
        """Always feasible: HiGHS may give no verdict on a programme that is only just infeasible."""
        from scipy import sparse

        rows, bounds, names = self._constraints(days, offset)
        plan, prices = self._solve(
            -np.ones(rows.shape[1]),
            A_ub=sparse.vstack([rows, self._by_route(days)]),
            b_ub=np.append(bounds, self.demand / _THOUSAND),
        )
        # By duality, the limits that have a price are enough on their own to hold the total where it is.
        return plan, list(dict.fromkeys(compress(names, np.abs(prices) > 1e-9)))

    def _least_waiting(self, feasible: Array, offset: Array) -> Array:
        streams, days = feasible.shape
        rows, bounds, _ = self._constraints(days, offset)
        by_route = self._by_route(days)
        # What `feasible` moves is the demand to a hundredth of a person, and is known to be possible.
        moved = by_route @ feasible.ravel() / _THOUSAND
        return self._solve(np.tile(np.arange(days), streams), A_ub=rows, b_ub=bounds, A_eq=by_route, b_eq=moved)[0]

    def _by_route(self, days: int) -> Any:
        from scipy import sparse

        return sparse.kron(np.eye(len(tables.ROUTES))[:, self.streams.route], np.ones(days), "csr")

    def _constraints(self, days: int, offset: Array) -> tuple[Any, Array, list[tuple[str, str]]]:
        """The rows, their bounds, and the limit that each row stands for."""
        from scipy import sparse

        limits, held = self.limits, self.streams.vehicles_held(self.fleet, days)
        parts: dict[tuple[str, str], tuple[Array, Any]] = {
            ("trains", ""): (held[0], limits.trains),
            ("buses", ""): (held[1], limits.buses),
        }
        for home in tables.HOMES:
            into = (self.streams.home == home.index)[:, None]
            room = (limits.extra_active[home.index] - offset[:, home.index]).clip(0)
            parts["extra_active", home.name] = self.response[:, :, :days] * into, room
            parts["arrivals", home.name] = np.eye(days)[:, None] * into, limits.arrivals[home.index]
        blocks = [sparse.csr_array(_THOUSAND * part.reshape(len(part), -1)) for part, _ in parts.values()]
        bounds = np.concatenate([np.broadcast_to(bound, len(part)) for part, bound in parts.values()])
        names = [name for name, (part, _) in parts.items() for _ in part]
        finite = np.isfinite(bounds)
        return sparse.vstack(blocks, "csr")[finite], bounds[finite], list(compress(names, finite))

    def _solve(self, cost: Array, **constraints: Any) -> tuple[Array, Array]:
        """The plan, and the shadow price of each inequality."""
        from scipy.optimize import linprog  # slow to import

        for method in ("highs-ds", "highs-ipm"):  # the second copes when the first loses precision
            if (seconds := self.deadline - time.monotonic()) <= 0:
                break
            result = linprog(cost, method=method, options={"time_limit": seconds}, **constraints)
            if result.status == 0:
                return _THOUSAND * result.x.clip(0).reshape(len(self.streams.route), -1), result.ineqlin.marginals
        raise CannotComputeError(
            "The search stopped without an answer: these limits are very hard to solve, or the server is busy. "
            "Loosen a limit a little, or choose an earlier date under “Limits hold until”."
        )
