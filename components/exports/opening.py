"""Reads a scenario file, a comparison file or an exported workbook."""

from collections.abc import Mapping
from typing import Any

from components.exports.workbook import edits
from engine.base import limits
from engine.base.errors import InputError, TooLargeError
from engine.base.safe_json import load_json
from engine.readers.cells.workbook import SIGNATURES


def read(content: bytes) -> tuple[Mapping[str, Any], list[str]]:
    """The JSON of a scenario or comparison file, and anything that its user should be told."""
    if len(content) > limits.UPLOAD_BYTES:
        raise TooLargeError("file", f"The file is larger than the limit of {limits.UPLOAD_BYTES // 10**6} MB.")
    if content.startswith(SIGNATURES):
        return edits.read(content)
    file = load_json(content, "scenario file")
    if not isinstance(file, dict):
        raise InputError("file", "A scenario file must be a JSON object with “model” and “inputs”.")
    # A result from the API or `epiroute run` holds the file that it came from.
    source = file.get("scenario", file.get("comparison"))
    return source if isinstance(source, dict) and "warnings" in file else file, []
