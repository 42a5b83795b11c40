"""What every page shares: the header, the title, and the choice of page from the address."""

from importlib.metadata import version
from typing import Any

from dash import Dash, Input, Output, dcc, html
from dash.fingerprint import build_fingerprint
from flask import Response, request

from components.present import urls
from components.present.templating import render
from components.web import assets, updates
from components.web.pages import PAGES, find

# The copy that the plotly package ships. The version in its name lets browsers keep it.
_PLOTLY = "/_dash-component-suites/plotly/" + build_fingerprint("package_data/plotly.min.js", version("plotly"), 0)


class Shell(Dash):
    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        # Pages are plain links and whole loads, so the address bar has one owner: the page's scenario.
        return render("index.html", dash=parts, pages=PAGES, page=find(request.path), assets=assets, plotly=_PLOTLY)

    def _generate_renderer(self) -> str:
        # Modules run in order, so every widget is there before Dash draws the page.
        return f'<script id="_dash-renderer" type="module">{self.renderer}</script>'


def add_pages(app: Dash) -> None:
    app.layout = html.Div([html.Div(id="page"), *(dcc.Store(name) for name in ("path", *updates.STORES))])
    app.clientside_callback("() => window.location.pathname", Output("path", "data"), Input("path", "id"))

    @app.callback(Output("page", "children"), Input("path", "data"))
    def show(path: object) -> Any:
        return find(urls.without_prefix(str(path))).layout()

    @app.server.after_request
    def mark_unknown_pages(response: Response) -> Response:
        if response.status_code == 200 and response.mimetype == "text/html" and request.endpoint == "/<path:path>":
            response.status_code = 200 if find(request.path) in PAGES else 404
        return response

    updates.add_callbacks(app)
    for page in PAGES:
        page.add_callbacks(app)
