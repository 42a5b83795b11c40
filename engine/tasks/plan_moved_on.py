"""A plan from counts with a later first day. What has begun by then is in the new counts, and must not count twice."""

from collections.abc import Iterator
from datetime import date, timedelta

from engine.base import prose
from engine.models.planner.dynamics.today import r0_of
from engine.models.planner.figures.run import simulate
from engine.models.planner.inputs.measures import Measure
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import DATES, in_force
from engine.models.planner.inputs.tables import AT_START, Region
from engine.results.result import Changes

_Step = tuple[Changes, str]  # what changes, and the sentence that says so


def measures_moved_on(plan: PlannerInputs, first_day: date) -> tuple[Changes, list[str]]:
    """The changes to its measures, and a sentence for each."""
    begun = {name for name, day in in_force(plan).items() if day < first_day}
    changes: Changes = {
        name: first_day for name in DATES if name not in in_force(plan) and getattr(plan, name) < first_day
    }
    steps = [step(plan, first_day) for name, step in _STEPS.items() if name in begun]
    if plan.transmission_scale != 1 and first_day > plan.start_date:
        steps.append(({"transmission_scale": 1}, "The change in transmissibility is now part of today."))
    for own, _ in steps:
        changes |= own
    rows = [*plan.measures, *changes.get("measures", ())]
    changes["measures"] = [row for row in rows if row.end_date >= first_day]
    return changes, [*filter(None, (text for _, text in steps)), *_about_rows(rows, first_day)]


def _about_rows(rows: list[Measure], first_day: date) -> Iterator[str]:
    texts = (
        f"“{row.title}” ended on {last}, and is no longer on the timeline."
        if row.end_date < first_day
        else f"“{row.title}” began on {prose.day(row.start_date)}, so it is now part of today and is not applied "
        f"again. It runs to {last}."
        for row in rows
        if row.start_date < first_day
        for last in [prose.day(row.end_date - timedelta(1))]
    )
    return iter(dict.fromkeys(texts))


def _lockdown(plan: PlannerInputs, first_day: date) -> _Step:
    """Its closures move to the timeline, which knows a measure that has begun, and leave the slider free."""
    if plan.lockdown_mode == "triggered":
        return {"lockdown_date": first_day}, (
            "The hospital trigger starts afresh. If a region is closed today, add that lockdown to the timeline, "
            "from the day that it began."
        )
    by_delay: dict[int, list[str]] = {}
    for region in filter(plan.closes, plan.regions):
        by_delay.setdefault(region.lockdown_delay_days, []).append(region.id)
    if not by_delay or plan.lockdown_date + timedelta(min(by_delay)) >= first_day:
        return {}, ""
    cycle = plan.lockdown_days + plan.open_days
    rows = [
        Measure(
            kind="lockdown",
            start_date=start,
            days=plan.lockdown_days,
            strength=plan.contact_cut,
            regions=[] if len(regions) == len(plan.regions) else regions,
        )
        for closure in range(plan.lockdown_cycles if plan.lockdown_mode == "cycling" else 1)
        for delay, regions in by_delay.items()
        for start in [plan.lockdown_date + timedelta(delay + closure * cycle)]
        if start < first_day + timedelta(plan.days)
    ]
    leaving = plan.exodus_days and (plan.estimated_exodus or any(link.exodus_per_day for link in plan.links))
    exodus = " Its exodus is taken as over." if leaving else ""
    changes = {"measures": rows, "lockdown_mode": "none", "lockdown_date": first_day}
    return changes, f"The lockdown has moved from its slider to the timeline.{exodus}"


def _masks(plan: PlannerInputs, first_day: date) -> _Step:
    today = min(plan.mask_compliance, PlannerInputs.mask_compliance_today.allowed[1])
    changes = {"mask_compliance_today": today, "mask_date": first_day}
    return changes, f"Masks on {prose.share(today)} of people are now part of today."


def _lifting(plan: PlannerInputs, first_day: date) -> _Step:
    left = round(1 - plan.contact_factor_lifted, 6)
    changes = {"contact_cut_today": left, "restrictions_lifted": 0, "lift_date": first_day}
    return changes, f"Restrictions have been lifted, so today’s now stop {prose.share(left)} of contact."


def _treatment(plan: PlannerInputs, first_day: date) -> _Step:
    changes = {"treatment_speedup": 1, "treatment_date": first_day}
    return changes, "Better treatment has begun and shows in the new counts, so it is no longer applied on top."


def _vaccination(plan: PlannerInputs, first_day: date) -> _Step:
    """The stock is counted from the first dose, so its date stays."""

    def delivered(day: date) -> float:
        doses = plan.doses_per_day * max((day - plan.vaccination_date).days, 0)
        return min(doses, plan.dose_stock or doses)

    given = min(delivered(first_day) - delivered(plan.start_date), plan.vaccine_uptake * plan.population)
    willing = round(max(plan.vaccine_uptake - given / plan.population, 0), 4)
    return {"vaccine_uptake": willing}, (
        f"About {prose.people(given)} more doses have been given and are part of today, which leaves "
        f"{prose.share(willing)} of people willing. Vaccination goes on."
    )


def _return(plan: PlannerInputs, first_day: date) -> _Step:
    days = (first_day - max(plan.return_date, plan.start_date)).days
    routes = [
        route.replace(workers=round(max(route.workers - days * seats, 0)))
        for route in plan.returns
        for seats in [plan.return_scale * (route.train_per_day + route.bus_per_day)]
    ]
    waiting = prose.people(sum(route.workers for route in routes))
    return {"returns": routes, "return_date": first_day}, f"The organised return goes on, with {waiting} still waiting."


_STEPS = {
    "lockdown_date": _lockdown,
    "mask_date": _masks,
    "lift_date": _lifting,
    "treatment_date": _treatment,
    "vaccination_date": _vaccination,
    "return_date": _return,
}


def regions_moved_on(plan: PlannerInputs, first_day: date, refitted: set[str]) -> list[Region]:
    """A region without a new fit starts where the plan's central run had it on that day."""
    days = (first_day - plan.start_date).days
    run = None
    if days and any(region.id not in refitted for region in plan.regions):
        run = simulate(plan.unchecked(days=max(days, plan.days), draws=PlannerInputs.draws.allowed[0]))
    regions = []
    for region, r0 in zip(plan.regions, r0_of(plan), strict=True):
        path = region.transmission_by_day
        cells: Changes = {"transmission_by_day": path[min(days, len(path) - 1) :]}
        if region.id in refitted:
            if path and days and (today := path[min(days, len(path)) - 1]):  # the fit includes it
                cells["transmission_by_day"] = [value / today for value in cells["transmission_by_day"]]
        elif run:
            state = {name: float(run[f"{name}_{region.id}"][days]) for name in AT_START}
            room = min(region.population / max(sum(state.values()), 1), 1)  # it may have grown by migration
            cells |= {name: int(room * people) for name, people in state.items()}
            cells["r0"] = round(min(float(r0), Region.r0.allowed[1]), 3)
        regions.append(region.replace(**cells))
    return regions
