"""Where a run did something other than what its inputs seem to ask."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from engine import words
from engine.models.planner import equations as eq
from engine.models.planner.hints import some_of
from engine.models.planner.inputs import PlannerInputs
from engine.result import Array

_CAPS = {
    eq.MIGRATION_CAP: "Migration out of {} would exceed the whole population each day, so it was cut to that rate.",
    eq.VISIT_CAP: f"Visits would take over {eq.MOST_VISITS:.0%} of the people of {{}} away, so they were cut to that.",
    eq.JOURNEY_CAP: f"On journeys from {{}}, spread was capped at {eq.MOST_JOURNEY_SPREAD:g} infections a case a day.",
}


def measures_after_the_end(inputs: PlannerInputs) -> list[str]:
    """The measures that are switched on, and dated too late to act."""
    return [name for name, first in _measures(inputs).items() if first >= inputs.end_date]


def _measures(inputs: PlannerInputs) -> dict[str, date]:
    measures = (
        ("the lockdown", inputs.lockdown_date, inputs.has_lockdown),
        ("mask wearing", inputs.mask_date, inputs.mask_compliance),
        ("vaccination", inputs.vaccination_date, inputs.doses_per_day),
        ("better treatment", inputs.treatment_date, inputs.treatment_speedup > 1),
        ("the organised return", inputs.return_date, inputs.return_scale and inputs.returns),
    )
    return {name: first for name, first, planned in measures if planned}


def cautions(inputs: PlannerInputs, caps: Array) -> Iterator[str]:
    """`caps` is the state's CAPS row as `[day, region]`."""
    bound = np.bitwise_or.reduce(caps[:-1].round().astype(int), axis=0).tolist()
    for cap, text in _CAPS.items():
        if names := [region.title for region, bits in zip(inputs.regions, bound, strict=True) if bits & cap]:
            yield text.format(some_of(names))
    if late := measures_after_the_end(inputs):
        yield f"The run ends on {words.day(inputs.end_date)}, before the start of {words.listing(late)}."
    if _measures(inputs).get("the organised return", date.max) < inputs.start_date:
        yield "Departures dated before the first day are not simulated: their passengers count as still waiting."
    if bedless := [region.title for region in inputs.regions if not region.free_beds and region.population]:
        yield f"No free beds are entered for {some_of(bedless)}, so any patient there counts as over capacity."
