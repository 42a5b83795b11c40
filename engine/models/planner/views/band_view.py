"""The main view's charts and tables for a scenario with bands."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from engine.base import prose
from engine.base.prose import Value
from engine.model.declaration import Case
from engine.models.planner.figures import ensemble as levels
from engine.models.planner.figures.ensemble import ends_of, ensemble, lockdown_ranges, main_ensemble, spread
from engine.models.planner.figures.outputs import OUTPUTS, REGION
from engine.models.planner.figures.series import SERIES
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.tables import Region
from engine.models.planner.views.band_answer import chance, change, effect, span
from engine.results.result import Array, Band, Block, Chart, Figure, Line, Note, Quantity, Table, calendar

_Case = Case[PlannerInputs]
_BANDS = {"90%": (levels.LOW, levels.HIGH), "50%": (levels.LOWER_QUARTILE, levels.UPPER_QUARTILE)}
_CENTRAL = "Tabs without bands, and the shaded lockdowns, show one central run: "


def _quantiles(inputs: PlannerInputs, measure: str, region: Region | None) -> Array:
    """`[level, day]`; of all regions together, where none is given."""
    drawn = ensemble(inputs, measure)
    return drawn.bands[:, :, [row.id for row in inputs.regions].index(region.id)] if region else drawn.total_bands


def with_bands(chart: Chart, case: _Case, region: Region | None, measure: str) -> Chart:
    """The central run's chart, with medians in place of its lines."""
    ours, first = _quantiles(case.inputs, measure, region), chart.lines[0]
    lines = [replace(first, name="Median", y=ours[levels.MEDIAN])]
    if case.differences and case.baseline.has_bands and len(chart.lines) > 1:
        time = calendar(case.baseline.start_date, case.baseline.days)
        theirs = _quantiles(case.baseline, measure, region)[levels.MEDIAN]
        lines.append(Line(f"{case.baseline_name}, median", time, theirs, "baseline"))
    elif not case.baseline.has_bands:
        lines += chart.lines[1:]
    kind = "band" if case.inputs.fitted else "spread"
    bands = [
        Band(f"{name} {kind}", first.x, ours[low], ours[high], first.colour) for name, (low, high) in _BANDS.items()
    ]
    return replace(chart, lines=lines, bands=bands)


def reading(case: _Case, region: Region | None, measure: str, subject: str) -> str:
    inputs = case.inputs
    if measure == "in_hospital":
        drawn, covered = main_ensemble(inputs), [region] if region else inputs.regions
        low, _, high = spread(
            drawn.by_region["peak_hospital"][inputs.regions.index(region)] if region else drawn.totals["peak_hospital"]
        )
        free = prose.plural(sum(row.free_beds for row in covered), "free bed")
        beds = f", against {free}" if all(row.beds for row in covered) else ""
        return f"{subject}: a peak of {span(low, high)} in 90% of draws{beds}."
    drawn_by_day, is_daily = _quantiles(inputs, measure, region), measure.startswith("daily_")
    day = int(drawn_by_day[levels.MEDIAN].argmax()) if is_daily else inputs.days
    low, median, high = (
        SERIES[measure].written(float(drawn_by_day[at, day])) for at in (levels.LOW, levels.MEDIAN, levels.HIGH)
    )
    when, ends = prose.day(inputs.start_date + timedelta(day)), f" ({low} to {high} in 90% of draws)" * (low != high)
    if is_daily:
        return f"{subject}: the median is highest on {when}, at {median}{ends}."
    return f"{subject} on {when}: a median of {median}{ends}."


def _keys(inputs: PlannerInputs) -> tuple[str, ...]:
    return inputs.deaths_key, "infections", "peak_hospital", *(["bed_days_short"] if inputs.has_beds else [])


def effects(case: _Case) -> dict[str, Figure]:
    """The change in each figure against the baseline, for programs."""
    return {
        f"{end}_change_in_{key}": Figure(replace(OUTPUTS[key], label=f"{OUTPUTS[key].label}, {end} change"), value)
        for key in dict.fromkeys(("deaths", *_keys(case.inputs)))
        if (differences := effect(case, key)) is not None
        for end, value in zip(("low", "median", "high"), spread(differences).tolist(), strict=True)
    }


def explained(case: _Case, ranked: list[Region], folded: bool) -> list[Block]:
    inputs = case.inputs
    blocks: list[Block] = [_outcomes(case), replace(_by_region(inputs, ranked), folded=folded)]
    if (ranges := _ranges(inputs)).rows:
        blocks.append(ranges)
    if inputs.fitted:
        text = (
            "The bands allow for doubt about the fit and for transmission that wanders. They leave out doubt about "
            "the share of infections reported, the disease and any measure without a range. "
            f"{_CENTRAL}the middle of the fit, with nothing unforeseen ahead. The link and the scenario file hold your "
            "weekly totals, so they give the same bands anywhere."
        )
    else:
        text = f"The bands are a spread of assumptions, as wide as the ranges given. {_CENTRAL}each input as entered."
    return [*blocks, Note(text)]


def _outcomes(case: _Case) -> Table:
    def row(key: str) -> list[Value]:
        low, median, high = spread(main_ensemble(case.inputs).totals[key]).tolist()
        cells: list[Value] = [OUTPUTS[key].label, median, span(low, high)]
        if case.differences and (differences := effect(case, key)) is not None:
            cells += [change(differences) or "none", float(np.mean(differences <= -0.5))]
        return cells

    rows = [row(key) for key in _keys(case.inputs)]
    caption = "Infections rest on the share of them that is assumed to be reported." if case.inputs.fitted else ""
    columns = [
        Quantity("All regions", "text"), Quantity("Median"), Quantity("90% of draws"),
        Quantity("Change, draw by draw"), Quantity("Draws with fewer", "share"),
    ]  # fmt: skip
    return Table(f"Results by {prose.day(case.inputs.end_date)}", columns[: len(rows[0])], rows, caption=caption)


def _by_region(inputs: PlannerInputs, ranked: list[Region]) -> Table:
    draws, keys = main_ensemble(inputs).by_region, ("peak_hospital", inputs.deaths_key, "infections")
    position = {region.id: index for index, region in enumerate(inputs.regions)}

    def row(region: Region) -> list[Value]:
        at = position[region.id]
        run_out = chance(float(np.mean(draws["days_over_capacity"][at] > 0)))
        beds = (region.free_beds, run_out) if region.beds else (None, None)
        return [region.title, *beds, *(span(*spread(draws[key][at])[::2]) for key in keys)]

    columns = [REGION, Quantity("Free beds", "count"), Quantity("Draws in which beds run out", "share")]
    columns += [OUTPUTS[key] for key in keys]
    return Table("Every region, worst first", columns, list(map(row, ranked)), caption="Ranges hold 90% of draws.")


def _ranges(inputs: PlannerInputs) -> Table:
    rows: list[list[Value]] = []
    for row in inputs.ranges:
        declared, (low, high) = inputs.fields[row.input], ends_of(inputs, row)
        values = (float(f"{value:.4g}") for value in (getattr(inputs, row.input), low, high))
        idle = "" if inputs.applies(row.input) else " (no effect in this scenario)"
        if not (idle and inputs.fitted and row.input == "contact_cut"):  # there it waits for a lockdown
            rows.append([declared.label + idle, *map(declared.shown, values)])
    for index, ends in lockdown_ranges(inputs).items():
        lockdown = inputs.measures[index]
        rows.append([f"Lockdown from {prose.day(lockdown.start_date)}", *map(prose.share, (lockdown.strength, *ends))])
    columns = [Quantity("Input", "text"), *(Quantity(label, "number") for label in ("As entered", "Lowest", "Highest"))]
    return Table("Uncertain inputs", columns, rows, caption="Each is drawn evenly from its range.")
