import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Tests never touch the user's cache, and see reported series only where they ask for them.
_SCRATCH = tempfile.TemporaryDirectory(prefix="epiroute-tests-")
os.environ["EPIROUTE_CACHE_DIR"] = str(Path(_SCRATCH.name, "cache"))
os.environ["EPIROUTE_DATA_DIR"] = str(Path(_SCRATCH.name, "data"))
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as on a server: its idle threads would spin on the other tests' core
for name in ("EPIROUTE_CACHE_URL", "EPIROUTE_URL_PREFIX"):
    os.environ.pop(name, None)

settings.register_profile(
    "quick",
    max_examples=25,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def outside_files():
    """Public data sets and sample files, which the project does not carry."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs the public data sets, which are not part of the project")
    return folder


@pytest.fixture
def reported_series(outside_files, monkeypatch):
    """Runs the test with the public series installed."""
    monkeypatch.setenv("EPIROUTE_DATA_DIR", str(outside_files / "data"))
