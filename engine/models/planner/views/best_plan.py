"""Improve this plan: the dates, lengths and strengths that meet a target for the least contact lost."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.base.prose import Value
from engine.inputs import Choice, Date, Inputs
from engine.model.declaration import Case
from engine.models.planner.figures.outputs import OUTPUTS, outcomes
from engine.models.planner.figures.timeline_cautions import counted_twice
from engine.models.planner.inputs import hints
from engine.models.planner.inputs.levers import suited
from engine.models.planner.inputs.measures import Measure
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.search.space import SHORTEST, WEAKEST, Space, adjustable
from engine.models.planner.search.trials import DAYS_MORE, Target, carried_on
from engine.models.planner.search.verified import DAYS_LATE, MORE_SPREAD, Checked, Found, Margin, search
from engine.models.planner.views.price import days_of
from engine.models.planner.views.target import DEATHS_SHARE, TARGETS, lacking, people_option, within_beds
from engine.models.planner.views.timeline import timeline
from engine.results.against_baseline import is_same, relative
from engine.results.drawings import Timeline
from engine.results.result import (
    DATE,
    Action,
    Block,
    Chart,
    Figure,
    Line,
    Note,
    Quantity,
    Report,
    Rule,
    Table,
    calendar,
)

_TARGETS = {key: TARGETS[key] for key in ("beds", "intensive_care", "deaths")}
_BEDS = {"beds": "free beds", "intensive_care": "free intensive-care beds"}
_DAYS_OVER = {"beds": "days_over_capacity", "intensive_care": "days_over_icu"}
_YOURS = "Your plan"


def _offered(inputs: PlannerInputs) -> list[str]:
    return [key for key in _TARGETS if not lacking(inputs, key)]


# fmt: off
class BestPlanOptions(Inputs):
    target = Choice(
        "Target", suited("beds", lambda inputs: _offered(inputs)[0] if inputs.knows_hospital_load else "deaths"),
        _TARGETS, offered=_offered, help=f"It must hold to the last day, and for {DAYS_MORE} days more.")
    most_deaths = people_option(
        "Deaths at most", "deaths", 200_000.0, DEATHS_SHARE, f"In all regions, counting the {DAYS_MORE} days more.")
    not_before = Date(
        "Nothing before", suited(PlannerInputs().start_date, lambda inputs: inputs.start_date),
        slider=hints.first_months, help="The first day on which a measure that the search moves could be in force.")
# fmt: on


def best_plan(case: Case[PlannerInputs], options: BestPlanOptions) -> Report:
    inputs, target = case.inputs, Target(options.target, options.most_deaths)
    if not adjustable(inputs):
        raise CannotComputeError(
            "There is nothing to improve yet. Add a measure that costs contact to the timeline, such as a lockdown or "
            "closed schools, at the most strength that you would allow."
        )
    if reason := lacking(inputs, target.kind):
        raise CannotComputeError(reason)
    space = Space(inputs, options.not_before)
    found = search(space, target)
    best, changes = found.best, space.changes(found.best.rows)
    name = "The plan found" if best.passes else "The nearest plan"
    keys = (
        "contact_days_lost",
        inputs.deaths_key,
        *(key for kind, key in _DAYS_OVER.items() if not lacking(inputs, kind)),
    )
    in_run = {key: values.tolist() for key, values in outcomes([inputs, inputs.replace(**changes)], keys).items()}
    longer = outcomes([carried_on(side.plan) for side in (found.entered, best)], [inputs.deaths_key])
    later = longer[inputs.deaths_key].tolist()

    blocks: list[Block] = []
    if found.margin:
        how_little = f"{_how_close(target, best)} {_margin(found.margin, any(best.rows))}"
        blocks += [Action("Apply this plan", changes), Note(how_little, warning=True)]
    else:  # not an Action, which programs take for a plan that passes
        columns = [Quantity("Plan", "text"), Quantity("Misses the target from", "date")]
        blocks.append(Table("To work on from here", columns, [[name, best.missed_from]], actions=[changes]))
    blocks += [
        Note(_afterwards(target, best, later[1] - in_run[inputs.deaths_key][1])),
        _chart(target, found, name),
        _bars(inputs, _YOURS),
        _bars(best.plan, name),
        _measures(space, best, name),
        _side_by_side(found, name, in_run, later),
        Note(_method(found)),
    ]
    summary = {key: Figure(OUTPUTS[key], values[1]) for key, values in in_run.items()} | {
        "passes": Figure(Quantity("Meets the target (1 is yes)", "count"), int(best.passes)),
        "missed_from": Figure(Quantity("Target missed from", "date"), best.missed_from),
        "entered_contact_days_lost": Figure(OUTPUTS["contact_days_lost"], in_run["contact_days_lost"][0]),
        "runs": Figure(Quantity("Plans tried", "count"), found.runs),
    }
    reading = _reading(target, found, *in_run["contact_days_lost"]) + _toll(inputs, *later) * best.passes
    days_over = {kind: in_run[key][1] for kind, key in _DAYS_OVER.items() if key in in_run}
    return Report(reading, blocks, summary, list(_warnings(best.plan, target, days_over)))


def _aim(inputs: PlannerInputs, target: Target) -> str:
    if target.kind == "deaths":
        return f"holds {OUTPUTS[inputs.deaths_key].label.lower()} to {prose.number(target.most_deaths, 10)}"
    return within_beds(inputs, target.kind)


def _reading(target: Target, found: Found, entered_cost: float, cost: float) -> str:
    best, entered = found.best, found.entered
    aim, ours, theirs = _aim(best.plan, target), days_of(cost), days_of(entered_cost)
    if not best.passes:
        return f"No plan was found that {aim}. The nearest takes {ours} of normal contact. {_how_close(target, best)}"
    if entered.missed_from:
        yours = f"Yours takes {theirs} and misses the target from {prose.day(entered.missed_from)}."
    else:
        yours = f"Yours meets the target too, and takes {theirs if theirs != ours else 'as much'}."
    if not any(best.rows):
        return f"The rest of your plan {aim} without any of the measures that were searched. {yours}"
    return f"The plan found {aim}, and takes {ours} of normal contact. {yours}"


def _toll(inputs: PlannerInputs, entered: float, deaths: float) -> str:
    """The search saves contact, often at a price in lives."""
    quantity = OUTPUTS[inputs.deaths_key]
    if is_same(deaths, entered, quantity):
        return ""
    return f" The plan found means {relative(deaths, entered)} {quantity.label.lower()} than yours."


def _fullest(side: Checked) -> tuple[int, int]:
    """The day, from the first that a measure can change, and the place."""
    loads = side.need[1:] / (side.limit[1:] + 0.5)
    day, place = np.unravel_index(loads.argmax(), loads.shape)
    return int(day) + 1, int(place)


def _how_close(target: Target, side: Checked) -> str:
    plan, (day, place) = side.plan, _fullest(side)
    need, limit = prose.count(side.need[day, place]), prose.count(side.limit[day, place])
    if target.kind == "deaths":
        deaths, end = OUTPUTS[plan.deaths_key].label, prose.day(carried_on(plan).end_date)
        return f"{deaths} come to {prose.count(side.need[-1, 0])} by {end}, against a limit of {limit}."
    when, region = prose.day(plan.start_date + timedelta(day)), plan.regions[place].title
    return f"At its fullest, on {when}, {region} has {need} patients for {limit} {_BEDS[target.kind]}."


def _margin(margin: Margin, has_measures: bool) -> str:
    misses = [f"the disease spreads {prose.share(margin.spread)} more easily"] if margin.spread else []
    misses += [f"the measures come {prose.plural(margin.days_late, 'day')} late"] if margin.days_late else []
    if misses:
        return f"The target is missed if {' or if '.join(misses)}. The search leaves no safety margin, so add your own."
    held = f"It holds even if the disease spreads {prose.share(MORE_SPREAD[-1])} more easily"
    return f"{held}, or the measures come {DAYS_LATE[-1]} days late." if has_measures else f"{held}."


def _afterwards(target: Target, side: Checked, more_deaths: float) -> str:
    plan, (need, limit) = side.plan, (values[side.plan.days :] for values in (side.need, side.limit))
    deaths = f"{OUTPUTS[plan.deaths_key].label.lower()} rise by {prose.people(max(more_deaths, 0))}"
    opening = f"In the {DAYS_MORE} days after {prose.day(plan.end_date)}, with these measures over, {deaths}"
    if side.missed_from and side.missed_from > plan.end_date:
        return f"{opening}. The wave was only put off: the target is missed from {prose.day(side.missed_from)}."
    if target.kind == "deaths":
        said, level = f"{opening}.", np.diff(need[:, 0])
    else:
        full = prose.share(float((need / limit.clip(1))[1:].max()), 2)
        said, level = f"{opening}, and patients fill at most {full} of any region's {_BEDS[target.kind]}.", need.sum(1)
    is_rising = level[-1] > max(1.02 * level[-8], 0.5)
    return f"{said} Numbers are rising again by then: lengthen the run to plan for that." if is_rising else said


def _chart(target: Target, found: Found, name: str) -> Chart:
    plan = found.best.plan
    dates, last_day = calendar(plan.start_date, plan.days + DAYS_MORE), Rule("Last day", plan.end_date, "x")
    sides = found.entered, found.best
    if target.kind == "deaths":
        title, limit = f"{OUTPUTS[plan.deaths_key].label} so far", Rule("Target", target.most_deaths)
        quantity, curves = Quantity(f"{OUTPUTS[plan.deaths_key].label}, cumulative"), [at.need[:, 0] for at in sides]
    else:
        title, limit = f"The fullest region's {_BEDS[target.kind]} in use", Rule("Full", 1.0)
        quantity, curves = Quantity("In use, current", "share"), [(at.need / at.limit.clip(1)).max(1) for at in sides]
    lines = [Line(_YOURS, dates, curves[0], "baseline"), Line(name, dates, curves[1])]
    return Chart(title, DATE, quantity, lines, rules=[limit, last_day])


def _bars(plan: PlannerInputs, title: str) -> Timeline:
    """To look at only: a handle would edit the user's plan."""
    drawn = timeline(plan, title)
    return replace(drawn, last=carried_on(plan).end_date, bars=[replace(bar, handle=None) for bar in drawn.bars])


def _measures(space: Space, best: Checked, name: str) -> Table:
    def written(row: Measure | None) -> str:
        if not row:
            return "dropped"
        return f"{prose.plural(row.days, 'day')} from {prose.day(row.start_date)}, at {prose.share(row.strength)}"

    rows: list[list[Value]] = [
        [item.title, written(item.entered), written(row)] for item, row in zip(space.measures, best.rows, strict=True)
    ]
    caption = f"A measure under {WEAKEST}% or {SHORTEST} days is dropped. All else in your plan stays as it is."
    return Table(
        "What changes", [Quantity(label, "text") for label in ("Measure", _YOURS, name)], rows, caption=caption
    )


def _side_by_side(found: Found, name: str, in_run: dict[str, list[float]], later: list[float]) -> Table:
    plan, sides = found.best.plan, (found.entered, found.best)
    deaths = OUTPUTS[plan.deaths_key]
    verdicts = [f"no, from {prose.day(side.missed_from)}" if side.missed_from else "yes" for side in sides]
    rows: list[list[Value]] = [["Meets the target", *verdicts]]
    for key, values in in_run.items():
        rows.append([OUTPUTS[key].label, *map(OUTPUTS[key].written, values)])
    rows.append([f"{deaths.label}, with the {DAYS_MORE} days more", *map(deaths.written, later)])
    return Table("Beside your plan", [Quantity(label, "text") for label in ("Result", _YOURS, name)], rows)


def _method(found: Found) -> str:
    checked = f"{prose.plural(found.runs, 'plan')} tried, and this one checked with the full model."
    if found.is_cut_short:
        return f"{checked} That is all that a plan of this size is allowed, so a better one may well exist."
    return f"{checked} The search is not exhaustive, so a better one may exist."


def _warnings(plan: PlannerInputs, target: Target, days_over: dict[str, float]) -> Iterator[str]:
    for kind, days in days_over.items():
        if days and kind != target.kind and plan.knows_hospital_load:
            yield f"The target leaves out {_BEDS[kind]}, and this plan is short of them on {prose.plural(days, 'day')}."
    yield from counted_twice(plan)
    if plan.has_bands:
        yield "This is for the central run alone, so many draws may miss the target. Apply it to see the ranges."
    if target.kind != "deaths" and not plan.knows_hospital_load:
        yield "Today's patients are not entered, so this target rests wholly on an assumed share admitted."
    if plan.has_lockdown and plan.lockdown_mode != "one_off":
        yield "The slider's lockdown follows a pattern of its own, which the search leaves as it is."
