"""`make bench`, or `python -m tests.benchmarks [NAME ...]`: runs each module's `measure()`."""

import math
import pkgutil
import sys
from importlib import import_module
from pathlib import Path

names = sys.argv[1:] or [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
missed = 0
for name in names:
    measure = None if name == "__main__" else getattr(import_module(f"tests.benchmarks.{name}"), "measure", None)
    for ratio in measure() if measure else []:
        bounds = (("at least", ratio.at_least), ("at most", ratio.at_most))
        target = ", ".join(f"{side} {bound:g}" for side, bound in bounds if math.isfinite(bound))
        verdict = "      " if not target else "met   " if ratio.met else "MISSED"
        print(f"{verdict} {ratio.what}: {ratio.value:.4g} ({target or 'no target'}). {ratio.detail}", flush=True)
        missed += not ratio.met
sys.exit(1 if missed else 0)
