"""The planner's stages of illness for one region alone, with transmission set week by week."""

from dataclasses import dataclass

import numpy as np
from numba import prange

from engine.calibration.inputs import Disease
from engine.numerics.compiled import compiled
from engine.numerics.lanes import BLOCK
from engine.numerics.solver import Indices, System, solve
from engine.results.result import Array

COMPARTMENTS = (
    "susceptible", "exposed", "presymptomatic", "symptomatic", "asymptomatic", "in_hospital", "recovered", "dead",
)  # fmt: skip
SUSCEPTIBLE, EXPOSED, PRESYMPTOMATIC, SYMPTOMATIC, ASYMPTOMATIC, IN_HOSPITAL, RECOVERED, DEAD, _ONSETS = range(9)
_CONTACT = 10  # parameter rows: the disease's ten, the contact rate in force, then that of each week


@compiled
def _derivative(t: float, y: Array, rates: Array, layout: Indices, change: Array) -> None:
    for n in prange(y.shape[1]):
        s, e, p, i, a, h, r = y[0, n], y[1, n], y[2, n], y[3, n], y[4, n], y[5, n], y[6, n]
        leave_e, leave_p, leave_i = rates[0, n] * e, rates[1, n] * p, rates[2, n] * i
        leave_a, leave_h, leave_r = rates[3, n] * a, rates[4, n] * h, rates[5, n] * r
        ill, weight, admitted, fatal = rates[6, n], rates[7, n], rates[8, n], rates[9, n]
        infected = rates[_CONTACT, n] * s * (p + i + weight * a) / max(s + e + p + i + a + h + r, 1e-9)
        change[SUSCEPTIBLE, n] = leave_r - infected
        change[EXPOSED, n] = infected - leave_e
        change[PRESYMPTOMATIC, n] = leave_e - leave_p
        change[SYMPTOMATIC, n] = ill * leave_p - leave_i
        change[ASYMPTOMATIC, n] = (1 - ill) * leave_p - leave_a
        change[IN_HOSPITAL, n] = admitted * leave_i - leave_h
        change[RECOVERED, n] = (1 - admitted) * leave_i + leave_a + (1 - fatal) * leave_h - leave_r
        change[DEAD, n] = fatal * leave_h
        change[_ONSETS, n] = leave_p


@compiled
def _policy(t: float, state: Array, rates: Array, layout: Indices) -> None:
    row = min(_CONTACT + 1 + int(t / 7 + 0.5), len(rates) - 1)
    for lane in range(state.shape[1]):
        rates[_CONTACT, lane] = rates[row, lane]


_SYSTEM = System(_derivative, _policy, rtol=1e-7, atol=1e-7)


@dataclass(frozen=True)
class Course:
    """A stretch of whole weeks, on the true scale. Arrays are `[week, run]`."""

    end: Array  # `[compartment, run]`, after the last week
    susceptible: Array  # the mean of the week's two ends
    onsets: Array  # people who leave the presymptomatic stage, with symptoms or without
    deaths: Array


def steady_start(disease: Disease, population: float, immune: float, daily_infections: Array) -> Array:
    """The compartments after a long spell of that many infections a day, one run for each."""
    days, not_immune = disease.days_per_infection, population * (1 - immune)
    start = np.zeros((len(COMPARTMENTS), len(daily_infections)))
    # The cap binds only for very long illnesses, which would otherwise leave nobody susceptible.
    start[EXPOSED:RECOVERED] = days[:, None] * np.minimum(daily_infections, 0.5 * not_immune / days.sum())
    start[RECOVERED] = population * immune
    start[SUSCEPTIBLE] = population - start.sum(axis=0)
    return start


def run_weeks(disease: Disease, start: Array, transmission: Array) -> Course:
    """`transmission[week, run]` is the R that would hold if nobody were immune: the planner's r0 × multiplier.

    Up to `BLOCK` runs share their steps, which keeps the solver's error out of a finite difference.
    """
    weeks, runs = transmission.shape
    constants = [
        1 / disease.latent_days, 1 / disease.presymptomatic_days, 1 / disease.symptomatic_days,
        1 / disease.asymptomatic_days, 1 / disease.hospital_days, disease.waning, disease.symptomatic_share,
        disease.asymptomatic_infectiousness, disease.hospital_share, disease.hospital_fatality, 0,
    ]  # fmt: skip
    rates = np.vstack([np.outer(constants, np.ones(runs)), transmission / disease.infectious_days])
    state, days = np.vstack([start, np.zeros(runs)]), 7.0 * np.arange(weeks + 1)
    course = Course(np.empty_like(start), *np.empty((3, weeks, runs)))
    for first in range(0, runs, BLOCK):
        lanes = slice(first, first + BLOCK)
        path = solve(_SYSTEM, state[:, lanes], rates[:, lanes], days, stops=days)
        course.end[:, lanes] = path[-1, :_ONSETS].clip(min=0)
        course.susceptible[:, lanes] = (path[:-1, SUSCEPTIBLE] + path[1:, SUSCEPTIBLE]) / 2
        course.onsets[:, lanes] = np.diff(path[:, _ONSETS], axis=0).clip(min=0)
        course.deaths[:, lanes] = np.diff(path[:, DEAD], axis=0).clip(min=0)
    return course
