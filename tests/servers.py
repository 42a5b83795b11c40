"""Real programs on loopback, for the tests and benchmarks that need them."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
# Drawing the address bar's pop-ups costs each new window a second. This list replaces Playwright's own, so it
# also names the features that would reach for the network or hold back a page.
_UNUSED = (
    "WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "PreloadTopChromeWebUI", "InitialWebUI",
    "WebUIReloadButton", "AimEnabled", "LensOverlay", "MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints",
    "PreconnectToSearch", "HttpsUpgrades", "HttpsFirstBalancedModeAutoEnable", "PaintHolding",
    "DestroyProfileOnBrowserClose", "AvoidUnnecessaryBeforeUnloadCheckSync", "AvoidCorsURLLoaderRestartOnRedirect",
)  # fmt: skip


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
def running(command, log=None, **settings):
    """A program that is stopped on leaving. It writes to the open file `log`; `settings` join its environment."""
    process = subprocess.Popen(command, cwd=ROOT, env=os.environ | settings, stdout=log, stderr=log)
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


def wait_until_listening(port, process, seconds=30):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline and process.poll() is None:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.05)
    raise RuntimeError(f"{process.args} never listened")


def installed(program):
    """Its path, or None. Debian keeps nginx outside an ordinary user's PATH."""
    return shutil.which(program) or shutil.which(program, path="/usr/sbin")


@dataclass(frozen=True)
class Server:
    process: subprocess.Popen
    port: int

    @property
    def address(self):
        return f"http://127.0.0.1:{self.port}"

    def kill(self):
        """As a power cut would: it and all that it started, with no time to finish."""
        for pid in family(self.process.pid):
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        self.process.wait()


def children(pid):
    """Linux only."""
    return [int(child) for file in Path(f"/proc/{pid}/task").glob("*/children") for child in file.read_text().split()]


def family(pid):
    return [pid, *(member for child in children(pid) for member in family(child))]


def have_ended(pids, seconds=30):
    def is_alive(pid):
        with suppress(OSError):
            return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"

    deadline = time.monotonic() + seconds
    while any(map(is_alive, pids)) and time.monotonic() < deadline:
        time.sleep(0.05)
    return not any(map(is_alive, pids))


@contextmanager
def gunicorn(log=None, **settings):
    """With the settings of the image. It may still be warming up."""
    port = free_port()
    options = ["--config", "python:components.gunicorn_settings", "--bind", f"127.0.0.1:{port}"]
    with running([sys.executable, "-m", "gunicorn", *options, "app:server"], log, **settings) as process:
        yield Server(process, port)


@contextmanager
def redis(port=None):
    port = port or free_port()
    options = ["--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with running([installed("redis-server"), *options], subprocess.DEVNULL) as process:
        wait_until_listening(port, process)
        yield Server(process, port)


@contextmanager
def nginx(replicas, log):
    """With the configuration that compose.yaml uses, but for its addresses and folder. `log` is an open file."""
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)  # started by root, nginx works as nobody
        text = (ROOT / "docs" / "nginx.conf").read_text()
        line = re.search(r"server app:8050 resolve(.*?);", text)
        for theirs, ours in {
            "/tmp/": f"{folder}/",
            "listen 8080;": f"listen 127.0.0.1:{port};",
            "resolver 127.0.0.11 valid=5s;": "",
            line[0]: " ".join(f"server 127.0.0.1:{one.port}{line[1]};" for one in replicas),
        }.items():
            assert theirs in text
            text = text.replace(theirs, ours)
        Path(folder, "nginx.conf").write_text(text)
        command = [installed("nginx"), "-e", "stderr", "-c", f"{folder}/nginx.conf", "-g", "daemon off;"]
        with running(command, log) as process:
            wait_until_listening(port, process)
            yield Server(process, port)


@contextmanager
def chromium():
    """The browser on PATH, or else Playwright's own."""
    from playwright.sync_api import sync_playwright

    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=browser, args=[f"--disable-features={','.join(_UNUSED)}"])
