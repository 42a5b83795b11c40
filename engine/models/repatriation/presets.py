"""Starting points: plans to compare, then other assumptions."""

from engine.model.declaration import Preset
from engine.models.repatriation.inputs import LATEST_END, for_all_homes

_RATES = "The paper's rates"

PRESETS = {
    "recommended": Preset("Paper's plan", {}, "The paces that the paper recommends."),
    "slow": Preset(
        "Slow return",
        for_all_homes("daily_arrivals", 20_000) | {"end_date": LATEST_END.isoformat()},
        "20,000 a day to every state, followed to the end of July so that everyone is counted.",
    ),
    "fast": Preset("Fast return", for_all_homes("daily_arrivals", 100_000), "100,000 a day to every state."),
    "testing": Preset("Test on arrival", {"arrival_detection": 0.5}, "Half of the silent cases are caught on arrival."),
    "more_silent": Preset(
        "More silent cases",
        {"asymptomatic_ratio": 2},
        "Two silent cases for each with symptoms, close to a figure that the paper cites but does not use.",
    ),
    "unrounded": Preset(
        "Refitted to more digits", {"rate_set": "unrounded"}, "The set to use for comparing with the paper.", _RATES
    ),
    "printed": Preset("As printed", {"rate_set": "printed"}, "Table 7, whose rounding moves the curves a lot.", _RATES),
}
