"""What the toolbar and the Compare page ask the server for: an export, or the page that a file opens on."""

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, Response, request

from components.exports import FORMATS, opening
from components.exports.contents import ComparisonContents, Contents, Reader, ScenarioContents
from components.present import urls
from components.web import uploads
from engine.base import limits
from engine.base.errors import InputError, TooLargeError
from engine.base.safe_json import load_json, pack
from engine.inputs.record import unknown
from engine.scenarios.comparison import Comparison, name_in, named_file
from engine.scenarios.scenario import FORMAT, Draft

routes = Blueprint("exports", __name__)
_ORIGIN = re.compile(r"https?://[\w.:\[\]-]{1,260}", re.ASCII)


def message(**kinds: type) -> dict[str, Any]:
    """The named parts of the request's JSON. One that is left out is empty."""
    sent = load_json(request.get_data(), "request")
    if not isinstance(sent, dict):
        raise InputError("request", "The request must be a JSON object.")
    parts = {key: sent.get(key, kind()) for key, kind in kinds.items()}
    for key, kind in kinds.items():
        if not isinstance(parts[key], kind):
            raise InputError(key, f"“{key}” is not of the form that the page sends.")
    return parts


@routes.post("/_export/<extension>")
def export(extension: str) -> Response:
    if extension not in FORMATS:
        raise unknown(extension, FORMATS, "format")
    asked = message(file=dict, tab=str, options=dict, analysis=bool, origin=str, indian=bool)
    # Behind a proxy only the browser knows the address that people use.
    if not _ORIGIN.fullmatch(asked["origin"]):
        raise InputError("origin", "“origin” must be the start of an address, such as https://example.org.")
    content = FORMATS[extension].write(_contents(asked), Reader(asked["origin"] + urls.prefix(), asked["indian"]))
    headers = {"Content-Disposition": f'attachment; filename="epiroute.{extension}"'}
    return Response(content, mimetype=FORMATS[extension].media_type, headers=headers)


def _contents(asked: Mapping[str, Any]) -> Contents:
    if "scenarios" in asked["file"]:
        return ComparisonContents(Comparison.from_file(asked["file"]))
    draft = Draft.from_file(asked["file"], asked["tab"])
    draft.options.update(asked["options"])
    return ScenarioContents(draft.checked(), name_in(asked["file"]), analysis=asked["analysis"])


@routes.post("/_open")
def open_file() -> Response:
    """Nothing is kept. `file` is null for a scenario with a fault, which its page will name and work around."""
    request.max_content_length = limits.UPLOAD_BYTES
    return uploads.answered(_page_for, request.get_data())


def _page_for(content: bytes) -> dict[str, Any]:
    file, notes = opening.read(content)
    link, checked = _opened(file)
    if len(urls.url(link)) > limits.LINK_CHARACTERS:
        raise TooLargeError("file", "This file holds more than a page can open. `epiroute run` can still run it.")
    return {"address": urls.address(link), "file": checked, "notes": notes}


def _opened(file: Mapping[str, Any]) -> tuple[str, dict[str, Any] | None]:
    if "scenarios" in file:
        comparison = Comparison.from_file(file)
        return comparison.link, comparison.to_file()
    draft, name = Draft.from_file(file), name_in(file)
    try:
        scenario = draft.checked().scenario
    except InputError:
        packed = {"tables": draft.inputs} | ({} if draft.baseline is None else {"baseline": draft.baseline})
        query = {"v": FORMAT} | {key: pack(values) for key, values in packed.items()}
        return f"/{draft.model.name}?{urlencode(query)}", None
    return scenario.link, named_file(scenario, name)
