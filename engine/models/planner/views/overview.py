"""The main view: one chart a region, against its free beds."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from engine.analysis import reproduction
from engine.analysis.contour import R_IS_ONE
from engine.analysis.curves import against_baseline
from engine.base import prose
from engine.base.prose import Value
from engine.inputs import Choice, Inputs, Reference
from engine.model.declaration import Case
from engine.models.planner.figures.outputs import OUTPUTS, REGION
from engine.models.planner.figures.series import AS_REPORTED, SERIES
from engine.models.planner.inputs.core import PLACES
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.tables import Region
from engine.models.planner.presets import offers
from engine.models.planner.views import band_view
from engine.results.result import Block, Chart, Note, Period, Quantity, Report, Rule, Run, Table

MOST_CHARTS = 6
_MEASURES = {
    "in_hospital": "People in hospital",
    "daily_infections": "Daily infections",
    "symptomatic": "People with symptoms",
    "daily_deaths": "Daily deaths",
    "dead": "Deaths so far",
    "infections": "Infections so far",
    "r_effective": "Effective R",
    "coverage": "Vaccine coverage",
    "susceptible": "People still susceptible",
    "living": "Residents",
}
_SUBJECTS = _MEASURES | {
    "reported_deaths": "Reported deaths in the run",
    "daily_reported_deaths": "Daily reported deaths",
}


class OverTimeOptions(Inputs):
    measure = Choice("Show", "in_hospital", _MEASURES, help="What each region's chart draws.")
    region = Reference(
        "Region", "", table="regions", blank="All, or the worst hit", help="Pick one region to see it alone."
    )


def worst_first(inputs: PlannerInputs, run: Run) -> list[Region]:
    """By the chance of running out of beds, the bed-days short, then how near the peak comes to the free beds."""

    def strain(region: Region) -> tuple[float, float, float]:
        chance = np.nan_to_num(run.number(f"chance_over_capacity_{region.id}"), nan=-1) if inputs.has_bands else 0
        peak = run.number(f"peak_hospital_{region.id}")
        return chance, round(run.number(f"bed_days_short_{region.id}")), peak / max(region.free_beds, 1)

    return sorted(inputs.regions, key=strain, reverse=True)


def over_time(case: Case[PlannerInputs], options: OverTimeOptions) -> Report:
    inputs, ranked = case.inputs, worst_first(case.inputs, case.run)
    measure = AS_REPORTED.get(options.measure, options.measure) if inputs.fitted else options.measure
    picked, many = [region for region in ranked if region.id == options.region], len(ranked) > MOST_CHARTS
    # A few regions keep their places while a lever is dragged.
    shown = picked or (ranked[:MOST_CHARTS] if many else inputs.regions)
    blocks: list[Block] = [*offers(inputs), *(_chart(case, region, measure) for region in shown)]
    if many and not picked:
        blocks.append(Note(f"These are the {MOST_CHARTS} worst hit of {len(ranked)} regions, worst first."))
    if measure == "r_effective":
        blocks.append(Note(f"{reproduction.EXPLANATION} Effective R allows for each day's immunity and measures."))
    if inputs.regions == inputs.default("regions"):
        blocks.append(Note(f"Beds, R₀ and the exodus are assumptions in this example. Replace them under “{PLACES}”."))
    worst = (picked or ranked)[0]
    if inputs.has_bands:
        reading = band_view.reading(case, worst, measure, f"{_SUBJECTS[measure]} in {worst.title}")
        return Report(reading, blocks + band_view.explained(case, ranked, not many), band_view.effects(case))
    return Report(_reading(case, worst, measure), [*blocks, _by_region(case.run, ranked)])


def _chart(case: Case[PlannerInputs], region: Region, measure: str) -> Chart:
    rules = {
        "in_hospital": [Rule(prose.plural(region.free_beds, "free bed"), region.free_beds)] if region.beds else [],
        "r_effective": [R_IS_ONE],
    }
    chart = against_baseline(
        case,
        f"{measure}_{region.id}",
        region.title,
        colour=case.inputs.regions.index(region),
        periods=_lockdowns(case, region),
        rules=rules.get(measure, []),
    )
    if case.inputs.has_bands:
        chart = band_view.with_bands(chart, case, region, measure)
    if measure.startswith("daily_"):  # the first date has no day behind it
        lines = [replace(line, x=line.x[1:], y=line.y[1:]) for line in chart.lines]
        bands = [replace(band, x=band.x[1:], low=band.low[1:], high=band.high[1:]) for band in chart.bands]
        chart = replace(chart, lines=lines, bands=bands)
    return replace(chart, y=SERIES[measure])


def _lockdowns(case: Case[PlannerInputs], region: Region) -> list[Period]:
    switches = np.flatnonzero(np.diff(case.run[f"closed_{region.id}"][:-1], prepend=0, append=0))
    dates = [case.inputs.start_date + timedelta(day) for day in switches.tolist()]
    return [Period("Lockdown", first, last) for first, last in zip(dates[::2], dates[1::2], strict=True)]


def _reading(case: Case[PlannerInputs], region: Region, measure: str) -> str:
    values, quantity = case.run[f"{measure}_{region.id}"], SERIES[measure]
    subject, day = f"{_MEASURES[measure]} in {region.title}", int(values.argmax())
    first, highest, last = (quantity.written(float(values[at])) for at in (0, day, -1))
    when = prose.day(case.inputs.start_date + timedelta(day))
    if measure in ("dead", "infections", "coverage", "susceptible", "living"):
        return f"{subject}: from {first} at the start to {last} on {prose.day(case.inputs.end_date)}."
    if measure == "r_effective":
        above = prose.plural(int((values[:-1] > 1).sum()), "day")
        return f"{subject}: {first} at the start and {last} at the end; above 1 on {above} of {case.inputs.days:,}."
    if highest == "0":
        return f"{subject}: none on any day."
    peak = f"{highest} on {when}, and still rising" if day == case.inputs.days else f"{highest} at most, on {when}"
    beds = f", against {prose.plural(region.free_beds, 'free bed')}" if measure == "in_hospital" and region.beds else ""
    return f"{subject}: {peak}{beds}."


def _by_region(run: Run, ranked: list[Region]) -> Table:
    keys = "peak_hospital", "days_over_capacity", "bed_days_short", "deaths", "infections"

    def row(title: str, free_beds: float, suffix: str) -> list[Value]:
        day = int(run.number(f"peak_day{suffix}"))
        peak = "still rising" if day == len(run.time) - 1 else run.time[day].item()
        return [title, free_beds, peak, *(run.summary[key + suffix].value for key in keys)]

    return Table(
        "Every region, worst first",
        [REGION, Quantity("Free beds", "count"), Quantity("Hospital peak", "date"), *(OUTPUTS[key] for key in keys)],
        [row(region.title, region.free_beds, f"_{region.id}") for region in ranked],
        row("All regions", sum(region.free_beds for region in ranked), ""),
        folded=len(ranked) <= MOST_CHARTS,
    )
