"""The paper's baseline, which holds until the user's measures start."""

MASKS = {"basic": 0.1, "cloth": 0.38, "surgical": 0.55, "n95": 0.95}
BASELINE_LEVERS = {
    "mask_compliance": 0.1,
    "mask_efficacy": MASKS["basic"],
    "treatment_speedup": 1,
    "vaccination_rate": 0.00085,
    "vaccination_rate_recovered": 0.00085,
    "infected_arrivals": 0,
}
