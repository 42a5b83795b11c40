"""Real programs on loopback, for the tests and benchmarks that need them."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until_healthy(address, process, seconds=300):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline and process.poll() is None:
        try:
            with _DIRECT.open(f"{address}/healthz", timeout=seconds):
                return
        except (urllib.error.URLError, ConnectionError):
            time.sleep(0.2)
    raise RuntimeError(f"{process.args} never became healthy")


@contextmanager
def running(command, **settings):
    """A program that is stopped on leaving; `settings` join its environment."""
    process = subprocess.Popen(command, cwd=ROOT, env=os.environ | settings)
    try:
        yield process
    finally:
        process.terminate()
        process.wait(60)


@contextmanager
def dashboard(**settings):
    """`epiroute serve`, warm. Gives its address."""
    port = free_port()
    with running([sys.executable, "app.py", "--port", str(port)], **settings) as process:
        wait_until_healthy(f"http://127.0.0.1:{port}", process)
        yield f"http://127.0.0.1:{port}"


@contextmanager
def chromium():
    """The browser on PATH, or else Playwright's own."""
    from playwright.sync_api import sync_playwright

    installed = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=installed)
