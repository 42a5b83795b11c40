"""The two calls that scripts and notebooks need."""

from dataclasses import replace

from engine.results.result import Report, Run
from engine.runtime import service
from engine.scenarios.scenario import Draft, Scenario


def run(scenario: Scenario) -> Run:
    """The scenario's summary, series and tables."""
    return service.run(scenario)


def analyse(scenario: Scenario, analysis: str, /, **options: object) -> Report:
    """One of the model's analyses. Raises InputError for a bad option, CannotComputeError when it has no answer."""
    draft = Draft.from_file(scenario.to_file(), analysis)
    draft.options.update(options)
    view = draft.checked()
    return replace(service.report(view), warnings=service.warnings(view))
