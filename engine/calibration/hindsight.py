"""An earlier forecast and its counts, beside the counts that have come in since."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from engine.analysis import scoring
from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.base.prose import Value
from engine.calibration.blend import Forecast, Place
from engine.calibration.inputs import Weekly
from engine.calibration.reports import WEEK_ENDING
from engine.calibration.window import MOST_WEEKS
from engine.disease.inputs import Disease
from engine.results.result import Block, Quantity, Table

_NOTABLE_REVISION, _DOUBTFUL_REVISION = 0.02, 0.5


def hindsight(pairs: Sequence[tuple[Forecast, Place]], disease: Disease) -> tuple[str, list[Block]]:
    """A sentence and tables on each earlier forecast, given its place as it is now."""
    rows = [row for forecast, now in pairs for row in _judged(forecast, now)]
    blocks = _change_in_r(pairs, disease)
    if not rows:
        return "No week that the earlier forecast covered has been reported since, so it cannot be judged.", blocks
    held = sum(row[-1] == "within" for row in rows)
    made = prose.day(pairs[0][0].place.counts.last_date)
    columns = [Quantity("Region", "text"), Quantity("Series", "text"), WEEK_ENDING]
    columns += [Quantity(label, "count") for label in ("Reported", "Forecast", "90% low", "90% high")]
    table = Table(
        "The earlier forecast, and what was then reported",
        [*columns, Quantity("Against the range", "text")],
        rows,
        caption="The forecast is worked out again from the counts in the plan. About nine in ten should lie within.",
    )
    counts = prose.plural(len(rows), "weekly count")
    return f"Of {counts} reported since the forecast of {made}, {held} lay within its 90% range.", [table, *blocks]


def _judged(forecast: Forecast, now: Place) -> Iterator[list[Value]]:
    for measure in (measure for measure in forecast.quantiles if measure in now.totals):
        reported = dict(zip(now.counts.ends.tolist(), now.totals[measure].tolist(), strict=True))
        for end, week in zip(forecast.ends.tolist(), forecast.quantiles[measure], strict=True):
            if np.isfinite(count := reported.get(end, np.nan)):
                middle, low, high = (round(float(scoring.at_level(week, level))) for level in (0.5, 0.05, 0.95))
                verdict = "below" if count < low else "above" if count > high else "within"
                yield [now.name, measure.capitalize(), end, count, middle, low, high, verdict]


def _change_in_r(pairs: Sequence[tuple[Forecast, Place]], disease: Disease) -> list[Block]:
    rows: list[list[Value]] = []
    for forecast, now in pairs:
        with suppress(CannotComputeError):
            both = [float(np.median(place.calibration(disease).latest_r)) for place in (forecast.place, now)]
            rows.append([now.name, *(f"{r:.2f}" for r in both)])
    columns = [Quantity("Region", "text"), Quantity("Before", "number"), Quantity("Now", "number")]
    return [Table("The latest R, before and now", columns, rows, folded=True)] if rows else []


def revisions(then: Weekly, now: Weekly) -> Iterator[str]:
    """How the weeks that both hold differ. Weeks that end on another weekday cannot be compared."""
    for measure in (measure for measure in then.totals if measure not in now.totals):
        yield f"The new counts have no {measure}, which the plan had."
    if then.weeks > MOST_WEEKS and now.ends[0] - then.from_first_known().ends[0] > np.timedelta64(14, "D"):
        yield f"The new counts begin on {prose.day(now.ends[0].item())}, so earlier weeks no longer add to immunity."
    if (now.last_date - then.last_date).days % 7:
        return
    for measure, values in now.until(then.last_date).totals.items():
        if measure in then.totals:
            weeks = min(MOST_WEEKS, len(values), then.weeks)
            both = np.array([then.totals[measure][-weeks:], values[-weeks:]])
            before, after = both[:, np.isfinite(both).all(axis=0)].sum(axis=1)
            if (change := abs(after - before) / max(before, 50)) > _NOTABLE_REVISION:
                doubt = " Check that the file is read as it was before." if change > _DOUBTFUL_REVISION else ""
                totals = f"from {prose.count(before)} to {prose.count(after)}"
                yield f"The {measure} of the plan’s last {prose.plural(weeks, 'week')} were revised {totals}.{doubt}"
