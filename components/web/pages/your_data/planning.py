"""Step 3: from the fitted regions to the planner's link."""

import math
from contextlib import suppress
from datetime import timedelta

from components.present import urls
from components.web.pages.your_data.messages import Message
from components.web.pages.your_data.regions import Region
from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.calibration.blend import Forecast
from engine.readers.cells.grid import quoted
from engine.scenarios.scenario import Scenario
from engine.tasks.plan_from_fit import FittedRegion, planner_scenario


def plan(forecasts: dict[str, Forecast], regions: list[Region]) -> Message | None:
    """`forecasts` are those of the regions that have a fit, by key."""
    fitted = {}
    for region in regions:
        with suppress(KeyError, CannotComputeError):
            fitted[region.key] = FittedRegion.of(forecasts[region.key], None, region.people.get("free_beds"))
    if not fitted:
        return None
    chosen = list(fitted.values())
    scenario = Scenario.from_file(planner_scenario(chosen))
    start, warnings = chosen[0].calibration.counts.last_date + timedelta(days=1), []
    if unfitted := [region.place.name for region in regions if region.key not in fitted]:
        warnings.append(f"Left out of the plan, for want of a fit: {quoted(unfitted)}.")
    if bedless := [region.name for region in chosen if not region.free_beds]:
        warnings.append(f"Enter free beds for {quoted(bedless)} to learn the chance of running out of them.")
    where = quoted([chosen[0].name]) if len(chosen) == 1 else prose.plural(len(chosen), "region")
    return {
        "sentence": f"The planner starts on {prose.day(start)}, from the fit for {where}.",
        "warnings": [*warnings, *_counted_twice(chosen)],
        "address": urls.address(scenario.link),
        "shareable": urls.is_shareable(scenario.link),
        "file": scenario.to_file(),
    }


def _counted_twice(regions: list[FittedRegion]) -> list[str]:
    *others, (most, largest) = sorted((region.calibration.counts.population, region.name) for region in regions)
    if len(others) < 2 or not math.isclose(most, sum(people for people, _ in others), rel_tol=0.03):
        return []
    return [
        f"{quoted([largest])} has about as many people as all the others together. If it is their total, "
        "untick it in step 1, or the plan counts everyone twice."
    ]
