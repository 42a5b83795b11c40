"""Masks, treatment, vaccination and infected arrivals in one district (Pal and Ghosh 2022)."""

from engine.model import About, Analysis, Model, Preset
from engine.models.airborne import outputs, overview
from engine.models.airborne.inputs import AirborneInputs

MODEL = Model(
    name="airborne",
    title="Masks, vaccines and treatment",
    question="How far do masks, vaccination and faster treatment cut a district's hospital load?",
    about=About("", "", [], [], ""),
    inputs=AirborneInputs,
    presets={
        "baseline": Preset("Baseline", {}, keeps=("district",)),
        "spring": Preset(
            "Before the spring wave",
            {
                "mask_efficacy": 0.38,
                "mask_compliance": 0.5,
                "vaccination_rate": 0.005,
                "measures_start": "2021-04-01",
            },
            keeps=("district",),
        ),
    },
    simulate=outputs.simulate,
    outputs=outputs.OUTPUTS,
    outcomes=outputs.outcomes,
    baseline=outputs.baseline,
    baseline_text="the same district with the levers where the paper leaves them",
    answer=overview.answer,
    own_analyses=[Analysis("over-time", "Over time", overview.over_time)],
    map_axes=("mask_compliance", "mask_efficacy"),
)
