import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.analysis.frontier import frontier, run_grid
from engine.base.errors import CannotComputeError
from engine.models import get_model

MODEL = get_model("planner")


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=30))
def test_the_frontier_is_every_option_that_no_other_beats_cheapest_first(options):
    unbeaten = {
        (cost, harm)
        for cost, harm in options
        if not any(other[0] <= cost and other[1] <= harm and other != (cost, harm) for other in options)
    }
    assert frontier(*np.array(options, float).T) == [options.index(option) for option in sorted(unbeaten)]


def test_round_off_decides_nothing():
    assert frontier(np.array([10.0000001, 10, 20]), np.array([5, 5.0000001, 4.9999999])) == [0]


def test_a_grid_leaves_out_options_that_break_a_rule():
    inputs = MODEL.preset("hospital_trigger").replace(days=14)
    grid = run_grid(MODEL, inputs, {"trigger_close": [0.2, 0.6], "trigger_open": [0.1, 0.4]})
    assert [tuple(option.values()) for option in grid.settings] == [(0.2, 0.1), (0.6, 0.1), (0.6, 0.4)]
    assert len(grid.results["deaths"]) == 3
    with pytest.raises(CannotComputeError, match="breaks a rule"):
        run_grid(MODEL, inputs, {"trigger_close": [0.2], "trigger_open": [0.4]})
