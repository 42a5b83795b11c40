"""Forecasts for other programs: JSON rows, and the CSV that forecast hubs read."""

from collections.abc import Iterator, Sequence
from typing import Any

from components.exports.csv_file import as_csv
from engine.analysis.scoring import LEVELS
from engine.calibration.blend import Forecast
from engine.calibration.inputs import ADMISSIONS, CASES, DEATHS
from engine.inputs.fields import exact

_TARGETS = {CASES: "wk inc case", DEATHS: "wk inc death", ADMISSIONS: "wk inc hosp"}
_COLUMNS = [
    "reference_date",
    "target",
    "horizon",
    "location",
    "target_end_date",
    "output_type",
    "output_type_id",
    "value",
]


def _weeks(forecast: Forecast) -> Iterator[tuple[str, int, str, dict[str, float]]]:
    for measure, weeks in forecast.quantiles.items():
        for horizon, (end, week) in enumerate(zip(forecast.ends, weeks, strict=True), 1):
            values = map(exact, week.round(2).tolist())
            yield measure, horizon, str(end), dict(zip(map(str, LEVELS.tolist()), values, strict=True))


def forecast_rows(forecasts: Sequence[Forecast]) -> list[dict[str, Any]]:
    return [
        {"region": own.place.name or None, "measure": measure, "week_ending": end, "quantiles": quantiles}
        for own in forecasts
        for measure, _, end, quantiles in _weeks(own)
    ]


def hubverse_csv(forecasts: Sequence[Forecast]) -> bytes:
    """The reference date is the last reported day, so each week ends `horizon` weeks after it."""
    rows = (
        [own.place.counts.last_date, _TARGETS[measure], horizon, own.place.name or "all", end, "quantile", level, value]
        for own in forecasts
        for measure, horizon, end, quantiles in _weeks(own)
        for level, value in quantiles.items()
    )
    return as_csv([_COLUMNS, *rows])
