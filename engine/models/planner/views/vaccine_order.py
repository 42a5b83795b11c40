"""Who is vaccinated first, as a few plain choices. The table of ages runs from the youngest to the oldest."""

from engine.base import prose
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Action, Pick


def _ranks(turns: list[int]) -> list[int]:
    """The same order with its turns counted from 1; 0 stays "not offered"."""
    taken = sorted({0, *turns})
    return [taken.index(turn) for turn in turns]


def _orders(inputs: PlannerInputs) -> dict[str, list[int]]:
    """An age that is not offered the vaccine stays so, unless it is the one put first."""
    ages, count = inputs.ages, len(inputs.ages)
    offered = [age.vaccine_order > 0 or not any(other.vaccine_order for other in ages) for age in ages]
    oldest = [(count - index) * is_offered for index, is_offered in enumerate(offered)]
    orders = {
        "All ages together": [int(is_offered) for is_offered in offered],
        "The oldest first, then downwards": oldest,
        "The youngest first, then upwards": [(index + 1) * is_offered for index, is_offered in enumerate(offered)],
    }
    for first, age in enumerate(ages):
        turns = [1 if index == first else turn and turn + 1 for index, turn in enumerate(oldest)]
        if _ranks(turns) not in map(_ranks, orders.values()):
            orders[f"{age.title} first, then the oldest"] = turns
    return {label: _ranks(turns) for label, turns in orders.items()}


def pick(inputs: PlannerInputs) -> Pick | None:
    if len(inputs.ages) < 2:
        return None
    orders, rows = _orders(inputs), PlannerInputs.ages.stored(inputs.ages)
    choices = [
        Action(label, {"ages": [row | {"vaccine_order": turn} for row, turn in zip(rows, turns, strict=True)]})
        for label, turns in orders.items()
    ]
    now, known = _ranks([age.vaccine_order for age in inputs.ages]), list(orders.values())
    return Pick("Vaccinated first", choices, known.index(now) if now in known else None)


def turns(inputs: PlannerInputs) -> list[int]:
    """By age, from 1; 0 where it is not offered."""
    return _ranks([age.vaccine_order for age in inputs.ages])


def in_words(inputs: PlannerInputs) -> str:
    """ "65+ first", or nothing where all ages go together."""
    first = [age.title for age, turn in zip(inputs.ages, turns(inputs), strict=True) if turn == 1]
    if len(first) == len(inputs.ages):
        return ""
    return f"{prose.listing(first)} {'first' if max(turns(inputs)) > 1 else 'only'}" if first else "offered to no age"
