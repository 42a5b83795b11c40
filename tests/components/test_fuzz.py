"""A short, seeded turn of each fuzzer. What longer turns found has tests of its own, beside the code it concerns."""

import random

import pytest

from tests.fuzz import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_damaged_input_is_used_or_clearly_refused(name):
    for seed in range(200):
        TARGETS[name](random.Random(seed))
