"""One series of several scenarios in one chart, with the bands and limits that each one's own page draws."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.results.result import DAY, Chart, Line, Quantity, Run
from engine.runtime import service
from engine.scenarios.scenario import Scenario, View

T = TypeVar("T")


def own_chart(scenario: Scenario, run: Run, key: str) -> Chart:
    """The main view's chart of a series, or else the bare series."""
    options = scenario.model.analysis().options(scenario.inputs, **scenario.model.options_for(scenario.inputs, key))
    with suppress(CannotComputeError):
        blocks = service.report(View(scenario, "", options)).blocks
        if drawn := [block for block in blocks if isinstance(block, Chart) and block.series == key]:
            return max(drawn, key=lambda chart: len(chart.lines[0].x))  # some show only a stretch of it
    return Chart("", run.time_axis, run.series[key].quantity, [Line("", run.time, run[key])])


def overlay(quantity: Quantity, own: Mapping[str, Chart], names: list[str], baseline: str, caption: str) -> Chart:
    """`names` are all the scenarios, so that each keeps its colour where another lacks the curve."""
    axes, others = {chart.x for chart in own.values()}, [name for name in names if name != baseline]
    lines, bands = [], []
    for name, chart in own.items():
        first, place = chart.lines[0], None if name == baseline else others.index(name)
        time = first.x if len(axes) == 1 else np.arange(len(first.x))
        if place is None:
            lines.append(Line(name, time, first.y, "baseline"))
        else:
            lines.append(Line(name, time, first.y, "dashed" if place else "solid", place))
        for band in chart.bands[:1]:  # the widest
            bands.append(replace(band, name=f"{name}, {band.name}", x=time, colour=place))
    limits = {name: [rule for rule in chart.rules if rule.axis == "y"] for name, chart in own.items()}
    rules = [replace(rule, label=rule.label + whose) for rule, whose in _once(limits, lambda rule: rule.at)]
    guides = {name: chart.lines[1:] if len(axes) == 1 else [] for name, chart in own.items()}
    for turn, (line, whose) in enumerate(_once(guides, lambda line: line.x.tobytes() + line.y.tobytes())):
        lines.append(replace(line, name=line.name + whose, colour=len(others) + turn))
    return Chart(
        quantity.heading, axes.pop() if len(axes) == 1 else DAY, quantity, lines, bands, [], rules, caption=caption
    )


def _once(marks: Mapping[str, list[T]], identity: Callable[[T], object]) -> Iterator[tuple[T, str]]:
    """Each distinct mark, with the names of the scenarios that have it unless all do."""
    found: dict[object, tuple[T, list[str]]] = {}
    for name, own in marks.items():
        for mark in own:
            found.setdefault(identity(mark), (mark, []))[1].append(f"“{name}”")
    for mark, names in found.values():
        # Where all but one share a limit, naming the odd one says enough.
        is_usual = len(names) > len(marks) / 2
        yield mark, "" if is_usual else f" in {prose.listing(names)}"
