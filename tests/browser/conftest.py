import pytest
from playwright.sync_api import expect

from tests import servers
from tests.browser.steps import settled

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def site():
    """The dashboard's address, with no reported series installed."""
    with servers.dashboard() as address:
        yield address


@pytest.fixture(scope="session")
def browser():
    with servers.chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser, site):
    """Opens a path or link in a fresh browser. Any console error or request to another host fails the test."""
    contexts, faults = [], []

    def open_page(link, width=1400, *, failures_expected=False, before=None, **settings):
        viewport = {"width": width, "height": 1000 if width > 700 else 740}
        context = browser.new_context(viewport=viewport, permissions=["clipboard-read", "clipboard-write"], **settings)
        context.set_default_timeout(60_000)
        contexts.append(context)
        if before:
            context.add_init_script(before)
        page = context.new_page()
        if not failures_expected:
            page.on("console", lambda message: faults.append(message.text) if message.type == "error" else None)
        page.on("pageerror", lambda error: faults.append(str(error)))
        ours = (site, "blob:", "data:", "file:")
        page.on("request", lambda request: None if request.url.startswith(ours) else faults.append(request.url))
        page.goto(site + link if link.startswith("/") else link)
        return settled(page)

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
