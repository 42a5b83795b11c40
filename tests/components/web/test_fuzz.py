"""A short, seeded turn of each fuzzer. After it, what longer turns have found."""

import random

import pytest

from engine.scenarios.scenario import Draft
from tests.fuzz import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_damaged_input_is_used_or_clearly_refused(name):
    for seed in range(200):
        TARGETS[name](random.Random(seed))


def test_a_faulty_value_that_equals_the_earlier_one_is_repaired():
    draft = Draft.from_file({"model": "airborne", "inputs": {"mask_compliance": True, "mask_efficacy": 0.3}})
    view, problems = draft.repaired({"mask_compliance": 1, "mask_efficacy": 0.3})
    assert view.scenario.inputs.changes() == {"mask_compliance": 1, "mask_efficacy": 0.3}
    assert [problem.input for problem in problems] == ["mask_compliance"]
