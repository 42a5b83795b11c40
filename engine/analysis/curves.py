"""The usual chart, a series of the scenario over its baseline, and the dots for what was reported."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np

from engine.model.declaration import Case
from engine.readers.public.installed import Reported
from engine.results.result import Chart, Line, Period, Points, Rule


def against_baseline(
    case: Case[Any],
    key: str,
    title: str,
    *,
    colour: int = 0,
    extra: Sequence[Line] = (),
    periods: Sequence[Period] = (),
    rules: Sequence[Rule] = (),
    caption: str = "",
) -> Chart:
    run, baseline = case.run, case.baseline_run
    lines = [Line("This scenario", run.time, run[key], colour=colour)]
    # A baseline that the user set may lack this region.
    if case.baseline != case.inputs and key in baseline.series:
        lines.append(Line(case.baseline_name, baseline.time, baseline[key], "baseline"))
    quantity = run.series[key].quantity
    lines += extra
    return Chart(title, run.time_axis, quantity, lines, [], list(periods), list(rules), caption=caption, series=key)


def reported_totals(
    series: Reported | None, cited: Mapping[date, float], credit: str, dates: Points, colour: int = 0
) -> Line:
    """The installed series or, without it, the few cited totals up to the last of the dates."""
    if series:
        return Line(f"Reported ({credit})", dates, series.on(dates), "reported", colour)
    days = [day for day in cited if day <= dates[-1].item()]
    totals = np.array([cited[day] for day in days], np.float64)
    return Line(f"Reported ({credit})", np.array(days, "datetime64[D]"), totals, "reported", colour)


def reported_daily(series: Reported | None, dates: Points, colour: int = 0, window: int = 1) -> list[Line]:
    """New reports a day, as the mean of the `window` days that end on it; no line without the series."""
    if not series:
        return []
    mean = f", {window}-day mean" if window > 1 else ""
    return [Line(f"Reported{mean} ({series.credit})", dates, series.daily(dates, window), "reported", colour)]
