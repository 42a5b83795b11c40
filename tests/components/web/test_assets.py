import mimetypes
import re

from components.web.server import create_server


def test_scripts_and_styles_keep_their_types_where_a_windows_registry_calls_them_plain_text(monkeypatch):
    mimetypes.init()
    for suffix in (".js", ".mjs", ".css", ".svg"):
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
    client = create_server().test_client()
    linked = set(re.findall(r'"(/[^"]+\.(m?js|css|svg))"', client.get("/planner").text))
    assert all(any(part in path for path, _ in linked) for part in ("dash_renderer", "plotly", "/assets/"))
    expected = {"js": "text/javascript", "mjs": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
    for path, suffix in linked:
        with client.get(path) as response:
            assert (response.status_code, response.mimetype) == (200, expected[suffix]), path
