from types import SimpleNamespace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from engine.numerics.lanes import columns, in_blocks


def test_columns_are_by_name_then_run():
    runs = [SimpleNamespace(a=1, b=2), SimpleNamespace(a=3, b=4), SimpleNamespace(a=5, b=6)]
    assert columns(runs, "b", "a").tolist() == [[2, 4, 6], [1, 3, 5]]
    assert columns(runs, "a").tolist() == [[1, 3, 5]]


@given(st.lists(st.integers(0, 99), min_size=1, max_size=40), st.integers(1, 8))
def test_blocks_are_small_and_alike_and_results_keep_the_order_of_the_runs(runs, size):
    def reduce(block):
        assert len(block) <= size
        assert len({run % 3 for run in block}) == 1
        return {"pair": np.array([[run, -run] for run in block])}

    results = in_blocks(runs, reduce, together=lambda run: run % 3, size=size)
    assert results["pair"].tolist() == [[run, -run] for run in runs]
