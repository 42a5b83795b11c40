"""The published mode: its check values, its balance of people and its stiff corners."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp, trapezoid

from engine.base.errors import CannotComputeError
from engine.models import get_model
from engine.models.cities import solving
from engine.models.cities.inputs import CitiesInputs
from engine.models.cities.presets import R0_FIGURES, figure
from engine.models.cities.reproduction import paper_r0
from engine.models.cities.tables import paper_cities, paper_routes
from engine.scenarios.scenario import Scenario

MODEL = get_model("cities")


def run_of(name, **changes):
    return MODEL.simulate(figure(name, **changes))


def test_the_mode_alone_gives_fig_2_with_its_warning():
    case = Scenario.from_link("/cities?mode=paper").case
    assert case.inputs == MODEL.preset("fig2")
    assert case.run.number("peak_infectious_large") == pytest.approx(3.00964e7, rel=1e-5)
    [warning] = case.run.warnings
    assert all(fact in warning for fact in ("140,000,000", "by day 2.6", "90% by day 8.7", "41% of", "by day 200"))


@pytest.mark.parametrize(
    ("method", "expected"), [("printed", 1584), ("closed_form", 1533), ("equilibrium", 5.37e5), ("initial", 1.40e8)]
)
def test_r0_by_each_method(method, expected):
    assert paper_r0(figure("fig2"), method) == pytest.approx(expected, rel=2e-3)


def test_the_printed_formula_keeps_its_slips():
    inputs = R0_FIGURES["fig1"]
    assert [round(paper_r0(inputs, method)) for method in ("closed_form", "printed")] == [235, 344]


def test_the_cycle_begins_open():
    closed = run_of("fig6", open_days=7, closed_days=4)["closed"]
    np.testing.assert_array_equal(closed, np.arange(301) % 11 >= 7)


def test_the_lockdowns_of_fig_6_buy_little():
    cycling, never = run_of("fig6"), run_of("fig6", schedule="none")
    cuts = [100 * (1 - cycling.number(key) / never.number(key)) for key in ("infections", "deaths")]
    assert cuts == pytest.approx([1.0, 0.7], abs=0.05)


def test_the_metropolis_of_fig_8a_empties():
    assert run_of("fig8a")["population_metropolitan"][5] == pytest.approx(1.2e7, abs=5e5)


def test_people_change_only_by_births_and_other_deaths():
    run = run_of("fig9", births=5000)
    gained = 3 * 5000 * 300 - trapezoid(run["population"]) / (69.41 * 365)
    assert run["population"][-1] + run["deaths"][-1] - 1.11e8 == pytest.approx(gained, rel=1e-5)


@pytest.mark.parametrize("eta", [0, 1e-4, 0.01])
def test_stiff_runs_match_an_implicit_solver(eta):
    d, moves = 1 / (69.41 * 365), np.array([[-0.02, 0.01], [0.02, -0.01]])

    def slope(t, y):
        s, e, i, r = people = y.reshape(4, 2)
        force = 0.25 * s * i / (1 + eta * i)
        local = [10 - force + 0.02 * r, force - e / 5.2, e / 5.2 - 0.145 * i, i / 8 - 0.02 * r]
        return (local - d * people + people @ moves.T).ravel()

    start = [1e8 - 1001, 1e7 - 1001, 1000, 1000, 1, 1, 0, 0]
    expected = solve_ivp(slope, (0, 60), start, "BDF", [1, 10, 60], rtol=1e-8, atol=1e-6).y[4]
    run = run_of("fig2", paper_cities=paper_cities((eta, eta)), days=60)
    assert run["infectious_large"][[1, 10, 60]] == pytest.approx(expected, rel=1e-5)


def test_a_stiff_run_is_kept_apart_from_easy_ones():
    easy = figure("fig2")
    runs = [easy, easy.replace(paper_cities=paper_cities((0, 0))), easy]
    sizes = solving.in_batches(runs, lambda block: {"size": np.full(len(block), len(block))})["size"]
    assert sizes.tolist() == [2, 1, 2]


def test_a_map_of_stiff_runs_is_refused_with_the_reason():
    inputs = figure("fig2", paper_cities=paper_cities((0, 0)))
    contour = MODEL.analysis("contour")
    with pytest.raises(CannotComputeError, match="441 runs would take too long"):
        contour.compute(MODEL.case(inputs), contour.options(inputs))


def test_neither_modes_distancing_reaches_the_other():
    assert run_of("fig2", caution=200).summary == run_of("fig2").summary
    altered = CitiesInputs(paper_cities=paper_cities((0, 0)), paper_migration=paper_routes([[0, 1], [1, 0]]))
    assert MODEL.simulate(altered).summary == MODEL.simulate(CitiesInputs()).summary


def test_restarting_a_stiff_run_every_day_changes_nothing():
    """LSODA stalls on some of these restarts; the closed values equal the open ones, so the answer is known."""
    steady = figure("fig8a", paper_cities=paper_cities((0, 0, 0)), days=40)
    restarted = steady.replace(schedule="punctuated", open_days=1, closed_days=1)
    assert MODEL.simulate(restarted)["deaths"] == pytest.approx(MODEL.simulate(steady)["deaths"], rel=1e-5)
