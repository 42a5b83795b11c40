"""The main view: the curve, the measures under it, and where and when beds run out."""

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
from engine.models.planner.figures import strain
from engine.models.planner.figures.outputs import OUTPUTS, REGION
from engine.models.planner.figures.series import AS_REPORTED, SERIES
from engine.models.planner.inputs.declared import PLACES
from engine.models.planner.inputs.levers import suited
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.tables import Region
from engine.models.planner.presets import offers
from engine.models.planner.views import band_view, new_measures
from engine.models.planner.views.places import where_and_when
from engine.models.planner.views.reported_dots import reported_dots
from engine.models.planner.views.timeline import timeline
from engine.results.result import Array, Block, Chart, Figure, Line, Note, Period, Quantity, Report, Rule, Run, Table

MOST_CHARTS = 6
_BEDS_COLOUR = 1
_CHANGE = Quantity("Change in deaths against the baseline")
_MEASURES = {
    "in_hospital": "People in hospital",
    "in_icu": "People needing intensive care",
    "daily_infections": "Daily infections",
    "symptomatic": "People with symptoms",
    "daily_deaths": "Daily deaths",
    "dead": "Deaths so far",
    "infections": "Infections so far",
    "admissions": "Admissions so far",
    "r_effective": "Effective R",
    "coverage": "Vaccine coverage",
    "susceptible": "People still susceptible",
    "living": "Residents",
}
_SUBJECTS = _MEASURES | {
    "reported_deaths": "Reported deaths in the run",
    "daily_reported_deaths": "Daily reported deaths",
}


def _with_something_to_show(inputs: PlannerInputs) -> list[str]:
    is_vaccinated = inputs.doses_per_day or any(region.vaccinated for region in inputs.regions)
    shown = {"in_icu": inputs.has_intensive_care, "coverage": is_vaccinated}
    return [measure for measure in _MEASURES if shown.get(measure, True)]


def _best_known(inputs: PlannerInputs) -> str | None:
    """A plan from counts does not open on hospital load that is only assumed."""
    if not inputs.with_assumed_load:
        return None
    return "daily_deaths" if any(row.deaths for row in inputs.fitted) else "daily_infections"


class OverTimeOptions(Inputs):
    measure = Choice(
        "Show",
        suited("in_hospital", _best_known),
        _MEASURES,
        offered=_with_something_to_show,
        help="What the curves show.",
    )
    region = Reference("Region", "", table="regions", blank="All regions", help="Pick one region to see it alone.")


def worst_first(inputs: PlannerInputs, run: Run) -> list[Region]:
    """By the chance of running out of beds, the bed-days short, then how near the peak comes to the free beds."""

    def badness(region: Region) -> tuple[float, float, float]:
        chance = np.nan_to_num(run.number(f"chance_over_capacity_{region.id}"), nan=-1) if inputs.has_bands else 0
        peak = run.number(f"peak_hospital_{region.id}")
        return chance, round(run.number(f"bed_days_short_{region.id}")), peak / max(region.free_beds, 1)

    return sorted(inputs.regions, key=badness, reverse=True)


def over_time(case: Case[PlannerInputs], options: OverTimeOptions) -> Report:
    inputs, ranked = case.inputs, worst_first(case.inputs, case.run)
    measure = AS_REPORTED.get(options.measure, options.measure) if inputs.fitted else options.measure
    picked = next((region for region in ranked if region.id == options.region), None)
    has_total = len(ranked) > 1 and measure in case.run.series  # R and coverage have none
    lead = picked or (None if has_total else ranked[0])
    where = lead.title if lead else "all regions"
    blocks: list[Block] = [
        *offers(inputs),
        replace(curve(case, lead, measure), title=f"{_SUBJECTS[measure]}, {where}"),
        replace(timeline(inputs), offers=list(new_measures.offers(case)), improve="best-plan"),
        *where_and_when(case, picked, intensive_care=measure == "in_icu"),
    ]
    if not picked and len(ranked) <= MOST_CHARTS:  # in the table's order, so that they keep their places in a drag
        blocks += [curve(case, region, measure) for region in inputs.regions if region is not lead]
    if measure == "r_effective":
        blocks.append(Note(f"{reproduction.EXPLANATION} Effective R allows for each day's immunity and measures."))
    if inputs.regions == inputs.default("regions"):
        blocks.append(Note(f"Beds, R₀ and the exodus are assumptions in this example. Replace them under “{PLACES}”."))
    summary = {"change_in_deaths": Figure(_CHANGE, case.run.number("deaths") - case.baseline_run.number("deaths"))}
    if inputs.has_bands:
        reading = band_view.reading(case, lead, measure, f"{_SUBJECTS[measure]} in {where}")
        return Report(reading, blocks + band_view.explained(case, ranked, True), summary | band_view.effects(case))
    return Report(_reading(case, lead, measure), [*blocks, replace(by_region(case), folded=True)], summary)


def _key(measure: str, region: Region | None) -> str:
    return f"{measure}_{region.id}" if region else measure


def _free_beds(case: Case[PlannerInputs], region: Region | None, measure: str) -> Array | None:
    """By day, where the measure counts patients and every bed is known."""
    if measure not in ("in_hospital", "in_icu"):
        return None
    free = strain.free_beds(case.inputs, case.run, intensive_care=measure == "in_icu")
    total = free[case.inputs.regions.index(region)] if region else free.sum(axis=0)
    return None if np.isnan(total).any() else total


def _in_words(free: float) -> str:
    return "1 free bed" if round(free) == 1 else f"{prose.people(round(free))} free beds"


def curve(case: Case[PlannerInputs], region: Region | None, measure: str) -> Chart:
    """One series against the baseline and the free beds; of all regions together, where none is given."""
    chart = against_baseline(
        case,
        _key(measure, region),
        region.title if region else "",
        colour=case.inputs.regions.index(region) if region else 0,
        periods=_lockdowns(case, region) if region else [],
        rules=[R_IS_ONE] * (measure == "r_effective"),
    )
    if case.inputs.has_bands:
        chart = band_view.with_bands(chart, case, region, measure)
    if measure.startswith("daily_"):  # the first date has no day behind it
        lines = [replace(line, x=line.x[1:], y=line.y[1:]) for line in chart.lines]
        bands = [replace(band, x=band.x[1:], low=band.low[1:], high=band.high[1:]) for band in chart.bands]
        chart = replace(chart, lines=lines, bands=bands)
    chart = replace(chart, lines=[*chart.lines, *reported_dots(case.inputs, region, measure, chart.lines[0].colour)])
    if (free := _free_beds(case, region, measure)) is not None:
        if free.min() == free.max():
            chart = replace(chart, rules=[Rule(_in_words(free[0]), float(free[0]))])
        else:
            chart = replace(chart, lines=[*chart.lines, Line("Free beds", case.run.time, free, "dashed", _BEDS_COLOUR)])
    return replace(chart, y=SERIES[measure])


def _lockdowns(case: Case[PlannerInputs], region: Region) -> list[Period]:
    switches = np.flatnonzero(np.diff(case.run[f"closed_{region.id}"][:-1], prepend=0, append=0))
    dates = [case.inputs.start_date + timedelta(day) for day in switches.tolist()]
    return [Period("Lockdown", first, last) for first, last in zip(dates[::2], dates[1::2], strict=True)]


def _reading(case: Case[PlannerInputs], region: Region | None, measure: str) -> str:
    values, quantity = case.run[_key(measure, region)], SERIES[measure]
    subject, day = f"{_SUBJECTS[measure]} in {region.title if region else 'all regions'}", int(values.argmax())
    first, highest, last = (quantity.written(float(values[at])) for at in (0, day, -1))
    when = prose.day(case.inputs.start_date + timedelta(day))
    if measure in ("dead", "infections", "admissions", "coverage", "susceptible", "living"):
        return f"{subject}: from {first} at the start to {last} on {prose.day(case.inputs.end_date)}."
    if measure == "r_effective":
        above = prose.plural(int((values[:-1] > 1).sum()), "day")
        return f"{subject}: {first} at the start and {last} at the end; above 1 on {above} of {case.inputs.days:,}."
    if highest == "0":
        return f"{subject}: none on any day."
    peak = f"{highest} on {when}, and still rising" if day == case.inputs.days else f"{highest} at most, on {when}"
    free = _free_beds(case, region, measure)
    beds = "" if free is None else f", against {_in_words(free[day])}"
    if free is not None and not region and (values <= free).all() and _some_run_out(case, measure):
        beds += "; but beds are not shared between regions, so some run out"
    return f"{subject}: {peak}{beds}."


def _some_run_out(case: Case[PlannerInputs], measure: str) -> bool:
    return bool(strain.runs_out(case.inputs, case.run, intensive_care=measure == "in_icu"))


def by_region(case: Case[PlannerInputs]) -> Table:
    run, ranked = case.run, worst_first(case.inputs, case.run)
    keys = "peak_hospital", "days_over_capacity", "bed_days_short", case.inputs.deaths_key, "infections"

    def row(title: str, free_beds: float | None, suffix: str) -> list[Value]:
        day = int(run.number(f"peak_day{suffix}"))
        peak = "still rising" if day == len(run.time) - 1 else run.time[day].item()
        return [title, free_beds, peak, *(run.summary[key + suffix].value for key in keys)]

    return Table(
        "Every region, worst first",
        [REGION, Quantity("Free beds", "count"), Quantity("Hospital peak", "date"), *(OUTPUTS[key] for key in keys)],
        [row(region.title, region.free_beds if region.beds else None, f"_{region.id}") for region in ranked],
        row("All regions", sum(region.free_beds for region in ranked), ""),
        actions=[{"region": region.id} for region in ranked] if len(ranked) > 1 else None,
    )
