import pytest

from components.web import health
from components.web.server import create_server


@pytest.fixture(scope="session")
def web():
    """A client of the warm application. It sees a bug as any client would: as a 500."""
    server = create_server()
    health.wait_until_warm()
    return server.test_client()


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("EPIROUTE_CACHE_DIR", str(tmp_path / "cache"))
