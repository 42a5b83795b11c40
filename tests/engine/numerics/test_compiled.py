import errno
import os
import subprocess
import sys
from importlib import import_module, invalidate_caches
from pathlib import Path

import numba
import pytest
from numba.core.caching import IndexDataCacheFile, _CacheLocator

from engine.base.paths import ROOT
from engine.numerics import compiled
from engine.runtime.warming import warm_up

EQUATION = """
from engine.numerics.compiled import compiled
from trial_constants import RATE, WEIGHTS, helper
from trial_names import PAIR, Row
from trial_shared import shared

@compiled
def equation(x):
    return helper(RATE * WEIGHTS[1] * x) + 7 + 100 * Row.A + 1000 * PAIR.left + shared(0)
"""
CONSTANTS = """
import numpy as np
from engine.numerics.compiled import compiled

RATE, WEIGHTS = 2, np.array([0, 3])

@compiled
def helper(x):
    return x * 10
"""
NAMES = """
from collections import namedtuple
from enum import IntEnum

Row, Pair = IntEnum("Row", "A B", start=0), namedtuple("Pair", "left right")
PAIR = Pair(0, 1)
"""
SHARED = """
from engine.numerics.compiled import also_compiled

@also_compiled
def shared(x):
    return x - 0
"""
SOURCES = {"trial_equation": EQUATION, "trial_constants": CONSTANTS, "trial_names": NAMES, "trial_shared": SHARED}


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Installs two small modules with an edit, and imports them afresh; gives the answer and if it was compiled."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")

    def started(old="", new=""):
        for name, source in SOURCES.items():
            path = tmp_path / f"{name}.py"
            path.write_text(source.replace(old, new))
            os.utime(path, (0, 0))  # as in a reproducible build: neither date nor size shows the edit
            sys.modules.pop(name, None)
        invalidate_caches()
        equation = import_module("trial_equation").equation
        return equation(1), bool(equation.stats.cache_misses)

    yield started
    for name in SOURCES:
        sys.modules.pop(name, None)


def disk_is_full(*arguments):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize(
    ("old", "new", "answer"),
    [
        pytest.param("+ 7", "+ 8", 68, id="the equation"),
        pytest.param("= 2,", "= 4,", 127, id="an imported number"),
        pytest.param("[0, 3]", "[0, 5]", 107, id="an imported array"),
        pytest.param("x * 10", "x * 20", 127, id="an imported helper"),
        pytest.param("A B", "B A", 167, id="the order of an enum"),
        pytest.param("left right", "right left", 1067, id="the order of a tuple's names"),
        pytest.param("x - 0", "x - 5", 62, id="a plain function"),
    ],
)
def test_an_upgrade_is_never_served_the_old_equation(start, old, new, answer):
    assert [start(), start()] == [(67, True), (67, False)]
    assert [start(old, new), start(old, new)] == [(answer, True), (answer, False)]


def test_an_upgrade_that_could_not_save_its_code_does_not_bring_the_old_back(start, monkeypatch):
    start()
    with monkeypatch.context() as patch:
        patch.setattr(IndexDataCacheFile, "_save_data", disk_is_full)
        assert start("+ 7", "+ 70") == (130, True)
    assert start("+ 7", "+ 70") == (130, True)


def test_a_change_in_the_compiler_compiles_afresh(start, tmp_path, monkeypatch):
    start()
    for name in ("compiled.py", "vectorise.py"):
        (tmp_path / name).write_text("# another release")
    monkeypatch.setattr(compiled, "__file__", str(tmp_path / "compiled.py"))
    assert start() == (67, True)


@pytest.mark.parametrize("kind", ["nbi", "nbc"])
def test_damaged_files_are_replaced(start, tmp_path, kind):
    start()
    for file in tmp_path.rglob(f"*.{kind}"):
        file.write_bytes(file.read_bytes()[:40])
    assert [start(), start()] == [(67, True), (67, False)]


def test_a_read_only_install_uses_the_kernels_it_was_built_with(start, tmp_path, monkeypatch):
    start()
    writable, prepare = tmp_path / "not made yet", _CacheLocator.ensure_cache_path

    def allowed(path, mode=None):  # file modes would not stop root
        return Path(path).is_relative_to(writable)

    def prepare_if_allowed(locator):
        if not allowed(locator.get_cache_path()):
            raise OSError(errno.EROFS, "Read-only file system")
        prepare(locator)

    monkeypatch.setenv("EPIROUTE_CACHE_DIR", str(writable))
    monkeypatch.setattr(os, "access", allowed)
    monkeypatch.setattr(_CacheLocator, "ensure_cache_path", prepare_if_allowed)
    assert start() == (67, False)
    assert list(writable.rglob("*.nbc"))


SECOND_START = """
from numba.core import event

with event.install_recorder("numba:compile") as record:
    from engine.runtime.warming import warm_up

    warm_up()
print(sorted({step.data["dispatcher"].__name__ for _, step in record.buffer}))
"""


def test_a_second_start_compiles_nothing():
    warm_up()
    done = subprocess.run([sys.executable, "-c", SECOND_START], cwd=ROOT, capture_output=True, text=True, check=True)
    assert done.stdout == "[]\n"
