"""What a plan asks of people, in a few words."""

import numpy as np

from engine.base import prose
from engine.model.declaration import Case
from engine.models.planner.baseline import is_no_new_measures
from engine.models.planner.inputs.hints import some_of
from engine.models.planner.inputs.measures import KINDS
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import in_force
from engine.results.result import Run

_Case = Case[PlannerInputs]
_CURBS = {name: kind.as_price for name, kind in KINDS.items() if kind.costs_contact}
_OTHER_SLIDERS = {
    "mask_date": "masks", "vaccination_date": "vaccination", "treatment_date": "better treatment",
    "return_date": "an organised return",
}  # fmt: skip
_MOST_LISTED = 3


def price(case: _Case) -> str:
    """Follows the gain, as in ", for 6 weeks of closed schools"; "" where there is nothing to say."""
    if not is_no_new_measures(case) or case.inputs.begun:
        gap = case.run.number("contact_days_lost") - case.baseline_run.number("contact_days_lost")
        more = "more" if gap > 0 else "fewer"
        return f", for {prose.number(abs(gap), 2)} {more} days of lost contact" if round(abs(gap), 1) > 1 else ""
    curbs, others = _curbs(case.inputs, case.run), _others(case.inputs)
    if len(curbs) > _MOST_LISTED:
        curbs = [f"{days_of(case.run.number('contact_days_lost'))} of normal contact"]
    if len(others) > _MOST_LISTED:
        others = [*others[: _MOST_LISTED - 1], "other measures"]
    if curbs:
        return f", for {prose.listing(curbs)}" + (f", with {prose.listing(others)}" if others else "")
    if case.inputs.from_today and len(others) < 2:  # the subject has named it
        return ""
    doses = f"{prose.people(case.run.number('doses'))} vaccine doses"
    others = [doses if other == _OTHER_SLIDERS["vaccination_date"] else other for other in others]
    return f", with {prose.listing(others)}" if others else ""


def days_of(amount: float) -> str:
    """Days that need not be whole."""
    return prose.with_unit(prose.number(round(amount, 1)), "days")


def _curbs(inputs: PlannerInputs, run: Run) -> list[str]:
    """Each kind that costs contact, for the days on which it is in force anywhere, in the order they begin."""
    day, found = np.arange(inputs.days), {}
    for kind, words in _CURBS.items():
        if kind == "lockdown":  # a trigger's closures are known only from the run
            in_force_on = np.array([run[f"closed_{region.id}"][:-1] > 0.5 for region in inputs.regions])
        else:
            in_force_on = np.zeros((len(inputs.regions), inputs.days), bool)
            for row in (row for row in inputs.measures if row.kind == kind):
                covered = [row.covers(region.id) for region in inputs.regions]
                in_force_on[covered] |= row.level(day + (inputs.start_date - row.start_date).days) > 0
        if (anywhere := in_force_on.any(axis=0)).any():
            titles = [region.title for region, days in zip(inputs.regions, in_force_on, strict=True) if days.any()]
            where = "" if len(titles) == len(inputs.regions) else f" in {some_of(titles, 2)}"
            longest, uneven = int(in_force_on.sum(axis=1).max()), len(set(in_force_on.sum(axis=1)) - {0}) > 1
            found[f"{'up to ' * uneven}{prose.duration(longest)} of {words}{where}"] = anywhere.argmax()
    return sorted(found, key=found.__getitem__)


def _others(inputs: PlannerInputs) -> list[str]:
    begun = [name for name, first in in_force(inputs).items() if first < inputs.end_date]
    if inputs.mask_factor >= inputs.mask_factor_today:  # fewer masks are no price
        begun = [name for name in begun if name != "mask_date"]
    rows = [row.kind for row in inputs.measures if row.strength and inputs.days_in_run(row)]
    named = [_OTHER_SLIDERS.get(name) for name in begun] + [KINDS[kind].as_price for kind in rows if kind not in _CURBS]
    if inputs.migration_scale != 1:
        named.append("less migration" if inputs.migration_scale < 1 else "more migration")
    return [name for name in dict.fromkeys(named) if name]
