"""The declared illness as one scenario has it: the compartments that it reaches, and its formulas' values."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from types import CodeType
from typing import Any

import numpy as np

from engine.base.lazy import cached_property
from engine.disease import illness
from engine.disease.illness import WELL_SERVED, Compartment, Driver, Flow, Reach
from engine.disease.inputs import Disease
from engine.results.result import Array

_FUNCTIONS = {"__builtins__": {}, "minimum": np.minimum, "maximum": np.maximum, "where": np.where}
_ALWAYS = "susceptible", "exposed", "recovered", "dead"


@cache
def _code(formula: str) -> CodeType:
    return compile(formula, "<illness>", "eval")


class Formulas(dict[str, Any]):
    """The value of any formula of the declaration, each worked out once. `input_named` may give arrays."""

    def __init__(self, input_named: Callable[[str], Any]) -> None:
        super().__init__(_FUNCTIONS)
        self._input_named = input_named

    def __missing__(self, formula: str) -> Any:
        text = illness.TERMS.get(formula, formula)
        # Only the declaration's own text is ever evaluated.
        self[formula] = self._input_named(text) if text.isidentifier() else eval(_code(text), _FUNCTIONS, self)
        return self[formula]


@dataclass(frozen=True, eq=False)
class Course:
    compartments: tuple[Compartment, ...]  # each stage is one; in the order of the illness
    flows: tuple[Flow, ...]

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(compartment.name for compartment in self.compartments)

    @cached_property
    def formulas(self) -> tuple[str, ...]:
        """Every distinct rate and infectiousness. The first is 1."""
        weights = (compartment.infects for compartment in self.compartments if compartment.infects)
        return tuple(dict.fromkeys(("1", *(flow.rate for flow in self.flows), *weights)))

    def within(self, reach: Reach) -> list[Compartment]:
        return [compartment for compartment in self.compartments if compartment.reach <= reach]

    def stays(self, values: Formulas, stay: Callable[[Compartment, Any, Any], Any] | None = None) -> dict[str, Any]:
        """The days that an average infection spends in each infected compartment, with beds for all.

        `stay(compartment, entering, leaving)` is for people who also move between regions meanwhile.
        """
        entering: dict[str, Any] = {"exposed": 1.0}
        days = {}
        for compartment in self.compartments:
            if compartment.infected and compartment.name in entering:
                exits = [flow for flow in self.flows if flow.source == compartment.name and flow.driver in WELL_SERVED]
                came, leaving = entering[compartment.name], sum(values[flow.rate] for flow in exits)
                days[compartment.name] = stay(compartment, came, leaving) if stay else came / leaving
                for flow in exits:
                    entering[flow.target] = entering.get(flow.target, 0) + values[flow.rate] * days[compartment.name]
        return days

    def infectious_days(self, values: Formulas, stays: dict[str, Any] | None = None) -> tuple[Any, Any]:
        """An average infection's days of full infectiousness: able to travel, and staying put."""
        stays = stays or self.stays(values)
        away, home = (
            sum(
                values[compartment.infects] * stays[compartment.name]
                for compartment in self.compartments
                if compartment.infects
                and compartment.name in stays
                and (compartment.reach is Reach.ANYWHERE) == travels
            )
            for travels in (True, False)
        )
        return away, home


def course_of(values: Formulas, drivers: Collection[Driver], occupied: Collection[str] = ()) -> Course:
    """What can be reached from the `occupied` compartments, by flows whose rate is ever above 0."""
    reached, flows = {*_ALWAYS, *occupied}, []
    for flow in illness.FLOWS:
        if flow.source in reached and flow.driver in drivers and np.count_nonzero(values[flow.rate]):
            reached.add(flow.target)
            flows.append(flow)
    kept = (compartment for compartment in illness.COMPARTMENTS if compartment.name in reached)
    return _in_stages(tuple((part, int(np.max(values[part.stages or "1"]))) for part in kept), tuple(flows))


@lru_cache(maxsize=64)
def _in_stages(parts: tuple[tuple[Compartment, int], ...], flows: tuple[Flow, ...]) -> Course:
    """People enter the first stage, which keeps the name, and go through each that many times as fast."""

    def staged(part: Compartment, count: int) -> Iterator[Compartment | Flow]:
        names = [part.name, *(f"{part.name}_{stage}" for stage in range(2, count + 1))]
        exits = [flow for flow in flows if flow.source == part.name]
        for name, following in zip(names, [*names[1:], None], strict=True):
            yield replace(part, name=name, part_of=part.part_of or part.name)
            for flow in exits:
                faster = replace(flow, source=name, rate=f"{count} * ({flow.rate})") if count > 1 else flow
                yield replace(faster, target=following, total="") if following else faster

    made = [item for part in parts for item in staged(*part)]
    compartments = tuple(item for item in made if isinstance(item, Compartment))
    return Course(compartments, tuple(item for item in made if isinstance(item, Flow)))


@lru_cache(maxsize=64)
def unaided(disease: Disease) -> tuple[Course, Formulas]:
    """The illness with no vaccine, and beds for all."""
    values = Formulas(vars(disease).__getitem__)
    return course_of(values, {*WELL_SERVED, Driver.FORCE}), values


def infectious_days(disease: Disease) -> float:
    """R₀ divided by the infections a day from one fully infectious person."""
    course, values = unaided(disease)
    return float(sum(course.infectious_days(values)))


def generation_days(disease: Disease) -> float:
    """The average time from being infected to infecting someone."""
    course, values = unaided(disease)
    # The slope of the Laplace transform at 0, by a step along the imaginary axis, which loses no digits.
    stays = course.stays(values, lambda _, entering, leaving: entering / (leaving + 1e-20j))
    total = complex(sum(course.infectious_days(values, stays)))
    return -total.imag / total.real * 1e20


def stacked(course: Course, values: Formulas, *shape: int) -> Array:
    """The values of the course's formulas, as `[formula, *shape]`."""
    rows = np.empty((len(course.formulas), *shape))
    for row, formula in enumerate(course.formulas):
        rows[row] = values[formula]
    return rows
