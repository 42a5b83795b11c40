"""Browser windows that one test hands on to the next.

In a new window a page costs twice the time, because a new process must compile Plotly and Dash from nothing.
"""

# What these set up cannot be taken back with certainty, so a window is closed once a test has called any.
_LASTING = (
    "on", "once", "route", "add_init_script", "expose_function", "expose_binding", "emulate_media", "set_offline",
    "set_extra_http_headers", "grant_permissions", "clear_permissions", "new_cdp_session", "set_default_timeout",
)  # fmt: skip


class Window:
    """One page in a context of its own, so it shares no storage with any other."""

    def __init__(self, browser, site, **settings):
        self.site, self.faults, self.failures_expected = site, [], False
        self.context = browser.new_context(permissions=["clipboard-read", "clipboard-write"], **settings)
        self.context.set_default_timeout(60_000)
        self.page = self.context.new_page()
        self._devtools = self.context.new_cdp_session(self.page)
        self.page.on("console", self._logged)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("request", self._requested)
        self.settings, self.is_plain = settings, not settings.get("offline")
        for owner in (self.page, self.context):
            for name in _LASTING:
                if hasattr(owner, name):
                    setattr(owner, name, self._spoiling(getattr(owner, name)))

    def _logged(self, message):
        is_asked_again = "status of 429" in message.text  # a page waits for a busy server, and asks again
        if message.type == "error" and not self.failures_expected and not is_asked_again:
            self.faults.append(message.text)

    def _requested(self, request):
        if not request.url.startswith((self.site, "blob:", "data:", "file:")):
            self.faults.append(request.url)

    def _spoiling(self, method):
        def called(*arguments, **options):
            self.is_plain = False
            return method(*arguments, **options)

        return called

    def made_as_new(self):
        """Whether it could be. If not, it is closed."""
        if not self.is_plain or self.context.pages != [self.page]:
            self.context.close()
            return False
        self.failures_expected = True  # leaving a page cuts its requests short
        self.page.goto(f"{self.site}/healthz")  # not about:blank, which would get another process
        self.page.evaluate("sessionStorage.clear()")
        self.page.mouse.move(0, 0)
        self._devtools.send("Storage.clearDataForOrigin", {"origin": self.site, "storageTypes": "all"})
        self._devtools.send("Page.resetNavigationHistory")
        self.faults.clear()
        return True
