"""The sentence and key figures of a scenario with bands. Its effect is taken draw by draw."""

import numpy as np

from engine.base import prose
from engine.calibration import lockdowns
from engine.model.declaration import Case
from engine.models.planner.baseline import called
from engine.models.planner.figures.ensemble import are_paired, main_ensemble, spread
from engine.models.planner.figures.outputs import OUTPUTS
from engine.models.planner.inputs.hints import some_of
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Array, KeyFigure

_Case = Case[PlannerInputs]
_SAME = 0.5  # a gap of under half a person is no change


def effect(case: _Case, key: str) -> Array | None:
    """By draw, the scenario's figure less the baseline's; None where the two cannot be paired."""
    if not are_paired(case.inputs, case.baseline):
        return None
    return main_ensemble(case.inputs).totals[key] - main_ensemble(case.baseline).totals[key]


def chance(share: float) -> str:
    """A few hundred draws cannot show that something is certain, or impossible."""
    return "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else f"{share:.0%}"


def span(low: float, high: float, between: bool = False) -> str:
    ends = prose.people(low), prose.people(high)
    if ends[0] == ends[1]:
        return ends[0]
    return ("between {} and {}" if between else "{} to {}").format(*ends)


def change(differences: Array, between: bool = False) -> str:
    """The 90% range of a change, as in "1,200 to 3,400 fewer"; "" when there is none."""
    low, _, high = (float(end) if abs(end) >= _SAME else 0.0 for end in spread(differences))
    if low == high == 0:
        return ""
    if high <= 0:
        return f"{span(-high, -low, between)} fewer"
    if low >= 0:
        return f"{span(low, high, between)} more"
    return ("between {} fewer and {} more" if between else "{} fewer to {} more").format(
        *map(prose.people, (-low, high))
    )


def sentence(case: _Case, subject: str, price: str = "") -> str:
    inputs, key = case.inputs, case.inputs.deaths_key
    deaths, end, differences = OUTPUTS[key].label.lower(), prose.day(inputs.end_date), effect(case, key)
    if case.differences and differences is not None:
        moved = change(differences, between=True)
        outcome = f"{moved} {deaths} by {end} than" if moved else f"as many {deaths} by {end} as"
        outcome += f" {called(case)}{price}"
    else:
        low, _, high = spread(main_ensemble(inputs).totals[key])
        outcome = f"{span(low, high, between=True)} {deaths} by {end}"
    share = case.run.number("chance_over_capacity")
    with_beds = [region.title for region in inputs.regions if region.beds]
    where = "" if len(with_beds) in (0, len(inputs.regions)) else f" in {some_of(with_beds)}"
    if not inputs.fitted:
        beds = f" Beds{where} run out in {_share_of_draws(share)}." if inputs.has_beds else ""
        return f"Over this spread of assumptions, {subject[0].lower()}{subject[1:]} gives {outcome}.{beds}"
    known = inputs.has_beds and inputs.knows_hospital_load
    beds = f" The chance of running out of beds{where} is {chance(share)}." if known else ""
    return f"{subject} gives {outcome}.{beds}"


def _share_of_draws(share: float) -> str:
    return "no draw" if share == 0 else "every draw" if share == 1 else f"{chance(share)} of draws"


def range_figure(case: _Case, key: str, label: str) -> KeyFigure:
    low, median, high = spread(main_ensemble(case.inputs).totals[key])
    differences = effect(case, key)
    if key == "peak_hospital" and case.inputs.with_assumed_load:
        label = "Most in hospital (assumed)"
    if differences is None or not case.differences:
        return KeyFigure(label, span(low, high), f"median {prose.people(median)}")
    if not (moved := change(differences)):
        return KeyFigure(label, span(low, high), f"same as {called(case)}")
    if "fewer" in moved and "more" in moved:
        return KeyFigure(label, span(low, high), moved)
    if "fewer" in moved:
        return KeyFigure(label, span(low, high), moved, "down", "good")
    return KeyFigure(label, span(low, high), moved, "up", "bad")


def beds_figure(case: _Case) -> KeyFigure:
    fitted, ours = bool(case.inputs.fitted), case.run.number("chance_over_capacity")
    label = "Chance of running out of beds" if fitted else "Draws in which beds run out"
    if not case.inputs.has_beds:
        return KeyFigure(label, "Not known", "no beds are entered")
    if not case.inputs.knows_hospital_load:
        return KeyFigure(label, "Not known", "hospital load is only assumed")
    text = chance(ours) if fitted or 0 < ours < 1 else prose.share(ours)
    if not case.differences or not case.baseline.has_beds or not are_paired(case.inputs, case.baseline):
        return KeyFigure(label, text, f"from {case.inputs.draws} draws")
    theirs = float(np.mean(main_ensemble(case.baseline).totals["days_over_capacity"] > 0))
    if chance(ours) == chance(theirs):
        return KeyFigure(label, text, f"{'same' if ours == theirs else 'about the same'} as {called(case)}")
    note = f"from {chance(theirs) if fitted or 0 < theirs < 1 else prose.share(theirs)}"
    return KeyFigure(label, text, note, "down", "good") if ours < theirs else KeyFigure(label, text, note, "up", "bad")


def caveat(case: _Case) -> str:
    ranges = f"Each range holds 90% of {case.inputs.draws} draws"
    if not case.inputs.fitted:
        return f"{ranges}. They show the spread of your assumptions, not a forecast."
    if not case.differences:
        return f"{ranges}. Deaths are on the scale of your reported counts."
    if case.inputs.may_lock_down:
        return f"{lockdowns.NOT_MEASURED} {ranges}."
    return f"This is not a measured effect: it follows from the strengths entered. {ranges}."


def warnings(case: _Case) -> list[str]:
    if are_paired(case.inputs, case.baseline):
        return []
    return ["The baseline has other dates, counts, uncertain inputs or draws, so no change against it is given."]
