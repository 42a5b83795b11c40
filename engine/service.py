"""The cached way to results. Pages, the API and the command line all ask here."""

from dataclasses import replace

from engine import helpers
from engine.cache import remembered
from engine.models import all_models
from engine.result import Answer, Report, Run
from engine.scenario import Scenario, View
from engine.workload import heavy


def run(scenario: Scenario) -> Run:
    """The scenario's summary, series and tables."""
    return remembered(["run", replace(scenario, baseline=None).to_file()], lambda: scenario.case.run)


def answer(scenario: Scenario) -> Answer:
    """The answer sentence and key figures, with the run's warnings."""

    def compute() -> Answer:
        case = scenario.case
        worded = scenario.model.answer(case)
        return replace(worded, warnings=[*case.run.warnings, *worded.warnings])

    return remembered(["answer", scenario.to_file()], compute)


def report(view: View) -> Report:
    """The view's analysis. Raises CannotComputeError when it has no answer for these inputs, or BusyError."""
    analysis, options = view.analysis, view.options
    description = ["report", view.scenario.to_file(), analysis.name, options.stored()]

    def compute() -> Report:
        if not analysis.heavy:
            return analysis.compute(view.scenario.case, options)
        with heavy():
            return helpers.compute(view)

    return remembered(description, compute)


def warm_up() -> None:
    """Compile or load every model's kernels, past the result cache."""
    for model in all_models():
        model.analysis().compute(model.case(model.inputs()), model.analysis().options(model.inputs()))
