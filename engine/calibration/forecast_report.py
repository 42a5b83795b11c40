"""A forecast as a page shows it: its sentence, figures, charts, table and warnings."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.analysis import scoring
from engine.base import prose
from engine.base.prose import Value
from engine.calibration import noise, regression
from engine.calibration.blend import Forecast
from engine.calibration.fit import Calibration
from engine.calibration.inputs import MEASURES, OUTLOOKS, USUAL, WeeklyCounts
from engine.calibration.last_week import regression_surprises
from engine.calibration.reports import WEEK_ENDING, bands, spread_figures
from engine.calibration.window import MOST_WEEKS
from engine.results.result import Array, Chart, Figure, KeyFigure, Line, Note, Period, Quantity, Report, Table

LIMITS = (
    "The forecast expects waves to turn, so it runs low while growth goes on unchecked. Nothing here foresees a new "
    "variant, and a change in testing reads as a change in transmission. Leave out days that are still filling in."
)
_LEVELS = {"90% low": 0.05, "50% low": 0.25, "Middle": 0.5, "50% high": 0.75, "90% high": 0.95}


def forecast_report(forecast: Forecast, calibration: Calibration | None = None) -> Report:
    """With a calibration, its fit is drawn through the reported counts."""
    if not forecast.quantiles:
        return Report("There is no forecast.", [], warnings=gaps(forecast))
    end = prose.day(forecast.ends[-1].item())
    summary: dict[str, Figure] = {}
    for measure, weeks in forecast.quantiles.items():
        label = f"Reported {measure} in the week ending {end}"
        summary |= spread_figures(f"projected_{measure}", Quantity(label), weeks[-1])
    measure, weeks = next(iter(forecast.quantiles.items()))
    low, middle, high = _in_people(weeks[-1])
    subject = "The forecast" if forecast.place.outlook == USUAL else "With no reaction, the projection"
    return Report(
        f"{subject} for the week ending {end} is about {middle} reported {measure} (90% range {low} to {high}).",
        [*(_chart(forecast, measure, calibration) for measure in forecast.quantiles), Note(_method(forecast))],
        summary,
        gaps(forecast),
    )


def key_figures(forecast: Forecast) -> list[KeyFigure]:
    """The last week of each series' forecast, beside its last reported one."""
    found, end = [], prose.day(forecast.ends[-1].item(), year=False)
    for measure, weeks in forecast.quantiles.items():
        low, middle, high = _in_people(weeks[-1])
        note = f"90% range {low} to {high}"
        if np.isfinite(reported := forecast.place.totals[measure][-1]):
            note += f"; the last reported week had {prose.count(reported)}"
        found.append(KeyFigure(f"Forecast {measure}, week to {end}", middle, note))
    return found


def last_week_text(forecast: Forecast) -> str:
    """The first series' fourth week, for a row of a table."""
    for measure, weeks in forecast.quantiles.items():
        return "{1} {3} ({0} to {2})".format(*_in_people(weeks[-1]), measure)
    return "None"


def gaps(forecast: Forecast) -> list[str]:
    """Why a series has no forecast, or only the regression's."""
    found = list(forecast.refusals)
    if forecast.refusals and (alone := [measure for measure in forecast.quantiles if measure not in forecast.fitted]):
        found[-1] += f" The forecast of {prose.listing(alone)} is the regression’s alone."
    return [*found, *without_forecast(forecast)]


def doubts(forecasts: Sequence[Forecast]) -> dict[str, list[str]]:
    """By region, a last week that looks wrong, and the `gaps`."""
    surprises = regression_surprises([own.place for own in forecasts])
    return {
        own.place.name: [*(odd.warning for odd in odd_weeks), *gaps(own)]
        for own, odd_weeks in zip(forecasts, surprises, strict=True)
    }


def by_region(warnings: Mapping[str, list[str]]) -> list[str]:
    """Each warning once, after the regions that it holds for."""
    regions: dict[str, list[str]] = {}
    for name, own in warnings.items():
        for warning in dict.fromkeys(own):
            regions.setdefault(warning, []).append(name)

    def said(text: str, own: list[str]) -> str:
        others = [name for name in warnings if name not in own]
        if not others:
            return text
        return (
            f"All but {prose.listing(others)}: {text}"
            if len(own) > len(others) + 2
            else f"{prose.listing(own)}: {text}"
        )

    return [said(text, own) for text, own in regions.items()]


def without_forecast(forecast: Forecast) -> list[str]:
    absent = [measure for measure in forecast.place.totals if measure not in forecast.quantiles]
    needs = f"{regression.LEAST_WEEKS} known weeks, with one of the last two among them"
    if forecast.place.outlook != USUAL:
        needs = "a fit, when there is no reaction"
    return [f"There is no forecast of {prose.listing(absent)}. It needs {needs}."] if absent else []


def forecast_table(forecasts: Sequence[Forecast]) -> Table:
    rows: list[list[Value]] = [
        [
            own.place.name,
            measure.capitalize(),
            end,
            *(round(float(scoring.at_level(week, at))) for at in _LEVELS.values()),
        ]
        for own in forecasts
        for measure, quantiles in own.quantiles.items()
        for end, week in zip(own.ends.tolist(), quantiles, strict=True)
    ]
    columns = [Quantity("Region", "text"), Quantity("Reported", "text"), WEEK_ENDING, *map(Quantity, _LEVELS)]
    first = int(len(forecasts) == 1)
    return Table("Forecast of weekly reports", columns[first:], [row[first:] for row in rows], folded=True)


def _method(forecast: Forecast) -> str:
    if forecast.place.outlook != USUAL:
        return OUTLOOKS[forecast.place.outlook].note
    if forecast.fitted:
        return (
            "The forecast averages the model’s fit with a regression on the regions read and their earlier years. "
            "It allows for the usual reaction to a wave, measures included."
        )
    wanting = "" if isinstance(forecast.place.counts, WeeklyCounts) else " A population adds the model’s fit to it."
    return f"The forecast is a regression on the regions read and their earlier years.{wanting}"


def _in_people(quantiles: Array) -> list[str]:
    return [prose.people(round(float(scoring.at_level(quantiles, level)))) for level in (0.05, 0.5, 0.95)]


def _chart(forecast: Forecast, measure: str, calibration: Calibration | None) -> Chart:
    place, colour = forecast.place, MEASURES.index(measure)
    past, reported = place.counts.ends[-MOST_WEEKS:], place.totals[measure][-MOST_WEEKS:]
    ends, quantiles = forecast.ends, forecast.quantiles[measure]
    lines = [
        Line("Forecast", ends, scoring.at_level(quantiles, 0.5), "dashed", colour),
        Line("Reported", past, reported, "reported", colour),
    ]
    if calibration and measure in (window := calibration.window).observed:
        fitted = scoring.quantiles(
            noise.as_reported(calibration.draws.expected[measure], window.random(f"past {measure}"))
        )
        lines.insert(0, Line("Fitted", window.ends, scoring.at_level(fitted, 0.5), colour=colour))
        ends, quantiles = np.r_[window.ends, ends], np.vstack([fitted, quantiles])
    return Chart(
        f"Reported {measure} and their forecast",
        WEEK_ENDING,
        Quantity(f"Reported {measure} per week"),
        lines,
        bands(ends, quantiles, colour),
        [Period("Forecast", place.counts.last_date, ends[-1].item())],
        caption="About half of weekly counts should fall in the inner band, and nine in ten in the outer.",
    )
