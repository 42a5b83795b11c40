"""Find a target: the values of a lever that keep patients within the beds, or deaths or infections under a number."""

from dataclasses import replace
from typing import Any

import numpy as np

from engine.analysis import goal_seek
from engine.analysis.levers import Lever, lever_choice, lever_in, with_setting
from engine.base import prose
from engine.base.errors import CannotComputeError, InputError
from engine.disease.inputs import Disease
from engine.inputs import Choice, Depends, Inputs, Number, Share
from engine.model.declaration import Case
from engine.models.planner.figures.ensemble import totals_by_draw
from engine.models.planner.figures.outputs import OUTPUTS, check_fits, check_work
from engine.models.planner.inputs.declared import PLACES
from engine.models.planner.inputs.hints import every_region
from engine.models.planner.inputs.levers import opening_lever, suited
from engine.models.planner.inputs.plan import UNCERTAINTY, PlannerInputs
from engine.results.result import Note, Report

TARGETS = {
    "beds": "Every region within its free beds",
    "intensive_care": "Every region within its intensive care",
    "deaths": "Deaths under a number",
    "infections": "Infections under a number",
}
_LIKELY = {
    "beds_likely": "Likely within free beds",
    "deaths_likely": "Deaths likely under a number",
    "infections_likely": "Infections likely under a number",
}
_BEDS = {"beds": ("days_over_capacity", "bed_days_short"), "intensive_care": ("days_over_icu", "icu_bed_days_short")}
DEATHS_SHARE = 0.0004
_IN_ALL = "In all regions together, by the last day."
_SCAN_STEPS = 20  # fewer than usual: every value costs a whole band
_USUAL_VALUES = 32  # the scan, and the halving of two gaps


def lacking(inputs: PlannerInputs, target: str) -> str:
    """Why this plan cannot aim at that target; "" if it can."""
    if target == "beds" and not inputs.has_beds:
        return f"No hospital beds are entered. Add them under “{PLACES}”, or aim at deaths."
    if target == "intensive_care" and not inputs.has_intensive_care:
        return "Nobody needs intensive care in this plan. Aim at beds or deaths."
    if target == "intensive_care" and not any(region.icu_beds for region in inputs.regions):
        return f"No intensive-care beds are entered. Add them under “{PLACES}”, or aim at deaths."
    return ""


def within_beds(inputs: PlannerInputs, target: str) -> str:
    if target == "beds":
        return f"keeps {every_region(inputs)} within its free beds"
    return f"keeps {every_region(inputs, 'icu_beds')} within its free intensive-care beds"


def people_option(label: str, target: str, default: float, share: float, help: str) -> Number:
    """A number to aim at. In a plan with ages it starts at that `share` of the population, and else at `default`."""

    def in_proportion(inputs: PlannerInputs) -> float:
        return max(float(f"{share * inputs.population:.1g}"), 1)

    return Number(
        label,
        suited(default, lambda inputs: in_proportion(inputs) if inputs.ages else None),
        (0, 2e11),
        slider=lambda inputs: (0, 5 * in_proportion(inputs)),
        only_when={"target": (target, f"{target}_likely")},
        help=help,
    )


def _offered(inputs: PlannerInputs) -> list[str]:
    return [key for key in (*TARGETS, *(_LIKELY if inputs.has_bands else ())) if not _lacking(inputs, key)]


def _lacking(inputs: PlannerInputs, target: str) -> str:
    return lacking(inputs, target.removesuffix("_likely"))


# fmt: off
class TargetOptions(Inputs):
    lever = lever_choice(PlannerInputs, "Search along", opening_lever("lockdown_date", "mask_compliance", "start_date"))
    target = Choice(
        "Target", Depends("start_from", {"regions": "beds", "reported_counts": "beds_likely"}), TARGETS | _LIKELY,
        offered=_offered, help="What a value must achieve.")
    most_deaths = people_option("Deaths at most", "deaths", 200_000.0, DEATHS_SHARE, _IN_ALL)
    most_infections = people_option("Infections at most", "infections", 1e6, 0.2, _IN_ALL)
    chance = Share(
        "With a chance of", 0.9, (0.5, 0.99), only_when={"target": tuple(_LIKELY)},
        help="The share of draws that must meet the target.")
# fmt: on


def find_target(case: Case[PlannerInputs], options: TargetOptions) -> Report:
    inputs, lever = case.inputs, lever_in(case.inputs, options.lever)
    if reason := _lacking(inputs, options.target):
        raise CannotComputeError(reason)
    kind = options.target.removesuffix("_likely")
    if kind in _BEDS:
        (output, score), limit, aim = _BEDS[kind], 0.0, within_beds(inputs, kind)
    else:
        output = score = inputs.deaths_key if kind == "deaths" else "infections"
        limit = options.most_deaths if kind == "deaths" else options.most_infections
        aim = f"holds {OUTPUTS[output].label.lower()} to {prose.number(limit, 10)} by {prose.day(inputs.end_date)}"
    shown_limit = limit if output == score else None

    if options.target in TARGETS:
        search = goal_seek.seek(lever, inputs, goal_seek.at_most(case.model, inputs, lever, output, limit, score))
        report = goal_seek.report(search, aim, OUTPUTS[score], shown_limit)
        if inputs.has_bands:
            report.blocks.append(Note("This is for the central run alone. A “likely” target uses every draw.", True))
        return report
    if not inputs.has_bands:
        raise CannotComputeError(f"A chance needs reported counts, or a range for some input under “{UNCERTAINTY}”.")
    judge = _likely(inputs, lever, output, limit, score, options.chance)
    search, share = goal_seek.seek(lever, inputs, judge, _SCAN_STEPS, halving=True), prose.share(options.chance)
    aim += f" with a {share} chance" if inputs.fitted else f" in {share} of draws"
    quantity = replace(OUTPUTS[score], label=f"{OUTPUTS[score].label}, at most, in {share} of draws")
    return goal_seek.report(search, aim, quantity, shown_limit)


def _likely(
    inputs: PlannerInputs, lever: Lever, output: str, limit: float, score: str, chance: float
) -> goal_seek.Judge:
    """Passes the values that meet the limit in that share of draws. Every value meets the same draws."""
    tried = 0

    def verdict(value: Any) -> tuple[bool, float]:
        try:
            totals = totals_by_draw(with_setting(inputs, {lever.name: value}))
        except InputError:
            return False, np.nan
        needed = int(np.ceil(chance * inputs.draws - 1e-9))
        return np.sort(totals[output])[needed - 1] <= limit, np.sort(totals[score])[needed - 1]

    def judge(values: list[Any]) -> goal_seek.Verdicts:
        nonlocal tried
        tried += len(values)
        check_work(max(tried, _USUAL_VALUES) * inputs.draws, inputs.work, "fewer draws, ")
        check_fits(max(tried, _USUAL_VALUES) * len(inputs.fitted) if hasattr(Disease, lever.name) else 0)
        passes, scores = zip(*map(verdict, values), strict=True)
        return np.array(passes), np.array(scores)

    return judge
