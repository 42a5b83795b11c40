"""`make bench`: runs each module's `measure()`, and fails if a target is missed."""

import argparse
import math
import pkgutil
import time
import traceback
from importlib import import_module
from pathlib import Path

from tests.benchmarks import ratio

_OF_ACCURACY = {"calibration", "forecasting", "lockdowns"}  # the machine and its load make no difference to these


def line(found):
    bounds = (("at least", found.at_least), ("at most", found.at_most))
    target = ", ".join(f"{side} {bound:g}" for side, bound in bounds if math.isfinite(bound))
    verdict = "      " if not target else "met   " if found.met else "MISSED"
    return f"{verdict} {found.what}: {found.value:.4g} ({target or 'no target'}). {found.detail}"


def meets_its_targets(name):
    if not hasattr(module := import_module(f"tests.benchmarks.{name}"), "measure"):
        return True
    print(f"\n{name}", flush=True)
    began, met = time.monotonic(), True
    try:
        for found in module.measure():
            print(line(found), flush=True)
            met &= found.met
    except Exception:  # the other modules' figures are still wanted
        traceback.print_exc()
        met = False
    print(f"       It took {time.monotonic() - began:.0f} s.", flush=True)
    return met


def main():
    known = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]) if module.name != "__main__"]
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks")
    parser.add_argument("names", nargs="*", metavar="MODULE", help=f"some of {', '.join(known)}")
    parser.add_argument("--quick", action="store_true", help="shorter trials, and none of accuracy unless named")
    chosen = parser.parse_args()
    ratio.is_quick = chosen.quick
    names = chosen.names or [name for name in known if not (chosen.quick and name in _OF_ACCURACY)]
    if failed := [name for name in names if not meets_its_targets(name)]:
        raise SystemExit(f"\nMissed or broken: {', '.join(failed)}.")


if __name__ == "__main__":
    main()
