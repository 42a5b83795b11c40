"""A planner scenario that starts where calibrations end. It holds the weekly totals, so it can refit anywhere."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import count
from typing import Any, Self

from engine.base import prose
from engine.base.errors import InputError
from engine.calibration import lockdowns
from engine.calibration.blend import Forecast
from engine.calibration.fit import Calibration
from engine.calibration.inputs import NO_NEW_MEASURES, USUAL
from engine.disease.inputs import Disease
from engine.models import get_model
from engine.models.planner.inputs.plan import MEASURE_DATES, PlannerInputs
from engine.models.planner.inputs.policy import NO_CHANGE
from engine.models.planner.inputs.reported import ReportedCounts
from engine.results.result import Array
from engine.scenarios.scenario import Scenario

_DAYS = 84  # as far as the bands were tested; deaths take weeks to answer a measure
_LOCKDOWN_DAYS = 28  # for when one is added


@dataclass(frozen=True)
class FittedRegion:
    name: str
    calibration: Calibration
    free_beds: float | None = None
    forecast: Mapping[str, Array] | None = None  # the totals that its draws are to agree with

    @classmethod
    def of(cls, forecast: Forecast, disease: Disease | None = None, free_beds: float | None = None) -> Self:
        """Under the outlook of the place's assumptions. Raises CannotComputeError when the fit is refused.

        The forecast allows for the usual measures, so a plan with no new ones keeps the draws that were tested on
        real lockdowns. For any other disease those tests say nothing, and the forecast is the better guide.
        """
        place = forecast.place
        fit, outlook = place.fitted(place.assumptions, disease), place.assumptions.outlook
        follows = outlook == USUAL or (outlook == NO_NEW_MEASURES and fit.window.disease != Disease())
        return cls(place.name, fit, free_beds, forecast.totals if follows else None)


def planner_scenario(regions: Sequence[FittedRegion]) -> dict[str, Any]:
    """A scenario file in which nothing changes from today, so that it equals its baseline."""
    _check_alike(regions)
    first, keys = regions[0].calibration, _keys(regions)
    start = first.counts.last_date + timedelta(days=1)
    inputs = PlannerInputs(
        **NO_CHANGE,
        **dict.fromkeys((*MEASURE_DATES, "lift_date"), start),
        **first.window.disease.stored(),
        start_from="reported_counts",
        outlook=first.assumptions.outlook,
        start_date=start,
        days=_DAYS,
        lockdown_days=_LOCKDOWN_DAYS,
        contact_cut=lockdowns.STRENGTH,
        ranges=[lockdowns.RANGE],
        mask_compliance=0,
        imports_per_day=0,
        regions=[
            {"id": key, "name": _title(own), "population": own.calibration.counts.population, "beds": own.free_beds}
            for key, own in zip(keys, regions, strict=True)
        ],
        reported=[
            ReportedCounts.of(key, own.calibration, own.forecast) for key, own in zip(keys, regions, strict=True)
        ],
        links=[],
        returns=[],
    )
    return Scenario(get_model("planner"), inputs).to_file()


def _check_alike(regions: Sequence[FittedRegion]) -> None:
    if not regions:
        raise InputError("regions", "Pick at least one region to plan for.")
    first = regions[0].calibration
    for region in regions:
        own, names = region.calibration, (_title(regions[0]), _title(region))
        if own.counts.last_date != first.counts.last_date:
            ends = [prose.day(fit.counts.last_date) for fit in (first, own)]
            raise InputError(
                "until",
                f"The weeks of all regions must end on the same date, but those of {names[0]} end on {ends[0]} and "
                f"those of {names[1]} on {ends[1]}. Leave out the days after the earlier date.",
            )
        if (own.assumptions.outlook, own.window.disease) != (first.assumptions.outlook, first.window.disease):
            raise InputError("outlook", f"One plan has one outlook and one disease, but {prose.listing(names)} differ.")


def _title(region: FittedRegion) -> str:
    return "".join(letter for letter in region.name if _is_shown(letter)).strip()[:80] or "Your region"


def _is_shown(letter: str) -> bool:
    """Unlike `isprintable`, this keeps the joiners that Indian scripts need."""
    return unicodedata.category(letter) not in ("Cc", "Cs", "Cn", "Zl", "Zp")


def _keys(regions: Sequence[FittedRegion]) -> list[str]:
    """A different key for each region, from as much of its name as is in Latin letters."""
    keys: list[str] = []
    for region in regions:
        plain = unicodedata.normalize("NFKD", region.name).encode("ascii", "ignore").decode().lower()
        stem = "_".join(re.findall("[a-z0-9]+", plain))[:60] or "region"
        candidates = (stem if number == 1 else f"{stem}_{number}" for number in count(1))
        keys.append(next(key for key in candidates if key not in keys))
    return keys
