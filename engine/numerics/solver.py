"""The one integrator: Dormand-Prince 5(4) over many runs in lock-step, with LSODA behind it.

State and parameters are `[row, lane]`, one lane a run, so that the loops over lanes vectorise.
"""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numba import prange, types, uintp
from numpy.typing import ArrayLike, NDArray

from engine.base.errors import CannotComputeError
from engine.base.progress import stop_if_asked
from engine.numerics.compiled import compiled, compiled_without_allocation
from engine.results.result import Array

Indices = NDArray[np.int64]
Derivative = Callable[[float, Array, Array, Indices, Array], None]
"""`(t, state, parameters, layout, change)`: fills `change`. Spare parameter rows may serve as scratch."""
Policy = Callable[[float, Array, Array, Indices], bool]
"""`(t, state, parameters, layout)`: at the start and at each stop, sets what holds until the next.

It answers whether the derivative may have changed. If not, the solver keeps the slope that it arrived with.
"""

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
def _no_policy(t: float, state: Array, parameters: Array, layout: Indices) -> bool:
    return False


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
    stop_if_asked()
    moments = np.ascontiguousarray(times, np.float64)
    first = float(moments[0])
    ahead = {stop for stop in np.asarray(stops, np.float64).ravel().tolist() if stop > first}
    switches, shared = np.array(sorted(ahead | {np.inf})), np.ascontiguousarray(layout, np.int64)
    rows = np.arange(len(start)) if record is None else np.array(record, np.int64)
    out = np.empty((len(moments), len(rows), start.shape[1]))
    arrays = np.array(start, np.float64, order="C"), np.array(parameters, np.float64, order="C")
    if not _kernel()(*addresses(system), *arrays, shared, moments, switches, rows, system.rtol, system.atol, out):
        for lane in range(start.shape[1]):
            state, working = (np.array(rows_of[:, [lane]], np.float64) for rows_of in (start, parameters))
            out[:, :, lane] = _stiff(system, state, working, shared, moments, switches)[:, rows]
    return out


_MATRIX, _VECTOR, _INDICES = types.float64[:, ::1], types.float64[::1], types.int64[::1]
_DERIVATIVE = types.void(types.float64, _MATRIX, _MATRIX, _INDICES, _MATRIX)
_POLICY = types.boolean(types.float64, _MATRIX, _MATRIX, _INDICES)
FUNCTIONS = types.FunctionType(_DERIVATIVE), types.FunctionType(_POLICY)


def addresses(system: System) -> tuple[Any, Any]:
    """Its two functions, as a kernel that takes `FUNCTIONS` wants them."""
    return _address(system.derivative, _DERIVATIVE), _address(system.policy, _POLICY)


@cache
def _address(function: Any, signature: Any) -> Any:
    """numba would look this up afresh on every call, which costs as much as a short run."""
    return types.CompileResultWAP(function.get_compile_result(signature))


@cache
def _kernel() -> Callable[..., bool]:
    """With the model's functions typed by signature, one compiled kernel serves every model."""
    arrays = _MATRIX, _MATRIX, _INDICES, _VECTOR, _VECTOR, _INDICES
    signature = types.boolean(*FUNCTIONS, *arrays, types.float64, types.float64, types.float64[:, :, ::1])
    return _integrate.compile(signature)  # type: ignore[attr-defined]


@compiled
def _integrate(
    derivative: Derivative,
    policy: Policy,
    start: Array,
    given: Array,
    layout: Indices,
    times: Array,
    stops: Array,
    record: Indices,
    rtol: float,
    atol: float,
    out: Array,
) -> bool:
    """Fills `out`, or returns False when the step budget runs out."""
    rows, lanes = start.shape
    size = rows * lanes
    work, parameters = _aligned(10 * size).reshape(10, size), _aligned(given.size).reshape(given.shape)
    _copy(start.reshape(size), work[7])
    _copy(given.reshape(given.size), parameters.reshape(given.size))
    # The stretches of the flat state that are kept: all of it, or one for each recorded row.
    whole = len(record) == rows and (record == np.arange(rows)).all()
    firsts, width = (record[:1], size) if whole else (record % rows * lanes, lanes)
    kept = out.reshape(len(times), len(firsts) * width)
    terms = _aligned(5 * kept.shape[1]).reshape(5, kept.shape[1])
    return _march(
        derivative, policy, work, lanes, parameters, layout, times, stops, firsts, width, rtol, atol, terms, kept
    )


@compiled_without_allocation
def _march(
    derivative: Derivative,
    policy: Policy,
    work: Array,
    lanes: int,
    parameters: Array,
    layout: Indices,
    times: Array,
    stops: Array,
    firsts: Indices,
    width: int,
    rtol: float,
    atol: float,
    terms: Array,
    kept: Array,
) -> bool:
    # Loops over `[row, lane]` run flat wherever they can, so that a single run vectorises too.
    k, y, y_next, squares = work[:7], work[7], work[8], work[9]
    size, rows = len(y), len(y) // lanes
    slopes, state, trial = k.reshape(7, rows, lanes), y.reshape(rows, lanes), y_next.reshape(rows, lanes)
    t, step, stop, sample, at_stop = times[0], 0.05, 0, 0, True
    budget = _STEP_BUDGET
    while budget > 0:
        budget -= 1
        if at_stop:
            if policy(t, state, parameters, layout) or stop == 0:
                derivative(t, state, parameters, layout, slopes[0])
            budget += _STEPS_PER_STOP
            at_stop = False
        if times[sample] <= t:
            for part, first in enumerate(firsts):
                _copy(y[first : first + width], kept[sample, part * width :])
            sample += 1
            if sample == len(times):
                return True
        reaches_stop = t + 1.01 * step >= stops[stop]
        h = stops[stop] - t if reaches_stop else step
        for stage in range(1, 7):
            _advance(y, k, stage, h, y_next)
            derivative(t + _NODES[stage] * h, trial, parameters, layout, slopes[stage])
        error = _worst_error(y, y_next, k, h, rtol, atol, lanes, squares)
        if error > 1:
            step = h * max(0.2, 0.9 * error**-0.2)
            continue
        t_next = stops[stop] if reaches_stop else t + h
        if times[sample] < t_next:
            _interpolant(y, y_next, k, h, firsts, width, terms)
            while times[sample] < t_next:
                _interpolate(terms, (times[sample] - t) / h, kept, sample)
                sample += 1
                if sample == len(times):
                    return True
        for i in prange(uintp(size)):
            y[i] = y_next[i]
            k[0, i] = k[6, i]
        proposal = h * min(5.0, 0.9 * max(error, 1e-10) ** -0.2)
        step = max(step, proposal) if reaches_stop and h < 0.2 * step else proposal
        t, at_stop, stop = t_next, reaches_stop, stop + reaches_stop
    return False


@compiled
def _aligned(size: int) -> Array:
    """Zeros that start on a cache line: a vector that straddles two takes twice as long to load."""
    room = np.zeros(size + 8)
    skip = -np.int64(room.ctypes.data) % 64 // 8
    return room[skip : skip + size]


# Indices below are unsigned, which spares numba's test for a negative one; that test can make LLVM
# fetch a vector's elements one by one.
@compiled_without_allocation
def _copy(source: Array, target: Array) -> None:
    for i in prange(uintp(len(source))):
        target[i] = source[i]


@compiled_without_allocation
def _advance(y: Array, k: Array, stage: int, h: float, y_next: Array) -> None:
    a, size = _WEIGHTS, uintp(len(y))
    a0, a1, a2, a3, a4, a5 = a[stage, 0], a[stage, 1], a[stage, 2], a[stage, 3], a[stage, 4], a[stage, 5]
    # A stage must not read slopes it has no weight on: after a failed step they may hold NaN.
    if stage == 1:
        for i in prange(size):
            y_next[i] = y[i] + h * a0 * k[0, i]
    elif stage == 2:
        for i in prange(size):
            y_next[i] = y[i] + h * (a0 * k[0, i] + a1 * k[1, i])
    elif stage == 3:
        for i in prange(size):
            y_next[i] = y[i] + h * (a0 * k[0, i] + a1 * k[1, i] + a2 * k[2, i])
    elif stage == 4:
        for i in prange(size):
            y_next[i] = y[i] + h * (a0 * k[0, i] + a1 * k[1, i] + a2 * k[2, i] + a3 * k[3, i])
    elif stage == 5:
        for i in prange(size):
            y_next[i] = y[i] + h * (a0 * k[0, i] + a1 * k[1, i] + a2 * k[2, i] + a3 * k[3, i] + a4 * k[4, i])
    else:
        for i in prange(size):
            y_next[i] = y[i] + h * (a0 * k[0, i] + a2 * k[2, i] + a3 * k[3, i] + a4 * k[4, i] + a5 * k[5, i])


@compiled_without_allocation
def _worst_error(
    y: Array, y_next: Array, k: Array, h: float, rtol: float, atol: float, lanes: int, squares: Array
) -> float:
    """The root-mean-square error of the worst lane, in units of the tolerance."""
    e, rows, width = _ERROR, len(y) // lanes, uintp(lanes)
    for i in prange(uintp(len(y))):
        estimate = e[0] * k[0, i] + e[2] * k[2, i] + e[3] * k[3, i] + e[4] * k[4, i] + e[5] * k[5, i] + e[6] * k[6, i]
        scaled = h * estimate / (atol + rtol * max(abs(y[i]), abs(y_next[i])))
        squares[i] = scaled * scaled
    if lanes == 1:
        squares[0] = squares.sum()
    else:
        for row in range(1, rows):
            for lane in prange(width):
                squares[lane] += squares[uintp(row) * width + lane]
    worst = 0.0
    for lane in range(width):
        if not squares[lane] < np.inf:
            return np.inf
        worst = max(worst, squares[lane])
    return np.sqrt(worst / rows)


@compiled_without_allocation
def _interpolant(y: Array, y_next: Array, k: Array, h: float, firsts: Indices, width: int, terms: Array) -> None:
    d = _DENSE
    for part in range(len(firsts)):
        source, target = uintp(firsts[part]), uintp(part * width)  # read in the loop, they make LLVM gather
        for n in prange(uintp(width)):
            i, j = source + n, target + n
            rise = y_next[i] - y[i]
            bend = h * k[0, i] - rise
            quartic = d[0] * k[0, i] + d[2] * k[2, i] + d[3] * k[3, i]
            quartic += d[4] * k[4, i] + d[5] * k[5, i] + d[6] * k[6, i]
            terms[0, j] = y[i]
            terms[1, j] = rise
            terms[2, j] = bend
            terms[3, j] = rise - h * k[6, i] - bend
            terms[4, j] = h * quartic


@compiled_without_allocation
def _interpolate(terms: Array, part: float, kept: Array, sample: int) -> None:
    rest = 1 - part
    for j in prange(uintp(terms.shape[1])):
        inner = terms[2, j] + part * (terms[3, j] + rest * terms[4, j])
        kept[sample, j] = terms[0, j] + part * (terms[1, j] + rest * inner)


_LSODA_LOCK = threading.Lock()  # older SciPy keeps LSODA's state in globals


class _StalledError(Exception):
    """Restarted where the fastest rate is at rest, LSODA may miss the stiffness and crawl for minutes."""


def _stiff(system: System, state: Array, parameters: Array, layout: Indices, times: Array, stops: Array) -> Array:
    """One lane by SciPy's LSODA, restarted at each stop; by BDF from the moment LSODA stalls."""
    from scipy.integrate import solve_ivp  # slow to import, and rarely needed

    method, calls = "LSODA", 0

    def slope(t: float, y: Array) -> Array:
        nonlocal calls
        calls += 1
        stop_if_asked()
        if method == "LSODA" and calls > _STEP_BUDGET + 200 * len(y):
            raise _StalledError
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
            problem, calls = (slope, (begin, end), state[:, 0]), 0
            settings = {"t_eval": np.union1d(times[inside], end), "rtol": system.rtol, "atol": system.atol}
            try:
                with _LSODA_LOCK:
                    leg = solve_ivp(*problem, method, **settings)
            except _StalledError:
                method = "BDF"
                leg = solve_ivp(*problem, method, **settings)
            if not leg.success or not np.isfinite(leg.y).all():
                raise CannotComputeError("These inputs change too fast to be solved. Try less extreme rates.")
            out[inside] = leg.y.T[: inside.sum()]
            state = leg.y[:, -1:].copy()
    return out
