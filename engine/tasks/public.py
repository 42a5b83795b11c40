"""The calls that scripts and notebooks need."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from engine.results.result import Report, Run
from engine.runtime import service
from engine.scenarios.scenario import Draft, Scenario
from engine.tasks.new_plan.plan import make_plan


def new_plan(
    country: str,
    disease: str,
    *,
    first_region: str | None = None,
    first_cases: int | None = None,
    start_date: date | str | None = None,
    beds_per_1000: float | None = None,
    regions: Sequence[Mapping[str, object]] | str | None = None,
) -> Scenario:
    """A planner scenario with no measures. The defaults are the largest region, 100 cases and today.

    `regions` takes the place of the country's provinces. One UserWarning lists what was assumed.
    """
    plan = make_plan(
        {"country": country, "disease": disease, "first_region": first_region, "first_cases": first_cases}
        | {"start_date": start_date, "beds_per_1000": beds_per_1000, "regions": regions}
    )
    warnings.warn("\n".join(plan.warnings), stacklevel=2)
    return plan.scenario


def run(scenario: Scenario) -> Run:
    """The scenario's summary, series and tables."""
    return service.run(scenario)


def analyse(scenario: Scenario, analysis: str, /, **options: object) -> Report:
    """One of the model's analyses. Raises InputError for a bad option, CannotComputeError when it has no answer."""
    draft = Draft.from_file(scenario.to_file(), analysis)
    draft.options.update(options)
    view = draft.checked()
    return replace(service.report(view), warnings=service.warnings(view))
