"""The two outputs that are neither a figure nor a series, for programs. Regions go by their keys."""

from typing import Any

import numpy as np

from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views.synchrony import psc_between_regions
from engine.results.result import Run

# The fleet table's columns, after the two that name the regions.
_FLEET = "people_per_day", "days", "journey_days", "train_cycle_days", "bus_cycle_days", "trains", "buses"


def records(inputs: PlannerInputs, run: Run) -> dict[str, Any]:
    ids, rows = [region.id for region in inputs.regions], run.tables["fleet"].rows if inputs.returns else []
    return {
        "fleet": [
            {"origin": route.origin, "destination": route.destination, **dict(zip(_FLEET, row[2:], strict=True))}
            for route, row in zip(inputs.returns, rows, strict=True)
        ],
        "psc": {
            first: {second: None if np.isnan(value) else value for second, value in zip(ids, row, strict=True)}
            for first, row in zip(ids, psc_between_regions(inputs, run).tolist(), strict=True)
        },
    }
