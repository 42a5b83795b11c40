"""What ages, the timeline and chance cost: beside the first release, a small plan, MEmilio and epydemix.

The two libraries come with the extra `bench`. Each gets one region of five ages, its contacts, the same stays and a
school closure, for 365 days. Times are processor time on one core.
"""

import io
import subprocess
import sys
import tarfile
import tempfile
import time
import warnings
from importlib.util import find_spec
from itertools import count
from pathlib import Path

import numpy as np

from engine import new_plan
from engine.models.planner.dynamics.batch import pack
from engine.models.planner.figures.outputs import outcomes
from engine.models.planner.inputs.mixing import SETTINGS
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views.chance import ChanceOptions, chance
from engine.numerics.solver import System, solve
from tests.benchmarks.ratio import Ratio, cpu_seconds
from tests.engine.models.planner.scenarios import MODEL, NOTHING, with_ages
from tests.engine.models.reports import report_of

_ROOT, _FIRST_RELEASE = Path(__file__).parents[2], "57859d4"
_RUNS, _PEOPLE, _FIRST_CASES, _CLOSES, _OPENS = 1000, 1e6, 100, 30, 90
_FRESH = count(0.1, 1e-9)  # so that no run is remembered
_TIME_THE_EXAMPLE = """
import time
from engine.models import get_model
model, times = get_model("planner"), []
for step in range(200):
    began = time.process_time()
    model.analysis().compute(model.case(inputs := model.inputs(imports_per_day=6 + 1e-9 * step), model.inputs()),
                             model.analysis().options(inputs))
    times.append(time.process_time() - began)
print(min(times))
"""


def _beside_the_first_release():
    def seconds(folder):
        command = [sys.executable, "-c", f"import sys; sys.path.insert(0, {str(folder)!r})\n{_TIME_THE_EXAMPLE}"]
        return float(subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout)

    archive = subprocess.run(["git", "archive", _FIRST_RELEASE], cwd=_ROOT, capture_output=True, check=False)
    if not archive.returncode:  # a shallow clone lacks it
        with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
            then, now = np.min([(seconds(folder), seconds(_ROOT)) for _ in range(3)], axis=0)  # in turns
        detail = f"{1e3 * now:.1f} ms against {1e3 * then:.1f} ms."
        yield Ratio("the example's main view, against the first release", now / then, at_most=1.2, detail=detail)


def _main_view(inputs):
    return cpu_seconds(lambda: report_of(inputs.replace(mask_compliance=next(_FRESH)), "over-time"), 3)


def _a_country():
    for disease in ("covid_ancestral", "flu_2009"):
        with warnings.catch_warnings(action="ignore"):  # of what it assumed
            plan = new_plan("India", disease).inputs.replace(days=365, doses_per_day=3e6)
        example, india = np.min([(_main_view(PlannerInputs()), _main_view(plan)) for _ in range(20)], axis=0)
        detail = f"{1e3 * india:.0f} ms against {1e3 * example:.1f} ms."
        yield Ratio(
            f"36 regions by 5 ages, {disease}, in main views of the example", india / example, at_most=10, detail=detail
        )


def _chance_beside_plain_runs():
    inputs = with_ages()
    plain = cpu_seconds(lambda: MODEL.simulate(inputs))
    runs = cpu_seconds(lambda: chance(MODEL.case(inputs, inputs), ChanceOptions()), 1)
    detail = f"{runs:.1f} s against {1e3 * plain:.0f} ms each."
    yield Ratio("500 chance runs of the example with ages, in plain runs", runs / plain, at_most=500, detail=detail)


def _town():
    example = with_ages()
    ages = [age.replace(immune=0) for age in example.ages]
    closure = {"kind": "schools", "start_date": "2030-01-31", "days": _OPENS - _CLOSES, "strength": 1}
    regions = [{"id": "town", "population": _PEOPLE, "exposed": _FIRST_CASES}]
    return PlannerInputs(**NOTHING, regions=regions, ages=ages, contacts=example.contacts, measures=[closure])


def _beside_memilio(town):
    import memilio.simulation as memilio
    from memilio.simulation import osecir

    memilio.set_log_level(memilio.LogLevel.Off)
    model, state, mixing = osecir.Model(len(town.ages)), osecir.InfectionState, town.mixing
    for index, age in enumerate(town.ages):
        group, share = memilio.AgeGroup(index), mixing.columns["share"][index]
        model.populations[group, state.Exposed] = share * _FIRST_CASES
        model.populations[group, state.Susceptible] = share * (_PEOPLE - _FIRST_CASES)
        for name, value in {
            "TimeExposed": town.latent_days, "TimeInfectedNoSymptoms": town.presymptomatic_days,
            "TimeInfectedSymptoms": town.symptomatic_days, "TimeInfectedSevere": town.hospital_days,
            "TimeInfectedCritical": town.icu_days, "RelativeTransmissionNoSymptoms": 1,
            "RiskOfInfectionFromSymptomatic": 1, "MaxRiskOfInfectionFromSymptomatic": 1,
            "RecoveredPerInfectedNoSymptoms": 1 - age.symptomatic_share,
            "SeverePerInfectedSymptoms": age.hospital_share,
            "CriticalPerSevere": age.icu_share, "DeathsPerCritical": age.icu_fatality,
            "TransmissionProbabilityOnContact": 1,
        }.items():  # fmt: skip
            getattr(model.parameters, name)[group] = value
    contacts = model.parameters.ContactPatterns.cont_freq_mat[0]
    closed = mixing.contacts[list(SETTINGS).index("school")] / mixing.contacts.sum(axis=0)
    for day, cut in ((_CLOSES, closed), (_OPENS, 0 * closed)):
        contacts.add_damping(memilio.Damping(cut, day))
    scales = np.linspace(0.8, 1.2, _RUNS).tolist()

    def theirs(scale, tolerance):
        contacts.baseline = scale * town.spread_per_r0 * town.regions[0].r0 * mixing.exposure
        core = memilio.RungeKuttaCashKarp54IntegratorCore()
        core.set_rel_tolerance(tolerance)
        core.set_abs_tolerance(100 * tolerance)
        last = osecir.simulate(0, town.days, 0.1, model, core).get_last_value().reshape(len(town.ages), -1)
        return _PEOPLE - last[:, int(state.Susceptible)].sum()

    def ours():
        return outcomes([town.replace(transmission_scale=scale) for scale in scales], ["infections", "peak_hospital"])

    batch = pack([town.replace(transmission_scale=scale) for scale in scales[::100]])
    parameters, layout = batch.between(0, town.days)
    tight, rows = (
        System(batch.system.derivative, batch.system.policy, 1e-11, 1e-9),
        batch.layout.members["infections"].rows,
    )
    exact = solve(tight, batch.start, parameters, [0, town.days], stops=batch.stops, layout=layout)[-1, rows].sum(
        axis=0
    )
    our_error = np.abs(ours()["infections"][::100] / exact - 1).max()
    for tolerance in 10.0 ** -np.arange(10, 2, -0.5):  # the tightest that leaves it less accurate than us
        their_error = max(abs(theirs(scale, tolerance) / theirs(scale, 1e-11) - 1) for scale in scales[::100])
        if their_error > our_error:
            break
    seconds = cpu_seconds(ours, 3), cpu_seconds(lambda: [theirs(scale, tolerance) for scale in scales], 3)
    detail = (
        f"{seconds[0]:.2f} s against {seconds[1]:.2f} s; errors in infections {our_error:.0e} and {their_error:.0e}."
    )
    return Ratio("1,000 runs of 5 ages, times as fast as MEmilio", seconds[1] / seconds[0], at_least=2, detail=detail)


def _beside_epydemix(town):
    from epydemix import EpiModel
    from epydemix.population import Population

    mixing, people = town.mixing, Population()
    sizes, exposed = ((total * mixing.columns["share"]).round() for total in (_PEOPLE, _FIRST_CASES))
    people.add_population(sizes)
    for setting, matrix in zip(SETTINGS, mixing.contacts, strict=True):
        people.add_contact_matrix(mixing.columns["susceptibility"][:, None] * matrix, setting)
    model = EpiModel(compartments=["S", "E", "I", "R"])  # its usual four, against our nine
    model.set_population(people)
    days = town.presymptomatic_days + town.symptomatic_days
    spread = town.regions[0].r0 / days / np.abs(np.linalg.eigvals(mixing.exposure)).max()
    model.add_transition("S", "E", "mediated", (spread, "I"))
    model.add_transition("E", "I", "spontaneous", 1 / town.latent_days)
    model.add_transition("I", "R", "spontaneous", 1 / days)
    model.add_intervention("school", "2030-01-31", "2030-03-31", reduction_factor=1e-9)
    start, began = {"S": sizes - exposed, "E": exposed, "I": 0 * sizes, "R": 0 * sizes}, time.process_time()
    model.run_simulations("2030-01-01", "2030-12-31", start, Nsim=_RUNS, rng=0)
    theirs, options = time.process_time() - began, ChanceOptions(runs=_RUNS)
    ours = cpu_seconds(lambda: chance(MODEL.case(town, town), options), 2)
    detail = f"{ours:.2f} s against {theirs:.0f} s."
    return Ratio("1,000 chance runs of 5 ages, times as fast as epydemix", theirs / ours, at_least=25, detail=detail)


def measure():
    yield from _beside_the_first_release()
    yield from _a_country()
    yield from _chance_beside_plain_runs()
    for library, beside in {"memilio": _beside_memilio, "epydemix": _beside_epydemix}.items():
        if find_spec(library):
            yield beside(_town())
        else:
            print(f"       Install the extra `bench` to compare with {library}.")
