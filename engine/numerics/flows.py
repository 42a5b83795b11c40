"""Equations as tables of whole numbers that compiled code walks, so that a new compartment needs no new code.

Every entry names rows of the state `y` or of the parameters `p`. Each walk takes `lanes` and is inlined: called with
the constant 1, its loops over lanes vanish, and one run costs no more than code written for one.
"""

from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numba import prange, uintp

from engine.numerics.compiled import compiled_without_allocation
from engine.numerics.solver import Indices
from engine.results.result import Array

UNCOUNTED = -1


class Rows(IntEnum):
    """Names for rows that lie side by side. `auto()` counts them from 0, or on from the one before."""

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[Any]) -> int:
        return last_values[-1] + 1 if last_values else 0


class Room:
    """Hands out the rows of an array."""

    def __init__(self, taken: int = 0) -> None:
        self.size = taken

    def take(self, *shape: int) -> Indices:
        rows = np.arange(self.size, self.size + int(np.prod(shape))).reshape(shape)
        self.size += rows.size
        return rows


class Transfer(NamedTuple):
    """`p[rate] * p[driver]` of `y[source]` move to `y[target]` each day, and `y[total]` counts them."""

    source: Any
    target: Any
    rate: Any
    driver: Any
    total: Any = UNCOUNTED


class Move(NamedTuple):
    """Likewise for that many `rows` side by side, which share one rate."""

    source: Any
    target: Any
    rate: Any
    rows: Any
    total: Any = UNCOUNTED


class Term(NamedTuple):
    """`p[weight] * y[source]` adds to `p[target]`."""

    source: Any
    target: Any
    weight: Any


STEP, TERM_STEP = len(Transfer._fields), len(Term._fields)


def table(listed: Iterable[Sequence[Any]]) -> Indices:
    """Entries end to end. Where one holds arrays of rows, it stands for an entry at each of their places."""
    parts = [np.stack(np.broadcast_arrays(*entry), axis=-1).ravel() for entry in listed]
    return np.concatenate([np.empty(0, np.int64), *parts]).astype(np.int64)


def in_stretches(listed: Indices, step: int, ages: int = 1) -> Indices:
    """A table of `Transfer` or `Term` as its walk wants it: entries for ages side by side become one, with a length."""
    each = listed.reshape(-1, step)
    follows = (each[1:] == each[:-1] + (each[:-1] != UNCOUNTED)).all(axis=1) & (np.arange(1, len(each)) % ages > 0)
    firsts = np.flatnonzero(np.append(len(each) > 0, ~follows))
    stretches = np.column_stack([each[firsts], np.diff(firsts, append=len(each))])
    return stretches[stretches[:, 0].argsort(kind="stable")].ravel()  # by source, which keeps each place in the cache


def row_by_row(moves: Indices, one: int) -> Indices:
    """A table of `Move` as one of `Transfer`. `one` is a parameter row that holds 1."""
    listed = moves.reshape(-1, STEP)
    source, target, rate, rows, total = listed.repeat(listed[:, 3], axis=0).T
    offset = np.arange(len(rows)) - (listed[:, 3].cumsum() - listed[:, 3]).repeat(listed[:, 3])
    return table([Transfer(source + offset, target + offset, rate, one, total)])


def joined(header: Sequence[int], tables: Mapping[Any, Indices]) -> Indices:
    """One array for the solver. The header's entry for each table points at its length, which it follows."""
    parts = [np.array(header, np.int64)]
    for entry, content in tables.items():
        parts[0][entry] = sum(part.size for part in parts)
        parts.append(np.append(content.size, content).astype(np.int64))
    return np.concatenate(parts)


@compiled_without_allocation
def entries(layout: Indices, table: int, step: int) -> range:
    """Where each entry of one of the `joined` tables starts."""
    first = layout[table] + 1
    return range(first, first + layout[first - 1], step)


@compiled_without_allocation
def ratio(top: float, bottom: float) -> float:
    return top / bottom if bottom > 1e-9 else 0.0


# Rows side by side are one run of memory, so a loop over a stretch lets its lane run on into the next rows.
@compiled_without_allocation
def clear(values: Array, first: int, rows: int, lanes: int) -> None:
    for n in prange(uintp(rows * lanes)):
        values[uintp(first), n] = 0.0


@compiled_without_allocation
def add_terms(layout: Indices, table: int, y: Array, p: Array, lanes: int) -> None:
    for at in entries(layout, table, TERM_STEP + 1):
        source, target, weight = uintp(layout[uintp(at)]), uintp(layout[uintp(at + 1)]), uintp(layout[uintp(at + 2)])
        for n in prange(uintp(layout[uintp(at + TERM_STEP)] * lanes)):
            p[target, n] += p[weight, n] * y[source, n]


@compiled_without_allocation
def _entry(layout: Indices, at: int) -> tuple[Any, Any, Any, Any, int]:
    first, second, third = layout[uintp(at)], layout[uintp(at + 1)], layout[uintp(at + 2)]
    return uintp(first), uintp(second), uintp(third), uintp(layout[uintp(at + 3)]), layout[uintp(at + 4)]


@compiled_without_allocation
def add_transfers(layout: Indices, table: int, y: Array, p: Array, change: Array, lanes: int) -> None:
    for at in entries(layout, table, STEP + 1):
        source, target, rate, driver, total = _entry(layout, at)
        length = uintp(layout[uintp(at + STEP)] * lanes)
        for n in prange(length):
            moved = p[rate, n] * p[driver, n] * y[source, n]
            change[source, n] -= moved
            change[target, n] += moved
        if total != UNCOUNTED:
            for n in prange(length):
                change[uintp(total), n] += p[rate, n] * p[driver, n] * y[source, n]


@compiled_without_allocation
def add_moves(layout: Indices, table: int, y: Array, p: Array, change: Array, lanes: int) -> None:
    for at in entries(layout, table, STEP):
        source, target, rate, rows, total = _entry(layout, at)
        if lanes == 1:  # the rows, which lie side by side, fill the vector units instead
            share = p[rate, 0]
            for row in prange(rows):
                moved = share * y[source + uintp(row), 0]
                change[source + uintp(row), 0] -= moved
                change[target + uintp(row), 0] += moved
        else:
            for row in range(rows):
                for n in prange(lanes):
                    moved = p[rate, n] * y[source + uintp(row), n]
                    change[source + uintp(row), n] -= moved
                    change[target + uintp(row), n] += moved
        if total != UNCOUNTED:
            for row in range(rows):
                for n in prange(lanes):
                    change[uintp(total), n] += p[rate, n] * y[source + uintp(row), n]
