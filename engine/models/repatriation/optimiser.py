"""The fastest return within a fleet and limits on extra cases, verified by the full model."""

import time
from dataclasses import dataclass
from datetime import date

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.models.repatriation import equations as model
from engine.models.repatriation import tables
from engine.models.repatriation.equations import State
from engine.models.repatriation.inputs import LATEST_END, RepatriationInputs
from engine.models.repatriation.programme import Limits, Programme, Shortfall, Streams
from engine.models.repatriation.transport import fleet_of
from engine.results.result import Array

FOLLOW_UP_DAYS = 14  # so that the last arrivals' cases show before the limits stop
SECONDS = 20  # for all programmes together
_PASSES = 5
_ALLOWANCE = 1.001
_PULSE = 1000
_LIMITS = {
    "trains": "the number of trains",
    "buses": "the number of buses",
    "extra_active": "the limit on extra cases in {}",
    "arrivals": "the limit on arrivals in {}",
}


@dataclass(frozen=True)
class Schedule:
    streams: Streams
    plan: Array  # workers, as [stream, day]
    extra_active: Array  # by the full model, as [date from the first arrivals, home]
    over_limit: list[tables.Home]  # empty when the plan is verified

    @property
    def days(self) -> int:
        return self.plan.shape[1]

    @property
    def person_days_waited(self) -> float:
        return float(self.plan.sum(axis=0) @ np.arange(self.days))

    @property
    def by_route(self) -> Array:
        return np.eye(len(tables.ROUTES))[:, self.streams.route] @ self.plan


def fastest(inputs: RepatriationInputs, limits: Limits, until: date, *, free_modes: bool = False) -> Schedule:
    deadline = time.monotonic() + SECONDS
    longest = (until - inputs.first_arrival).days - FOLLOW_UP_DAYS + 1
    if inputs.workers.sum() < 1:
        raise CannotComputeError("There are no workers to bring home, so there is nothing to schedule.")
    if longest < 1:
        raise CannotComputeError(
            f"The limits must hold for at least {FOLLOW_UP_DAYS} days after the first arrivals on "
            f"{prose.day(inputs.first_arrival)}. Choose a later date under “Limits hold until”."
        )
    streams = Streams.of_routes(free_modes)
    ill = inputs.risk_multiplier * tables.ROUTE_PREVALENCE[streams.route]
    healthy, further = _pulse_responses(inputs, longest, until)
    response = healthy[:, streams.home] + ill[:, None] * further[:, streams.home]
    demand = inputs.workers[tables.ROUTE_HOME] * tables.ROUTE_SHARE
    programme = Programme(streams, demand, fleet_of(inputs), limits, response, deadline)

    def checked(plan: Array) -> Schedule:
        into_home = tables.INTO_HOME[streams.route]
        full = _extra_active(inputs, plan.T @ into_home, plan.T * ill @ into_home, until)
        over = full.max(axis=0) > _ALLOWANCE * limits.extra_active + 1e-3
        return Schedule(streams, plan, full, [home for home in tables.HOMES if over[home.index]])

    def left_out(schedule: Schedule) -> Array:
        return schedule.extra_active - programme.linear_cases(schedule.plan)

    constant = checked(_constant_plan(inputs, streams, longest))
    constant_will_do = programme.allows(constant.plan, left_out(constant))
    # Where an epidemic burns out, the linear response overstates cases and would rule out plans that are safe.
    offset = left_out(constant).clip(max=0)
    for _ in range(_PASSES):
        found = programme.fastest(offset)
        if isinstance(found, Shortfall):
            if constant_will_do:
                return constant
            raise CannotComputeError(_why_not(inputs, found, longest, until))
        best = checked(found)
        if not best.over_limit:
            break
        offset = left_out(best)
    return constant if constant_will_do and (best.over_limit or best.days > constant.days) else best


def _constant_plan(inputs: RepatriationInputs, streams: Streams, longest: int) -> Array:
    """The scenario's own paces, cut off after `longest` days."""
    days = model.day_of(inputs.first_arrival) + np.arange(-1, min(int(inputs.days_needed.max()), longest))
    by_home = np.diff(model.arrived([inputs], days)[:, 0], axis=0)
    return (by_home[:, streams.home] * tables.ROUTE_SHARE[streams.route] * streams.usual_share).T


def _why_not(inputs: RepatriationInputs, shortfall: Shortfall, longest: int, until: date) -> str:
    causes = []
    for limit, label in _LIMITS.items():
        if states := [state for name, state in shortfall.bottlenecks if name == limit]:
            causes.append(label.format(prose.listing(states)))
    wanted, steady_days = inputs.workers.sum(), inputs.days_needed.max()
    too_slow = f" The constant paces take {prose.plural(steady_days, 'day')}." if steady_days > longest else ""
    movable = f"about {prose.people(shortfall.movable)} workers" if shortfall.movable >= 1 else "nobody"
    later = ", or allow more days under “Limits hold until”" if until < LATEST_END else ""
    return (
        f"These limits cannot be met in the {prose.plural(longest, 'day')} up to "
        f"{prose.day(inputs.date_of(longest), year=False)}: {movable} can come home, "
        f"leaving {prose.people(wanted - shortfall.movable)} behind.{too_slow} "
        f"What holds them back: {'; '.join(causes)}. Loosen {'that' if len(causes) == 1 else 'those'}{later}."
    )


def _on_calendar(inputs: RepatriationInputs, by_day: Array) -> Array:
    """Rows that begin with the first arrivals, placed among all the days that a plan may cover."""
    plan = np.zeros((len(model.PLAN_DAYS), *by_day.shape[1:]))
    first = model.day_of(inputs.first_arrival) - model.PLAN_DAYS[0]
    plan[first : first + len(by_day)] = by_day
    return plan


def _extra_active(inputs: RepatriationInputs, arrivals: Array, symptomatic: Array, until: date) -> Array:
    plans = [_on_calendar(inputs, by_day[:, None]) for by_day in (arrivals, symptomatic)]
    ours, without = model.beside_no_arrivals([inputs], plans[0], plans[1], until, [State.ACTIVE])
    return (ours - without)[model.day_of(inputs.first_arrival) :, 0, 0]


def _pulse_responses(inputs: RepatriationInputs, days: int, until: date) -> tuple[Array, Array]:
    """Extra active cases for a healthy arrival, and the further ones if they have symptoms: `[date, home, day]`."""
    pulse, none = np.eye(days), np.zeros((days, days))
    # The plans: nobody; a healthy group on each day; the same groups with one case in each.
    arrivals, symptomatic = (
        _on_calendar(inputs, np.hstack([none[:, :1], *parts])[:, :, None, None] * np.ones(len(tables.HOMES)))
        for parts in ((_PULSE * pulse, _PULSE * pulse), (none, pulse))
    )
    states = model.trajectories([inputs], arrivals, symptomatic, until, [State.ACTIVE])
    active = states[model.day_of(inputs.first_arrival) :, 0, :, 0].transpose(0, 2, 1)
    nobody, healthy, one_ill = np.split(active, [1, 1 + days], axis=2)
    return (healthy - nobody) / _PULSE, one_ill - healthy
