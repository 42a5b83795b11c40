"""What the five states reported."""

import numpy as np

from engine.analysis.curves import reported_totals
from engine.models.repatriation.inputs import PAPER_END
from engine.models.repatriation.tables import HOMES, Home
from engine.readers.public import installed
from engine.results.result import Array, Line, Points

CREDIT = installed.CREDITS[installed.STATES]
CONFIRMED_AT_PAPER_END = {"UP": 8075, "BR": 3807, "RJ": 8831, "MP": 8089, "MH": 67_655}


def confirmed(home: Home, dates: Points) -> Line:
    series = installed.reported(installed.STATES, home.name, "confirmed")
    return reported_totals(series, {PAPER_END: CONFIRMED_AT_PAPER_END[home.code]}, CREDIT, dates, home.index)


def note() -> str:
    included = "Reported counts include the workers who really came home."
    if all(installed.reported(installed.STATES, home.name, "confirmed") for home in HOMES):
        return included
    return f"{included} Only the totals for 31 May are marked. {installed.HOW_TO_INSTALL}"


def compartments(home: Home, dates: Points) -> Array | None:
    """Active, recovered and dead as `[day, row]`, with NaN in gaps; None when they are not installed."""
    found = [installed.reported(installed.STATES, home.name, column) for column in ("confirmed", "recovered", "deaths")]
    counts = [series.on(dates) for series in found if series]
    if len(counts) < len(found):
        return None
    cases, recovered, dead = counts
    return np.column_stack([cases - recovered - dead, recovered, dead])
