"""A country's plan: a band of 400 draws beside single runs, and ten times the regions beside a tenth of them."""

import warnings
from functools import cache
from itertools import count

import numpy as np

import engine
from components.present.reports import report_view
from engine.models import all_models
from engine.models.planner.figures.ensemble import draw_all
from tests.benchmarks.ratio import Ratio, cpu_seconds, tenfold

_MEASURES = [
    {"kind": "schools", "start_date": "2030-02-01", "days": 28, "strength": 0.9},
    {"kind": "gatherings", "start_date": "2030-03-01", "days": 21, "strength": 0.5},
    {"kind": "isolation", "start_date": "2030-02-01", "days": 120, "strength": 0.3},
]
_DRAWS = 400


@cache
def country_plan(regions=None):
    """India's states by five ages with estimated travel and three measures. `regions` are made up."""
    chance = np.random.default_rng(0)
    rows = [
        {"name": f"Region {number}", "population": round(people), "latitude": north, "longitude": east}
        for number, (people, north, east) in enumerate(chance.uniform((1e6, 8, 70), (3e7, 32, 90), (regions or 0, 3)))
    ]
    with warnings.catch_warnings(action="ignore"):  # of what it assumed
        plan = engine.new_plan("India", "covid_ancestral", start_date="2030-01-01", regions=rows or None)
    return engine.Scenario(plan.model, plan.inputs.replace(measures=_MEASURES))


def pages():
    """What the benchmarks of pages open, by name: each model's defaults, and the country plan."""
    return {model.name: engine.Scenario(model, model.inputs()) for model in all_models()} | {"country": country_plan()}


def _main_view(plan):
    """The answer and the first tab, as for a slider's move: the baseline has been run before."""
    model, shares = plan.model, (0.3 + 1e-9 * step for step in count())

    def work():
        case = model.case(plan.inputs.replace(mask_compliance=next(shares)))
        report = model.analysis().compute(case, model.analysis().options(case.inputs))
        return model.answer(case), report_view(report, tables=False)

    return work


def _band(plan):
    uncertain = plan.inputs.replace(ranges=plan.model.preset("uncertain_inputs").ranges, draws=_DRAWS)
    single = cpu_seconds(lambda: plan.model.simulate(plan.inputs))
    band = cpu_seconds(lambda: draw_all(uncertain, "in_hospital"), 1)
    detail = f"{band:.1f} s against {1e3 * single:.0f} ms"
    return Ratio(f"country plan, {_DRAWS} draws in single runs", band / single, at_most=100, detail=detail)


def measure():
    yield from tenfold("country plan, 100 regions beside 10", *(_main_view(country_plan(size)) for size in (10, 100)))
    yield _band(country_plan())
