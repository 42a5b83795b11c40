"""Tables of options: changes in contact, border policies and lockdown dates. All else is as the user has it."""

from datetime import timedelta

import numpy as np

from engine.analysis.levers import as_points, evaluate, lever_in, steps
from engine.base import prose
from engine.base.prose import Value
from engine.inputs import Inputs, Share
from engine.model.declaration import Case, NoOptions
from engine.models.border.equations import course
from engine.models.border.inputs import BorderInputs
from engine.models.border.outputs import OUTPUTS, outcomes
from engine.models.border.overview import travel_effect
from engine.models.border.presets import (
    BORDERS,
    CONTACT_CHANGES,
    PAPER_SCENARIOS,
    contact_label,
    scenario_name,
    setting,
)
from engine.models.border.regions import DAY_ZERO, REGIONS, Region, day_of
from engine.results.against_baseline import gap, is_same
from engine.results.result import DATE, Array, Block, Chart, Figure, Line, Quantity, Report, Rule, Table, calendar

_BORDER, _CONTACT = Quantity("Border", "text"), Quantity("Contact", "text")
_DEATHS = OUTPUTS["deaths"]


class TravelOptions(Inputs):
    charted_contact_change = Share(
        "Change in contact for the charts", 0, (-0.6, 0.6), help="In both countries. The paper's Fig. 9 uses 20%."
    )


def _charts(runs: dict[str, BorderInputs], first_day: int) -> list[Block]:
    """Daily deaths and infections of each region under each named option, from the day they part."""
    days = next(iter(runs.values())).days
    found, shown = course(list(runs.values()), days), slice(max(min(first_day, days) - 14, 0), None)
    dates = calendar(DAY_ZERO, days)[shown]

    def chart(region: Region, what: str, values: Array) -> Chart:
        # The first colours stand for the regions. Later lines are dashed, as some lie on earlier ones.
        lines = [
            Line(name, dates, values[shown, region.index, lane], "dashed" if lane > 2 else "solid", len(REGIONS) + lane)
            for lane, name in enumerate(runs)
        ]
        return Chart(f"{what} in {region.name}", DATE, Quantity(f"{what}, daily"), lines)

    measures = {"Deaths": found.daily_deaths, "New infections": found.daily_infections}
    return [chart(region, what, values) for what, values in measures.items() for region in REGIONS]


def _deaths(found: dict[str, Array], names: list[str]) -> dict[str, Figure]:
    return {
        region.key(f"deaths_{name}"): Figure(Quantity(f"Deaths in {region.name}, {name}"), float(value))
        for region in REGIONS
        for name, value in zip(names, found[region.key("deaths")], strict=True)
    }


def _change(value: float, base: float) -> str:
    return "no change in deaths" if is_same(value, base, _DEATHS) else f"{gap(value, base)} deaths"


def contact_report(case: Case[BorderInputs], options: NoOptions) -> Report:
    """The paper's Table 5 and Figs 3 and 4."""
    inputs, settings = case.inputs, [setting("closed", change) for change in CONTACT_CHANGES]
    runs = {contact_label(change): inputs.replace(**setting("closed", change)) for change in CONTACT_CHANGES}
    found, unchanged = outcomes(list(runs.values())), CONTACT_CHANGES.index(0)
    columns, cells = [_CONTACT], []
    for region in REGIONS:
        deaths = found[region.key("deaths")]
        percent = 100 * (deaths / deaths[unchanged] - 1) if deaths[unchanged] >= 1 else [None] * len(runs)
        columns += [
            OUTPUTS[region.key("deaths")],
            Quantity(f"Change in {region.name}", "percent"),
            Quantity(f"R₀ of {region.name}", "number"),
        ]
        cells += [deaths.tolist(), np.asarray(percent).tolist(), found[region.key("r0")].tolist()]
    by, total = prose.day(inputs.end_date), found["deaths"]
    table = Table(
        f"Deaths by {by} with the border closed",
        columns,
        [list(row) for row in zip(runs, *cells, strict=True)],
        caption=f"Contact changes in both countries from {prose.day(inputs.contact_change_date)}.",
        actions=list(settings),
    )
    less, more = (contact_label(CONTACT_CHANGES[index]) for index in (0, -1))
    reading = (
        f"With the border closed, {less} means {_change(total[0], total[unchanged])} in the two countries "
        f"by {by}; {more} means {_change(total[-1], total[unchanged])}."
    )
    summary = _deaths(found, [scenario_name("closed", change) for change in CONTACT_CHANGES])
    return Report(reading, [table, *_charts(runs, day_of(inputs.contact_change_date))], summary)


def travel_report(case: Case[BorderInputs], options: TravelOptions) -> Report:
    """The paper's Tables 9 and 10 and Figs 7 to 9."""
    inputs, by = case.inputs, prose.day(case.inputs.end_date)
    listed = sorted((pair for pair in PAPER_SCENARIOS if pair[1] < CONTACT_CHANGES[-1]), key=lambda pair: pair[1])
    settings = [setting(*pair) for pair in listed]
    found = outcomes([inputs.replace(**changes) for changes in settings])
    keys = [*(region.key(stem) for region in REGIONS for stem in ("deaths", "deaths_added")), "r0_combined"]
    rows: list[list[Value]] = [
        [contact_label(change), BORDERS[border].label, *(float(found[key][index]) for key in keys)]
        for index, (border, change) in enumerate(listed)
    ]
    table = Table(
        f"Deaths by {by} under each border policy",
        [_CONTACT, _BORDER, *(OUTPUTS[key] for key in keys)],
        rows,
        caption=f"Travel starts on {prose.day(inputs.travel_date)}. Below zero, it averts deaths.",
        actions=list(settings),
    )
    from_india, from_pakistan = (
        travel_effect([found[region.key("deaths_added")][listed.index((border, 0))] for region in REGIONS])
        for border in ("uni1", "uni2")
    )
    reading = f"With contact unchanged, 1% travel from India {from_india}; from Pakistan it {from_pakistan}."
    charted = {
        BORDERS[border].label: inputs.replace(**setting(border, options.charted_contact_change)) for border, _ in listed
    }
    summary = _deaths(found, [scenario_name(*pair) for pair in listed])
    return Report(reading, [*_charts(charted, day_of(inputs.travel_date)), table], summary)


def lockdown_report(case: Case[BorderInputs], options: NoOptions) -> Report:
    inputs, charts, clauses = case.inputs, [], []
    for region in REGIONS:
        lever, key = lever_in(inputs, region.key("lockdown_date")), region.key("deaths")
        here = region.of(inputs, "lockdown_date")
        week_earlier = here - timedelta(7)
        dates = sorted({*steps(lever, inputs, 29), here, max(week_earlier, DAY_ZERO)})
        settings = [{lever.name: day.isoformat()} for day in dates]
        deaths = evaluate(case.model, inputs, settings)[key]
        line = Line(OUTPUTS[key].label, as_points(dates), deaths, colour=region.index, actions=settings)
        charts.append(
            Chart(
                f"{region.name}, by {prose.day(inputs.end_date)}",
                Quantity(lever.label, "date"),
                Quantity("Deaths, cumulative"),
                [line],
                rules=[Rule("This scenario", here, "x")],
                log_y=bool(deaths.min() >= 1 and deaths.max() > 20 * deaths.min()),
                caption="Our extension: the paper does not move its lockdowns.",
            )
        )
        if week_earlier >= DAY_ZERO:
            change = _change(deaths[dates.index(week_earlier)], deaths[dates.index(here)])
            clauses.append(f"{change} in {region.name}")
    if not clauses:
        return Report("Both lockdowns already start in the model's first week.", list(charts))
    return Report(f"Moving its own lockdown a week earlier means {' and '.join(clauses)}.", list(charts))
