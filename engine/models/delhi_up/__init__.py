"""Workers leaving Delhi for Uttar Pradesh at lockdown (Dwivedi et al. 2023)."""

from engine.model import Analysis, Model
from engine.models.delhi_up import outputs, overview
from engine.models.delhi_up.about import ABOUT
from engine.models.delhi_up.inputs import DelhiUpInputs
from engine.models.delhi_up.presets import PRESETS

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
    ],
    map_axes=("lockdown_date", "migration_rate"),
)
