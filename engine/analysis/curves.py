"""The usual chart: a series of the scenario over its baseline."""

from collections.abc import Sequence
from typing import Any

from engine.model import Case
from engine.result import Chart, Line, Period, Rule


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
        lines.append(Line("Baseline", baseline.time, baseline[key], "baseline"))
    quantity = run.series[key].quantity
    return Chart(title, run.time_axis, quantity, [*lines, *extra], [], list(periods), list(rules), caption=caption)
