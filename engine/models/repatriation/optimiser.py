"""The fastest return within a fleet and limits on extra cases, verified by the full model."""

import time
from dataclasses import dataclass
from datetime import date

import numpy as np

from engine import words
from engine.errors import CannotComputeError
from engine.models.repatriation import equations as model
from engine.models.repatriation import tables
from engine.models.repatriation.inputs import RepatriationInputs
from engine.models.repatriation.programme import Limits, Programme, Streams
from engine.models.repatriation.transport import fleet_of
from engine.result import Array

FOLLOW_UP_DAYS = 14  # so that the last arrivals' cases show before the limits stop
SECONDS = 20  # for all programmes together
_PASSES = 5
_ALLOWANCE = 1.001
_PULSE = 1000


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
            f"{words.day(inputs.first_arrival)}. Choose a later last day for them."
        )
    streams = Streams.of_routes(free_modes)
    ill = inputs.risk_multiplier * tables.ROUTE_PREVALENCE[streams.route]
    healthy, further = _pulse_responses(inputs, longest, until)
    response = healthy[:, streams.home] + ill[:, None] * further[:, streams.home]
    demand = inputs.workers[tables.ROUTE_HOME] * tables.ROUTE_SHARE
    programme = Programme(streams, demand, fleet_of(inputs), limits, response, deadline)

    into_home = tables.INTO_HOME[streams.route]
    offset = np.zeros((len(response), len(tables.HOMES)))
    for _ in range(_PASSES):
        plan = programme.fastest(offset)
        full = _extra_active(inputs, plan.T @ into_home, plan.T * ill @ into_home, until)
        over = full.max(axis=0) > _ALLOWANCE * limits.extra_active + 1e-3
        if not over.any():
            break
        offset = full - (response[:, :, : plan.shape[1]] * plan).sum(axis=2) @ into_home
    return Schedule(streams, plan, full, [home for home in tables.HOMES if over[home.index]])


def _on_calendar(inputs: RepatriationInputs, by_day: Array) -> Array:
    """Rows that begin with the first arrivals, placed among all the days that a plan may cover."""
    plan = np.zeros((len(model.PLAN_DAYS), *by_day.shape[1:]))
    first = model.day_of(inputs.first_arrival) - model.PLAN_DAYS[0]
    plan[first : first + len(by_day)] = by_day
    return plan


def _extra_active(inputs: RepatriationInputs, arrivals: Array, symptomatic: Array, until: date) -> Array:
    plans = [_on_calendar(inputs, by_day[:, None]) for by_day in (arrivals, symptomatic)]
    ours, without = model.beside_no_arrivals([inputs], plans[0], plans[1], until, [model.ACTIVE])
    return (ours - without)[model.day_of(inputs.first_arrival) :, 0, 0]


def _pulse_responses(inputs: RepatriationInputs, days: int, until: date) -> tuple[Array, Array]:
    """Extra active cases for a healthy arrival, and the further ones if they have symptoms: `[date, home, day]`."""
    pulse, none = np.eye(days), np.zeros((days, days))
    # The plans: nobody; a healthy group on each day; the same groups with one case in each.
    arrivals, symptomatic = (
        _on_calendar(inputs, np.hstack([none[:, :1], *parts])[:, :, None, None] * np.ones(len(tables.HOMES)))
        for parts in ((_PULSE * pulse, _PULSE * pulse), (none, pulse))
    )
    states = model.trajectories([inputs], arrivals, symptomatic, until, [model.ACTIVE])
    active = states[model.day_of(inputs.first_arrival) :, 0, :, 0].transpose(0, 2, 1)
    nobody, healthy, one_ill = np.split(active, [1, 1 + days], axis=2)
    return (healthy - nobody) / _PULSE, one_ill - healthy
