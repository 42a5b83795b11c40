"""What a plan is judged against, and what that is called."""

from engine.inputs import Depends
from engine.model.declaration import Case
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import EXAMPLE, fitted_to, no_new_measures

NO_NEW_MEASURES = "No new measures"
NAME = Depends("baseline_kind", {"nothing": NO_NEW_MEASURES, "today": NO_NEW_MEASURES, "example": "Baseline"})
TEXT = Depends(
    "baseline_kind",
    {
        "nothing": "no new measures: the same places, disease and vaccine, with nothing done",
        "today": "no new measures: today's, carried on",
        "example": "the same regions, dates and disease under the example's own measures",
    },
)
# The example's own baseline counts these among its measures.
_AS_IN_THE_EXAMPLE = (
    "mask_efficacy", "vaccine_uptake", "vaccine_efficacy", "journey_contact", "train_capacity", "bus_capacity",
    "train_speed", "bus_speed", "train_extra_hours", "bus_extra_hours", "bus_legs",
)  # fmt: skip


def baseline(inputs: PlannerInputs) -> PlannerInputs:
    if inputs.baseline_kind != "example":
        return no_new_measures(inputs)
    return inputs.replace(**fitted_to(inputs, {}), **{name: getattr(EXAMPLE, name) for name in _AS_IN_THE_EXAMPLE})


def is_no_new_measures(case: Case[PlannerInputs]) -> bool:
    return case.baseline_name == NO_NEW_MEASURES


def _holds_measures(inputs: PlannerInputs) -> bool:
    return any(row.kind != "variant" for row in inputs.begun)


def called(case: Case[PlannerInputs]) -> str:
    """Completes "fewer deaths than ..."."""
    if is_no_new_measures(case):
        return "with today's measures kept on" if _holds_measures(case.baseline) else "with no new measures"
    return "the baseline" if case.inputs.has_regions_of(case.baseline) else "the baseline (whose regions differ)"
