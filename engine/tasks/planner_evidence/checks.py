"""What an outside check is, and the bare plan that each starts from."""

from dataclasses import dataclass
from typing import Any

from engine.base.prose import Kind
from engine.model.evidence import Status, verdict
from engine.models import get_model
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Run

_NOTHING_ELSE = {
    "lockdown_mode": "none", "mask_compliance": 0, "doses_per_day": 0, "imports_per_day": 0, "links": [], "returns": [],
    "immunity_wanes": False,
}  # fmt: skip


@dataclass(frozen=True)
class OutsideCheck:
    id: str
    label: str
    expected: float  # from elsewhere
    computed: float
    within: float
    kind: Kind = "share"

    @property
    def status(self) -> Status:
        return verdict(abs(self.computed - self.expected) <= self.within)


def one_region(region: dict[str, Any], **inputs: Any) -> PlannerInputs:
    """With no measures, travel, imports or fading immunity, unless `inputs` add them."""
    return PlannerInputs(**inputs | _NOTHING_ELSE, regions=[{"id": "all", **region}])


def simulated(plan: PlannerInputs) -> Run:
    return get_model("planner").simulate(plan)
