"""A seventh model, made here from a formula, gets the general analyses with no further code."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from engine.analysis import sensitivity
from engine.analysis.general import general_analyses
from engine.base.errors import CannotComputeError, InputError
from engine.inputs import Inputs, Number
from engine.model.declaration import About, Analysis, Model
from engine.results.result import Answer, Quantity, Report, Run, figures


class Levers(Inputs):
    contacts = Number("Contacts", 4, (0, 10))
    recovery = Number("Recovery", 2, (1, 5))
    idle = Number("Idle", 1, (0, 2))

    def check(self):
        if self.contacts > 9 and self.recovery > 4:
            raise InputError("contacts", "Not both.")


OUTPUTS = {"r0": Quantity("R₀", "number"), "constant": Quantity("Constant", "number")}


def outcomes(runs):
    return {"r0": np.array([run.contacts / run.recovery for run in runs]), "constant": np.ones(len(runs))}


MODEL = Model(
    name="toy",
    title="Toy",
    question="?",
    about=About("", "", [], [], ""),
    inputs=Levers,
    presets={},
    simulate=lambda inputs: Run(np.arange(1), {}, figures(OUTPUTS, outcomes([inputs]))),
    outputs=OUTPUTS,
    outcomes=outcomes,
    baseline=lambda inputs: Levers(),
    baseline_text="",
    answer=lambda case: Answer("", []),
    own_analyses=[Analysis("over-time", "Over time", lambda case, options: Report("", []))],
    map_axes=("contacts", "recovery"),
)
MODEL = replace(MODEL, general_analyses=general_analyses(MODEL))


def report(name, inputs=None, **options):
    inputs, analysis = inputs or Levers(), MODEL.analysis(name)
    return analysis.compute(MODEL.case(inputs), analysis.options(inputs, **options))


def test_a_contour_holds_the_formula_with_gaps_where_a_rule_is_broken():
    (drawn,) = report("contour", points=11).blocks
    across, up = np.meshgrid(drawn.x.values, drawn.y.values)
    np.testing.assert_allclose(drawn.values, np.where((across > 9) & (up > 4), np.nan, across / up))
    assert (drawn.x.here, drawn.y.here, drawn.threshold.at) == (4, 2, 1)


def test_a_contour_names_no_best_setting_for_an_input_that_changes_nothing():
    assert report("contour", x="idle").reading == "R₀: from 0.8 to 4 over this map, lowest with “Recovery” at 5."


def test_a_contour_needs_two_different_inputs():
    with pytest.raises(CannotComputeError, match="two different inputs"):
        report("contour", x="idle", y="idle")


def test_a_sweep_passes_through_the_scenario_and_a_click_sets_the_lever():
    found = report("sweep", Levers(contacts=3.337))
    (line,) = found.blocks[0].lines
    assert 3.337 in line.x
    np.testing.assert_allclose(line.y, line.x / 2)
    assert [action["contacts"] for action in line.actions] == line.x.tolist()
    assert found.reading == "R₀: lowest (0) with “Contacts” at 0, highest (5) at 10."


def test_what_matters_most_finds_the_signs_and_the_idle_input():
    summary = {key: figure.value for key, figure in report("sensitivity").summary.items()}
    assert summary["prcc_contacts"] > 0.9
    assert summary["prcc_recovery"] < -0.9
    assert abs(summary["prcc_idle"]) < 0.15  # three standard errors of 400 runs


def test_a_result_that_never_moves_says_so():
    with pytest.raises(CannotComputeError, match="stays the same"):
        report("sensitivity", output="constant")


def test_prcc_is_the_correlation_of_the_residuals_of_ranks():
    random = np.random.default_rng(1)
    samples = random.random((200, 3))
    result = samples[:, 0] ** 3 - 0.3 * samples[:, 1] + 0.2 * random.normal(size=200)
    ranks, target = stats.rankdata(samples, axis=0), stats.rankdata(result)
    for column, found in enumerate(sensitivity.prcc(samples, result)):
        others = np.column_stack([np.ones(200), np.delete(ranks, column, axis=1)])
        residuals = [v - others @ np.linalg.lstsq(others, v)[0] for v in (ranks[:, column], target)]
        assert found == pytest.approx(np.corrcoef(*residuals)[0, 1], abs=1e-8)
