"""“How well would this have done?”: the back-test in words, charts and a table."""

import math
from collections.abc import Sequence

import numpy as np

from engine.analysis import scoring
from engine.base import prose
from engine.base.prose import Value
from engine.calibration.backtest import Trials, backtest
from engine.calibration.blend import Place
from engine.calibration.inputs import MEASURES, OUTLOOKS, WEEK
from engine.calibration.projection import FORECAST_WEEKS
from engine.calibration.reports import WEEK_ENDING, bands
from engine.results.result import Chart, Figure, Line, Note, Quantity, Report, Table

_TIE = 0.05  # relative scores this close to 1 are called level
_FEW_ORIGINS, _POOR_COVERAGE = 8, 0.8
_SCORES = {
    "weeks_judged": Quantity("Forecasts judged", "count"),
    "relative_wis": Quantity("Relative WIS", "number", digits=2),
    "log_relative_wis": Quantity("Relative WIS, log scale", "number", digits=2),
    "coverage_50": Quantity("Within the 50% band", "share", digits=2, better="neither"),
    "coverage_90": Quantity("Within the 90% band", "share", digits=2, better="neither"),
}


def backtest_report(place: Place, others: Sequence[Place] = ()) -> Report:
    """Up to 52 fits, so it is heavy. Raises CannotComputeError when there is nothing to score."""
    trials = backtest(place, others)
    summary = {
        f"{key}_{measure}": Figure(Quantity(f"{quantity.label}: {measure}", quantity.kind, digits=2), value)
        for measure, own in trials.items()
        for (key, quantity), value in zip(_SCORES.items(), scores(own).values(), strict=True)
    }
    hindsight = (
        "Each forecast saw only the weeks up to its date, but as they stand in your file today. "
        "Live counts, with reports still to come, will score worse."
    )
    return Report(
        sentence(trials),
        [
            *(_chart(measure, own) for measure, own in trials.items()),
            _table(trials),
            Note(scoring.EXPLANATION),
            Note(hindsight),
            Note(OUTLOOKS[place.outlook].note),
        ],
        summary,
        [warning for measure, own in trials.items() for warning in _warnings(measure, own)],
    )


def scores(trials: Trials) -> dict[str, float | None]:
    found = trials.relative_wis(), trials.relative_wis(log=True), trials.coverage(0.5), trials.coverage(0.9)
    values = [int(trials.judged.sum()), *(None if math.isnan(value) else value for value in found)]
    return dict(zip(_SCORES, values, strict=True))


def sentence(trials: dict[str, Trials]) -> str:
    dates = prose.plural(max(map(_origins, trials.values())), "past date")
    verdicts = prose.listing(_verdict(measure, own.relative_wis()) for measure, own in trials.items())
    held = prose.listing(f"{own.coverage(0.9):.0%} of the time for {measure}" for measure, own in trials.items())
    return (
        f"Run from {dates} and set against “next week is like this week”, the forecast {verdicts}; "
        f"its 90% bands held {held}."
    )


def _verdict(measure: str, relative: float) -> str:
    if math.isnan(relative):
        return f"could not do better for {measure}, which never changed"
    if abs(relative - 1) <= _TIE:
        return f"did about as well for {measure}"
    if relative < 1:
        return f"did better for {measure} ({prose.share(1 - relative, 2)} less error)"
    size = f"{prose.share(relative - 1, 2)} more" if relative < 2 else f"{prose.number(relative, 2)} times the"
    return f"did worse for {measure} ({size} error)"


def _origins(trials: Trials) -> int:
    return int(trials.judged.any(axis=1).sum())


def _warnings(measure: str, trials: Trials) -> list[str]:
    found = []
    if refused := int(trials.refused.sum()):
        found.append(
            f"{measure.capitalize()} could not be forecast on {refused} of {len(trials.origins)} past dates. Those "
            "count as a tie in the error score, and are left out of how often the bands held."
        )
    if _origins(trials) < _FEW_ORIGINS:
        found.append(f"The scores for {measure} rest on {prose.plural(_origins(trials), 'date')}, so may be chance.")
    elif trials.coverage(0.9) < _POOR_COVERAGE:
        found.append(f"The bands for {measure} were too narrow on these counts. Allow for more than they show.")
    return found


def _chart(measure: str, trials: Trials) -> Chart:
    weeks = min(2, int(np.flatnonzero(trials.judged.any(axis=0))[-1]) + 1)
    shown, colour = trials.ahead(weeks), MEASURES.index(measure)
    known = np.flatnonzero(np.isfinite(shown.truth[:, 0]))
    shown = shown.only(np.arange(len(shown.origins)) <= known.max(initial=0))
    ends, projected = shown.origins + weeks * WEEK, shown.projected[:, 0]
    return Chart(
        f"{measure.capitalize()}, as forecast {prose.plural(weeks, 'week')} earlier",
        WEEK_ENDING,
        Quantity(f"Reported {measure} per week"),
        [
            Line("Next week is like this week", ends, scoring.at_level(shown.baseline[:, 0], 0.5), "baseline"),
            Line("Forecast", ends, scoring.at_level(projected, 0.5), colour=colour),
            Line("Reported", ends, shown.truth[:, 0], "reported", colour),
        ],
        bands(ends, projected, colour),
    )


def _table(trials: dict[str, Trials]) -> Table:
    rows: list[list[Value]] = []
    for measure, own in trials.items():
        parts = {prose.plural(weeks, "week"): own.ahead(weeks) for weeks in range(1, FORECAST_WEEKS + 1)} | {"All": own}
        rows += [
            [measure.capitalize(), ahead, *scores(part).values()] for ahead, part in parts.items() if part.judged.any()
        ]
    return Table(
        "Scores by weeks ahead",
        [Quantity("Reported", "text"), Quantity("Ahead", "text"), *_SCORES.values()],
        rows,
        caption="The busiest weeks decide the relative WIS. On the log scale, quiet weeks count as much.",
        folded=True,
    )
