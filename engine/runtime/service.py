"""The cached way to results. Pages, the API and the command line all ask here."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import orjson

from engine.analysis.profile import plain_profile
from engine.base import limits, progress
from engine.base.errors import TooMuchWorkError
from engine.results.profile import Profile
from engine.results.result import Answer, Note, Report, Run
from engine.runtime import helper_processes
from engine.runtime.cache import remembered
from engine.runtime.workload import heavy
from engine.scenarios.scenario import Scenario, View


def run(scenario: Scenario) -> Run:
    """The scenario's summary, series and tables."""
    return _remembered("run", View(replace(scenario, baseline=None)))


def answer(scenario: Scenario) -> Answer:
    """The answer sentence and key figures, with the run's warnings."""
    return _remembered("answer", View(scenario))


def report(view: View) -> Report:
    """The view's analysis. Raises CannotComputeError when it has no answer for these inputs, or BusyError."""
    return _remembered("report", view, [view.analysis.name, view.options.stored()], is_heavy=view.analysis.heavy)


def profile(scenario: Scenario) -> Profile:
    """What a briefing or a comparison says of the scenario."""
    return _remembered("profile", View(scenario))


def warnings(view: View) -> list[str]:
    """For an analysis asked for on its own: with the scenario's warnings, which a page shows above its tabs."""
    found = report(view)
    noted = [block.text for block in found.blocks if isinstance(block, Note) and block.warning]
    return list(dict.fromkeys([*run(view.scenario).warnings, *found.warnings, *noted]))


def _answer(view: View) -> Answer:
    case = view.scenario.case
    worded = case.model.answer(case)
    return replace(worded, warnings=[*case.run.warnings, *worded.warnings])


_JOBS: dict[str, Callable[[View], Any]] = {
    "run": lambda view: view.scenario.case.run,
    "answer": _answer,
    "profile": lambda view: (view.scenario.model.profile or plain_profile)(view.scenario.case),
    "report": lambda view: view.analysis.compute(view.scenario.case, view.options),
}


def _remembered(job: str, view: View, details: object = None, *, is_heavy: bool = False) -> Any:
    def compute() -> Any:
        return (_heavily if is_heavy or view.scenario.case.is_heavy else _lightly)(job, view)

    return remembered([job, details, view.scenario.to_file()], compute)


def _lightly(job: str, view: View) -> Any:
    """In the request's own thread. No estimate foresees a stiff run, so one that overruns starts again as heavy."""
    if not helper_processes.are_in_use():
        return _JOBS[job](view)
    deadline = time.thread_time() + limits.LIGHT_OVERRUN_SECONDS
    try:
        with progress.stopped_when(lambda: time.thread_time() > deadline):
            return _JOBS[job](view)
    except progress.Stopped:
        progress.stop_if_asked()
    return _heavily(job, view)


def _heavily(job: str, view: View) -> Any:
    with heavy():
        if not helper_processes.are_in_use():
            return _JOBS[job](view)
        file, options = orjson.dumps(view.scenario.to_file()), view.options.changes(view.scenario.inputs)
        try:
            return helper_processes.call(_in_helper, job, file, view.tab, options, seconds=limits.HEAVY_SECONDS)
        except helper_processes.OutOfTimeError:
            raise TooMuchWorkError(
                f"The work was stopped after {limits.HEAVY_SECONDS} seconds. Try fewer days, rows or steps, or less "
                "extreme rates. “epiroute run” has no time limit."
            ) from None


def _in_helper(job: str, file: bytes, tab: str, options: dict[str, Any]) -> Any:
    scenario = _scenario(file)
    return _JOBS[job](View(scenario, tab, scenario.model.analysis(tab).options(scenario.inputs, **options)))


_scenario = lru_cache(maxsize=1)(Scenario.from_file)  # so that a request's answer and tab share their runs here too
