"""Bringing stranded workers home by train and bus (Maji, Choudhari and Sushma 2020)."""

from engine.model import Analysis, Model
from engine.models.repatriation import fleet, outputs, overview
from engine.models.repatriation.about import ABOUT
from engine.models.repatriation.inputs import RepatriationInputs
from engine.models.repatriation.presets import PRESETS

MODEL = Model(
    name="repatriation",
    title="Bringing workers home",
    question="How fast can stranded workers come home, with how many trains, buses and extra cases?",
    about=ABOUT,
    inputs=RepatriationInputs,
    presets=PRESETS,
    simulate=outputs.simulate,
    outputs=outputs.OUTPUTS,
    outcomes=outputs.outcomes,
    baseline=outputs.baseline,
    baseline_text="the paper's recommended plan, under the same assumptions",
    answer=overview.answer,
    own_analyses=[
        Analysis("over-time", "Over time", overview.over_time, overview.Options),
        Analysis("fleet", "Fleet", fleet.report),
    ],
    map_axes=("daily_arrivals_up", "risk_multiplier"),
)
