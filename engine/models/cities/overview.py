"""The answer sentence and the main charts."""

import math
from dataclasses import replace

import numpy as np

from engine.analysis.curves import against_baseline
from engine.base import prose
from engine.inputs import Choice, Inputs
from engine.model.declaration import Case
from engine.models.cities.inputs import CitiesInputs
from engine.models.cities.outputs import MEASURES, OUTPUTS, worst_first
from engine.models.cities.tables import MOST_CITIES
from engine.results.against_baseline import is_same, key_figure, relative
from engine.results.result import DAY, Answer, Array, Block, Chart, KeyFigure, Line, Period, Report, Rule, Run

AT_ONCE = 4  # cities with a chart of their own
TOTAL_COLOUR = 7
_MOST_PERIODS = 40  # more would be a blur
_RANKS = {
    str(first + 1): f"Worst {first + 1} to {first + AT_ONCE}" if first else f"Up to {AT_ONCE}, worst hit"
    for first in range(0, MOST_CITIES, AT_ONCE)
}


def _ranks_offered(inputs: CitiesInputs) -> list[str]:
    return [rank for rank in _RANKS if int(rank) <= len(inputs.network.ids)]


class ViewOptions(Inputs):
    measure = Choice("Show", "infectious", MEASURES, help="What the charts draw.")
    from_rank = Choice(
        "Cities", "1", _RANKS, offered=_ranks_offered, help="Ranked by the share infectious at the peak."
    )


def cities_shown(inputs: CitiesInputs, run: Run, options: ViewOptions) -> list[int]:
    """A few cities' positions in their table. A rank past the last city gives the last few."""
    order = worst_first(inputs, run.summary)
    first = min(int(options.from_rank) - 1, (len(order) - 1) // AT_ONCE * AT_ONCE)
    return order[first : first + AT_ONCE] if len(order) > AT_ONCE else sorted(order)


def answer(case: Case[CitiesInputs]) -> Answer:
    inputs = case.inputs
    keys = ("deaths", "peak_infectious", "r0_network" if inputs.is_paper else "days_over_capacity", "days_closed")
    if inputs.is_paper:
        caveat = "These are the equations as published, with distancing that we inferred from the paper's peaks."
    else:
        caveat = (
            f"Our adaptation: illustrative, not fitted to data. Totals stop at day {inputs.days}, "
            "so a lockdown can look better by pushing a wave past it."
        )
    sentence = _against_baseline(case) if case.differences else _where_and_when(case)
    return Answer(sentence, [_figure(case, key) for key in keys], caveat=caveat)


def _figure(case: Case[CitiesInputs], key: str) -> KeyFigure:
    label = f"Deaths by day {case.inputs.days}" if key == "deaths" else ""
    quantity, theirs = OUTPUTS[key], case.baseline_run.number(key)
    figure = key_figure(quantity, case.run.number(key), theirs, label)
    if case.baseline.days == case.inputs.days or key == "r0_network" or math.isnan(theirs):
        return figure
    return KeyFigure(figure.label, figure.text, f"baseline: {quantity.written(theirs)} by day {case.baseline.days}")


def _where_and_when(case: Case[CitiesInputs]) -> str:
    if case.inputs.is_paper:
        return f"{_peaks(case)}, and {prose.people(case.run.number('deaths'))} people die by day {case.inputs.days}."
    return f"{_peaks(case)}; {_load(case)}."


def _peaks(case: Case[CitiesInputs]) -> str:
    """Where the outbreak peaks first and last, among the cities it reaches."""
    run, network, horizon = case.run, case.inputs.network, case.inputs.days
    reached = sorted(
        (run.number(f"peak_day_{key}"), name)
        for key, name in zip(network.ids, network.names, strict=True)
        if run.summary[f"arrival_day_{key}"].value is not None
    )
    if not reached:
        return f"The outbreak takes hold in no city by day {horizon}"
    (first_day, first), (last_day, last) = reached[0], reached[-1]
    if first_day == horizon:
        return f"Cases are still rising on day {horizon} wherever the outbreak has arrived"
    opening = f"Cases peak {'first ' if first_day < last_day else ''}in {first} on day {first_day:g}"
    if len(reached) == 1:
        return opening
    if last_day == horizon:
        return f"{opening} and are still rising in {last} on day {horizon}"
    return f"{opening} and {'last ' if first_day < last_day else ''}in {last} on day {last_day:g}"


def _load(case: Case[CitiesInputs]) -> str:
    network, run = case.inputs.network, case.run
    over = [
        name for key, name in zip(network.ids, network.names, strict=True) if run.number(f"days_over_capacity_{key}")
    ]
    days = prose.plural(run.number("days_over_capacity"), "day")
    if len(over) < 2:
        return f"{over[0]} is over capacity for {days}" if over else "no city goes over capacity"
    which = "every city is" if len(over) == len(network.ids) else f"{len(over)} of {len(network.ids)} cities are"
    return f"{which} over capacity, for up to {days}"


def _against_baseline(case: Case[CitiesInputs]) -> str:
    run, baseline, horizon = case.run, case.baseline_run, case.inputs.days
    ours, theirs, closed = run.number("deaths"), baseline.number("deaths"), run.number("days_closed")
    cost = f"With {prose.plural(closed, 'day')} closed" if closed >= 0.5 else "With no lockdown"
    if 0 < closed < 0.5:
        cost = "With under a day closed per person"
    if case.baseline.days != horizon:
        return (
            f"{cost}, deaths reach {prose.people(ours)} by day {horizon}; the baseline covers a different period, "
            f"with {prose.people(theirs)} by day {case.baseline.days}."
        )
    networks = case.inputs.network, case.baseline.network
    places = [dict(zip(network.ids, network.population, strict=True)) for network in networks]
    other = "the baseline" if places[0] == places[1] else "the baseline (whose cities differ)"
    if is_same(ours, theirs, OUTPUTS["deaths"]):
        deaths = f"deaths by day {horizon} match {other}"
    else:
        deaths = f"there are {relative(ours, theirs)} deaths by day {horizon} than in {other}"
    peak = _peak_change(run, baseline, horizon)
    return f"{cost}, {deaths} and {peak}." if case.inputs.is_paper else f"{cost}, {deaths} and {peak}; {_load(case)}."


def _peak_change(run: Run, baseline: Run, horizon: int) -> str:
    ours, theirs = run.number("peak_infectious"), baseline.number("peak_infectious")
    day, their_day = run.number("peak_day"), baseline.number("peak_day")
    if day == horizon:
        return "cases are still rising"
    if min(ours, theirs) < 1 or their_day == horizon:
        return f"cases peak at {prose.people(ours)}"
    changes = [] if is_same(ours, theirs, OUTPUTS["peak_infectious"]) else [relative(ours, theirs, "lower", "higher")]
    if abs(day - their_day) >= 1:
        changes.append(f"{prose.plural(abs(day - their_day), 'day')} {'later' if day > their_day else 'earlier'}")
    return f"the peak is {' and '.join(changes) or 'unchanged'}"


def lockdowns(closed: Array) -> list[Period]:
    """The stretches of days on which everyone in a series of the share closed is in lockdown."""
    edges = np.flatnonzero(np.diff(closed[:-1] > 1 - 1e-9, prepend=False, append=False)).reshape(-1, 2).tolist()
    return [Period("Closed", start, end) for start, end in edges] if len(edges) <= _MOST_PERIODS else []


def over_time(case: Case[CitiesInputs], options: ViewOptions) -> Report:
    run, network, measure = case.run, case.inputs.network, options.measure
    shown = cities_shown(case.inputs, run, options)
    charts = [_city_chart(case, city, measure) for city in shown]
    everyone = lockdowns(run["closed"])
    if len(shown) > 1:
        lines = [Line(network.names[c], run.time, run[f"{measure}_{network.ids[c]}"], colour=c) for c in shown]
        charts.append(Chart("Side by side", DAY, run.series[measure].quantity, lines, periods=everyone))
    if len(network.ids) > 1 and len(charts) % 2:
        charts.append(against_baseline(case, measure, "All cities together", colour=TOTAL_COLOUR, periods=everyone))
    blocks: list[Block] = [*charts, run.tables["cities"]]
    return Report(_reading(case), blocks)


def _reading(case: Case[CitiesInputs]) -> str:
    run, network = case.run, case.inputs.network
    worst = worst_first(case.inputs, run.summary)[0]
    key, name = network.ids[worst], network.names[worst]
    day, peak = run.number(f"peak_day_{key}"), prose.people(run.number(f"peak_infectious_{key}"))
    if math.isnan(day):
        return "Nobody is infected: give a city its first cases under “Cities and travel”."
    rising = " and still rising" if day == case.inputs.days else ""
    reading = f"{name} has the largest share infectious at once; its cases reach {peak} on day {day:g}{rising}."
    if "overtakes_day" not in run.summary:
        return reading
    when = run.number("overtakes_day")
    first, second = network.names
    if math.isnan(when):
        return f"{reading} {second} has not overtaken {first} by day {case.inputs.days}."
    return f"{reading} {second} overtakes {first} {'by day 1' if when == 1 else f'on day {when:.1f}'}."


def _city_chart(case: Case[CitiesInputs], city: int, measure: str) -> Chart:
    run, inputs = case.run, case.inputs
    key, name = inputs.network.ids[city], inputs.network.names[city]
    rules, extra = [], []
    if not inputs.is_paper and measure in ("infectious", "prevalence"):
        limit = inputs.capacity * (run[f"population_{key}"] if measure == "infectious" else np.ones(1))
        if np.ptp(limit) < 0.01 * limit[0]:
            rules = [Rule("Capacity", float(limit[0]))]
        else:  # it follows the population, which an exodus moves
            extra = [Line("Capacity", run.time, limit, "dashed", city)]
    periods = lockdowns(run[f"closed_{key}"])
    chart = against_baseline(case, f"{measure}_{key}", name, colour=city, extra=extra, periods=periods, rules=rules)
    return replace(chart, y=run.series[measure].quantity)
