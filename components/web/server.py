"""Builds the web application."""

from dash import Dash
from flask import Flask

from components.present import urls
from components.web import (
    analysis_stream,
    api,
    assets,
    callback_checks,
    failures,
    headers,
    health,
    pasted_tables,
    shell,
)
from components.web import export_routes as exports
from engine.base import limits
from engine.base.paths import ROOT


def create_server() -> Flask:
    assets.correct_media_types()
    server = Flask("epiroute", static_folder=None)
    server.config.update(MAX_CONTENT_LENGTH=limits.BODY_BYTES)
    server.add_url_rule("/healthz", view_func=health.healthz)
    server.register_blueprint(assets.routes)
    server.register_blueprint(api.routes)
    server.register_blueprint(analysis_stream.routes)
    server.register_blueprint(pasted_tables.routes)
    server.register_blueprint(exports.routes)
    app: Dash = shell.Shell(
        server=server,  # type: ignore[arg-type]
        assets_folder=str(ROOT / "assets"),
        include_assets_files=False,
        routes_pathname_prefix="/",
        requests_pathname_prefix=urls.url("/"),
        compress=True,
        update_title="",
        on_error=failures.raise_again,
        suppress_callback_exceptions=True,  # each page brings its own components
    )
    shell.add_pages(app)
    callback_checks.add_checks(app)
    headers.add_headers(app)
    failures.add_handlers(server)
    server.wsgi_app = urls.accepting_prefix(server.wsgi_app)  # type: ignore[method-assign, assignment]
    health.start_warming()
    return server
