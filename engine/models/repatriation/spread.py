"""The paper's 108 scenarios: nine paces, three estimates of workers and four levels of risk."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from engine.base import prose
from engine.base.prose import Value
from engine.inputs import Choice, Inputs
from engine.model.declaration import Case
from engine.models.repatriation import equations as model
from engine.models.repatriation.inputs import MOST_WORKERS, RepatriationInputs, for_all_homes
from engine.models.repatriation.outputs import EXTRA, Surge, surge
from engine.models.repatriation.overview import STATE
from engine.models.repatriation.tables import ESTIMATES, HOMES, WORKERS
from engine.results.result import (
    DATE,
    Array,
    Band,
    Block,
    Chart,
    Figure,
    Line,
    Note,
    Points,
    Quantity,
    Report,
    Table,
    calendar,
)

PACES = tuple(range(20_000, 100_001, 10_000))
_RISKS = (10, 40, 70, 100)
_KINDS_OF_CASE = {"extra_active": "extra active", "extra_confirmed": "extra confirmed"}
_QUARTILES = {"lower_quartile": "Lower quartile", "median": "Median", "upper_quartile": "Upper quartile"}
_EXPLANATION = (
    "Each pace is run 12 times: with the low, middle and high estimates of workers, and with 10, 40, 70 and 100 times "
    "the risk at their origin. The band holds the middle half of those runs, from the lower to the upper quartile. "
    "It is a spread of assumptions, not a confidence interval."
)


class Options(Inputs):
    band_pace = Choice(
        "Pace",
        "own",
        {"own": "This scenario's paces", **{str(pace): f"{pace:,} a day" for pace in PACES}},
        help="The arrivals a day for which the bands are drawn.",
    )
    band_measure = Choice(
        "Show",
        "extra_active",
        {"extra_active": "Extra active cases", "extra_confirmed": "Extra confirmed cases"},
        help="Those ill at once, or the running total.",
    )


def grid(inputs: RepatriationInputs, paces: Sequence[float | Array] = PACES) -> Surge:
    """Each curve as `[day, pace, assumption, home]`. The estimates keep their ratios to the scenario's own workers."""
    paper = {estimate: np.array([WORKERS[home.code, estimate] for home in HOMES]) for estimate in ESTIMATES}
    scale = inputs.workers / paper[inputs.worker_estimate]
    runs = [
        inputs.replace(
            risk_multiplier=risk,
            **for_all_homes("daily_arrivals", pace),
            **for_all_homes("total_workers", np.minimum(scale * workers, MOST_WORKERS)),
        )
        for pace, workers, risk in product(paces, paper.values(), _RISKS)
    ]
    return Surge(*(curve.reshape(len(curve), len(paces), -1, len(HOMES)) for curve in surge(runs, inputs.end_date)))


def report(case: Case[RepatriationInputs], options: Options) -> Report:
    inputs, quantity = case.inputs, EXTRA[options.band_measure]
    first = model.day_of(inputs.first_arrival) - 1
    curves = getattr(grid(inputs, [*PACES, inputs.paces]), options.band_measure)[first:]
    dates = calendar(inputs.date_of(0), len(curves) - 1)
    quartiles, means = np.percentile(curves, (25, 50, 75), axis=2), curves.mean(axis=2)
    picked = len(PACES) if options.band_pace == "own" else PACES.index(int(options.band_pace))

    blocks: list[Block] = []
    summary = {}
    for home in HOMES:
        low, median, high = quartiles[:, :, picked, home.index]
        pace = [*PACES, inputs.paces[home.index]][picked]
        lines = [
            Line("Median", dates, median, colour=home.index),
            Line("Mean", dates, means[:, picked, home.index], "dashed", home.index),
        ]
        band = Band("Middle half of the runs", dates, low, high, home.index)
        blocks.append(Chart(f"{home.name}, {prose.count(pace)} a day", DATE, quantity, lines, [band]))
        for (key, name), curve in zip(_QUARTILES.items(), (low, median, high), strict=True):
            summary[home.key(key)] = Figure(Quantity(f"{name} on the last day, {home.name}"), float(curve[-1]))
    blocks += [Note(_EXPLANATION), _every_pace(dates, quartiles, means, options.band_measure == "extra_active")]

    low, median, high = quartiles[:, -1, picked]
    worst, what = HOMES[int(median.argmax())], _KINDS_OF_CASE[options.band_measure]
    if high.max() < 1:
        return Report(f"On {prose.day(inputs.end_date)} no state has {what} cases in most runs.", blocks, summary)
    reading = (
        f"On {prose.day(inputs.end_date)} {worst.name} has the most {what} cases: "
        f"{prose.people(low[worst.index])} to {prose.people(high[worst.index])} in the middle half of the runs."
    )
    return Report(reading, blocks, summary)


def _every_pace(dates: Points, quartiles: Array, means: Array, with_peaks: bool) -> Table:
    def peak(curve: Array) -> Value:
        if curve.max() <= 0:
            return None
        return "still rising" if curve.argmax() == len(curve) - 1 else dates[curve.argmax()].item()

    columns = [STATE, Quantity("Arrivals a day", "count"), *map(Quantity, (*_QUARTILES.values(), "Mean"))]
    if with_peaks:
        columns += [Quantity(f"Peak of the {name.lower()}", "date") for name in _QUARTILES.values()]
    rows: list[list[Value]] = []
    for home, (index, pace) in product(HOMES, enumerate(PACES)):
        three = quartiles[:, :, index, home.index]
        peaks = [peak(curve) for curve in three] if with_peaks else []
        rows.append([home.name, pace, *three[:, -1].tolist(), float(means[-1, index, home.index]), *peaks])
    return Table(f"All nine paces on {prose.day(dates[-1].item())}", columns, rows, folded=True)
