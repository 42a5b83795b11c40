"""Steps 2 and 3: from weekly totals to the fit, its back-test and the planner's link."""

import math
from dataclasses import dataclass, replace
from datetime import timedelta

from components.present import urls
from components.present.reports import report_view
from components.present.tables import table_view
from components.web.pages.your_data.messages import Message, part, parts
from components.web.pages.your_data.sources import MOST_REGIONS
from engine.base import prose
from engine.base.errors import CannotComputeError, InputError
from engine.base.prose import Value
from engine.calibration import reports
from engine.calibration.fit import calibrate
from engine.calibration.inputs import CASES, DEATHS, Assumptions, WeeklyCounts
from engine.calibration.last_week import checked
from engine.calibration.track_record import backtest_report
from engine.inputs import Inputs, Text, Whole
from engine.inputs.fields import is_blank
from engine.inputs.repair import repaired
from engine.readers.cells.grid import quoted
from engine.readers.series.labels import named
from engine.readers.tables.headings import PLACE_HEADINGS
from engine.readers.tables.records import read_records
from engine.results.result import Quantity, Report, Table
from engine.scenarios.scenario import Scenario
from engine.tasks.plan_from_fit import FittedRegion, planner_scenario


class _People(Inputs):
    name = Text("Name", "")
    free_beds = Whole("Free hospital beds", 0, (0, 1e9))


PEOPLE = _People.fields | {"population": WeeklyCounts.fields["population"]}
_HEADINGS = {
    "name": ("name", *PLACE_HEADINGS),
    "population": ("population", "total population", "people"),
    "free_beds": ("free beds", "free hospital beds", "beds"),
}


@dataclass(frozen=True)
class _Region:
    key: str
    name: str
    problems: dict[str, str]  # by input
    fitted: FittedRegion | None = None
    refusal: str = ""


def reply(message: object) -> Message:
    regions = [_region(own) for own in parts(message, "regions", dict, MOST_REGIONS)]
    if not regions:
        raise InputError("regions", "There is no region to fit.")
    shown = next((region for region in regions if region.key == part(message, "shown", str)), None)
    shown = shown or next((region for region in regions if region.fitted), regions[0])
    return {
        "problems": [[region.key, region.problems] for region in regions],
        "shown": shown.key,
        "refusal": shown.refusal,
        "fit": shown.fitted and _fit(shown.fitted),
        "overview": table_view(_overview(regions)) if len(regions) > 1 else None,
        "plan": _plan(regions),
    }


def backtest_reply(message: object) -> Message:
    try:
        return report_view(backtest_report(_counts(message), _assumptions(message)[0]))
    except CannotComputeError as reason:
        return {"reading": str(reason), "warnings": [], "blocks": []}


def pasted_people(message: object) -> Message:
    """Populations and beds from pasted cells, by the key of the region that each row names."""
    keys = parts(message, "regions", str, MOST_REGIONS)
    records = read_records(part(message, "text", str), _HEADINGS, whole=("population", "free_beds"))
    found: dict[str, Message] = {}
    notes = list(records.notes)
    for row in records.rows:
        if key := named(str(row.pop("name", None) or ""), keys):
            if key in found:
                notes.append(f"{quoted([key])} has more than one row. The first was used.")
            found.setdefault(key, {name: cell for name, cell in row.items() if cell is not None})
    if absent := [key for key in keys if key not in found]:
        notes.append(f"No row names {quoted(absent)}.")
    return {"people": list(found.items()), "notes": notes}


def _counts(message: object) -> WeeklyCounts:
    weekly = {measure: part(message, measure, list) for measure in (CASES, DEATHS)}
    population = part(message, "people", dict).get("population")
    return WeeklyCounts(population=population, last_date=part(message, "last_date", str), **weekly)


def _assumptions(message: object) -> tuple[Assumptions, list[InputError]]:
    return repaired(Assumptions, part(message, "assumptions", dict))


def _region(message: Message) -> _Region:
    given = {name: value for name, value in part(message, "people", dict).items() if not is_blank(value)}
    assumptions, faults = _assumptions(message)
    problems = {}
    for name, field in PEOPLE.items():
        try:
            given |= {name: field.parse(given[name])} if name in given else {}
        except InputError as fault:
            problems[name] = fault.plain
    key = part(message, "key", str)
    name = (key if "name" in problems else given.get("name", key)) or "Your region"
    region = _Region(key, name, problems | {fault.input: fault.plain for fault in faults})
    if problems or "population" not in given:
        return replace(region, refusal=next(iter(problems.values()), "Enter the population to see the fit."))
    try:
        calibration = calibrate(_counts(message), assumptions)
    except CannotComputeError as reason:
        return replace(region, refusal=str(reason))
    return replace(region, fitted=FittedRegion(name, calibration, given.get("free_beds")))


def _fit(region: FittedRegion) -> Message:
    projection = reports.projection_report(region.calibration)
    first_table = next(index for index, block in enumerate(projection.blocks) if isinstance(block, Table))
    return {
        "sentence": projection.reading,
        "figures": [vars(figure) for figure in reports.key_figures(region.calibration)],
        "projection": report_view(Report("", projection.blocks[:first_table], warnings=projection.warnings)),
        "tables": report_view(Report("", projection.blocks[first_table:])),
        "r": report_view(reports.r_report(region.calibration)),
    }


def _overview(regions: list[_Region]) -> Table:
    def row(region: _Region) -> list[Value]:
        if not region.fitted:
            return [region.name, None, f"Not fitted. {region.refusal}"]
        r, doubts = reports.r_figure(region.fitted.calibration), checked(region.fitted.calibration)[0]
        return [
            region.name,
            f"{r.text} ({r.note})",
            f"{prose.plural(len(doubts), 'warning')} to read" if doubts else "None",
        ]

    columns = [Quantity(label, "text") for label in ("Region", "Latest R", "Warnings")]
    return Table("Every region", columns, list(map(row, regions)), actions=[{"shown": own.key} for own in regions])


def _population(region: FittedRegion) -> int:
    return region.calibration.counts.population


def _plan(regions: list[_Region]) -> Message | None:
    fitted = [region.fitted for region in regions if region.fitted]
    if not fitted:
        return None
    scenario = Scenario.from_file(planner_scenario(fitted))
    link, start = scenario.link, fitted[0].calibration.counts.last_date + timedelta(days=1)
    warnings = []
    if unfitted := [region.name for region in regions if not region.fitted]:
        warnings.append(f"Left out of the plan, for want of a fit: {quoted(unfitted)}.")
    if bedless := [region.name for region in fitted if not region.free_beds]:
        warnings.append(f"Enter free beds for {quoted(bedless)} to learn the chance of running out of them.")
    *others, largest = sorted(fitted, key=_population)
    if len(others) > 1 and math.isclose(_population(largest), sum(map(_population, others)), rel_tol=0.03):
        warnings.append(
            f"{quoted([largest.name])} has about as many people as all the others together. If it is their total, "
            "untick it in step 1, or the plan counts everyone twice."
        )
    where = quoted([fitted[0].name]) if len(fitted) == 1 else prose.plural(len(fitted), "region")
    return {
        "sentence": f"The planner starts on {prose.day(start)}, from the fit for {where}.",
        "warnings": warnings,
        "address": urls.address(link),
        "shareable": urls.is_shareable(link),
        "file": scenario.to_file(),
    }
