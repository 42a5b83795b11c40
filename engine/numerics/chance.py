"""Whole people and random events, on the same tables of flows that the solver walks.

Infection and arrivals happen at both ends of every step. Between them, a group of people whose total rate of leaving
is r leaves with the chance r dt/(1 + r dt/2), and half that if they came in during the step. A stay then keeps its
mean and variance, which the usual 1 - exp(-r dt) does not.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numba import types, uint64, uintp

from engine.base.progress import stop_if_asked
from engine.numerics import solver
from engine.numerics.compiled import compiled, compiled_without_allocation
from engine.numerics.flows import STEP, UNCOUNTED
from engine.numerics.solver import Derivative, Indices, Policy, System
from engine.results.result import Array

_SLOW = 0.02  # a day: a group that leaves more slowly is drawn once a day
_FEW = 16  # a count with a higher mean is drawn from the normal curve
_COUNTLESS = 1e15
_SCATTER = 0x2545F4914F6CDD1D  # odd, so that it spreads names over all the bits and keeps them apart


class Events(NamedTuple):
    """Made by `events_of`. Groups are `[group, (source, first exit, end of its exits, key)]`."""

    exits: Indices  # `[exit, field of a Transfer]`
    groups: Indices
    passes: Indices  # the group at which each pass ends; the first pass is infection
    arrivals: Indices  # `[arrival, (row, total, key)]`: the derivative gives their rates
    smooth: Indices  # rows that are not people, and follow the derivative


def events_of(
    infections: Indices, passes: Sequence[Indices], arrivals: Indices, smooth: Indices, names: Indices
) -> Events:
    """From tables of `Transfer`. Within a pass, sources take their turns in the order that they first appear.

    `names` has a number for each state row. Rows of the same name meet the same luck, whatever else a model holds.
    """
    exits, groups, done, keys = [], [], 0, names * _SCATTER
    for table in (listed.reshape(-1, STEP) for listed in (infections, *passes)):
        _, first, source, counts = np.unique(table[:, 0], return_index=True, return_inverse=True, return_counts=True)
        turns = first.argsort()
        exits.append(table[first[source].argsort(kind="stable")])
        ends = done + counts[turns].cumsum()
        sources = table[first[turns], 0]
        groups.append(np.column_stack([sources, ends - counts[turns], ends, keys[sources]]))
        done += len(table)
    arrivals = np.column_stack([arrivals, ~keys[arrivals[:, 0]]])
    parts = np.concatenate(exits), np.concatenate(groups), np.cumsum([len(own) for own in groups]), arrivals, smooth
    return Events(*(np.ascontiguousarray(part, np.int64) for part in parts))


def advance(
    system: System,
    events: Events,
    states: Array,
    seeds: Indices,
    parameters: Array,
    layout: Indices,
    days: range,
    steps_a_day: int,
    record: Indices,
) -> Array:
    """Takes `states[run, row]` through the days in place, and gives the `record` rows as `[day, run, row]`.

    The system's derivative must set the rates and move nobody. Each day's random numbers follow from the run's seed.
    """
    stop_if_asked()
    out = np.empty((len(days), len(states), len(record)))
    arrays = states, seeds, np.array(parameters, order="C"), layout, record
    kernel()(*solver.addresses(system), *events, *arrays, days.start, steps_a_day, out)
    return out


@cache
def kernel() -> Callable[..., None]:
    table, rows, matrix = types.int64[:, ::1], types.int64[::1], types.float64[:, ::1]
    events, arrays = (table, table, rows, table, rows), (matrix, rows, matrix, rows, rows)
    signature = types.void(*solver.FUNCTIONS, *events, *arrays, types.int64, types.int64, types.float64[:, :, ::1])
    return _advance.compile(signature)  # type: ignore[attr-defined]


@compiled_without_allocation
def _bits(stream: Any) -> Any:
    """SplitMix64 (Steele, Lea and Flood 2014): the same numbers on every machine, which links rely on."""
    stream[0] += uint64(0x9E3779B97F4A7C15)
    bits = (stream[0] ^ (stream[0] >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> uint64(27))) * uint64(0x94D049BB133111EB)
    return bits ^ (bits >> uint64(31))


@compiled_without_allocation
def _next_pass(stream: Any) -> None:
    """A stream holds its position, the luck of the pass, and that of the day."""
    stream[1] = _bits(stream[2:])


@compiled_without_allocation
def _turn_to(stream: Any, key: int) -> None:
    stream[0] = stream[1] + uint64(key)


@compiled_without_allocation
def _even(bits: Any) -> float:
    return float(np.int64(bits >> uint64(11))) / 9007199254740992  # 2 to the 53rd


@compiled_without_allocation
def _binomial(stream: Any, people: float, chance: float) -> float:
    if chance >= 1 - 1e-12:
        return people
    rare, bits = min(chance, 1 - chance), _bits(stream)
    mean, count = people * rare, 0.0
    if mean > _FEW:
        parts = np.int64(0)
        for shift in range(0, 64, 16):  # four even numbers add up to a nearly normal one
            parts += np.int64((bits >> uint64(shift)) & uint64(0xFFFF))
        normal = (parts / 0xFFFF - 2) * math.sqrt(3)
        count = np.floor(mean + normal * math.sqrt(mean * (1 - rare)) + 0.5)
    elif _even(bits) > 1 - mean:  # below that it is 0 for sure
        left, likelihood = _even(bits), math.exp(people * math.log1p(-rare))
        while left > likelihood and count < people and likelihood > 1e-18:
            left -= likelihood
            likelihood *= (people - count) / (count + 1) * rare / (1 - rare)
            count += 1
    return count if rare == chance else people - count


@compiled_without_allocation
def _rate(exits: Indices, first: int, end: int, p: Array) -> float:
    rate = 0.0
    for at in range(first, end):
        rate += p[uintp(exits[uintp(at), 2])] * p[uintp(exits[uintp(at), 3])]
    return rate


@compiled_without_allocation
def _send(stream: Any, exits: Indices, at: int, left: float, rate: float, y: Array, p: Array, came: Array) -> None:
    """Shares out those who leave by the rates of the exits from `at` on, which add up to `rate`."""
    source = exits[at, 0]
    while left > 0 and at < len(exits) and exits[at, 0] == source:
        own = _rate(exits, at, at + 1, p)
        if own > 0:
            moved = _binomial(stream, left, own / max(rate, own))
            left, rate = left - moved, rate - own
            y[source] -= moved
            y[exits[at, 1]] += moved
            came[exits[at, 1]] += moved
            if exits[at, 4] != UNCOUNTED:
                y[exits[at, 4]] += moved
        at += 1


@compiled_without_allocation
def _infect(stream: Any, exits: Indices, groups: Indices, dt: float, y: Array, p: Array, came: Array) -> None:
    _next_pass(stream)
    for group in range(len(groups)):
        people, first = y[uintp(groups[group, 0])], groups[group, 1]
        rate = _rate(exits, first, groups[group, 2], p) if people > 0 else 0.0
        if rate > 0:
            _turn_to(stream, groups[group, 3])
            risk = rate * dt
            chance = risk * (1 - risk / 2) if risk < 1e-3 else -math.expm1(-risk)
            _send(stream, exits, first, _binomial(stream, people, chance), rate, y, p, came)


@compiled_without_allocation
def _pass(
    stream: Any, exits: Indices, groups: Indices, dt: float, step: int, slow: Any, y: Array, p: Array, came: Array
) -> None:
    came[:] = 0.0
    _next_pass(stream)
    for group in range(len(groups)):
        source, first = uintp(groups[group, 0]), groups[group, 1]
        if step == 0:
            slow[group] = False
        if y[source] > 0 and not slow[group]:
            rate, span = _rate(exits, first, groups[group, 2], p), dt
            if rate < _SLOW:
                slow[group], span = True, 1.0 if step == 0 else 0.0
            if rate * span > 0:
                _turn_to(stream, groups[group, 3])
                chance, new = rate * span / (1 + rate * span / 2), came[source]
                leaving = _binomial(stream, y[source] - new, chance) + (
                    _binomial(stream, new, chance / 2) if new else 0
                )
                _send(stream, exits, first, leaving, rate, y, p, came)


@compiled
def _advance(
    rates: Derivative,
    policy: Policy,
    exits: Indices,
    groups: Indices,
    passes: Indices,
    arrivals: Indices,
    smooth: Indices,
    states: Array,
    seeds: Indices,
    parameters: Array,
    layout: Indices,
    record: Indices,
    first_day: int,
    steps: int,
    out: Array,
) -> None:
    rows, dt = states.shape[1], 1 / steps
    change, came, slow = np.zeros((rows, 1)), np.zeros(rows), np.zeros(len(groups), np.bool_)
    stream, p = np.zeros(3, np.uint64), parameters.reshape(parameters.size)
    for run in range(len(states)):
        y, state = states[run], states[run].reshape(rows, 1)
        for day in range(first_day, first_day + len(out)):
            stream[0] = seeds[run] * 4096 + day
            stream[2] = _bits(stream)
            policy(float(day), state, parameters, layout)
            for step in range(steps + 1):
                rates(day + step * dt, state, parameters, layout, change)
                span = dt if 0 < step < steps else dt / 2
                _infect(stream, exits, groups[: passes[0]], span, y, p, came)
                for at in range(len(arrivals)):
                    mean = change[arrivals[at, 0], 0] * span
                    if mean > 0:
                        _turn_to(stream, arrivals[at, 2])
                        arrived = _binomial(stream, _COUNTLESS, mean / _COUNTLESS)
                        y[arrivals[at, 0]] += arrived
                        y[arrivals[at, 1]] += arrived
                for row in smooth:
                    y[row] += change[row, 0] * span
                for turn in range(1, len(passes) if step < steps else 0):
                    own = slice(passes[turn - 1], passes[turn])
                    _pass(stream, exits, groups[own], dt, step, slow[own], y, p, came)
            for at, row in enumerate(record):
                out[day - first_day, run, at] = y[row]
