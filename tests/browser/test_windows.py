"""The tests share windows, and must not learn of each other through them."""

from tests.browser.windows import Window

LEFT_BEHIND = """async () =>
  localStorage.length + sessionStorage.length + (await indexedDB.databases()).length + history.length - 1"""


def test_a_window_that_is_handed_on_remembers_nothing(browser, site):
    window = Window(browser, site)
    window.page.goto(f"{site}/healthz")
    window.page.evaluate("""() => new Promise((done) => {
      localStorage.kept = sessionStorage.kept = 1;
      history.pushState(null, "", "?kept");
      indexedDB.open("kept").onsuccess = done;
    })""")
    assert window.page.evaluate(LEFT_BEHIND) >= 4
    assert window.made_as_new()
    assert window.page.evaluate(LEFT_BEHIND) == 0
    window.page.route("**/*", lambda route: route.abort())
    assert not window.made_as_new()
    assert window.page.is_closed()
