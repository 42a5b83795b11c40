"""The strength that a new measure starts with, and what is assumed about a place until the user says otherwise."""

from dataclasses import dataclass
from typing import Any

from engine.disease.presets.sources import Source, read


@dataclass(frozen=True)
class Default:
    value: float
    plausible: tuple[float, float]
    source: Source


def _table(rows: dict[str, Any]) -> dict[str, Default]:
    return {
        key: Default(row["value"], tuple(row["range"]), Source(row["status"], row["note"])) for key, row in rows.items()
    }


_DEFAULTS = read("defaults")
MEASURES = _table(_DEFAULTS["measures"])
"""By the `kind` of a timeline row."""
PLACES = _table(_DEFAULTS["places"])
"""By the name of the planner's input or column."""


def usual_strength(kind: str) -> Default:
    """A kind of measure for which no source has been found yet starts half way, and says so."""
    return MEASURES.get(kind, Default(0.5, (0, 1), Source("assumed", "no figure is known")))
