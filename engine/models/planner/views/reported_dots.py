"""The counts that a plan starts from, drawn before its first day."""

import numpy as np

from engine.calibration.inputs import DEATHS
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.reported import problem_of
from engine.models.planner.inputs.tables import Region
from engine.results.result import Line

_WEEKS = 8


def reported_dots(inputs: PlannerInputs, region: Region | None, measure: str, colour: int) -> list[Line]:
    """For one region or all, where the series is on the scale of something that each of them reported."""
    rows = {row.region: row for row in inputs.fitted}
    regions = [region] if region else inputs.regions
    if not all(own.id in rows for own in regions):
        return []
    if measure == "daily_reported_deaths":
        counts = [problem_of(rows[own.id], own.population, inputs.outlook)[0] for own in regions]
        if all(own.deaths for own in counts):
            weeks = min(_WEEKS, *(own.weeks for own in counts))
            daily = np.sum([own.totals[DEATHS][-weeks:] for own in counts], axis=0) / 7
            return [Line("Reported, weekly average", counts[0].ends[-weeks:] - 3, daily, "reported", colour)]
    patients = [rows[own.id].patients for own in regions]
    if measure == "in_hospital" and all(patients) and not inputs.has_intensive_care:  # else they are not all on wards
        today = np.array([inputs.start_date], "datetime64[D]")
        return [Line("Reported", today, np.array([float(sum(patients))]), "reported", colour)]
    return []
