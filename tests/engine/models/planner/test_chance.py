"""Chance runs against exact results, the solver, and an outside calculator."""

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import brentq

from engine.base import limits
from engine.base.errors import TooMuchWorkError
from engine.models.planner.dynamics import by_chance
from engine.models.planner.dynamics.batch import pack
from engine.models.planner.figures import outbreaks
from engine.models.planner.inputs.plan import PlannerInputs
from engine.numerics.chance import advance
from tests.engine.models.planner.scenarios import MODEL, NOTHING, any_plan, ring, with_ages
from tests.engine.models.reports import figures_of, report_of

STAYS = "latent_days", "presymptomatic_days", "symptomatic_days", "asymptomatic_days"
QUICK = dict.fromkeys(STAYS, 0.5)


def town(region, **changes):
    return PlannerInputs(**NOTHING | {"hospital_share": 0, "regions": [{"id": "town"} | region]} | changes)


def figures(inputs, **options):
    return figures_of(report_of(inputs, "chance", **options))


def sizes(inputs, runs, large=100):
    sampler = outbreaks.Sampler(inputs, large)
    return np.concatenate([part.infections for part in sampler.run(runs, sampler.steps_a_day)])


def exact_die_out(inputs):
    """The least root of the branching process's equation, for one exposed person."""
    s, a = inputs.symptomatic_share, inputs.asymptomatic_infectiousness
    before, ill, silent = (getattr(inputs, stay) for stay in STAYS[1:])
    beta = inputs.regions[0].r0 / (before + s * ill + (1 - s) * a * silent)

    def gap(q):
        u = beta * (1 - q)
        return (s / (1 + u * ill) + (1 - s) / (1 + a * u * silent)) / (1 + u * before) - q

    return brentq(gap, 0, 0.999)


@pytest.mark.parametrize(
    ("r0", "stays", "die_out"), [(2.5, {}, 0.3004), (1.5, {}, 0.6000), (2.5, QUICK, 0.2852), (1.5, QUICK, 0.5840)]
)
def test_one_case_dies_out_as_often_as_theory_says(r0, stays, die_out):
    inputs = town({"population": 1e6, "r0": r0, "exposed": 1}, **stays)
    assert exact_die_out(inputs) == pytest.approx(die_out, abs=5e-5)
    assert 1 - figures(inputs, runs=5000)["chance_large"] == pytest.approx(die_out, abs=0.02)


@pytest.mark.parametrize("stays", [{}, QUICK])
@pytest.mark.parametrize(("r0", "infections"), [(2.5, 8909), (1.5, 5830)])
def test_a_large_outbreak_has_the_final_size(r0, stays, infections):
    inputs = town({"population": 10_000, "r0": r0, "exposed": 20}, days=730, **stays)
    assert figures(inputs)["median_infections_if_large"] == pytest.approx(infections, rel=0.02)


@pytest.mark.parametrize("taken_off", [outbreaks._TAKEN_OFF, np.inf], ids=["handed over", "by chance to the end"])
def test_growth_and_a_lockdown_keep_their_timing(monkeypatch, taken_off):
    monkeypatch.setattr(outbreaks, "_TAKEN_OFF", taken_off)
    lockdown = {"lockdown_mode": "one_off", "lockdown_date": "2030-02-10", "lockdown_days": 365, "contact_cut": 0.8}
    inputs = town({"population": 1e8, "r0": 3, "exposed": 1000}, days=200, **lockdown)
    assert np.median(sizes(inputs, 200)) == pytest.approx(2_571_498, rel=0.02)
    assert np.median(sizes(with_ages(), 50)) == pytest.approx(8_394_058, rel=0.02)


@pytest.mark.parametrize(("vaccinated", "share", "median"), [(425, 0.55, 67), (450, 0.35, 32), (475, 0.05, 12)])
def test_measles_in_a_school(vaccinated, share, median):
    measles = {"latent_days": 10.5, "presymptomatic_days": 5, "symptomatic_share": 0, "asymptomatic_infectiousness": 0}
    school = {"population": 500, "r0": 15, "presymptomatic": 1, "vaccinated": vaccinated}
    found = figures(town(school, vaccine_efficacy=0.997, days=250, **measles), runs=4000, large=10)
    assert found["chance_large"] == pytest.approx(share, abs=0.03)
    assert found["median_infections_if_large"] == pytest.approx(median, abs=1)


@pytest.mark.parametrize(("visits", "day", "share"), [(1, 54, 1), (0.1, 71, 1), (0.01, 92, 0.9)])
def test_an_outbreak_arrives_later_than_a_fraction_of_a_person_does(visits, day, share):
    regions = [{"id": "first", "population": 1e6, "exposed": 10}, {"id": "second", "population": 1e6}]
    ways = ("first", "second"), ("second", "first")
    links = [{"origin": origin, "destination": destination, "visitors": 100} for origin, destination in ways]
    found = figures(town({}, regions=regions, links=links, visit_scale=visits), runs=1000)
    assert found["median_day_reached_second"] == pytest.approx(day, abs=2)
    assert found["chance_reached_second"] == pytest.approx(share, abs=0.03)


def test_a_long_lockdown_can_end_an_outbreak_that_the_solver_brings_back():
    lockdown = {"kind": "lockdown", "start_date": "2030-02-01", "days": 150, "strength": 0.9}
    inputs = town({"population": 1e6, "r0": 3, "exposed": 50}, measures=[lockdown], days=500)
    assert MODEL.simulate(inputs).number("infections") > 900_000
    assert np.median(sizes(inputs, 100)) < 50_000


def test_a_plan_and_its_baseline_meet_the_same_luck():
    late = {"kind": "travel", "start_date": "2030-12-01", "days": 20, "strength": 1}
    inputs = town({"population": 5000, "r0": 1.5, "exposed": 1}, measures=[late])
    found = figures(inputs, runs=200)
    assert found == figures(inputs, runs=200)
    assert found["chance_large"] == found["baseline_chance_large"]
    assert 0 < found["chance_large"] < 1


def test_a_vaccine_that_does_nothing_leaves_nearly_every_run_as_it_was():
    """It adds a compartment and draws of its own, which must not shift the luck of the rest."""
    inputs = town({"population": 1e6, "r0": 1.5, "exposed": 1}, days=150)
    campaign = inputs.replace(doses_per_day=10, vaccine_efficacy=0, vaccination_date="2030-01-01")
    assert np.mean((sizes(inputs, 300) >= 100) == (sizes(campaign, 300) >= 100)) > 0.95


def test_without_a_case_nothing_is_reached():
    report = report_of(town({}, regions=[{"id": key, "population": 1000} for key in "ab"]), "chance")
    assert report.reading == "The outbreak stays under 100 infections in all 500 runs."
    assert [report.summary[key].value for key in ("chance_reached_b", "median_day_reached_b")] == [0, None]


def test_too_much_work_is_refused_at_once():
    with pytest.raises(TooMuchWorkError, match="5,000 chance runs"):
        report_of(PlannerInputs(**ring(100), days=1095), "chance", runs=5000)


def test_a_large_plan_gets_fewer_than_the_usual_runs_and_says_so(monkeypatch):
    inputs = town({"population": 1000, "exposed": 1})
    sampler = outbreaks.Sampler(inputs, 100)
    monkeypatch.setattr(limits, "PLANNER_CHANCE_WORK", 240 * sampler.work(sampler.steps_a_day))
    report = report_of(inputs, "chance", inputs)
    assert "of 60 runs" in report.reading
    assert report.warnings == ["This plan is large, so it had 60 runs in place of 500."]


@settings(max_examples=25)
@given(any_plan())
def test_people_stay_whole_and_are_conserved(inputs):
    batch = pack([inputs])
    states, members = by_chance.whole_people(batch, 3, 0), batch.layout.members
    everyone = np.concatenate([members[name].rows for name in ("living", "dead", "in_transit", "in_quarantine")])
    before = states[:, everyone].sum(axis=1)
    assert before == pytest.approx(inputs.population, abs=0.51 * len(inputs.regions))
    tables, steps = batch.between(0, inputs.days, without=by_chance.RATES_ONLY), by_chance.steps_a_day(batch)
    events = by_chance.events(batch.layout)
    people = advance(batch.system, events, states, np.arange(3), *tables, range(inputs.days), steps, everyone)
    assert (people >= 0).all()
    assert (people == people.round()).all()
    assert (people[-1].sum(axis=1) - states[:, members["imported"].rows].sum(axis=1)).tolist() == before.tolist()
