"""The planner's R₀ map beside its main view, and "Improve this plan": its time, and its cost beside a long search."""

import time
from itertools import count

from scipy.optimize import differential_evolution

from engine.models.planner.search.space import Space
from engine.models.planner.search.trials import Target, Trials
from tests.benchmarks.country import country_plan
from tests.benchmarks.ratio import Ratio, cpu_seconds, trial_size
from tests.engine.models.planner.scenarios import MODEL
from tests.engine.models.reports import figures_of, report_of

_MEASURES = [
    {"kind": "schools", "start_date": "2030-02-01", "days": 28, "strength": 1},
    {"kind": "gatherings", "start_date": "2030-02-01", "days": 42, "strength": 0.5},
    {"kind": "lockdown", "start_date": "2030-03-01", "days": 21, "strength": 0.6},
]
_POPULATION_PER_NUMBER, _PENALTY = 6, 150


def _plan(regions=None):
    inputs = country_plan(regions).inputs
    campaign = {"doses_per_day": round(0.005 * inputs.population), "vaccination_date": "2030-03-01"}
    return inputs.replace(measures=_MEASURES, days=365, **campaign)


def _map(name, inputs):
    """Migration is the dearest lever to drag: it changes every matrix of the map."""
    scales = (1 + 1e-6 * step for step in count(1))
    drawn, main = (
        cpu_seconds(lambda view=view: report_of(inputs.replace(migration_scale=next(scales)), view, inputs))
        for view in ("r0-map", "over-time")
    )
    detail = f"{1e3 * drawn:.0f} ms, where the overview with its run takes {1e3 * main:.0f} ms"
    return Ratio(f"R₀ map of {name}, seconds of processor time", drawn, at_most=0.1, detail=detail)


def _timed(name, inputs, seconds):
    began = time.process_time()
    found = figures_of(report_of(inputs, "best-plan"))
    detail = f"{found['runs']} runs; {'passes' if found['passes'] else 'none passes'}"
    what = f"plan search of {name}, seconds of processor time"
    return Ratio(what, time.process_time() - began, at_most=seconds, detail=detail)


def _beside_evolution_alone(inputs):
    space = Space(inputs, inputs.start_date)
    trials = Trials(space, Target("beds"), 10**6)

    def scores(points):
        return [
            trial.penalised(_PENALTY) for trial in trials.run(space.nearest(points.T.reshape(-1, *space.low.shape)))
        ]

    bounds = list(zip(space.low.ravel(), space.high.ravel(), strict=True))
    settings = {"popsize": _POPULATION_PER_NUMBER, "maxiter": trial_size(100, 20), "recombination": 0.9, "seed": 1}
    differential_evolution(scores, bounds, tol=0, polish=False, vectorized=True, updating="deferred", **settings)
    theirs = min(trial.cost for trial in trials.tried if trial.passes)
    found = figures_of(report_of(inputs, "best-plan"))
    ours = found["contact_days_lost"]
    detail = f"{ours:.1f} days after {found['runs']} runs, against {theirs:.1f} after {len(trials.tried)}"
    return Ratio("plan search, contact lost against evolution alone", ours / theirs, at_most=1.05, detail=detail)


def measure():
    yield _map("the example", MODEL.inputs())
    yield _map("36 regions by 5 ages", _plan())
    yield _timed("the example", MODEL.inputs(), 12)
    yield _timed("4 regions by 5 ages", _plan(4), 12)
    yield _timed("36 regions by 5 ages", _plan(), 60)
    yield _beside_evolution_alone(_plan(1))
