"""The cached way to results. Pages, the API and the command line all ask here."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from typing import TypeVar

from engine.model.work import is_large
from engine.results.result import Answer, Note, Report, Run
from engine.runtime import helper_processes
from engine.runtime.cache import remembered
from engine.runtime.workload import heavy
from engine.scenarios.scenario import Scenario, View

T = TypeVar("T")


def run(scenario: Scenario) -> Run:
    """The scenario's summary, series and tables."""
    alone = replace(scenario, baseline=None)
    return _remembered(["run"], alone, lambda: alone.case.run)


def answer(scenario: Scenario) -> Answer:
    """The answer sentence and key figures, with the run's warnings."""

    def compute() -> Answer:
        case = scenario.case
        worded = scenario.model.answer(case)
        return replace(worded, warnings=[*case.run.warnings, *worded.warnings])

    return _remembered(["answer"], scenario, compute)


def report(view: View) -> Report:
    """The view's analysis. Raises CannotComputeError when it has no answer for these inputs, or BusyError."""
    analysis, options = view.analysis, view.options

    def compute() -> Report:
        if not analysis.heavy:
            return analysis.compute(view.scenario.case, options)
        with heavy():
            return helper_processes.compute(view)

    return _remembered(["report", analysis.name, options.stored()], view.scenario, compute)


def _remembered(what: list[object], scenario: Scenario, compute: Callable[[], T]) -> T:
    def in_turn() -> T:
        large = any(is_large(inputs) for inputs in (scenario.inputs, scenario.baseline) if inputs)
        with heavy() if large else nullcontext():
            return compute()

    return remembered([*what, scenario.to_file()], in_turn)


def warnings(view: View) -> list[str]:
    """For an analysis asked for on its own: with the scenario's warnings, which a page shows above its tabs."""
    found = report(view)
    noted = [block.text for block in found.blocks if isinstance(block, Note) and block.warning]
    return list(dict.fromkeys([*run(view.scenario).warnings, *found.warnings, *noted]))
