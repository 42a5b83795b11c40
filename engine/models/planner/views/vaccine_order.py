"""Who is vaccinated first, as a few plain choices. The table of ages runs from the youngest to the oldest."""

import numpy as np

from engine.base import prose
from engine.base.prose import Value
from engine.model.declaration import Case, NoOptions
from engine.models.planner.figures.outputs import OUTPUTS, outcomes
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.against_baseline import is_same, relative
from engine.results.result import Action, Pick, Quantity, Report, Table

ANALYSIS = "vaccine-order"


def _ranks(turns: list[int]) -> list[int]:
    """The same order with its turns counted from 1; 0 stays "not offered"."""
    taken = sorted({0, *turns})
    return [taken.index(turn) for turn in turns]


def _orders(inputs: PlannerInputs) -> dict[str, list[int]]:
    """An age that is not offered the vaccine stays so, unless it is the one put first."""
    ages, count = inputs.ages, len(inputs.ages)
    offered = [age.vaccine_order > 0 or not any(other.vaccine_order for other in ages) for age in ages]
    oldest = [(count - index) * has_turn for index, has_turn in enumerate(offered)]
    orders = {
        "All ages together": [int(has_turn) for has_turn in offered],
        "The oldest first": oldest,
        "The youngest first": [(index + 1) * has_turn for index, has_turn in enumerate(offered)],
    }
    for first, age in enumerate(ages[1:], 1):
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


def is_offered(inputs: PlannerInputs) -> bool:
    return len(inputs.ages) > 1 and inputs.doses_per_day > 0


def compared(case: Case[PlannerInputs], options: NoOptions) -> Report:
    """The plan under each order, with the same doses."""
    inputs, choice = case.inputs, pick(case.inputs) or Pick("", [], None)
    orders = [*choice.choices, *[Action("As entered", {})] * (choice.chosen is None)]
    ours = len(orders) - 1 if choice.chosen is None else choice.chosen
    keys = [inputs.deaths_key, "admissions", "infections", "doses"]
    if any(age.life_years for age in inputs.ages) and not inputs.fitted:
        keys.insert(1, "life_years_lost")
    found = outcomes([inputs.replace(**order.changes) for order in orders], keys)
    deaths = found[inputs.deaths_key]
    ranked = np.argsort(deaths, kind="stable").tolist()
    rows: list[list[Value]] = [
        [orders[at].label + " (this plan)" * (at == ours), *(float(found[key][at]) for key in keys)] for at in ranked
    ]
    caption = "The order matters most when doses are scarce and come early. It rests on who meets whom, which is rough."
    table = Table(
        f"The same plan with each order, up to {prose.day(inputs.end_date)}" + ", central run" * inputs.has_bands,
        [Quantity("Vaccinated first", "text"), *(OUTPUTS[key] for key in keys)],
        rows,
        caption=caption,
        actions=[None if at == ours else orders[at].changes for at in ranked],
    )
    best, worst = ranked[0], ranked[-1]
    if not is_offered(inputs):
        return Report("There is an order to choose once the plan has doses, and two ages or more.", [table])
    if is_same(deaths[best], deaths[worst], OUTPUTS["deaths"]):
        return Report("The order makes no difference to deaths in this plan.", [table])
    gain = relative(deaths[best], deaths[worst])
    return Report(f"“{orders[best].label}” does best, with {gain} deaths than “{orders[worst].label}”.", [table])


def turns(inputs: PlannerInputs) -> list[int]:
    """By age, from 1; 0 where it is not offered."""
    return _ranks([age.vaccine_order for age in inputs.ages])


def in_words(inputs: PlannerInputs) -> str:
    """ "65+ first", or nothing where all ages go together."""
    first = [age.title for age, turn in zip(inputs.ages, turns(inputs), strict=True) if turn == 1]
    if len(first) == len(inputs.ages):
        return ""
    return f"{prose.listing(first)} {'first' if max(turns(inputs)) > 1 else 'only'}" if first else "offered to no age"
