"""Find a target: the values of any lever that keep hospitals within their beds, or deaths under a number."""

from engine import words
from engine.analysis import goal_seek
from engine.analysis.general import lever_choice
from engine.analysis.levers import lever_in
from engine.inputs import Choice, Inputs, Number
from engine.model import Case
from engine.models.planner.inputs import PlannerInputs, if_locking
from engine.models.planner.outputs import OUTPUTS
from engine.result import Report


class TargetOptions(Inputs):
    lever = lever_choice(PlannerInputs, "Search along", if_locking("lockdown_date", "mask_compliance"))
    target = Choice(
        "Target",
        "beds",
        {"beds": "Every region within its free beds", "deaths": "Deaths under a number"},
        help="What a value must achieve.",
    )
    most_deaths = Number(
        "Deaths at most",
        200_000.0,
        (0, 2e11),
        slider=(0, 1e6),
        only_when={"target": ("deaths",)},
        help="In all regions together, by the last day.",
    )


def find_target(case: Case[PlannerInputs], options: TargetOptions) -> Report:
    inputs, lever = case.inputs, lever_in(case.inputs, options.lever)
    if options.target == "beds":
        judge = goal_seek.at_most(case.model, inputs, lever, "days_over_capacity", 0, score="bed_days_short")
        aim = "keeps every region within its free beds"
        return goal_seek.report(goal_seek.seek(lever, inputs, judge), aim, OUTPUTS["bed_days_short"])
    judge = goal_seek.at_most(case.model, inputs, lever, "deaths", options.most_deaths)
    aim = f"holds deaths to {words.number(options.most_deaths, 10)} by {words.day(inputs.end_date)}"
    return goal_seek.report(goal_seek.seek(lever, inputs, judge), aim, OUTPUTS["deaths"], options.most_deaths)
