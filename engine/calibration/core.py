"""The illness in one region alone, with one age and beds for all, and transmission set week by week."""

from dataclasses import dataclass
from enum import auto
from functools import lru_cache

import numpy as np
from numba import prange

from engine.disease import course as declared
from engine.disease.course import infectious_days, stacked, unaided
from engine.disease.illness import Driver, Flow
from engine.disease.inputs import Disease
from engine.numerics import flows
from engine.numerics.compiled import compiled
from engine.numerics.flows import Rows, Term, Transfer, add_terms, add_transfers, clear
from engine.numerics.lanes import BLOCK
from engine.numerics.solver import Indices, System, solve
from engine.results.result import Array

SUSCEPTIBLE, DEAD = 0, -1  # the ends of `compartments`, for every disease


class _Rate(Rows):
    """The first parameter rows. The illness's formulas follow, then each week's spread."""

    LIVING = auto()
    INFECTIOUS = auto()
    SPREAD = auto()
    FORCE = auto()


class _Header(Rows):
    TERMS = auto()
    TRANSFERS = auto()
    FIRST_WEEK = auto()


class _Total(Rows):
    """The state rows after the compartments."""

    ONSETS = auto()
    ADMISSIONS = auto()


@compiled
def _derivative(t: float, y: Array, p: Array, layout: Indices, change: Array) -> None:
    lanes = y.shape[1]
    clear(change, 0, len(change), lanes)
    for n in prange(lanes):
        p[_Rate.LIVING, n] = p[_Rate.INFECTIOUS, n] = 0.0
    add_terms(layout, _Header.TERMS, y, p, lanes)
    for n in prange(lanes):
        infectious = p[_Rate.INFECTIOUS, n] / max(p[_Rate.LIVING, n], 1e-9)
        p[_Rate.FORCE, n] = p[_Rate.SPREAD, n] * infectious
    add_transfers(layout, _Header.TRANSFERS, y, p, change, lanes)


@compiled
def _policy(t: float, state: Array, p: Array, layout: Indices) -> bool:
    row = min(layout[_Header.FIRST_WEEK] + int(t / 7 + 0.5), len(p) - 1)
    for lane in range(state.shape[1]):
        p[_Rate.SPREAD, lane] = p[row, lane]
    return True


_SYSTEM = System(_derivative, _policy, rtol=1e-7, atol=1e-7)


@lru_cache(maxsize=16)
def _layout(course: declared.Course) -> Indices:
    row, rate = course.names.index, {formula: len(_Rate) + at for at, formula in enumerate(course.formulas)}

    def total(flow: Flow) -> int:
        if flow.source == "presymptomatic":
            return len(course.names) + _Total.ONSETS
        return len(course.names) + _Total.ADMISSIONS if flow.total == "admissions" else flows.UNCOUNTED

    drivers = {Driver.FORCE: int(_Rate.FORCE)}
    transfers = [
        Transfer(row(flow.source), row(flow.target), rate[flow.rate], drivers.get(flow.driver, rate["1"]), total(flow))
        for flow in course.flows
    ]
    terms = [Term(row(one.name), _Rate.LIVING, rate["1"]) for one in course.compartments if one.alive]
    terms += [Term(row(one.name), _Rate.INFECTIOUS, rate[one.infects]) for one in course.compartments if one.infects]
    header = [len(_Rate) + len(rate) if entry is _Header.FIRST_WEEK else 0 for entry in _Header]
    tables = {
        _Header.TERMS: flows.in_stretches(flows.table(terms), flows.TERM_STEP),
        _Header.TRANSFERS: flows.in_stretches(flows.table(transfers), flows.STEP),
    }
    return flows.joined(header, tables)


@lru_cache(maxsize=64)
def _constants(disease: Disease) -> tuple[Array, Indices, float]:
    course, values = unaided(disease)
    return np.vstack([np.zeros((len(_Rate), 1)), stacked(course, values, 1)]), _layout(course), infectious_days(disease)


def compartments(disease: Disease) -> tuple[str, ...]:
    """The names of a state's rows."""
    return unaided(disease)[0].names


@dataclass(frozen=True)
class Course:
    """A stretch of whole weeks, on the true scale. Arrays are `[week, run]`."""

    end: Array  # `[compartment, run]`, after the last week
    susceptible: Array  # the mean of the week's two ends
    onsets: Array  # people who leave the presymptomatic stage, with symptoms or without
    admissions: Array
    deaths: Array


@lru_cache(maxsize=64)
def _days_per_infection(disease: Disease) -> Array:
    course, values = unaided(disease)
    stays = course.stays(values)
    return np.array([stays.get(name, 0.0) for name in course.names])


def steady_start(disease: Disease, population: float, immune: float, daily_infections: Array) -> Array:
    """The compartments after a long spell of that many infections a day, one run for each."""
    days, not_immune = _days_per_infection(disease), population * (1 - immune)
    # The cap binds only for very long illnesses, which would otherwise leave nobody susceptible.
    start = days[:, None] * np.minimum(daily_infections, 0.5 * not_immune / days.sum())
    start[compartments(disease).index("recovered")] = population * immune
    start[SUSCEPTIBLE] = population - start.sum(axis=0)
    return start


def run_weeks(disease: Disease, start: Array, transmission: Array) -> Course:
    """`transmission[week, run]` is the R that would hold if nobody were immune: the planner's r0 × multiplier.

    Up to `BLOCK` runs share their steps, which keeps the solver's error out of a finite difference.
    """
    (weeks, runs), (constants, layout, days_infectious) = transmission.shape, _constants(disease)
    rates = np.vstack([constants.repeat(runs, axis=1), transmission / days_infectious])
    state, days = np.vstack([start, np.zeros((len(_Total), runs))]), 7.0 * np.arange(weeks + 1)
    course = Course(np.empty_like(start), *np.empty((4, weeks, runs)))
    for first in range(0, runs, BLOCK):
        lanes = slice(first, first + BLOCK)
        path = solve(_SYSTEM, state[:, lanes], rates[:, lanes], days, stops=days, layout=layout)
        people, totals = path[:, : len(start)], np.diff(path[:, len(start) :], axis=0).clip(min=0)
        course.end[:, lanes] = people[-1].clip(min=0)
        course.susceptible[:, lanes] = (people[:-1, SUSCEPTIBLE] + people[1:, SUSCEPTIBLE]) / 2
        course.onsets[:, lanes] = totals[:, _Total.ONSETS]
        course.admissions[:, lanes] = totals[:, _Total.ADMISSIONS]
        course.deaths[:, lanes] = np.diff(people[:, DEAD], axis=0).clip(min=0)
    return course
