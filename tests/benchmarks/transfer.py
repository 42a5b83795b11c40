"""Bytes over the wire for a first and a repeat visit, headers included, as Chromium counts them."""

import tempfile

from engine.models import NAMES
from tests import servers
from tests.benchmarks.ratio import Ratio
from tests.browser.steps import settled


def _visits(browser, address):
    page, sizes = browser.new_page(), []
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    network.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    for _ in range(2):
        page.goto("about:blank")
        sizes.clear()
        page.goto(address, wait_until="networkidle")
        settled(page)
        yield sum(sizes) / 1e3
    page.close()


def measure():
    with (
        tempfile.TemporaryDirectory() as cache,
        servers.dashboard(EPIROUTE_CACHE_DIR=cache) as site,
        servers.chromium() as browser,
    ):
        pages = {name: list(_visits(browser, f"{site}/{name}")) for name in ("", *NAMES, "data", "compare", "evidence")}
    for index, (visit, most) in enumerate((("First", 2000), ("Repeat", 100))):
        name = max(pages, key=lambda name: pages[name][index])
        yield Ratio(f"{visit} visit to the heaviest page, kB", pages[name][index], at_most=most, detail=f"/{name}")
