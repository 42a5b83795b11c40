"""A plan from counts, refitted to newer ones, with what changed and how its forecast did."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta

from engine.base import prose
from engine.base.errors import InputError
from engine.calibration.blend import Place, forecasts
from engine.calibration.hindsight import hindsight, revisions
from engine.calibration.inputs import Assumptions
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.reported import problem_of
from engine.models.planner.inputs.tables import Region
from engine.places.names import recognise
from engine.readers.cells.grid import quoted
from engine.results.result import Block, Report
from engine.scenarios.scenario import Scenario
from engine.tasks.plan_from_fit import FittedRegion, check_alike, region_rows
from engine.tasks.plan_moved_on import measures_moved_on, regions_moved_on
from engine.tasks.plan_setting import Setting


@dataclass(frozen=True)
class Update:
    scenario: Scenario
    changes: list[str]
    report: Report  # how the plan's forecast did; its warnings are the update's


def from_counts(scenario: Scenario) -> PlannerInputs:
    """Raises InputError for a scenario that has no counts to update."""
    if not (isinstance(scenario.inputs, PlannerInputs) and scenario.inputs.fitted):
        raise InputError("update", "Only a plan that was made from reported counts can be updated with new ones.")
    return scenario.inputs


def setting_of(plan: PlannerInputs) -> Setting:
    """For regions that are new to it. Its country is only a label, and may name none."""
    with suppress(InputError):
        return Setting.of(plan.start_date.year, None, plan.country)
    return Setting()


def found_in(plan: PlannerInputs, offered: Sequence[str]) -> dict[str, Region]:
    """By its name in the new file, each region of the plan that is there. A file about one place offers none."""
    sources = {row.region: row.name_in_file for row in plan.fitted}
    if not offered:
        fitted = [region for region in plan.regions if region.id in sources]
        return {"": fitted[0]} if len(fitted) == 1 else {}
    names = {sources.get(region.id) or region.title: region for region in plan.regions}
    found = recognise(names, offered) | {name: offered.index(name) for name in names if name in offered}
    return {offered[found[name]]: region for name, region in names.items() if name in found}


def assumptions_of(plan: PlannerInputs, region: Region) -> Assumptions:
    """To fit new counts with. The week that was to be ignored is no longer the last."""
    earlier = places_of(plan).get(region.id)
    return earlier.assumptions.ignoring_nothing if earlier else Assumptions(outlook=plan.outlook)


def places_of(plan: PlannerInputs) -> dict[str, Place]:
    """By region's key, its counts as the plan holds them."""
    regions = {region.id: region for region in plan.regions}
    return {
        row.region: Place(region.title, *problem_of(row, region.population, plan.outlook))
        for row in plan.fitted
        for region in [regions[row.region]]
    }


def updated(
    scenario: Scenario,
    refitted: Mapping[str, FittedRegion],
    added: Sequence[FittedRegion] = (),
    others: Sequence[Place] = (),
) -> Update:
    """`refitted` is by the key of the plan's region. `others` are further regions that a forecast learned from."""
    plan = from_counts(scenario)
    if not refitted:
        titles = quoted([place.name for place in places_of(plan).values()])
        raise InputError("update", f"The new counts give no fit for any region of the plan, which has {titles}.")
    check_alike([*refitted.values(), *added])
    last_date = next(iter(refitted.values())).calibration.counts.last_date
    if not timedelta(-1) <= last_date - plan.start_date < timedelta(PlannerInputs.days.allowed[1]):
        ends = prose.day(last_date), prose.day(plan.start_date - timedelta(1))
        when = "before" if last_date < plan.start_date else "over three years after"
        raise InputError("update", f"The new counts end on {ends[0]}, which is {when} the plan’s, of {ends[1]}.")
    inputs, changes = _moved_on(plan, refitted, added)
    warnings = list(_doubts(plan, refitted))
    if scenario.baseline is not None:
        warnings.append("The baseline that you had set rested on the earlier counts. It is no new measures again.")
    moved = (
        f"The plan now starts on {prose.day(inputs.start_date)}, "
        f"{prose.plural((inputs.start_date - plan.start_date).days, 'day')} later."
        if inputs.start_date > plan.start_date
        else "The new counts end on the same day as the plan’s, so its dates stay."
    )
    if added:
        changes.append(f"New in the plan: {quoted([region.name for region in added])}.")
    reading, blocks = _looking_back(plan, refitted, others)
    return Update(Scenario(scenario.model, inputs), [moved, *changes], Report(reading, blocks, warnings=warnings))


def _moved_on(
    plan: PlannerInputs, refitted: Mapping[str, FittedRegion], added: Sequence[FittedRegion]
) -> tuple[PlannerInputs, list[str]]:
    fit = next(iter(refitted.values())).calibration
    first_day = fit.counts.last_date + timedelta(1)
    measures, changes = measures_moved_on(plan, first_day)
    kept = [
        _as_entered(region, refitted[region.id]) if region.id in refitted else region
        for region in regions_moved_on(plan, first_day, set(refitted))
    ]
    new = region_rows(added, setting_of(plan), taken=[region.id for region in kept])
    rows = {**refitted, **{row["id"]: own for row, own in zip(new, added, strict=True)}}
    inputs = plan.replace(
        **measures,
        start_date=first_day,
        outlook=fit.assumptions.outlook,
        regions=[*kept, *new],
        reported=[own.row(key) for key, own in rows.items()],
    )
    return inputs, changes


def _as_entered(region: Region, fitted: FittedRegion) -> Region:
    """Only a figure that the user changed replaces the plan's."""
    cells: dict[str, object] = {"name": fitted.title} if fitted.title != region.title else {}
    if (population := fitted.calibration.counts.population) != round(region.population):
        cells["population"] = population
    if fitted.free_beds is not None and fitted.free_beds != round(region.free_beds):
        cells |= {"beds": fitted.free_beds, "bed_occupancy": 0}
    return region.replace(**cells)


def _doubts(plan: PlannerInputs, refitted: Mapping[str, FittedRegion]) -> Iterator[str]:
    earlier, titles = places_of(plan), {region.id: region.title for region in plan.regions}
    if lost := [place.name for key, place in earlier.items() if key not in refitted]:
        yield (
            f"The new counts give no fit for {quoted(lost)}. The plan carries on there from its own central run, with "
            "no bands and at a fixed rate of spread."
        )
    if stale := [
        titles[row.region]
        for row in plan.fitted
        if row.patients and row.region in refitted and not refitted[row.region].patients
    ]:
        yield f"The patients given for {quoted(stale)} are out of date. Give today’s to scale hospital load again."
    for key, own in refitted.items():
        if key in earlier:
            yield from (f"{own.title}: {text}" for text in revisions(earlier[key].counts, own.calibration.counts))


def _looking_back(
    plan: PlannerInputs, refitted: Mapping[str, FittedRegion], others: Sequence[Place]
) -> tuple[str, list[Block]]:
    earlier, yesterday = places_of(plan), plan.start_date - timedelta(1)
    lessons = [replace(other, counts=other.counts.until(yesterday)) for other in (own.as_a_lesson for own in others)]
    then = dict(zip(earlier, forecasts([*earlier.values(), *lessons]), strict=False))
    pairs = [
        (then[key], Place(own.title, own.calibration.counts, own.calibration.assumptions))
        for key, own in refitted.items()
        if key in then
    ]
    return hindsight(pairs, plan.average_disease)
