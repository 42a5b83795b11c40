"""What a plan will cost to run. The weights are measured times."""

from engine.base import limits
from engine.model.work import Work
from engine.models.planner.inputs.plan import PlannerInputs

# Seconds for each unit of `PlannerInputs.work`. A draw shares its batch with others.
_ALONE, _IN_A_BATCH = 0.5e-6, 0.2e-6
_SERIES_SECONDS = 1.5e-6  # for each day of each region
_FIT_SECONDS = 0.1


def work(inputs: PlannerInputs) -> Work:
    size, draws = inputs.work, inputs.draws if inputs.has_bands else 0
    series = _SERIES_SECONDS * inputs.days * len(inputs.regions)
    seconds = size * (_ALONE + draws * _IN_A_BATCH) + series + _FIT_SECONDS * len(inputs.fitted)
    return Work(size, seconds, limits.PLANNER_ANALYSIS_WORK)
