"""A calibration as a page shows it: the fit with its projection, effective R, and the assumptions as used."""

from datetime import timedelta

import numpy as np
from numpy.typing import NDArray

from engine.analysis import reproduction, scoring
from engine.base import prose
from engine.base.prose import Value
from engine.calibration import noise
from engine.calibration.fit import LATEST_WEEK, LEAD_IN_WEEKS, Calibration
from engine.calibration.inputs import CASES, DEATHS, MEASURES, Assumptions
from engine.calibration.last_week import checked
from engine.calibration.projection import FORECAST_WEEKS, future, horizon_warnings, possible_reports, project, week_ends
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
LIMITS = (
    "The bands leave out doubt about the assumptions and the disease. Nothing here foresees a new variant, and a "
    "change in testing reads as a change in transmission. Leave out days that are still filling in."
)
_R = Quantity("Effective R", "number")


def projection_report(calibration: Calibration, weeks: int = FORECAST_WEEKS) -> Report:
    """The fit over the reported counts, and the weeks ahead. Its actions change `Assumptions`."""
    window, ends = calibration.window, week_ends(calibration, weeks)
    ahead = {measure: scoring.quantiles(draws) for measure, draws in possible_reports(calibration, weeks).items()}
    warnings, surprises = checked(calibration)
    summary = _r_summary(calibration)
    for measure, quantiles in ahead.items():
        label = f"Reported {measure} in the week ending {prose.day(ends[-1].item())}"
        summary |= _spread(f"projected_{measure}", Quantity(label), quantiles[-1])
    last = ahead[window.anchor][-1]
    low, middle, high = _in_people(last)
    reading = (
        f"With {window.outlook.label.lower()}, the projection for the week ending {prose.day(ends[-1].item())} is "
        f"about {middle} reported {window.anchor} (90% range {low} to {high})."
    )
    return Report(
        reading,
        [
            *(surprise.action for surprise in surprises),
            *(_fit_chart(calibration, measure, quantiles) for measure, quantiles in ahead.items()),
            Note(window.outlook.note),
            _projection_table(ends, ahead),
            assumptions_table(calibration),
            Note(LIMITS),
        ],
        summary,
        [*warnings, *horizon_warnings(weeks)],
    )


def r_report(calibration: Calibration) -> Report:
    """Effective R by week. The calibration's warnings are in `projection_report`."""
    window = calibration.window
    ends = np.r_[window.ends, week_ends(calibration)]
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


def key_figures(calibration: Calibration) -> list[KeyFigure]:
    """The latest R, and the last projected week of each series beside its last reported one."""
    found, end = [r_figure(calibration)], prose.day(week_ends(calibration)[-1].item(), year=False)
    for measure, draws in possible_reports(calibration).items():
        low, middle, high = _in_people(scoring.quantiles(draws[-1]))
        note = f"90% range {low} to {high}"
        if np.isfinite(reported := calibration.window.observed[measure][-1]):
            note += f"; the last reported week had {prose.count(reported)}"
        found.append(KeyFigure(f"Projected {measure}, week to {end}", middle, note))
    return found


def r_figure(calibration: Calibration) -> KeyFigure:
    low, middle, high = np.quantile(calibration.latest_r, [0.05, 0.5, 0.95])
    week = prose.day(calibration.window.ends[LATEST_WEEK].item(), year=False)
    return KeyFigure(f"Effective R, week to {week}", f"{middle:.2f}", f"90% range {low:.2f} to {high:.2f}")


def _in_people(quantiles: Array) -> list[str]:
    return [prose.people(round(float(scoring.at_level(quantiles, level)))) for level in (0.05, 0.5, 0.95)]


def assumptions_table(calibration: Calibration) -> Table:
    window, asked, labels = calibration.window, calibration.assumptions, Assumptions.fields

    def source(name: str) -> str:
        return "assumed" if getattr(window, name) == getattr(asked, name) else "raised to fit the population"

    death_source = source("death_share") if DEATHS in window.observed else "assumed; no deaths were fitted"
    start = window.ends[0].item() - timedelta(weeks=LEAD_IN_WEEKS + 1)
    earlier = calibration.counts.weeks > len(window.ends)
    estimated = f"estimated from earlier {window.anchor}" if earlier else "there are no earlier weeks to go by"
    rows: list[list[Value]] = [
        [
            labels["case_share"].label,
            prose.share(window.case_share),
            source("case_share") if CASES in window.observed else "assumed; no cases were fitted",
        ],
        [
            labels["death_share"].label,
            prose.number(float(calibration.best.death_share[-1, 0])),
            "fitted; the last week’s value" if window.fits_death_share else death_source,
        ],
        [
            f"Immune on {prose.day(start)}",
            prose.share(window.immune),
            estimated if asked.estimate_immune else "assumed",
        ],
        [labels["outlook"].label, window.outlook.label, "assumed"],
    ]
    return Table(
        "Assumptions as used",
        [Quantity(heading, "text") for heading in ("Assumption", "Value", "Where it comes from")],
        rows,
        caption="Numbers in hospital are never fitted: they follow from these assumptions and from the disease.",
    )


def bands(ends: NDArray[np.datetime64], quantiles: Array, colour: int = 0) -> list[Band]:
    """The 90% band, and the 50% band to draw over it."""
    return [Band(f"{chance:.0%} band", ends, *scoring.interval(quantiles, chance), colour) for chance in (0.9, 0.5)]


def _fit_chart(calibration: Calibration, measure: str, ahead: Array) -> Chart:
    window, colour = calibration.window, MEASURES.index(measure)
    fitted = scoring.quantiles(noise.as_reported(getattr(calibration.draws, measure), window.random(f"past {measure}")))
    ends, quantiles = np.r_[window.ends, week_ends(calibration, len(ahead))], np.vstack([fitted, ahead])
    middle, today = scoring.at_level(quantiles, 0.5), len(fitted) - 1
    return Chart(
        f"Reported {measure}: fit and projection",
        WEEK_ENDING,
        Quantity(f"Reported {measure} per week"),
        [
            Line("Fitted", window.ends, middle[: today + 1], colour=colour),
            Line("Projected", ends[today:], middle[today:], "dashed", colour),
            Line("Reported", window.ends, window.observed[measure], "reported", colour),
        ],
        bands(ends, quantiles, colour),
        [Period("Projection", ends[today].item(), ends[-1].item())],
        caption="About half of weekly counts should fall in the inner band, and nine in ten in the outer.",
    )


def _projection_table(ends: NDArray[np.datetime64], ahead: dict[str, Array]) -> Table:
    levels = {"90% low": 0.05, "50% low": 0.25, "Middle": 0.5, "50% high": 0.75, "90% high": 0.95}
    rows: list[list[Value]] = [
        [measure.capitalize(), end, *(round(float(scoring.at_level(week, level))) for level in levels.values())]
        for measure, quantiles in ahead.items()
        for end, week in zip(ends.tolist(), quantiles, strict=True)
    ]
    columns = [Quantity("Reported", "text"), WEEK_ENDING, *map(Quantity, levels)]
    return Table("Projected weekly reports", columns, rows, folded=True)


def _r_summary(calibration: Calibration) -> dict[str, Figure]:
    week = Figure(Quantity("Week of the latest R", "date"), calibration.window.ends[LATEST_WEEK].item())
    return _spread("r_effective", _R, scoring.quantiles(calibration.latest_r)) | {"r_week_ending": week}


def _spread(key: str, quantity: Quantity, quantiles: Array) -> dict[str, Figure]:
    parts = (
        ("", "", 0.5),
        ("_low", ", low end of the 90% range", 0.05),
        ("_high", ", high end of the 90% range", 0.95),
    )
    return {
        key + suffix: Figure(Quantity(quantity.label + text, quantity.kind), float(scoring.at_level(quantiles, level)))
        for suffix, text, level in parts
    }
