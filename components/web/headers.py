"""The headers that tell a browser to run our own code only, and to pass no link on."""

from dash import Dash
from flask import Response

_FIXED = {
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    "Referrer-Policy": "no-referrer",  # a page's address holds its scenario
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


def add_headers(app: Dash) -> None:
    """Call it after the last clientside callback is added: each is an inline script, allowed by its hash."""
    policy = {
        "default-src": "'self'",
        "script-src": " ".join(["'self'", *app.csp_hashes()]),
        "style-src": "'self' 'unsafe-inline'",  # Plotly writes its styles inline
        "img-src": "'self' data: blob:",
        "font-src": "'self' data:",
        "object-src": "'none'",
        "base-uri": "'none'",
        "form-action": "'self'",
        "frame-ancestors": "'none'",
    }
    headers = _FIXED | {"Content-Security-Policy": "; ".join(map(" ".join, policy.items()))}

    @app.server.after_request
    def secure(response: Response) -> Response:
        response.headers.update(headers)
        response.headers.setdefault("Cache-Control", "no-store")  # scripts and styles set their own
        if response.mimetype == "text/html":
            response.headers["Cache-Control"] = "no-cache"  # a page holds no data, and no-store would slow Back
        return response
