"""Every lever in one model, for the user's own regions and dates."""

from engine.inputs import Depends
from engine.model import Analysis, Model
from engine.models.planner import answer, outputs, overview, presets, run
from engine.models.planner.about import ABOUT
from engine.models.planner.inputs import PATTERNS, PlannerInputs

MODEL = Model(
    name="planner",
    title="Planner",
    question="Which measures keep hospitals within their free beds?",
    about=ABOUT,
    inputs=PlannerInputs,
    presets=presets.PRESETS,
    simulate=run.simulate,
    outputs=outputs.OUTPUTS,
    outcomes=outputs.outcomes,
    baseline=presets.baseline,
    baseline_text="the same regions, dates and disease under the default measures",
    answer=answer.answer,
    own_analyses=[
        Analysis("over-time", "Over time", overview.over_time, overview.OverTimeOptions),
    ],
    map_axes=(
        Depends("lockdown_mode", dict.fromkeys(PATTERNS, "lockdown_date") | {"none": "doses_per_day"}),
        "mask_compliance",
    ),
)
