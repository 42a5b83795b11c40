import pytest
from playwright.sync_api import expect

from tests import servers
from tests.browser.steps import settled
from tests.browser.windows import Window

expect.set_options(timeout=30_000)
_SPARE_WINDOWS = 4  # each holds a process


@pytest.fixture(scope="session")
def site():
    """The dashboard's address, with no reported series installed."""
    with servers.dashboard() as address:
        yield address


@pytest.fixture(scope="session")
def browser():
    with servers.chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def spare_windows():
    return []


@pytest.fixture
def visit(browser, site, spare_windows):
    """Opens a path or link as a first visit. Any console error or request to another host fails the test.

    `settings` are those of a Playwright context. `before` is a script that runs ahead of each page.
    """
    windows = []

    def open_page(link, width=1400, *, failures_expected=False, before=None, **settings):
        alike = [window for window in spare_windows if window.settings == settings and not before]
        window = spare_windows.pop(spare_windows.index(alike[-1])) if alike else Window(browser, site, **settings)
        windows.append(window)
        window.failures_expected = failures_expected
        window.page.set_viewport_size({"width": width, "height": 1000 if width > 700 else 740})
        if before:
            window.context.add_init_script(before)
        window.page.goto(site + link if link.startswith("/") else link)
        return settled(window.page)

    yield open_page
    faults = [fault for window in windows for fault in window.faults]
    spare_windows.extend(window for window in reversed(windows) if window.made_as_new())
    while len(spare_windows) > _SPARE_WINDOWS:
        spare_windows.pop(0).context.close()
    assert not faults
