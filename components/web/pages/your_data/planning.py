"""Step 3: from the fitted regions to the planner's link, for a new plan or an updated one."""

import math
from contextlib import suppress

from components.present import urls
from components.present.reports import report_view
from components.web.pages.your_data.messages import Message, part, parts
from components.web.pages.your_data.regions import Asked
from engine.base import prose
from engine.base.errors import CannotComputeError, InputError
from engine.calibration.blend import Forecast
from engine.calibration.inputs import ADMISSIONS, NO_NEW_MEASURES
from engine.readers.cells.grid import quoted
from engine.results.result import Block, Note, Report
from engine.scenarios.scenario import Scenario
from engine.tasks import plan_update
from engine.tasks.plan_from_fit import FittedRegion, planner_scenario

_MOST_OFFERED = 20_000
_Made = tuple[Scenario, str, Report]  # with its sentence, and what else to say of it


def plan(forecasts: dict[str, Forecast], asked: Asked) -> Message | None:
    """`forecasts` are those of the regions that have a fit, by key."""
    fitted = {}
    for region in (region for region in asked.regions if region.key in forecasts):
        entered = {name: region.people[name] for name in ("free_beds", "patients") if name in region.people}
        with suppress(CannotComputeError):
            place = asked.setting.for_a_fit(region.place)
            fitted[region.key] = FittedRegion.of(
                place, forecasts[region.key], asked.disease, name_in_file=region.key, **entered
            )
    if not fitted:
        return None
    try:
        scenario, sentence, report = _updated(asked.earlier, fitted, asked) if asked.earlier else _new(fitted, asked)
    except InputError as fault:
        return {"refusal": fault.plain}
    return {
        "sentence": sentence,
        "view": report_view(report),
        "address": urls.address(scenario.link),
        "shareable": urls.is_shareable(scenario.link),
        "file": scenario.to_file(),
    }


def entered_in(message: object) -> Message:
    """What a plan that is to be updated is about, and the page's entries for its regions among those `offered`."""
    plan = plan_update.from_counts(Scenario.from_link(part(message, "plan", str)))
    found = plan_update.found_in(plan, parts(message, "offered", str, _MOST_OFFERED))
    assumed = {key: plan_update.assumptions_of(plan, region).changes() for key, region in found.items()}
    first = next(iter(assumed.values()), {})
    for_all = {
        name: first[name]
        for name in ("case_share", "death_share")
        if name in first and all(own.get(name) == first[name] for own in assumed.values())
    } | {"outlook": plan.outlook}
    people = {
        key: {"name": region.title, "population": round(region.population)}
        | ({"free_beds": round(region.free_beds)} if region.beds else {})
        for key, region in found.items()
    }
    titles = quoted([place.name for place in plan_update.places_of(plan).values()])
    return {
        "about": f"Updating the plan for {titles}, whose counts end on {prose.day(plan.fitted[0].last_date)}. Choose "
        "the new file: its regions, populations, beds, travel and measures are kept.",
        "entered": {
            "regions": list(filter(None, found)),
            "people": list(people.items()),
            "assumptions": for_all,
            "ownAssumptions": [
                [key, {name: own[name] for name in own.keys() - for_all}] for key, own in assumed.items()
            ],
        },
    }


def _new(fitted: dict[str, FittedRegion], asked: Asked) -> _Made:
    chosen = list(fitted.values())
    scenario = Scenario.from_file(planner_scenario(chosen, asked.setting))
    warnings = []
    if unfitted := [region.place.name for region in asked.regions if region.key not in fitted]:
        warnings.append(f"Left out of the plan, for want of a fit: {quoted(unfitted)}.")
    unknown = [
        own.name
        for own in chosen
        if not (own.free_beds and (own.patients or ADMISSIONS in own.calibration.window.observed))
    ]
    notes: list[Block] = [Note(_about_the_start(chosen[0]))]
    if unknown:
        notes.append(
            Note(
                f"To learn the chance of running out of beds in {quoted(unknown)}, enter free beds and patients today."
            )
        )
    where = quoted([chosen[0].name]) if len(chosen) == 1 else prose.plural(len(chosen), "region")
    start = prose.day(plan_update.from_counts(scenario).start_date)
    report = Report("", notes, warnings=[*_counted_twice(chosen), *warnings])
    return scenario, f"The planner starts on {start}, from the fit for {where}.", report


def _about_the_start(region: FittedRegion) -> str:
    text = "The fit already holds the measures in force, so the levers there act on top of them."
    if region.calibration.assumptions.follows_forecast:
        return f"{text} Left alone, its first four weeks agree with the forecast."
    if region.calibration.assumptions.outlook == NO_NEW_MEASURES:
        return f"{text} With no new measures a rise goes further there than in the forecast, which allows for them."
    return text


def _updated(earlier: Scenario, fitted: dict[str, FittedRegion], asked: Asked) -> _Made:
    found = plan_update.found_in(
        plan_update.from_counts(earlier), [region.key for region in asked.regions if region.key]
    )
    update = plan_update.updated(
        earlier,
        {region.id: fitted[key] for key, region in found.items() if key in fitted},
        [own for key, own in fitted.items() if key not in found],
    )
    (moved, *changes), report = update.changes, update.report
    blocks = [*map(Note, changes), *report.blocks]
    return update.scenario, f"{moved} {report.reading}", Report("", blocks, warnings=report.warnings)


def _counted_twice(regions: list[FittedRegion]) -> list[str]:
    *others, (most, largest) = sorted((region.calibration.counts.population, region.name) for region in regions)
    if len(others) < 2 or not math.isclose(most, sum(people for people, _ in others), rel_tol=0.03):
        return []
    return [
        f"{quoted([largest])} has about as many people as all the others together. If it is their total, "
        "untick it in step 1, or the plan counts everyone twice."
    ]
