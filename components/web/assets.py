"""The styles and scripts of `assets/`, under an address that changes whenever any of them does.

A module imports another by its bare relative path, so the version has to be in the folder and not in the query.
"""

import hashlib
import mimetypes
from pathlib import Path

from flask import Blueprint, Response, abort, send_file

from engine.base.paths import ROOT

_FOLDER = ROOT / "assets"
_A_YEAR = 365 * 24 * 3600
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".mjs": "text/javascript", ".svg": "image/svg+xml"}
# By file name, whatever the folder: each plain script builds on those before it in the alphabet.
_FILES = {
    path.relative_to(_FOLDER).as_posix(): path
    for path in sorted(_FOLDER.rglob("*"), key=lambda path: (path.name, path))
    if path.suffix in _MEDIA_TYPES
}
_VERSION = hashlib.sha256(b"".join(map(Path.read_bytes, _FILES.values()))).hexdigest()[:12]

routes = Blueprint("assets", __name__)


def correct_media_types() -> None:
    """A Windows registry may call scripts plain text, which `nosniff` then refuses. Dash's bundles go by it too."""
    for suffix, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)


def address(name: str) -> str:
    return f"/assets/{_VERSION}/{name}"


def addresses(suffix: str) -> list[str]:
    return [address(name) for name in _FILES if name.endswith(suffix)]


@routes.get("/assets/<version>/<path:name>")
def asset(version: str, name: str) -> Response:
    """During an upgrade a page may ask another replica, whose answer must not be kept under this version."""
    if name not in _FILES:
        abort(404)
    return send_file(_FILES[name], max_age=_A_YEAR if version == _VERSION else None)
