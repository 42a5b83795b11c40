"""Ten times the horizon or the cells of a map may cost at most twelve times the time and memory."""

from engine.models import get_model
from tests.benchmarks.ratio import tenfold


def _run(name, **inputs):
    model = get_model(name)
    return lambda: model.simulate(model.inputs(**inputs))


def _map(name, points):
    model = get_model(name)
    inputs, analysis = model.inputs(), model.analysis("contour")
    return lambda: analysis.compute(model.case(inputs), analysis.options(inputs, points=points))


def measure():
    yield from tenfold("planner, 1,090 days beside 109", _run("planner", days=109), _run("planner", days=1090))
    yield from tenfold("cities, 1,000 days beside 100", _run("cities", days=100), _run("cities", days=1000))
    for name in ("planner", "airborne"):
        yield from tenfold(f"{name}, a map of 60 × 60 beside 19 × 19", _map(name, 19), _map(name, 60))
