"""The paper's border policies and changes in contact, and the travel of ordinary years."""

from engine.base import prose
from engine.model.declaration import Preset
from engine.models.border.regions import in_both
from engine.results.result import Changes


def _border(label: str, from_india: float, from_pakistan: float, help: str) -> Preset:
    return Preset(label, {"time_abroad_a": from_india, "time_abroad_b": from_pakistan}, help)


BORDERS = {
    "closed": _border("Closed", 0, 0, "Nobody crosses the border."),
    "semi1": _border("1% each way", 0.01, 0.01, "Residents of both countries spend 1% of their time in the other."),
    "semi2": _border("5% each way", 0.05, 0.05, "Residents of both countries spend 5% of their time in the other."),
    "uni1": _border("1% from India", 0.01, 0, "Only India's residents travel, for 1% of their time."),
    "uni2": _border("1% from Pakistan", 0, 0.01, "Only Pakistan's residents travel, for 1% of their time."),
    "pre_pandemic": _border(
        "Ordinary travel", 1.3e-6, 7.1e-6, "48,000 and 41,000 visitors a year, each assumed to stay 14 days."
    ),
}
CONTACT_CHANGES = (-0.2, 0.0, 0.2, 0.4)
# The paper tries the largest change with a closed border only.
PAPER_SCENARIOS = [
    (border, change)
    for border in BORDERS
    for change in CONTACT_CHANGES
    if border == "closed" or (border != "pre_pandemic" and change < CONTACT_CHANGES[-1])
]


def setting(border: str, contact_change: float) -> Changes:
    return BORDERS[border].changes | in_both("contact_change", contact_change)


def scenario_name(border: str, change: float) -> str:
    return f"{border}_{'plus' if change > 0 else 'minus'}{round(100 * abs(change))}" if change else border


def contact_label(change: float) -> str:
    return f"{prose.share(abs(change))} {'more' if change > 0 else 'less'} contact" if change else "No change"


PRESETS = BORDERS | {
    scenario_name(border, change): Preset(
        f"{BORDERS[border].label}, {contact_label(change)}", setting(border, change), group="With a change in contact"
    )
    for border, change in PAPER_SCENARIOS
    if change
}
