"""The values of one lever that meet a target.

More of a measure is not always better, so the search always scans the whole slider first.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from itertools import compress, groupby, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.analysis.levers import Lever, as_changes, as_points, evaluate, is_log, quantity_of, value_of
from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.inputs import Date, Inputs, Whole
from engine.model.declaration import Model
from engine.results.result import (
    Action,
    Array,
    Block,
    Changes,
    Chart,
    Figure,
    Line,
    Period,
    Quantity,
    Report,
    Rule,
    Table,
)

Verdicts = tuple[NDArray[np.bool_], Array]
Judge = Callable[[list[Any]], Verdicts]
"""For many values of the lever: whether each passes, and a score that is lower the nearer it comes (NaN: no run)."""

_SCAN_STEPS = 50
_FINE_STEPS = 1000


@dataclass(frozen=True)
class Search:
    """Every value that could be run, in rising order."""

    lever: Lever
    inputs: Inputs
    values: list[Any]
    passes: NDArray[np.bool_]
    scores: Array
    steps: int  # of the first scan

    @property
    def here(self) -> Any:
        return value_of(self.inputs, self.lever.name)

    def changes(self, value: Any) -> Changes:
        return as_changes(self.inputs, {self.lever.name: self.lever.stored(value)})

    @property
    def ranges(self) -> list[tuple[Any, Any]]:
        """The first and last value of each stretch that passes."""
        runs = groupby(zip(self.values, self.passes, strict=True), key=lambda tried: tried[1])
        stretches = [[value for value, _ in stretch] for passed, stretch in runs if passed]
        return [(stretch[0], stretch[-1]) for stretch in stretches]

    @property
    def seeks_highest(self) -> bool:
        """The answer is the edge that lies inside the slider; failing that, the latest date or the least amount."""
        if self.passes[0] != self.passes[-1]:
            return bool(self.passes[0])
        return isinstance(self.lever, Date)

    @property
    def answer(self) -> Any:
        """None when nothing passes."""
        if not self.ranges:
            return None
        return self.ranges[-1][1] if self.seeks_highest else self.ranges[0][0]

    @property
    def closest(self) -> Any:
        return self.values[int(np.nanargmin(self.scores))]


def at_most(model: Model[Any], inputs: Inputs, lever: Lever, output: str, limit: float, score: str = "") -> Judge:
    """Passes the values that hold one of the model's outputs to a limit."""

    def judge(values: list[Any]) -> Verdicts:
        results = evaluate(model, inputs, [{lever.name: value} for value in values])
        return results[output] <= limit, results[score or output]

    return judge


def seek(lever: Lever, inputs: Inputs, judge: Judge, steps: int = _SCAN_STEPS, *, halving: bool = False) -> Search:
    """Scan, then try every fine step in each gap where the verdict changes; with no pass, beside the best score.

    Where each value is dear, `halving` narrows those gaps by their middles instead.
    """
    here, fine = value_of(inputs, lever.name), _fine_steps(lever, inputs)
    scan = {*fine[:: max(math.ceil((len(fine) - 1) / steps), 1)], fine[-1]}
    if fine[0] <= here <= fine[-1]:
        scan.add(here)
    tried: dict[Any, tuple[bool, float]] = {}

    def also(values: Iterable[Any]) -> Search:
        if fresh := sorted(values):
            tried.update(zip(fresh, zip(*judge(fresh), strict=True), strict=True))
        passes, scores = zip(*(tried[value] for value in sorted(tried)), strict=True)
        return Search(lever, inputs, sorted(tried), np.array(passes, bool), np.array(scores, float), steps)

    def untried(search: Search) -> list[list[Any]]:
        if search.ranges:
            gaps = [(low, high) for low, high in pairwise(search.values) if tried[low][0] != tried[high][0]]
        else:
            gaps = [gap for gap in pairwise(search.values) if search.closest in gap]
        return [inside for low, high in gaps if (inside := [value for value in fine if low < value < high])]

    search = also(scan)
    if np.isnan(search.scores).all():
        raise CannotComputeError(f"No value of “{lever.label}” along its slider gives a result.")
    if not halving:
        search = also(value for gap in untried(search) for value in gap)
    while halving and (gaps := untried(search)):
        search = also(gap[len(gap) // 2] for gap in gaps)
    # A value that breaks a rule between inputs has not missed the target, so it marks no edge.
    ran = ~np.isnan(search.scores)
    values = list(compress(search.values, ran))
    return replace(search, values=values, passes=search.passes[ran], scores=search.scores[ran])


def _fine_steps(lever: Lever, inputs: Inputs) -> list[Any]:
    """About a thousand round values along the slider: each day for dates, each 0.001 for a share."""
    if isinstance(lever, Date):
        first, last = (end.toordinal() for end in lever.span(inputs))
        return [date.fromordinal(int(day)) for day in _round_steps(first, last, least=1)]
    here = value_of(inputs, lever.name)
    low, high = lever.span(inputs)
    if isinstance(lever, Whole):
        return [int(value) for value in _round_steps(min(low, here), max(high, here), least=1)]
    if lever.log:
        low, high = min(low, here or low), max(high, here)
        inner = (float(f"{value:.3g}") for value in np.geomspace(low, high, _FINE_STEPS))
        return sorted({low, high, *(value for value in inner if low < value < high)})
    return _round_steps(min(low, here), max(high, here), least=1e-12)


def _round_steps(low: float, high: float, least: float) -> list[float]:
    wanted = max((high - low) / _FINE_STEPS, least) * (1 + 1e-9)
    power = math.floor(math.log10(wanted))
    step = max(size * 10.0**power for size in (1, 2, 5) if size * 10.0**power <= wanted)
    inner = (np.arange(math.ceil(low / step), math.floor(high / step) + 1) * step).round(max(-power, 0))
    return np.unique(np.clip([low, *inner, high], low, high)).tolist()


def report(search: Search, aim: str, score: Quantity, limit: float | None = None) -> Report:
    """`aim` completes "The latest date that ...": "keeps every region within its free beds"."""
    lever, side = search.lever, quantity_of(search.lever)
    choice = search.answer if search.ranges else search.closest
    settings = [search.changes(value) for value in search.values]
    rules = [Rule("This scenario", search.here, "x")] if search.here in search.values else []
    rules += [] if limit is None else [Rule("Target", limit)]
    chart = Chart(
        score.heading,
        side,
        score,
        [Line(score.label, as_points(search.values), search.scores, actions=settings)],
        periods=[Period("Meets the target", *stretch) for stretch in search.ranges],
        rules=rules,
        log_x=is_log(lever),
        caption=f"{len(search.values)} values were tried, with all else as in this scenario. A stretch narrower than "
        f"{prose.share(1 / search.steps)} or so of the slider can be missed, and the answer has no safety margin.",
    )
    blocks: list[Block] = [chart]
    if search.ranges or not _is_flat(search):
        label = f"Apply {lever.shown(choice)}" + ("" if search.ranges else ", the closest")
        blocks.insert(0, Action(label, search.changes(choice)))
    if search.ranges:
        ends = [Quantity(label, side.kind, side.unit, digits=6) for label in ("From", "To")]
        blocks.append(Table("Every range that meets the target", ends, [list(stretch) for stretch in search.ranges]))
    summary = {
        "answer": Figure(side, search.answer),
        "closest": Figure(side, search.closest),
        "least_score": Figure(score, float(np.nanmin(search.scores))),
        "ranges": Figure(Quantity("Ranges that meet the target", "count"), len(search.ranges)),
    }
    for number, (first, last) in enumerate(search.ranges, 1):
        summary |= {f"range_{number}_from": Figure(side, first), f"range_{number}_to": Figure(side, last)}
    return Report(_reading(search, aim, score), blocks, summary)


def _is_flat(search: Search) -> bool:
    return bool(np.nanmax(search.scores) - np.nanmin(search.scores) <= 1e-6 * abs(np.nanmax(search.scores)))


def _reading(search: Search, aim: str, score: Quantity) -> str:
    lever, is_date = search.lever, isinstance(search.lever, Date)

    def stretch(first: Any, last: Any) -> str:
        return f"at {lever.shown(first)}" if first == last else f"from {lever.shown(first)} to {lever.shown(last)}"

    subject, whole = f"{'date for' if is_date else 'value of'} “{lever.label}”", search.values
    if search.passes.all():
        return f"Every {subject} tried, {stretch(whole[0], whole[-1])}, {aim}."
    if not search.ranges:
        least = f"{score.heading}: {score.written(float(np.nanmin(search.scores)))}"
        nearest = "whatever it is set to" if _is_flat(search) else f"at best, with {lever.shown(search.closest)}"
        return f"No {subject} {stretch(whole[0], whole[-1])} {aim}. {least} {nearest}."
    extreme = (("earliest", "latest") if is_date else ("lowest", "highest"))[search.seeks_highest]
    ranges = [stretch(*ends) for ends in search.ranges]
    where = prose.listing(ranges) if len(ranges) <= 3 else f"in {len(ranges)} separate ranges"
    return f"The {extreme} {subject} that {aim} is {lever.shown(search.answer)}. The target is met {where}."
