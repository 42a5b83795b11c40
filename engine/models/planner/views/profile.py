"""A plan as a briefing and a comparison tell it."""

from dataclasses import replace

import numpy as np

from engine.base import prose
from engine.model.declaration import Case
from engine.models.planner.baseline import NO_NEW_MEASURES
from engine.models.planner.figures import strain
from engine.models.planner.figures.outputs import OUTPUTS
from engine.models.planner.figures.series import AS_REPORTED
from engine.models.planner.inputs.hints import some_of
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import no_new_measures
from engine.models.planner.views import caveats, from_counts
from engine.models.planner.views.assumptions import assumptions
from engine.models.planner.views.band_answer import chance
from engine.models.planner.views.overview import OverTimeOptions, worst_first
from engine.models.planner.views.places import where_and_when
from engine.models.planner.views.plan_in_words import in_words
from engine.models.planner.views.subject import subject
from engine.models.planner.views.timeline import timeline
from engine.results.drawings import HeatMap, Timeline
from engine.results.profile import Estimate, Price, Profile
from engine.results.result import Action, Changes, Note, Quantity, Run, Table

_Case = Case[PlannerInputs]
_FIGURES = (
    "deaths", "reported_deaths", "contact_days_lost", "peak_hospital", "regions_out_of_beds", "regions_out_of_care",
    "total_cost", "school_days_lost", "doses", "days_closed", "peak_icu", "deaths_without_bed", "infections",
    "life_years_lost", "days_over_capacity", "trains", "buses", "quarantine_places", "workers_moved",
)  # fmt: skip
_OF_HOSPITALS = "peak_hospital", "regions_out_of_beds", "regions_out_of_care", "peak_icu", "days_over_capacity"
_ASSUMED_DEATHS = "deaths", "dead", "daily_deaths", "life_years_lost"  # and their kin by region, age and range
_REGIONS_OUT = {
    "regions_out_of_beds": ("Regions that run out of beds", False),
    "regions_out_of_care": ("Regions that run out of intensive care", True),
}
_ENDS = "median", "low", "high"


def profile(case: _Case) -> Profile:
    inputs, run, about = case.inputs, case.run, subject(case.inputs)
    figures, blocks = _figures(inputs, run), assumptions(inputs)
    cautions = [block.text for block in blocks if isinstance(block, Note) and block.warning]
    assumed = next(block for block in blocks if isinstance(block, Table))
    disease, beginning = about.lines
    place = some_of([region.title for region in inputs.regions]) if about.own and not inputs.country else about.title
    maps = where_and_when(case, intensive_care=_only_care_runs_out(inputs, run))
    return Profile(
        title=f"{place}: {disease}" if inputs.disease else place,
        situation=[*from_counts.in_words(inputs), *[f"{beginning}."] * (not inputs.fitted), _setting(inputs)],
        measures=in_words(inputs),
        figures=figures,
        curves=_curves(inputs, run),
        assumptions=replace(assumed, rows=[*from_counts.assumptions(inputs), *assumed.rows])
        if inputs.fitted
        else assumed,
        limits=[*from_counts.LIMITS * bool(inputs.fitted), *caveats.limits(case), *cautions],
        price=Price("contact_days_lost", "lost contact", "reported deaths" if inputs.fitted else "deaths"),
        counts=from_counts.by_region(inputs),
        timeline=_without_handles(timeline(inputs)),
        strain=_strain(inputs, run),
        places=next((drawn for drawn in maps if isinstance(drawn, HeatMap)), None),
        fleet=run.tables.get("fleet") if run.number("workers_moved") >= 1 else None,
        undone=_undone(inputs),
        off_scale=[key for key in (*run.summary, *run.series) if _is_off_scale(inputs, key)],
    )


def options_for(inputs: PlannerInputs, series: str) -> Changes:
    """With which the overview draws that series first."""
    for measure in OverTimeOptions.measure.options:
        key = AS_REPORTED.get(measure, measure) if inputs.fitted else measure
        for region in ("", *(region.id for region in inputs.regions)):
            if series == (f"{key}_{region}" if region else key):
                return {"measure": measure, "region": region}
    return {}


def _undone(inputs: PlannerInputs) -> Action | None:
    now = inputs.stored()
    changes = {name: value for name, value in no_new_measures(inputs).stored().items() if value != now[name]}
    return Action(NO_NEW_MEASURES, changes) if changes else None


def _without_handles(drawn: Timeline) -> Timeline:
    return replace(drawn, bars=[replace(bar, handle=None) for bar in drawn.bars])


def _has_care_beds(inputs: PlannerInputs) -> bool:
    return inputs.has_intensive_care and any(region.icu_beds for region in inputs.regions)


def _only_care_runs_out(inputs: PlannerInputs, run: Run) -> bool:
    return not strain.runs_out(inputs, run) and bool(strain.runs_out(inputs, run, intensive_care=True))


def _is_off_scale(inputs: PlannerInputs, key: str) -> bool:
    end, _, rest = key.partition("_")
    return bool(inputs.fitted) and (rest if end in _ENDS else key).startswith(_ASSUMED_DEATHS)


def _figures(inputs: PlannerInputs, run: Run) -> dict[str, Estimate]:
    def estimate(key: str) -> Estimate:
        if key in _REGIONS_OUT:
            label, care = _REGIONS_OUT[key]
            is_known = len(inputs.regions) > 1 and (_has_care_beds(inputs) if care else inputs.has_beds)
            count = len(strain.runs_out(inputs, run, intensive_care=care)) if is_known else np.nan
            return Estimate(Quantity(label, "count"), count)
        quantity = replace(OUTPUTS[key], unit=inputs.currency) if key == "total_cost" else OUTPUTS[key]
        if f"median_{key}" in run.summary:
            return Estimate(quantity, *(run.number(f"{end}_{key}") for end in _ENDS))
        return Estimate(quantity, np.nan if key == "days_over_capacity" and not inputs.has_beds else run.number(key))

    unknown = () if inputs.knows_hospital_load else _OF_HOSPITALS
    keys = (key for key in _FIGURES if key not in unknown and not _is_off_scale(inputs, key))
    return {key: estimate(key) for key in keys if key != "reported_deaths" or inputs.fitted}


def _curves(inputs: PlannerInputs, run: Run) -> list[str]:
    """Of all regions together, and then the worst-hit region's patients."""
    worst, deaths = worst_first(inputs, run)[0].id, "daily_reported_deaths" if inputs.fitted else "daily_deaths"
    patients = "in_icu" if _only_care_runs_out(inputs, run) else "in_hospital"
    keys = [deaths, patients] if inputs.with_assumed_load else [patients, deaths]
    if len(inputs.regions) == 1:
        return [f"{key}_{worst}" for key in keys]
    return [*keys, f"{patients}_{worst}"]


def _setting(inputs: PlannerInputs) -> str:
    people = f"{prose.people(inputs.population)} people"
    beds = f" and {prose.people(sum(region.free_beds for region in inputs.regions))} free beds" * inputs.has_beds
    return f"The plan covers {people}{beds}, from {prose.day(inputs.start_date)} to {prose.day(inputs.end_date)}."


def _strain(inputs: PlannerInputs, run: Run) -> str:
    if not inputs.has_beds:
        return "No beds are entered, so it is not known whether they run out."
    if not inputs.knows_hospital_load:
        return "No patients or admissions were reported, so it is not known whether beds run out."
    wards = _runs_out(inputs, run, intensive_care=False)
    if inputs.has_bands:
        share, worst = run.number("chance_over_capacity"), worst_first(inputs, run)[0]
        where = f", most often in {worst.title}" * (share > 0 and len(inputs.regions) > 1)
        return f"Beds run out in {chance(share)} of draws{where}. On the median course they {wards}."
    if _has_care_beds(inputs):
        return f"Ward beds {wards}. Intensive-care beds {_runs_out(inputs, run, intensive_care=True)}."
    return f"Beds {wards}."


def _runs_out(inputs: PlannerInputs, run: Run, *, intensive_care: bool) -> str:
    """Completes "Beds ..."."""
    out = strain.runs_out(inputs, run, intensive_care=intensive_care)
    known = {at.id: at.title for at in inputs.regions if (at.icu_beds if intensive_care else at.beds)}
    if not out:
        return "do not run out" + " where they are entered" * (len(known) < len(inputs.regions))
    key, day = next(iter(out.items()))
    if len(out) == 1:
        return f"run out in {known[key]}, on {prose.day(day)}"
    return f"run out in {len(out)} of {len(known)} regions, first in {known[key]} on {prose.day(day)}"
