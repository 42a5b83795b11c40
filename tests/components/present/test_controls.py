"""Where "reset" takes a lever."""

from hypothesis import given

from components.present.controls import usual_measures
from engine.models import get_model
from tests.strategies import valid_inputs

PLANNER = get_model("planner")


def test_a_date_goes_back_to_the_same_day_of_the_users_own_run():
    inputs = PLANNER.inputs(start_date="2031-01-01", lockdown_date="2031-01-05")
    assert usual_measures(PLANNER, inputs, inputs.changes())["lockdown_date"] == "2031-02-22"


@given(valid_inputs(PLANNER))
def test_resetting_every_measure_gives_the_baseline(inputs):
    changes, setting = inputs.changes(), PLANNER.presets["default"].keeps
    kept = {name: value for name, value in changes.items() if name in setting}
    reset = PLANNER.inputs(**kept | usual_measures(PLANNER, inputs, changes))
    assert reset == PLANNER.baseline(reset)
