import subprocess
import sys

import numba
import numpy as np
import pytest
from numba import prange
from numba.core.errors import TypingError

from engine.base.paths import ROOT
from engine.numerics import vectorise


def doubled(values):
    for i in prange(len(values)):
        values[i] *= 2


def prefix_sums(values):
    for i in range(1, len(values)):
        values[i] += values[i - 1]


def run(function):
    """The result on a hundred ones, and whether a loop was marked as independent."""
    kernel, values = numba.njit(function, pipeline_class=vectorise.LaneCompiler), np.ones(100)
    kernel(values)
    return values.tolist(), "parallel_accesses" in kernel.inspect_llvm(kernel.signatures[0])


def test_only_a_prange_loop_is_marked_independent():
    assert run(doubled) == ([2] * 100, True)
    assert run(prefix_sums) == (list(range(1, 101)), False)


@pytest.mark.parametrize(
    ("owner", "name", "replacement"),
    [
        (vectorise, "typed_passes", None),
        (vectorise, "compute_cfg_from_blocks", lambda: None),
        (vectorise._DistinctNode, "descr", lambda self, text: text.append("no longer valid")),
    ],
    ids=["the pipeline", "the lowering", "LLVM's syntax"],
)
def test_a_change_inside_numba_costs_only_speed(owner, name, replacement, monkeypatch, caplog):
    monkeypatch.setattr(owner, name, replacement)
    assert run(doubled) == ([2] * 100, False)
    assert "slower" in caplog.text


def test_a_fault_in_the_function_is_not_blamed_on_numba(caplog):
    with pytest.raises(TypingError):
        run(lambda values: values.no_such_thing)
    assert "slower" not in caplog.text


def test_kernels_run_when_the_internals_cannot_even_be_imported(tmp_path):
    script = tmp_path / "start.py"
    script.write_text(
        f"import sys; sys.path.insert(0, {str(ROOT)!r})\n"
        "import numba.core.typed_passes\n"
        "del numba.core.typed_passes.NativeLowering\n"
        "from engine.numerics.compiled import compiled\n"
        "print(compiled(lambda x: 2 * x)(21))\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert done.stdout == "42\n"
    assert "slower" in done.stderr
