import contextlib
import math

import numpy as np
import pytest
from hypothesis import given, settings

from engine.base.errors import CannotComputeError
from engine.models import get_model
from engine.models.delhi_up import doubling
from engine.models.delhi_up.equations import jacobian
from engine.models.delhi_up.equilibria import equilibria
from engine.models.delhi_up.inputs import DAY_ZERO, DelhiUpInputs
from engine.models.delhi_up.reproduction import overall
from engine.readers.public.installed import Reported
from engine.results.result import Contour, calendar
from tests.engine.models.reports import figures_of, report_of
from tests.strategies import valid_inputs

MODEL = get_model("delhi-up")
NO_CASES = {f"initial_{kind}_{state}": 0 for kind in ("asymptomatic", "symptomatic") for state in ("delhi", "up")}


def test_reproduction_numbers():
    expected = {
        "r_delhi": 1.863, "r_up": 1.436, "r_overall": 1.863, "r_before_delhi": 4.760, "r_before_up": 4.245,
        "r0_as_printed_delhi": 2.5078, "r0_as_printed_up": 1.5218,
    }  # fmt: skip
    assert figures_of(report_of(DelhiUpInputs(), "r-maps")) == pytest.approx(expected, abs=5e-4)


def test_the_five_maps_mark_r_of_one_and_slope_the_right_way():
    reports = (report_of(DelhiUpInputs(), "r-maps", maps=maps) for maps in ("contact", "finding"))
    maps = [block for each in reports for block in each.blocks if isinstance(block, Contour)]
    assert len({(drawn.x.input, drawn.y.input) for drawn in maps}) == 5
    for drawn in maps:
        assert drawn.threshold.at == 1
        assert drawn.values.min() < 1 < drawn.values.max()
        for axis, side in enumerate((drawn.y, drawn.x)):
            direction = 1 if "contact" in side.input else -1
            assert (direction * np.diff(drawn.values, axis=axis) >= 0).all()


@pytest.mark.parametrize(
    ("rate", "expected"),
    [(0, [0.995, 0.995]), (0.01, [1, 1]), (0.08, [0.673, 0.838]), (0.2, [0.872, 0.794]), (0.8, [0.897, 0.744])],
)
def test_synchrony_against_migration(rate, expected):
    lines = report_of(DelhiUpInputs(), "synchrony").blocks[1].lines
    assert [line.y[line.x == rate][0] for line in lines] == pytest.approx(expected, abs=0.005)
    assert list(figures_of(report_of(DelhiUpInputs(migration_rate=rate), "synchrony")).values()) == pytest.approx(
        expected, abs=0.005
    )


def test_synchrony_needs_two_curves():
    with pytest.raises(CannotComputeError, match="no cases"):
        report_of(DelhiUpInputs(**NO_CASES), "synchrony")


@pytest.mark.parametrize(
    ("state", "expected"),
    [("delhi", [0.98, -0.93, -0.85, 0.84, -0.74, 0.70]), ("up", [0.97, -0.93, -0.81, 0.81, -0.83, 0.78])],
)
def test_what_moves_r(state, expected):
    found = figures_of(report_of(DelhiUpInputs(), "r-sensitivity"))
    strong = ("lockdown_contact", "isolation_rate", "recovery_rate", "isolation_leak", "quarantine_rate", "onset_rate")
    assert [found[f"prcc_{rate}_{state}"] for rate in strong] == pytest.approx(expected, abs=0.15)
    weak = ("susceptible_share", "tracing_rate", "death_rate", "migration_rate")
    assert max(abs(found[f"prcc_{rate}_{state}"]) for rate in weak) < 0.3


def test_an_input_at_zero_is_left_out_of_the_ranking():
    found = figures_of(report_of(DelhiUpInputs(migration_rate=0, isolation_leak=0), "r-sensitivity"))
    assert len(found) == 2 * 8
    assert not any("migration" in key or "leak" in key for key in found)


def test_lockdown_dates_with_and_without_migration():
    found = report_of(DelhiUpInputs(), "lockdown-dates")
    delhi, up = (chart.lines[0].y for chart in found.blocks[:2])
    assert delhi == pytest.approx([2_165, 6_719, 19_940, 41_926, 114_654], rel=0.002)
    assert up == pytest.approx([779, 2_569, 8_081, 17_873, 54_713], rel=0.002)
    assert found.summary["no_migration_pct_up_03_25"].value == pytest.approx(-3.2, abs=0.05)
    assert "raises Delhi's by 2.1% and lowers Uttar Pradesh's by 3.2%" in found.reading


@pytest.mark.parametrize(("rate", "count"), [(0, 4), (0.0005, 3)])
def test_only_infection_in_both_states_is_stable(rate, count):
    found = equilibria(DelhiUpInputs(migration_rate=rate))
    assert len(found) == count
    assert [each.infected for each in found if each.stable] == [["Delhi", "Uttar Pradesh"]]


def test_the_susceptible_in_the_steady_states():
    found = figures_of(report_of(DelhiUpInputs(), "equilibria"))
    stable = [found["stable_susceptible_delhi"], found["stable_susceptible_up"]]
    assert stable == pytest.approx([97_755, 47_662_855], abs=1)
    births = 0.000024246
    disease_free = equilibria(DelhiUpInputs())[0].compartments[0, 0]
    assert disease_free == pytest.approx(births * 0.2 * 19_814_000 / (births + 0.0005))


@given(valid_inputs(MODEL))
def test_steady_states_obey_the_equations_and_the_threshold(inputs):
    inputs = inputs.replace(turnover_delhi=max(inputs.turnover_delhi, 1e-5), turnover_up=max(inputs.turnover_up, 1e-5))
    found = equilibria(inputs)
    assert found[0].stable == (overall(inputs) < 1)
    births = np.zeros((2, 7))
    for row, state in enumerate(("delhi", "up")):
        births[row, 0] = math.prod(
            vars(inputs)[f"{n}_{state}"] for n in ("turnover", "susceptible_share", "population")
        )
    for each in found:
        # Apart from births the equations are homogeneous of degree one, so they equal Jacobian × state (Euler).
        change = jacobian(inputs, each.compartments) @ each.compartments.ravel() + births.ravel()
        assert np.abs(change).max() < 1e-4 * births.max()


def test_without_births_there_is_no_long_run_state():
    with pytest.raises(CannotComputeError, match="births"):
        report_of(DelhiUpInputs(turnover_up=0), "equilibria")


def totals(values):
    return Reported(calendar(DAY_ZERO, len(values) - 1), np.array(values, float), "")


def test_doubling_time_and_surge_of_known_curves():
    first, days = doubling.PHASES[0], np.arange(92)
    assert doubling.doubling_days(totals(2 ** (days / 5)), first) == pytest.approx(5)
    assert doubling.doubling_days(totals(2 ** (days / 5) * (days > 30)), first) == pytest.approx(5)
    assert [doubling.surge(totals(10 * days), phase) for phase in doubling.PHASES] == [210, 190, 140, 140]
    assert doubling.surge(totals(days[:30]), first) is None


@pytest.mark.parametrize("values", [[0] * 92, [7] * 92, range(200, 108, -1)])
def test_a_total_that_does_not_grow_has_no_doubling_time(values):
    assert doubling.doubling_days(totals(values), doubling.PHASES[0]) is None


def test_the_modelled_surges_add_up_to_the_cases_in_lockdown():
    found = figures_of(report_of(DelhiUpInputs(), "doubling"))
    surges = sum(found[f"surge_modelled_delhi_phase_{number}"] for number in (1, 2, 3, 4))
    assert surges == pytest.approx(19_940 - 254, rel=0.002)


def test_reported_surges_stand_beside_the_modelled(reported_series):
    assert figures_of(report_of(DelhiUpInputs(), "doubling"))["surge_reported_delhi_phase_1"] == 1531


@settings(max_examples=8)
@given(valid_inputs(MODEL))
def test_every_choice_of_every_tab_draws_or_says_why_not(inputs):
    for analysis in MODEL.own_analyses:
        choices = [{name: value} for name, field in analysis.options.fields.items() for value in field.options]
        for choice in choices or [{}]:
            with contextlib.suppress(CannotComputeError):
                assert analysis.compute(MODEL.case(inputs), analysis.options(inputs, **choice)).blocks
