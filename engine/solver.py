"""The one integrator: Dormand-Prince 5(4) over many runs in lock-step, with LSODA behind it.

State and parameters are `[row, lane]`, one lane a run, so that the loops over lanes vectorise.
"""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numba import types
from numpy.typing import ArrayLike, NDArray

from engine.compiled import compiled
from engine.errors import CannotComputeError
from engine.result import Array

Indices = NDArray[np.int64]
Derivative = Callable[[float, Array, Array, Indices, Array], None]
"""`(t, state, parameters, layout, change)`: fills `change`. Spare parameter rows may serve as scratch."""
Policy = Callable[[float, Array, Array, Indices], None]
"""`(t, state, parameters, layout)`: at the start and at each stop, sets what holds until the next."""

_STEP_BUDGET = 20_000  # a run that needs more has turned stiff
_STEPS_PER_STOP = 50

# Dormand and Prince (1980); the interpolant is that of Hairer, Nørsett and Wanner's DOPRI5.
_NODES = np.array([0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1])
_WEIGHTS = np.array([
    [0, 0, 0, 0, 0, 0],
    [1 / 5, 0, 0, 0, 0, 0],
    [3 / 40, 9 / 40, 0, 0, 0, 0],
    [44 / 45, -56 / 15, 32 / 9, 0, 0, 0],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0],
    [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
])  # fmt: skip
_ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
_DENSE = np.array([
    -12715105075 / 11282082432, 0, 87487479700 / 32700410799, -10690763975 / 1880347072,
    701980252875 / 199316789632, -1453857185 / 822651844, 69997945 / 29380423,
])  # fmt: skip


@compiled
def _no_policy(t: float, state: Array, parameters: Array, layout: Indices) -> None:
    pass


@dataclass(frozen=True)
class System:
    """A model's equations. Both functions are `@compiled`."""

    derivative: Derivative
    policy: Policy = _no_policy
    rtol: float = 1e-8
    atol: float = 1e-6


def solve(
    system: System,
    start: Array,
    parameters: Array,
    times: ArrayLike,
    *,
    stops: ArrayLike = (),
    layout: ArrayLike = (),
    record: Sequence[int] | Indices | None = None,
) -> Array:
    """The state at each of the rising `times`, as `[time, row, lane]`; `start` is the state at the first.

    `stops` are the moments at which any lane's policy may switch; the state at one is recorded after the
    policy has acted. Pass those past the last time too: the steps then do not depend on the horizon, and
    a longer run repeats a shorter one to the last bit. `layout` holds whole numbers that all lanes share,
    and `record` picks the rows to keep.
    """
    moments = np.ascontiguousarray(times, np.float64)
    switches = np.unique(np.append(np.asarray(stops, np.float64), np.inf))
    switches = switches[switches > moments[0]]
    shared = np.ascontiguousarray(layout, np.int64)
    rows = np.arange(len(start)) if record is None else np.array(record, np.int64)
    out = np.empty((len(moments), len(rows), start.shape[1]))
    state, working = np.array(start, np.float64, order="C"), np.array(parameters, np.float64, order="C")
    functions = _address(system.derivative, _DERIVATIVE), _address(system.policy, _POLICY)
    if not _kernel()(*functions, state, working, shared, moments, switches, rows, system.rtol, system.atol, out):
        for lane in range(start.shape[1]):
            state, working = (np.array(rows_of[:, [lane]], np.float64) for rows_of in (start, parameters))
            out[:, :, lane] = _stiff(system, state, working, shared, moments, switches)[:, rows]
    return out


_MATRIX, _VECTOR, _INDICES = types.float64[:, ::1], types.float64[::1], types.int64[::1]
_DERIVATIVE = types.void(types.float64, _MATRIX, _MATRIX, _INDICES, _MATRIX)
_POLICY = types.void(types.float64, _MATRIX, _MATRIX, _INDICES)


@cache
def _address(function: Any, signature: Any) -> Any:
    """numba would look this up afresh on every call, which costs as much as a short run."""
    return types.CompileResultWAP(function.get_compile_result(signature))


@cache
def _kernel() -> Callable[..., bool]:
    """With the model's functions typed by signature, one compiled kernel serves every model."""
    functions = types.FunctionType(_DERIVATIVE), types.FunctionType(_POLICY)
    arrays = _MATRIX, _MATRIX, _INDICES, _VECTOR, _VECTOR, _INDICES
    signature = types.boolean(*functions, *arrays, types.float64, types.float64, types.float64[:, :, ::1])
    return _integrate.compile(signature)  # type: ignore[attr-defined]


@compiled
def _integrate(
    derivative: Derivative,
    policy: Policy,
    state: Array,
    parameters: Array,
    layout: Indices,
    times: Array,
    stops: Array,
    record: Indices,
    rtol: float,
    atol: float,
    out: Array,
) -> bool:
    """Fills `out`, or returns False when the step budget runs out."""
    rows, lanes = state.shape
    slopes, trial, squares = np.zeros((7, rows, lanes)), np.empty((rows, lanes)), np.empty(lanes)
    terms = np.empty((4, len(record), lanes))
    k, y, y_next = slopes.reshape(7, rows * lanes), state.reshape(rows * lanes), trial.reshape(rows * lanes)
    t, step, stop, sample, at_stop = times[0], 0.05, 0, 0, True
    budget = _STEP_BUDGET
    while budget > 0:
        budget -= 1
        if at_stop:
            policy(t, state, parameters, layout)
            derivative(t, state, parameters, layout, slopes[0])
            budget += _STEPS_PER_STOP
            at_stop = False
        if times[sample] <= t:
            for row in range(len(record)):
                for lane in range(lanes):
                    out[sample, row, lane] = state[record[row], lane]
            sample += 1
            if sample == len(times):
                return True
        reaches_stop = t + 1.01 * step >= stops[stop]
        h = stops[stop] - t if reaches_stop else step
        for stage in range(1, 7):
            _advance(y, k, stage, h, y_next)
            derivative(t + _NODES[stage] * h, trial, parameters, layout, slopes[stage])
        error = _worst_error(state, trial, slopes, h, rtol, atol, squares)
        if error > 1:
            step = h * max(0.2, 0.9 * error**-0.2)
            continue
        t_next = stops[stop] if reaches_stop else t + h
        if times[sample] < t_next:
            _interpolant(state, trial, slopes, h, record, terms)
            while times[sample] < t_next:
                _interpolate(state, record, terms, (times[sample] - t) / h, out, sample)
                sample += 1
                if sample == len(times):
                    return True
        for i in range(rows * lanes):
            y[i] = y_next[i]
            k[0, i] = k[6, i]
        proposal = h * min(5.0, 0.9 * max(error, 1e-10) ** -0.2)
        step = max(step, proposal) if reaches_stop and h < 0.2 * step else proposal
        t, at_stop, stop = t_next, reaches_stop, stop + reaches_stop
    return False


@compiled
def _advance(y: Array, k: Array, stage: int, h: float, y_next: Array) -> None:
    a = _WEIGHTS
    a0, a1, a2, a3, a4, a5 = a[stage, 0], a[stage, 1], a[stage, 2], a[stage, 3], a[stage, 4], a[stage, 5]
    # A stage must not read slopes it has no weight on: after a failed step they may hold NaN.
    if stage == 1:
        for i in range(len(y)):
            y_next[i] = y[i] + h * a0 * k[0, i]
    elif stage == 2:
        for i in range(len(y)):
            y_next[i] = y[i] + h * (a0 * k[0, i] + a1 * k[1, i])
    elif stage == 3:
        for i in range(len(y)):
            y_next[i] = y[i] + h * (a0 * k[0, i] + a1 * k[1, i] + a2 * k[2, i])
    elif stage == 4:
        for i in range(len(y)):
            y_next[i] = y[i] + h * (a0 * k[0, i] + a1 * k[1, i] + a2 * k[2, i] + a3 * k[3, i])
    elif stage == 5:
        for i in range(len(y)):
            y_next[i] = y[i] + h * (a0 * k[0, i] + a1 * k[1, i] + a2 * k[2, i] + a3 * k[3, i] + a4 * k[4, i])
    else:
        for i in range(len(y)):
            y_next[i] = y[i] + h * (a0 * k[0, i] + a2 * k[2, i] + a3 * k[3, i] + a4 * k[4, i] + a5 * k[5, i])


@compiled
def _worst_error(state: Array, trial: Array, k: Array, h: float, rtol: float, atol: float, squares: Array) -> float:
    """The root-mean-square error of the worst lane, in units of the tolerance."""
    rows, lanes = state.shape
    e = _ERROR
    squares[:] = 0.0
    for r in range(rows):
        for n in range(lanes):
            estimate = e[0] * k[0, r, n] + e[2] * k[2, r, n] + e[3] * k[3, r, n]
            estimate += e[4] * k[4, r, n] + e[5] * k[5, r, n] + e[6] * k[6, r, n]
            scaled = h * estimate / (atol + rtol * max(abs(state[r, n]), abs(trial[r, n])))
            squares[n] += scaled * scaled
    worst = 0.0
    for n in range(lanes):
        if not squares[n] < np.inf:
            return np.inf
        worst = max(worst, squares[n])
    return np.sqrt(worst / rows)


@compiled
def _interpolant(state: Array, trial: Array, k: Array, h: float, record: Indices, terms: Array) -> None:
    d = _DENSE
    for row, r in enumerate(record):
        for n in range(state.shape[1]):
            rise = trial[r, n] - state[r, n]
            bend = h * k[0, r, n] - rise
            quartic = d[0] * k[0, r, n] + d[2] * k[2, r, n] + d[3] * k[3, r, n]
            quartic += d[4] * k[4, r, n] + d[5] * k[5, r, n] + d[6] * k[6, r, n]
            terms[0, row, n] = rise
            terms[1, row, n] = bend
            terms[2, row, n] = rise - h * k[6, r, n] - bend
            terms[3, row, n] = h * quartic


@compiled
def _interpolate(state: Array, record: Indices, terms: Array, part: float, out: Array, sample: int) -> None:
    rest = 1 - part
    for row, r in enumerate(record):
        for n in range(state.shape[1]):
            inner = terms[1, row, n] + part * (terms[2, row, n] + rest * terms[3, row, n])
            out[sample, row, n] = state[r, n] + part * (terms[0, row, n] + rest * inner)


_LSODA_LOCK = threading.Lock()  # older SciPy keeps LSODA's state in globals


def _stiff(system: System, state: Array, parameters: Array, layout: Indices, times: Array, stops: Array) -> Array:
    """One lane by SciPy's LSODA, restarted at each stop."""
    from scipy.integrate import solve_ivp  # slow to import, and rarely needed

    def slope(t: float, y: Array) -> Array:
        change = np.empty((len(y), 1))
        system.derivative(float(t), y.reshape(-1, 1).copy(), parameters, layout, change)
        return change[:, 0]

    out = np.empty((len(times), len(state)))
    edges = [times[0], *stops[stops <= times[-1]]]
    for begin, end in zip(edges, [*edges[1:], times[-1]], strict=True):
        system.policy(float(begin), state, parameters, layout)
        out[times == begin] = state[:, 0]
        if end > begin:
            inside = (times > begin) & (times <= end)
            with _LSODA_LOCK:
                leg = solve_ivp(
                    slope, (begin, end), state[:, 0], "LSODA", np.union1d(times[inside], end),
                    rtol=system.rtol, atol=system.atol,
                )  # fmt: skip
            if not leg.success or not np.isfinite(leg.y).all():
                raise CannotComputeError("These inputs change too fast to be solved. Try less extreme rates.")
            out[inside] = leg.y.T[: inside.sum()]
            state = leg.y[:, -1:].copy()
    return out
