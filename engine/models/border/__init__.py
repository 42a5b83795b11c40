"""Two neighbouring countries linked by short visits (Brozak et al. 2021)."""

from engine.model.declaration import Analysis, Model
from engine.models.border import long_run, outputs, overview, r0_maps, reality, refit, scenarios
from engine.models.border.about import ABOUT
from engine.models.border.inputs import BorderInputs
from engine.models.border.presets import PRESETS

MODEL = Model(
    name="border",
    title="Travel across a border",
    question="How many deaths does travel across a border add, beside tightening, relaxing or moving a lockdown?",
    about=ABOUT,
    inputs=BorderInputs,
    presets=PRESETS,
    simulate=outputs.simulate,
    outputs=outputs.OUTPUTS,
    outcomes=outputs.outcomes,
    baseline=outputs.baseline,
    baseline_text="a closed border, no change in contact and both lockdowns on 22 April 2021",
    answer=overview.answer,
    own_analyses=[
        Analysis("over-time", "Over time", overview.over_time, overview.ViewOptions),
        Analysis("r0", "R₀", r0_maps.r0_report),
        Analysis("travel", "Travel", scenarios.travel_report, scenarios.TravelOptions),
        Analysis("contact", "Contact", scenarios.contact_report, tab="Contact and lockdown"),
        Analysis("lockdown", "Lockdown", scenarios.lockdown_report, tab="Contact and lockdown"),
        Analysis("peak-and-end", "Peak and end", long_run.peak_and_end, long_run.EndOptions, heavy=True),
        Analysis("reported", "Reported", reality.against_reports, tab="Fit"),
        Analysis("fit", "Refit", refit.refit, refit.FitOptions, heavy=True, tab="Fit", otherwise="reported"),
    ],
    map_axes=("time_abroad_a", "contact_change_b"),
    is_study=True,
)
