"""A calibration as a page shows it: effective R, and the assumptions as used."""

from datetime import timedelta

import numpy as np
from numpy.typing import NDArray

from engine.analysis import reproduction, scoring
from engine.base import prose
from engine.base.prose import Value
from engine.calibration.fit import LATEST_WEEK, LEAD_IN_WEEKS, Calibration
from engine.calibration.inputs import ADMISSIONS, CASES, MEASURES, REPORTED, Assumptions
from engine.calibration.projection import FORECAST_WEEKS, future, project, week_ends
from engine.results.result import (
    Array,
    Band,
    Chart,
    Figure,
    KeyFigure,
    Line,
    Note,
    Period,
    Quantity,
    Report,
    Rule,
    Table,
)

WEEK_ENDING = Quantity("Week ending", "date")
_R = Quantity("Effective R", "number")


def r_report(calibration: Calibration) -> Report:
    """Effective R by week."""
    window = calibration.window
    ends = np.r_[window.ends, week_ends(calibration.counts.last_date)]
    later = project(calibration, future(calibration, FORECAST_WEEKS)).r_effective
    quantiles = scoring.quantiles(np.vstack([calibration.draws.r_effective, later]))
    middle, latest = scoring.at_level(quantiles, 0.5), len(window.ends) + LATEST_WEEK
    low, high = (float(end) for end in scoring.interval(quantiles[latest], 0.9))
    verdict = "growing" if low > 1 else "shrinking" if high < 1 else "not clearly growing or shrinking"
    chart = Chart(
        "Effective R",
        WEEK_ENDING,
        _R,
        [
            Line("Estimated", ends[: latest + 1], middle[: latest + 1]),
            Line("Projected", ends[latest:], middle[latest:], "dashed"),
        ],
        bands(ends, quantiles),
        [Period("Projected", ends[latest].item(), ends[-1].item())],
        [Rule("R = 1", 1)],
        caption="Reports lag infections, so R in the last two reported weeks is projected, not estimated. "
        "A sudden change shows as a slope over about four weeks.",
    )
    reading = (
        f"In the week ending {prose.day(ends[latest].item())}, the latest that reports can speak for, R was "
        f"{middle[latest]:.2f} (90% range {low:.2f} to {high:.2f}): the outbreak was {verdict}."
    )
    return Report(reading, [chart, Note(reproduction.EXPLANATION), Note(window.outlook.note)], _r_summary(calibration))


def r_figure(calibration: Calibration) -> KeyFigure:
    low, middle, high = np.quantile(calibration.latest_r, [0.05, 0.5, 0.95])
    week = prose.day(calibration.window.ends[LATEST_WEEK].item(), year=False)
    return KeyFigure(f"Effective R, week to {week}", f"{middle:.2f}", f"90% range {low:.2f} to {high:.2f}")


def assumptions_table(calibration: Calibration) -> Table:
    window, asked, labels = calibration.window, calibration.assumptions, Assumptions.fields

    def share(measure: str) -> list[Value]:
        name, used = REPORTED[measure].share, float(calibration.best.shares[measure][-1, 0])
        if measure in window.followers:
            source = "fitted; the last week’s value"
        elif measure in window.observed:
            source = "assumed" if used == getattr(asked, name) else "raised to fit the population"
        else:
            source = f"assumed; no {measure} were fitted"
        return [labels[name].label, prose.share(used) if measure == CASES else prose.number(used), source]

    start = window.ends[0].item() - timedelta(weeks=LEAD_IN_WEEKS + 1)
    earlier = calibration.counts.weeks > len(window.ends)
    estimated = f"estimated from earlier {window.anchor}" if earlier else "there are no earlier weeks to go by"
    if asked.immune_before:
        estimated = f"{prose.share(asked.immune_before)} assumed before the first count; {estimated}"
    rows: list[list[Value]] = [
        *(share(measure) for measure in MEASURES if measure != ADMISSIONS or measure in window.observed),
        [
            f"Immune on {prose.day(start)}",
            prose.share(window.immune),
            estimated if asked.estimate_immune else "assumed",
        ],
        ["Outlook of R and the forecast", window.outlook.label, "assumed"],
    ]
    return Table(
        "Assumptions as used",
        [Quantity(heading, "text") for heading in ("Assumption", "Value", "Where it comes from")],
        rows,
        caption="They matter little to R and to the forecast, and greatly to the size of a wave in a plan.",
    )


def bands(ends: NDArray[np.datetime64], quantiles: Array, colour: int = 0) -> list[Band]:
    """The 90% band, and the 50% band to draw over it."""
    return [Band(f"{chance:.0%} band", ends, *scoring.interval(quantiles, chance), colour) for chance in (0.9, 0.5)]


def _r_summary(calibration: Calibration) -> dict[str, Figure]:
    week = Figure(Quantity("Week of the latest R", "date"), calibration.window.ends[LATEST_WEEK].item())
    return spread_figures("r_effective", _R, scoring.quantiles(calibration.latest_r)) | {"r_week_ending": week}


def spread_figures(key: str, quantity: Quantity, quantiles: Array) -> dict[str, Figure]:
    parts = (
        ("", "", 0.5),
        ("_low", ", low end of the 90% range", 0.05),
        ("_high", ", high end of the 90% range", 0.95),
    )
    return {
        key + suffix: Figure(Quantity(quantity.label + text, quantity.kind), float(scoring.at_level(quantiles, level)))
        for suffix, text, level in parts
    }
