"""A planner scenario that starts where a calibration ends."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np

from engine.calibration.core import COMPARTMENTS, DEAD, EXPOSED
from engine.calibration.fit import Calibration
from engine.calibration.projection import FORECAST_WEEKS, central_transmission
from engine.errors import InputError
from engine.scenario import FORMAT

_R0 = 2.5  # any value serves: the multipliers undo it
_NO_MEASURES = {
    "lockdown_mode": "none", "mask_compliance": 0, "doses_per_day": 0, "imports_per_day": 0, "links": [], "returns": [],
}  # fmt: skip


@dataclass(frozen=True)
class FittedRegion:
    name: str
    calibration: Calibration
    free_beds: float | None = None


def planner_scenario(regions: Sequence[FittedRegion]) -> dict[str, Any]:
    """A scenario file for the best fit. The fit already holds the measures in force, so the levers are off."""
    first = regions[0].calibration
    if any(region.calibration.counts.last_date != first.counts.last_date for region in regions):
        raise InputError("until", "The weeks of all regions must end on the same date.")
    period = {"start_date": (first.counts.last_date + timedelta(days=1)).isoformat(), "days": 7 * FORECAST_WEEKS}
    rows = [_row(region, f"region_{number}" if number > 1 else "region") for number, region in enumerate(regions, 1)]
    inputs = period | _NO_MEASURES | dataclasses.asdict(first.window.disease) | {"regions": rows}
    return {"v": FORMAT, "model": "planner", "inputs": inputs}


def _row(region: FittedRegion, key: str) -> dict[str, Any]:
    window, today = region.calibration.window, region.calibration.best.today[:, 0]
    multipliers = np.repeat(central_transmission(region.calibration, FORECAST_WEEKS), 7) / _R0
    return {
        "id": key,
        "name": "".join(filter(str.isprintable, region.name))[:80] or "Your region",
        "population": round(window.population - today[DEAD]),
        "r0": _R0,
        "beds": region.free_beds or 0,
        **dict(zip(COMPARTMENTS[EXPOSED:DEAD], today[EXPOSED:DEAD].round(3).tolist(), strict=True)),
        "transmission_by_day": multipliers.round(6).tolist(),
    }
