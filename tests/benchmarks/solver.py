"""The solver beside SciPy and diffrax, on the airborne model at equal accuracy.

Every method gets the same twelve equations and ready-made arrays, restarts where the measures begin, and returns the
eight compartments on each of 381 days. A method's error is the worst relative error of any of those values
against DOP853 at a tolerance of 1e-12. Each library runs at the tightest tolerance that leaves it a little less
accurate than us, with the fastest of the methods tried. Times are processor time on one core.
"""

import multiprocessing
import os
import time
from collections import deque
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.util import find_spec
from itertools import pairwise, starmap

import numpy as np
from scipy.integrate import solve_ivp

from engine.models import get_model
from engine.models.airborne import equations
from engine.numerics.lanes import BLOCK
from engine.numerics.solver import solve
from tests.benchmarks.ratio import Ratio, cpu_seconds

MODEL = get_model("airborne")
RUNS = 1000
SAMPLE = slice(None, None, 25)  # errors are measured on these 40 runs, and the loop over SciPy is timed on them
INPUTS = MODEL.inputs()
DAYS, SWITCH = np.arange(INPUTS.days + 1.0), INPUTS.switch_day
COMPARTMENTS = int(equations.State.DEATHS)  # the running totals follow them
BESIDE_DIFFRAX = "1,000 airborne runs, times as fast as diffrax with jit and vmap"
RATES, BEFORE, AFTER = starmap(slice, pairwise([0, equations.IN_FORCE, equations.CHOSEN, equations.SWITCH]))


def scenarios():
    """Every lever varies, and so does transmission: no two runs share a stretch of their course."""
    ranges = {
        "mask_compliance": (0.1, 0.75),
        "mask_efficacy": (0.1, 0.95),
        "treatment_speedup": (1, 1.3),
        "vaccination_rate": (0.00085, 0.05),
        "vaccination_rate_recovered": (0.00085, 0.05),
        "infected_arrivals": (0, 10),
        "spread_multiplier": (0.8, 1.2),
    }
    draws = np.random.default_rng(1).uniform(*np.transpose(list(ranges.values())), (RUNS, len(ranges)))
    return [INPUTS.replace(**dict(zip(ranges, draw, strict=True))) for draw in draws.tolist()]


def slopes(state, rates, levers):
    """Plain arithmetic: on Python's floats it is faster than NumPy, and JAX can trace it."""
    s, e, iu, i_n, ih, r, prot, v, _, _, _, _ = state
    size, beta1, beta2, alpha_u, alpha_n, mu_c, nu, p, gamma = rates[:9]
    eta_u, eta_n, sigma_u, sigma_n, sigma_h, delta_n, delta_h, theta, mu = rates[9:]
    c_m, eps_m, eps_t, xi_s, xi_r, imports = levers
    exposed_to = (1 - c_m * eps_m) * s
    contact = beta1 * exposed_to * (iu + nu * i_n) / (s + e + iu + i_n + ih + r + prot)
    air = beta2 * exposed_to * v
    return (
        mu * size - contact - air - (mu + xi_s) * s + theta * r,
        contact + air - (gamma + mu) * e,
        imports + (1 - p) * gamma * e - (eta_u + sigma_u + mu) * iu,
        p * gamma * e - (eta_n + sigma_n + delta_n + mu) * i_n,
        eta_u * iu + eta_n * i_n - (eps_t * sigma_h + delta_h + mu) * ih,
        sigma_u * iu + sigma_n * i_n + eps_t * sigma_h * ih - (theta + mu + xi_r) * r,
        xi_s * s + xi_r * r - mu * prot,
        alpha_u * iu + alpha_n * i_n - mu_c * v,
        delta_n * i_n + delta_h * ih,
        p * gamma * e,
        contact,
        air,
    )


def ours(start, parameters):
    """Block by block, as the analyses take them."""
    for first in range(0, start.shape[1], BLOCK):
        block = slice(first, first + BLOCK)
        yield solve(
            equations.SYSTEM, start[:, block], parameters[:, block], DAYS, stops=[SWITCH], record=range(COMPARTMENTS)
        )


def with_scipy(start, parameters, method, tolerance):
    def leg(state, rates, levers, days):
        def slope(t, y):
            return slopes(y.tolist(), rates, levers)

        return solve_ivp(slope, days[[0, -1]], state, method, days, rtol=tolerance, atol=tolerance).y

    runs = []
    for state, given in zip(start.T, parameters.T.tolist(), strict=True):
        before = leg(state, given[RATES], given[BEFORE], DAYS[: SWITCH + 1])
        after = leg(before[:, -1], given[RATES], given[AFTER], DAYS[SWITCH:])
        runs.append(np.hstack([before, after[:, 1:]])[:COMPARTMENTS])
    return np.transpose(runs)


def diffrax_solver(method):
    """The tolerance is an argument, so that searching for it compiles nothing more."""
    import diffrax
    import jax

    jax.config.update("jax_enable_x64", True)

    def leg(state, rates, levers, days, tolerance):
        return diffrax.diffeqsolve(
            diffrax.ODETerm(lambda t, y, _: jax.numpy.stack(slopes(y, rates, levers))),
            getattr(diffrax, method)(),
            days[0],
            days[-1],
            0.05,
            state,
            saveat=diffrax.SaveAt(ts=days),
            stepsize_controller=diffrax.PIDController(rtol=tolerance, atol=tolerance),
            adjoint=diffrax.ForwardMode(),  # a plain loop, with no checkpoints for gradients
            throw=False,
        ).ys

    def run(state, given, tolerance):
        before = leg(state, given[RATES], given[BEFORE], DAYS[: SWITCH + 1], tolerance)
        after = leg(before[-1], given[RATES], given[AFTER], DAYS[SWITCH:], tolerance)
        return jax.numpy.concatenate([before, after[1:]])[:, :COMPARTMENTS]

    batched = jax.jit(jax.vmap(run, (1, 1, None)))

    def in_batches(start, parameters, tolerance):
        # 40 runs at a time stay in the processor's cache, which suits diffrax better than all 1,000 at once.
        for first in range(0, start.shape[1], 40):
            block = slice(first, first + 40)
            yield np.asarray(batched(start[:, block], parameters[:, block], tolerance)).transpose(1, 2, 0)

    return in_batches


def joined(blocks):
    return np.concatenate(list(blocks), axis=2)


def error(values, exact):
    return float(abs(values / exact - 1).max())


def matched(solver, exact, our_error):
    """The last tolerance, in steps of a quarter, at which `solver` is still no more accurate than we are."""
    found = None
    for tolerance in 3e-6 * 0.75 ** np.arange(40):
        theirs = error(solver(tolerance), exact)
        if found and theirs < our_error:
            break
        found = float(tolerance), theirs
    return found


def paired(*works):
    """Seconds a call, from the round with the median ratio. Taking turns, both feel the same load on the machine."""

    def seconds(work):
        began, calls = time.process_time(), 0
        while (spent := time.process_time() - began) < 0.2:
            work()
            calls += 1
        return spent / calls

    rounds = [[seconds(work) for work in works] for _ in range(7)]
    return sorted(rounds, key=lambda pair: pair[1] / pair[0])[3]


def ratio(what, at_least, our_side, their_side, name):
    """Each side is its seconds a run and its error."""
    detail = "; ".join(
        f"{who} {1e6 * seconds:,.1f} µs a run, error {worst:.1e}"
        for who, (seconds, worst) in (("ours", our_side), (name, their_side))
    )
    return Ratio(what, their_side[0] / our_side[0], at_least=at_least, detail=detail)


def beside_scipy(what, at_least, arrays, sample, exact):
    few, runs = [rows[:, sample] for rows in arrays], arrays[0].shape[1]
    our_error = error(joined(ours(*arrays))[:, :, sample], exact)
    # DOP853 is left out: its interpolant needs so tight a tolerance here that it trails LSODA.
    settings = {method: matched(partial(with_scipy, *few, method), exact, our_error) for method in ("LSODA", "RK45")}
    loops = {method: partial(with_scipy, *few, method, tolerance) for method, (tolerance, _) in settings.items()}
    method = min(loops, key=lambda method: cpu_seconds(loops[method], 2))
    (tolerance, their_error), (us, them) = settings[method], paired(lambda: deque(ours(*arrays), 0), loops[method])
    sides = (us / runs, our_error), (them / exact.shape[2], their_error)
    return ratio(what, at_least, *sides, f"{method} at {tolerance:.1e}")


def beside_diffrax(arrays, exact):
    """In a process of its own, held to one core: XLA's idle threads would otherwise count against it."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    few, our_error = [rows[:, SAMPLE] for rows in arrays], error(joined(ours(*arrays))[:, :, SAMPLE], exact)

    def beside(method):
        theirs = diffrax_solver(method)
        tolerance, their_error = matched(lambda tolerance: joined(theirs(*few, tolerance)), exact, our_error)
        us, them = paired(lambda: deque(ours(*arrays), 0), lambda: deque(theirs(*arrays, tolerance), 0))
        sides = (us / RUNS, our_error), (them / RUNS, their_error)
        return ratio(BESIDE_DIFFRAX, 10, *sides, f"{method} at {tolerance:.1e}")

    return min(map(beside, ("Tsit5", "Dopri5")), key=lambda found: found.value)


def measure():
    runs = scenarios()
    arrays, single = equations.start_and_parameters(runs), equations.start_and_parameters([INPUTS])
    exact = with_scipy(*(rows[:, SAMPLE] for rows in arrays), "DOP853", 1e-12)
    whole, solving = paired(lambda: MODEL.outcomes(runs), lambda: deque(ours(*arrays), 0))
    ratios = [
        beside_scipy("1,000 airborne runs, times as fast as a loop over solve_ivp", 500, arrays, SAMPLE, exact),
        beside_scipy(
            "One airborne run, times as fast as solve_ivp", 40, single, SAMPLE, with_scipy(*single, "DOP853", 1e-12)
        ),
        Ratio(
            "1,000 airborne runs from inputs to figures, each with its own baseline, over the solver alone",
            whole / solving,
            detail=f"{1e3 * whole:.0f} ms against {1e3 * solving:.0f} ms",
        ),
    ]
    if not find_spec("diffrax"):
        print(f'skipped {BESIDE_DIFFRAX}: it needs pip install -e ".[bench]"')
        return ratios
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return [*ratios, pool.submit(beside_diffrax, arrays, exact).result()]
