"""The answer sentence and the main charts."""

from collections.abc import Sequence

import numpy as np

from engine.analysis.curves import against_baseline
from engine.base import prose
from engine.inputs import Choice, Inputs
from engine.model.declaration import Case
from engine.models.border import reported
from engine.models.border.inputs import BorderInputs
from engine.models.border.outputs import OUTPUTS, outcomes
from engine.models.border.presets import BORDERS
from engine.models.border.regions import INDIA, PAKISTAN, REGIONS, Region, date_of
from engine.readers.public.installed import HOW_TO_INSTALL
from engine.results.against_baseline import gap, is_same, key_figure
from engine.results.result import Answer, Block, Chart, KeyFigure, Line, Note, Period, Quantity, Report, Rule, Run

_DEATHS = OUTPUTS["deaths"]
_MEASURES = {
    "daily_deaths": "Deaths a day",
    "deaths": "Deaths so far",
    "daily_infections": "New infections a day",
    "in_hospital": "Hospital load",
}


class ViewOptions(Inputs):
    measure = Choice("Show", "daily_deaths", _MEASURES, help="What the first two charts show.")


def travel_effect(added: Sequence[float], would: bool = False) -> str:
    """What travel does, worst first: "adds 2,200 deaths in Pakistan and averts 581 in India"."""
    clauses: list[str] = []
    for region in sorted(REGIONS, key=lambda region: -added[region.index]):
        size = added[region.index]
        if abs(size) >= 1:
            verb = ("add" if size > 0 else "avert") + ("" if would else "s")
            noun = "" if clauses else " death" if round(abs(size)) == 1 else " deaths"
            clauses.append(f"{verb} {prose.people(abs(size))}{noun} in {region.name}")
    effect = " and ".join(clauses) or f"change{'' if would else 's'} each country's deaths by less than one"
    return f"would {effect}" if would else effect


def answer(case: Case[BorderInputs]) -> Answer:
    day = min(case.inputs.days, case.baseline.days)  # totals are compared over the same days

    def totals(run: Run, stem: str) -> list[float]:
        return [float(run[region.key(stem)][day]) for region in REGIONS]

    ours, theirs = totals(case.run, "deaths"), totals(case.baseline_run, "deaths")
    added, by = totals(case.run, "deaths_added"), f"By {prose.day(date_of(day))}"
    if case.inputs.days != case.baseline.days:
        by += ", the last day shared with the baseline"
    if case.inputs.has_travel and case.inputs.with_closed_border() == case.baseline:
        sentence = f"{by}, travel {travel_effect(added)}, against a closed border."
    elif case.inputs.has_travel:
        sentence = f"{by}, {_against_baseline(ours, theirs)}; travel alone {travel_effect(added)}."
    elif case.differences:
        sentence = f"{by}, with the border closed, {_against_baseline(ours, theirs)}."
    else:
        opened = outcomes([case.inputs.replace(**BORDERS["semi1"].changes)])
        effect = travel_effect([opened[region.key("deaths_added")][0] for region in REGIONS], would=True)
        sentence = (
            f"The border is closed; if people spent 1% of their time across it, that {effect} {by.replace('By', 'by')}."
        )
    figures = [
        key_figure(_DEATHS, ours[k], theirs[k], f"Deaths in {region.name} by {prose.day(date_of(day))}")
        for k, region in enumerate(REGIONS)
    ]
    r0 = key_figure(OUTPUTS["r0_combined"], case.run.number("r0_combined"), case.baseline_run.number("r0_combined"))
    return Answer(
        sentence,
        [*figures, _added_figure(added, case.inputs.has_travel), r0],
        caveat="The paper's fitted death rates are implausibly high, above all in Pakistan, and the size of the "
        "travel effect rests on them: compare options, and do not read a forecast.",
    )


def _against_baseline(ours: Sequence[float], theirs: Sequence[float]) -> str:
    india, pakistan = (
        "" if is_same(value, base, _DEATHS) else gap(value, base) for value, base in zip(ours, theirs, strict=True)
    )
    if india and pakistan:
        return f"{INDIA.name} has {india} deaths than in the baseline and {PAKISTAN.name} {pakistan}"
    if india or pakistan:
        changed = INDIA if india else PAKISTAN
        unchanged = f"with no change in {changed.neighbour.name}"
        return f"{changed.name} has {india or pakistan} deaths than in the baseline, {unchanged}"
    return "both countries have as many deaths as in the baseline"


def _added_figure(added: Sequence[float], has_travel: bool) -> KeyFigure:
    if not has_travel:
        return KeyFigure("Deaths added by travel", "0", "the border is closed")
    worse = max(REGIONS, key=lambda region: added[region.index])
    size, other = added[worse.index], added[worse.neighbour.index]
    return KeyFigure(
        f"Deaths {'averted' if size <= -1 else 'added'} by travel in {worse.name}",
        prose.people(abs(size)),
        f"{prose.people(abs(other))} {'averted' if other < 0 else 'added'} in {worse.neighbour.name}",
    )


def over_time(case: Case[BorderInputs], options: ViewOptions) -> Report:
    inputs, run = case.inputs, case.run
    opens = [Rule("Travel starts", inputs.travel_date, "x")] * (
        inputs.has_travel and inputs.travel_date <= inputs.end_date
    )
    closed = "" if inputs.has_travel else "The border is closed. Raise the time abroad to open it."

    def both(stem: str, title: str, quantity: Quantity, caption: str) -> Chart:
        lines = [Line(region.name, run.time, run[region.key(stem)], colour=region.index) for region in REGIONS]
        return Chart(title, run.time_axis, quantity, lines, caption=closed or caption)

    avoidance = "Travellers react to counts of deaths, not rates, so the side with fewer deaths travels less."
    blocks: list[Block] = [
        *(_region_chart(case, region, options.measure, opens) for region in REGIONS),
        both(
            "deaths_added",
            "Deaths added by travel",
            Quantity("Deaths added, cumulative"),
            "This scenario less the same one with the border closed. Below zero, travel averts deaths.",
        ),
        both(
            "time_abroad",
            "Time really spent abroad",
            Quantity("Time abroad, current", "share"),
            avoidance if inputs.avoidance else "",
        ),
    ]
    if not all(map(reported.series, REGIONS)):
        blocks.append(Note(f"“{_MEASURES['deaths']}” marks a few reported totals. {HOW_TO_INSTALL}"))
    peaks = [_peak(run, region, options.measure) for region in REGIONS]
    return Report(f"{_MEASURES[options.measure]}: {'; '.join(peaks)}.", blocks)


def _region_chart(case: Case[BorderInputs], region: Region, measure: str, rules: list[Rule]) -> Chart:
    inputs, dots = case.inputs, {"deaths": reported.total_dots, "daily_deaths": reported.daily_dots}.get(measure)
    lockdown = region.of(inputs, "lockdown_date")
    captions = {
        "daily_deaths": f"Any step on {prose.day(inputs.care_date)} is the fitted death rates changing, not an event."
        if inputs.care_date <= inputs.end_date
        else "",
        "daily_infections": "Inferred from deaths alone: not comparable with confirmed cases.",
        "in_hospital": "Never fitted: not comparable with beds.",
    }
    return against_baseline(
        case,
        region.key(measure),
        region.name,
        colour=region.index,
        extra=dots(region, case.run.time) if dots and reported.is_the_real_country(inputs, region) else (),
        periods=[Period("Lockdown", lockdown, inputs.end_date)] if lockdown < inputs.end_date else (),
        rules=rules,
        caption=captions.get(measure, ""),
    )


def _peak(run: Run, region: Region, measure: str) -> str:
    values = run[region.key(measure)]
    day = int(np.argmax(values))
    if measure == "deaths":
        return f"{prose.people(values[-1])} in {region.name} on the last day"
    if day == len(values) - 1:
        return f"still rising in {region.name}, at {prose.people(values[day])}"
    return f"highest in {region.name} on {prose.day(date_of(day))}, at {prose.people(values[day])}"
