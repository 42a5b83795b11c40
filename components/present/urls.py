"""Addresses as the browser must ask for them: under a sub-path, and however long the link."""

import os
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from engine.base import limits


def prefix() -> str:
    """ "" or "/sub/path"."""
    return ("/" + os.environ.get("EPIROUTE_URL_PREFIX", "").strip("/")).rstrip("/")


def url(path: str) -> str:
    """A path of ours as the browser must ask for it."""
    return prefix() + path


def is_shareable(link: str) -> bool:
    return len(link) <= limits.SHAREABLE_LINK_CHARACTERS


def address(link: str) -> str:
    """A long link keeps its query after the #, where no server or proxy can refuse it."""
    return url(link if is_shareable(link) else link.replace("?", "#", 1))


def without_prefix(path: str) -> str:
    return path.removeprefix(prefix()) or "/" if f"{path}/".startswith(f"{prefix()}/") else path


def accepting_prefix(application: WSGIApplication) -> WSGIApplication:
    """Routes then answer whether or not a proxy strips the sub-path."""

    def stripped(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        environ["PATH_INFO"] = without_prefix(environ.get("PATH_INFO", "/"))
        return application(environ, start_response)

    return stripped
