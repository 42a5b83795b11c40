"""How full each region's free beds are, and when they run out."""

from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Array, Run


def free_beds(inputs: PlannerInputs, run: Run, *, intensive_care: bool = False) -> Array:
    """`[region, day]`, with the timeline's extra beds; NaN where no beds are entered."""
    beds = "icu_beds" if intensive_care else "beds"
    return np.array([run[f"free_{beds}_{row.id}"] * (1 if getattr(row, beds) else np.nan) for row in inputs.regions])


def patients(inputs: PlannerInputs, run: Run, *, intensive_care: bool = False) -> Array:
    """`[region, day]`. With bands, the wards' is the median."""
    key = "in_icu" if intensive_care else "median_in_hospital" if inputs.has_bands else "in_hospital"
    return np.array([run[f"{key}_{region.id}"] for region in inputs.regions])


def is_over(needing: Array, free: Array) -> NDArray[np.bool_]:
    """By more than half a person, as for the days over capacity."""
    return needing > free + 0.5


def runs_out(inputs: PlannerInputs, run: Run, *, intensive_care: bool = False) -> dict[str, date]:
    """By region's key, the first date with more patients than free beds; the earliest first."""
    needing = patients(inputs, run, intensive_care=intensive_care)
    free = free_beds(inputs, run, intensive_care=intensive_care)
    over = is_over(needing, free)[:, 1:]  # days over capacity count from day 1 too
    days = {region.id: int(row.argmax()) + 1 for region, row in zip(inputs.regions, over, strict=True) if row.any()}
    return {key: inputs.start_date + timedelta(days[key]) for key in sorted(days, key=days.__getitem__)}
