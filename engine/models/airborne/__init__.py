"""Masks, treatment, vaccination and infected arrivals in one district (Pal and Ghosh 2022)."""

from engine.model.declaration import Analysis, Model
from engine.models.airborne import fits, long_run, measures, outputs, overview, reproduction
from engine.models.airborne.about import ABOUT
from engine.models.airborne.inputs import AirborneInputs
from engine.models.airborne.presets import PRESETS

MODEL = Model(
    name="airborne",
    title="Masks, vaccines and treatment",
    question="How far do masks, vaccination and faster treatment cut a district's hospital load?",
    about=ABOUT,
    inputs=AirborneInputs,
    presets=PRESETS,
    simulate=outputs.simulate,
    outputs=outputs.OUTPUTS,
    outcomes=outputs.outcomes,
    baseline=outputs.baseline,
    baseline_text="the same district with the levers where the paper leaves them",
    answer=overview.answer,
    own_analyses=[
        Analysis("over-time", "Over time", overview.over_time),
        Analysis("strategies", "Strategies", measures.strategies, measures.TableOptions, tab="Strategies"),
        Analysis("hospital-maps", "Load maps", measures.hospital_maps, heavy=True, tab="Strategies"),
        Analysis("r-map", "R map", reproduction.r_map, reproduction.MapOptions, heavy=True, tab="R and routes"),
        Analysis("routes", "Routes", reproduction.by_route, tab="R and routes"),
        Analysis("long-run", "Long run", long_run.long_run),
        Analysis("paper-fit", "Paper's fit", fits.paper_fit, tab="Fit"),
        Analysis("refit", "Refit", fits.refit, fits.RefitOptions, heavy=True, tab="Fit", otherwise="paper-fit"),
    ],
    map_axes=("mask_compliance", "mask_efficacy"),
    is_study=True,
)
