"""How the engine's loops are compiled."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba

from engine.vectorise import LaneCompiler

F = TypeVar("F", bound=Callable[..., Any])

# Every fast-math licence except "no NaN" and "no infinity": the solver must see a step blow up.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"nsz", "arcp", "contract", "afn", "reassoc"}}


def compiled(function: F, **options: Any) -> F:
    """Compile on first use and keep the machine code on disk.

    numba watches only the function's own file, so keep the constants and helpers it uses in that file.
    """
    try:
        return numba.njit(cache=True, pipeline_class=LaneCompiler, **_OPTIONS, **options)(function)
    except RuntimeError:  # nowhere to write beside the code or in the home folder
        folder = os.environ.get("EPIROUTE_CACHE_DIR")
        writable = folder and os.access(folder, os.W_OK)
        numba.config.CACHE_DIR = str(Path(folder or "", "kernels")) if writable else tempfile.mkdtemp()
        return numba.njit(cache=True, pipeline_class=LaneCompiler, **_OPTIONS, **options)(function)


def compiled_without_allocation(function: F) -> F:
    """For the innermost loops: inlined, and spared the counting of references to every array they touch."""
    return compiled(function, _nrt=False, forceinline=True)
