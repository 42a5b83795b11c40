"""How the engine's loops are compiled, and kept on disk. A fault in that store costs time and nothing else."""

import hashlib
import inspect
import logging
import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from enum import EnumType
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np

F = TypeVar("F", bound=Callable[..., Any])

# Every fast-math licence except "no NaN" and "no infinity": the solver must see a step blow up.
_OPTIONS: dict[str, Any] = {
    "cache": True,
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"nsz", "arcp", "contract", "afn", "reassoc"},
}
try:
    from engine.numerics.vectorise import LaneCompiler

    _OPTIONS["pipeline_class"] = LaneCompiler
except Exception as error:  # it builds on numba's internals, which any release may change
    logging.getLogger(__name__).warning("Batches will run slower with this version of numba: %r", error)


def compiled(function: F, **options: Any) -> F:
    """Compile on first use and keep the machine code on disk.

    Constants and helpers from another file must be imported by name, so that a change in them is noticed.
    """
    # numba names its files after the function. Left to itself it watches one source file only, and it updates its
    # index before the code, so a start that is cut short after an upgrade leaves the old equation in force.
    function.__qualname__ += f"_{_fingerprint(function)}"
    try:
        kernel = numba.njit(**_OPTIONS, **options)(function)
    except RuntimeError:  # nowhere to write beside the code or in the home folder
        numba.config.CACHE_DIR = _spare_folder()
        kernel = numba.njit(**_OPTIONS, **options)(function)
    with suppress(AttributeError):  # numba's internals again
        _forgive_faults(kernel._cache)
    with suppress(AttributeError, OSError):
        _copy_prebuilt(function, Path(kernel.stats.cache_path))
    return kernel


def compiled_without_allocation(function: F) -> F:
    """For the innermost loops: inlined, and spared the counting of references to every array they touch.

    Only compiled code may call it: the wrappers for other callers would each be compiled with a copy of it inside.
    """
    return compiled(function, _nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def also_compiled(function: F) -> F:
    """Stays a plain function, which compiled code may call too."""
    function.fingerprint = _fingerprint(function)  # type: ignore[attr-defined]
    return numba.extending.register_jitable(function)


def _fingerprint(function: Any) -> str:
    """A hash of what the machine code is made from: the function's file, what that imports, and the compiler."""
    digest = hashlib.sha256()
    for path in (inspect.getfile(function), __file__, Path(__file__).with_name("vectorise.py")):
        digest.update(Path(path).read_bytes())
    digest.update(repr([_frozen(value) for name, value in function.__globals__.items() if name[:2] != "__"]).encode())
    return digest.hexdigest()[:12]


def _frozen(value: Any) -> object:
    """What numba would build into a kernel that named this global."""
    if isinstance(value, EnumType):
        return [(name, _frozen(member.value)) for name, member in value.__members__.items()]  # type: ignore[var-annotated]
    if isinstance(value, tuple):
        return getattr(value, "_fields", ()), [_frozen(item) for item in value]
    if isinstance(value, np.ndarray | np.generic):
        return _frozen(tuple(np.ravel(value).tolist())), value.shape
    if numba.extending.is_jitted(value):
        return value.py_func.__qualname__
    if inspect.isfunction(value):
        return getattr(value, "fingerprint", None)
    return value if isinstance(value, int | float) else None


def _spare_folder() -> str:
    if given := os.environ.get("EPIROUTE_CACHE_DIR"):
        with suppress(OSError):
            Path(given).mkdir(mode=0o700, parents=True, exist_ok=True)
        if os.access(given, os.W_OK):
            return str(Path(given, "kernels"))
    return tempfile.mkdtemp()


def _forgive_faults(store: Any) -> None:
    """numba would raise on a damaged file or a full disk."""
    load, save, clear = store.load_overload, store.save_overload, store.flush

    def load_or_miss(*arguments: Any) -> Any:
        with suppress(Exception):
            return load(*arguments)
        with suppress(Exception):
            clear()
        return None

    def save_or_skip(*arguments: Any) -> None:
        with suppress(Exception):
            save(*arguments)

    store.load_overload, store.save_overload = load_or_miss, save_or_skip


def _copy_prebuilt(function: Callable[..., Any], folder: Path) -> None:
    """numba ignores a folder that it cannot write to, and with it the kernels that a read-only image was built with."""
    built = Path(inspect.getfile(function)).with_name("__pycache__")
    if not os.access(built, os.W_OK):
        for file in built.glob(f"*.{function.__qualname__}-*.nb[ic]"):
            if not (folder / file.name).exists():
                shutil.copyfile(file, folder / file.name)
