"""Where a figure comes from, and how far it can be leaned on."""

import json
from dataclasses import dataclass
from typing import Any, Literal

from engine.base.paths import DATA

Status = Literal["cited", "derived", "assumed"]
"""Taken from a source; calculated from sources; or our choice, opinion, or borrowed from another disease."""


@dataclass(frozen=True)
class Source:
    status: Status
    note: str  # names works that are in `references()`


def read(name: str) -> Any:
    return json.loads((DATA / "diseases" / f"{name}.json").read_text(encoding="utf-8"))


def references() -> dict[str, str]:
    """Each work's short name, with its DOI or where it was read."""
    return read("references")
