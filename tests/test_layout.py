"""Which part may know of which."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from tests.servers import ROOT

WEB = {"dash", "flask", "plotly", "werkzeug", "components", "app"}
# Each folder imports only from those before it.
LAYERS = {
    "engine": "base results inputs numerics readers model analysis disease places calibration models scenarios "
    "runtime tasks",
    "engine.readers": "cells series tables public",
    "engine.models.planner": "inputs dynamics figures search views",
    "components": "present exports web cli",
}


def imported(path, annotations=True):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    if not annotations:
        tree.body = [node for node in tree.body if not ast.unparse(node).startswith("if TYPE_CHECKING:")]
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def modules(package):
    for path in ROOT.joinpath(*package.split(".")).rglob("*.py"):
        yield ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"), path


@pytest.mark.parametrize("package", LAYERS)
def test_a_layer_imports_only_from_those_before_it(package):
    order = LAYERS[package].split()

    def place(name):
        part = name.removeprefix(f"{package}.").partition(".")[0]
        return order.index(part) if name.startswith(f"{package}.") and part in order else None

    pairs = [(name, other) for name, path in modules(package) for other in imported(path)]
    pairs = [pair for pair in pairs if None not in map(place, pair)]
    assert pairs
    assert not [(name, other) for name, other in pairs if place(other) > place(name)]


def test_no_modules_import_each_other_even_inside_a_function():
    paths = dict([*modules("engine"), *modules("components")])
    needs = {
        name: {other if other in paths else other.rpartition(".")[0] for other in imported(path, annotations=False)}
        for name, path in paths.items()
    }
    order = list(TopologicalSorter(needs).static_order())  # raises, naming the circle
    assert order.index("engine.base.errors") < order.index("components.web.server")


def test_no_module_lies_outside_the_layers():
    loose = {
        name
        for package in ("engine", "components")
        for name, _ in modules(package)
        if name != package and name.split(".")[1] not in LAYERS[package].split()
    }
    assert loose == {"components.version", "components.gunicorn_settings"}


def test_only_the_tasks_and_the_ways_in_know_the_planner():
    knowing = {
        name.split(".")[1]
        for name, path in modules("engine")
        if not name.startswith("engine.models.planner")
        and any(other.startswith("engine.models.planner") for other in imported(path))
    }
    assert knowing == {"tasks"}


def test_the_engine_imports_nothing_from_the_web_layer():
    found = {(path.name, name) for path in (ROOT / "engine").rglob("*.py") for name in imported(path)}
    assert ("solver.py", "numpy") in found
    assert not {pair for pair in found if pair[1].split(".")[0] in WEB}


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_and_version_do_not_load_the_engine(flag):
    command = [sys.executable, "-X", "importtime", "app.py", flag]
    ran = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}
    assert "epiroute" in ran.stdout.lower()
    assert "argparse" in loaded
    assert not loaded & {"numpy", "numba", "scipy", "dash"}
