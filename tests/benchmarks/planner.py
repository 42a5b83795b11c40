"""The planner beside SciPy on the same equations, its searches beside single runs, and its growth with size."""

from itertools import count

import numpy as np

from engine.models import get_model
from engine.models.planner.inputs.plan import PlannerInputs
from engine.runtime import service
from engine.scenarios.scenario import Scenario
from tests.benchmarks.ratio import Ratio, cpu_seconds
from tests.engine.models.planner.reference import D, Reference
from tests.engine.models.planner.scenarios import ring
from tests.engine.models.reports import report_of

MODEL = get_model("planner")
_SIZES = 4, 40, 100


def _request():
    """Link to result through the service, with a figure changed each time so that no cache has seen it."""
    fresh = (5 + 1e-9 * step for step in count(np.random.default_rng().uniform()))
    return lambda: service.run(Scenario.from_link(f"/planner?imports_per_day={next(fresh)!r}"))


def _beside_scipy(default):
    reference, request = Reference(default), cpu_seconds(_request(), 20)
    exact = reference.solve(1e-10, 1e-8, day_by_day=False)[-1, D].sum()
    ours = abs(MODEL.simulate(default).number("deaths") / exact - 1)
    for day_by_day, what, target in (
        (True, "restarted each day, as a hospital trigger needs", {"at_least": 30}),
        (False, "restarted only where the default's timetable changes", {}),
    ):
        seconds = cpu_seconds(lambda daily=day_by_day: reference.solve(day_by_day=daily), 2)
        theirs = abs(reference.solve(day_by_day=day_by_day)[-1, D].sum() / exact - 1)
        detail = f"{1e3 * request:.1f} ms against {1e3 * seconds:.0f} ms; error in deaths {ours:.0e} and {theirs:.0e}"
        yield Ratio(
            f"planner, an uncached request: times as fast as solve_ivp {what}",
            seconds / request,
            **target,
            detail=detail,
        )


def _searches(default):
    single = cpu_seconds(lambda: MODEL.simulate(default), 20)
    for what, search in {
        "the latest lockdown date": lambda: report_of(default, "find-a-target"),
        "the least mask compliance": lambda: report_of(default, "find-a-target", lever="mask_compliance"),
        "the frontier of 50 options": lambda: report_of(default, "trade-offs"),
    }.items():
        seconds = cpu_seconds(search)
        detail = f"{1e3 * seconds:.0f} ms against {1e3 * single:.1f} ms"
        yield Ratio(f"planner, {what}, in single runs", seconds / single, at_most=25, detail=detail)


def _growth():
    """Each network has three links a region, and a return route for every fourth."""
    tables = {size: ring(size) for size in _SIZES}
    seconds = {size: cpu_seconds(lambda own=own: MODEL.simulate(PlannerInputs(**own))) for size, own in tables.items()}
    each = {size: seconds[size] / (len(own["regions"]) + len(own["links"])) for size, own in tables.items()}
    for size in _SIZES[1:]:
        what = f"planner, time for each region and link at {size} regions, against {_SIZES[0]}"
        detail = f"{1e3 * seconds[size]:.0f} ms against {1e3 * seconds[_SIZES[0]]:.1f} ms a run"
        yield Ratio(what, each[size] / each[_SIZES[0]], at_most=1.5, detail=detail)


def measure():
    default = PlannerInputs()
    return [*_beside_scipy(default), *_searches(default), *_growth()]
