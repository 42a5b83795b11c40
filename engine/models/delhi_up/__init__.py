"""Workers leaving Delhi for Uttar Pradesh at lockdown (Dwivedi et al. 2023)."""

from engine.model.declaration import Analysis, Model
from engine.models.delhi_up import (
    doubling,
    equilibria,
    fit,
    outputs,
    overview,
    paper_fit,
    r_maps,
    r_sensitivity,
    scenarios,
    synchrony,
)
from engine.models.delhi_up.about import ABOUT
from engine.models.delhi_up.inputs import DelhiUpInputs
from engine.models.delhi_up.presets import PRESETS
from engine.results.profile import Price

MODEL = Model(
    name="delhi-up",
    title="Lockdown and exodus",
    question="How do a lockdown's date and the exodus it starts change cases in Delhi and Uttar Pradesh?",
    about=ABOUT,
    inputs=DelhiUpInputs,
    presets=PRESETS,
    simulate=outputs.simulate,
    outputs=outputs.OUTPUTS,
    outcomes=outputs.outcomes,
    baseline=outputs.baseline,
    baseline_text="the real lockdown of 25 March 2020, with the inputs that were fitted to it",
    answer=overview.answer,
    own_analyses=[
        Analysis("over-time", "Over time", overview.over_time, overview.Curves),
        Analysis("lockdown-dates", "Dates", scenarios.lockdown_dates),
        Analysis("r-maps", "R maps", r_maps.r_maps, r_maps.Maps, tab="R maps"),
        Analysis("r-sensitivity", "What moves R", r_sensitivity.what_moves_r, heavy=True, tab="R maps"),
        Analysis("synchrony", "Synchrony", synchrony.synchrony),
        Analysis("doubling", "Doubling", doubling.doubling, tab="Growth and long run"),
        Analysis("paper-fit", "Paper's fit", paper_fit.paper_fit, tab="Fit"),
        Analysis("fit", "Refit", fit.fit_report, fit.FitOptions, heavy=True, tab="Fit", otherwise="paper-fit"),
        Analysis("equilibria", "Long run", equilibria.long_run, tab="Growth and long run"),
    ],
    price=Price("lockdown_days", "lockdown", "reported cases in Delhi"),
    map_axes=("lockdown_date", "migration_rate"),
    is_study=True,
)
