"""Bringing stranded workers home by train and bus (Maji, Choudhari and Sushma 2020)."""

from engine.model.declaration import Analysis, Model
from engine.models.repatriation import fit, fleet, outputs, overview, pace, population, reality, schedule, spread
from engine.models.repatriation.about import ABOUT
from engine.models.repatriation.inputs import RepatriationInputs
from engine.models.repatriation.presets import PRESETS
from engine.results.profile import Price

MODEL = Model(
    name="repatriation",
    title="Bringing workers home",
    question="How fast can workers come home, with what fleet and how many extra cases?",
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
        Analysis("schedule", "Fastest schedule", schedule.report, schedule.Options, heavy=True, tab="Schedule"),
        Analysis("pace", "Pace", pace.report, pace.Options, tab="Schedule"),
        Analysis("scenarios", "108 scenarios", spread.report, spread.Options, heavy=True),
        Analysis("reality-check", "Reality check", reality.report, heavy=True, tab="Fit"),
        Analysis("fit", "Refit", fit.report, heavy=True, tab="Fit", otherwise="reality-check"),
        Analysis("population", "Population", population.report),
    ],
    price=Price("person_days_waited", "waiting", "extra active cases at once"),
    map_axes=("daily_arrivals_up", "risk_multiplier"),
    is_study=True,
)
