"""Scenarios to start from."""

from engine.model.declaration import Preset

_DATES = "Other lockdown dates in the paper"

PRESETS = {
    "as-it-happened": Preset("As it happened", {}, "Lockdown on 25 March 2020, with the paper's migration."),
    "earlier": Preset("Ten days earlier", {"lockdown_date": "2020-03-15"}, "Lockdown on 15 March."),
    "no-migration": Preset("No migration", {"migration_rate": 0}, "Everybody stays in Delhi."),
    "large-exodus": Preset("Large exodus", {"migration_rate": 0.005}, "Ten times the paper's migration."),
    "quarantined-exodus": Preset(
        "Exodus with quarantine",
        {"migration_rate": 0.005, "arrival_quarantine": 1},
        "Ten times the paper's migration, with every infected arrival quarantined.",
    ),
    "four-rate-fit": Preset(
        "Closer fit", {"contact_fit": "four-rate"}, "All four contact rates fitted to the reported cases."
    ),
    "5-march": Preset("5 March", {"lockdown_date": "2020-03-05"}, "20 days earlier.", _DATES),
    "1-april": Preset("1 April", {"lockdown_date": "2020-04-01"}, "7 days later.", _DATES),
    "11-april": Preset("11 April", {"lockdown_date": "2020-04-11"}, "17 days later.", _DATES),
}
