"""Which part may know of which."""

import ast
import subprocess
import sys

import pytest

from tests.servers import ROOT

WEB = {"dash", "flask", "plotly", "werkzeug", "components", "app"}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module or ""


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
