"""`epiroute fit --update`."""

from argparse import Namespace

from components.cli.counts import flags
from components.cli.counts.printing import as_json, as_text, warn, write
from components.cli.data import opened
from components.exports import opening
from components.exports.forecast_file import forecast_rows
from engine.base.errors import CannotComputeError, InputError
from engine.calibration.blend import Place, forecasts
from engine.calibration.forecast_report import by_region, forecast_table
from engine.calibration.last_week import checked
from engine.calibration.reading import Reading, on_one_date, read_regions
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.tables import Region
from engine.readers.cells.grid import quoted
from engine.scenarios.scenario import Scenario
from engine.tasks import plan_update
from engine.tasks.plan_from_fit import FittedRegion


def update(args: Namespace) -> int:
    for flag in ("disease", "country"):
        if getattr(args, flag):
            raise InputError(flag, f"--update keeps the plan’s own {flag}. Leave out --{flag}, or make a new plan.")
    scenario = _stored(args.update)
    plan = plan_update.from_counts(scenario)
    regions, readings, others, doubts = _read(args, plan)
    if len(regions) > 1 and (args.population or flags.entered(args)):
        raise InputError("update", "--population, --patients and --free-beds are for a plan with one region.")
    places = [
        Place(
            region.title,
            readings[name].counts(args.population or round(region.population)),
            plan_update.assumptions_of(plan, region).replace(**flags.assumed(args)),
        )
        for name, region in regions.items()
    ]
    found, refitted, odd_week = forecasts([*places, *others])[: len(places)], {}, False
    for (name, region), place, forecast in zip(regions.items(), places, found, strict=True):
        try:
            warnings, surprises = checked(place.calibration(plan.average_disease))
            refitted[region.id] = FittedRegion.of(
                place, forecast, plan.average_disease, name_in_file=name, **flags.entered(args)
            )
        except CannotComputeError as reason:
            if len(places) == 1:
                raise
            warnings, surprises = [str(reason)], []
        doubts[name], odd_week = [*readings[name].warnings, *warnings], odd_week or bool(surprises)
    made = plan_update.updated(scenario, refitted, others=others)
    file, warnings = made.scenario.to_file(), [*made.report.warnings, *by_region(doubts)]
    if args.output:
        write(args.output, as_json(file))
    if args.format == "json":
        said = {"changes": made.changes, "earlier_forecast": made.report.reading, "warnings": warnings}
        last_date = places[0].counts.last_date.isoformat()
        write(None, as_json({"scenario": file, "forecast": forecast_rows(found), "last_date": last_date} | said))
    else:
        tables = as_text([*made.report.blocks, forecast_table(found)])
        saved = f"The plan is in {args.output}." if args.output else "To keep the plan, add --output FILE."
        print("\n".join(made.changes), made.report.reading, *tables, saved, sep="\n\n")
    warn(warnings, odd_week)
    return 0


def _stored(plan: str) -> Scenario:
    if "?" in plan or "#" in plan:
        return Scenario.from_link(plan)
    return Scenario.from_file(opening.read(flags.content_of("--update", plan))[0])


def _read(
    args: Namespace, plan: PlannerInputs
) -> tuple[dict[str, Region], dict[str, Reading], list[Place], dict[str, list[str]]]:
    """By name in the file, the plan's regions and their readings; the other regions; and why any was not read."""
    with opened(args) as (file, choices):
        readings, unread = read_regions(file, choices, flags.last_day(args), flags.deaths_of(args))
    regions = plan_update.found_in(plan, [name for name in (*readings, *unread) if name])
    if not regions and args.region:  # the user has said which it is
        regions = dict(zip(readings, plan_update.found_in(plan, []).values(), strict=False))
    ours, mismatched = on_one_date({name: readings[name] for name in regions if name in readings})
    if not ours:
        titles = quoted([place.name for place in plan_update.places_of(plan).values()])
        raise InputError("update", f"The file has no counts for the plan’s {titles}. Name one with --region.")
    last_date = next(iter(ours.values())).last_date
    others = [Place(name, flags.weekly(own).until(last_date)) for name, own in readings.items() if name not in regions]
    why = {name: [reason] for name, reason in (unread | mismatched).items() if name in regions}
    return {name: regions[name] for name in ours}, ours, others, why
