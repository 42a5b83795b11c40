"""Dash trusts the body of a callback request. This holds it to the API's limits, and to what was declared."""

from typing import Any

from dash import Dash
from flask import Request, request

from engine.base.errors import InputError
from engine.base.safe_json import load_json

_KEYS = {"output", "outputs", "inputs", "state", "changedPropIds", "parsedChangedPropsIds"}


class BoundedRequest(Request):
    """Its JSON is read as a scenario file is: bounded in size and depth, and with no NaN."""

    _json: Any = None

    def get_json(self, *arguments: Any, **options: Any) -> Any:
        if self._json is None:
            self._json = load_json(self.get_data(), "request")
        return self._json


def add_checks(app: Dash) -> None:
    app.server.request_class = BoundedRequest

    @app.server.before_request
    def check() -> None:
        if request.endpoint != "/_dash-update-component":
            return
        if request.content_encoding:  # Dash would unpack it, past our limits
            raise InputError("request", "The request must not be compressed.")
        if not _is_declared(request.get_json(), app.callback_map):
            raise InputError("request", "The request is not of the form that the page sends. Reload the page.")


def _is_declared(body: object, callbacks: dict[str, Any]) -> bool:
    if not isinstance(body, dict) or not body.keys() <= _KEYS or not isinstance(body.get("output"), str):
        return False
    declared, changed = callbacks.get(body["output"], {}), body.get("changedPropIds", [])
    if "callback" not in declared or not isinstance(changed, list) or not all(isinstance(key, str) for key in changed):
        return False
    wanted, given = declared["output"], body.get("outputs", [])
    if not isinstance(wanted, list):
        wanted, given = [wanted], [given]
    return _match(given, [output.to_dict() for output in wanted]) and all(
        _match(body.get(side, []), declared[side]) for side in ("inputs", "state")
    )


def _match(given: object, declared: list[dict[str, str]]) -> bool:
    return isinstance(given, list) and len(given) == len(declared) and all(map(_names, given, declared))


def _names(item: object, declared: dict[str, str]) -> bool:
    """Whether `item` names the declared property. No page has pattern-matching ids, and they would never pass."""
    if not isinstance(item, dict) or not isinstance(item.get("property"), str):
        return False
    # Dash marks an output that callbacks share with @ and a hash.
    return (item.get("id"), item["property"].partition("@")[0]) == (declared["id"], declared["property"])
