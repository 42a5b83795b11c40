"""A planner scenario that starts where a calibration ends."""

import dataclasses
from datetime import timedelta
from typing import Any

import numpy as np

from engine.calibration.core import COMPARTMENTS, DEAD, EXPOSED
from engine.calibration.fit import Calibration
from engine.calibration.projection import FORECAST_WEEKS, central_transmission
from engine.scenario import FORMAT

_R0 = 2.5  # any value serves: the multipliers undo it
_NO_MEASURES = {
    "lockdown_mode": "none", "mask_compliance": 0, "doses_per_day": 0, "imports_per_day": 0, "links": [], "returns": [],
}  # fmt: skip


def planner_scenario(calibration: Calibration, name: str = "") -> dict[str, Any]:
    """A scenario file for the best fit. The fit already holds the measures in force, so the levers are off."""
    window, today = calibration.window, calibration.best.today[:, 0]
    multipliers = np.repeat(central_transmission(calibration, FORECAST_WEEKS), 7) / _R0
    region = {
        "id": "region",
        "name": "".join(filter(str.isprintable, name))[:80] or "Your region",
        "population": round(window.population - today[DEAD]),
        "r0": _R0,
        **dict(zip(COMPARTMENTS[EXPOSED:DEAD], today[EXPOSED:DEAD].round(3).tolist(), strict=True)),
        "transmission_by_day": multipliers.round(6).tolist(),
    }
    period = {"start_date": (calibration.counts.last_date + timedelta(days=1)).isoformat(), "days": len(multipliers)}
    inputs = period | _NO_MEASURES | dataclasses.asdict(window.disease) | {"regions": [region]}
    return {"v": FORMAT, "model": "planner", "inputs": inputs}
