"""A planner scenario that starts where calibrations end. It holds the weekly totals, so it can refit anywhere."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import count
from typing import Any, Self

from engine.base import prose
from engine.base.errors import InputError
from engine.calibration import lockdowns
from engine.calibration.blend import Forecast, Place
from engine.calibration.fit import DRAWS, Calibration
from engine.calibration.inputs import USUAL
from engine.disease.inputs import Disease
from engine.models import get_model
from engine.models.planner.inputs.plan import MEASURE_DATES, PlannerInputs
from engine.models.planner.inputs.policy import NO_CHANGE
from engine.models.planner.inputs.reported import ReportedCounts
from engine.results.result import Array
from engine.scenarios.scenario import Scenario
from engine.tasks.plan_setting import Setting

_DAYS = 84  # as far as the bands were tested; deaths take weeks to answer a measure
_LOCKDOWN_DAYS = 28  # for when one is added
_QUICK_WORK, _FEWEST_DRAWS = 1_300_000, 100  # a large plan starts with fewer draws, so that a change takes seconds


@dataclass(frozen=True)
class FittedRegion:
    name: str
    calibration: Calibration
    free_beds: float | None = None
    patients: int = 0  # in hospital on the last date; 0 if not known
    name_in_file: str = ""
    forecast: Mapping[str, Array] = field(default_factory=dict)  # four weeks' totals, which its draws may be matched to

    @classmethod
    def of(cls, place: Place, forecast: Forecast, disease: Disease, **entered: Any) -> Self:
        """Under the outlook of the place's assumptions. Raises CannotComputeError when the fit is refused."""
        totals = forecast.totals if forecast.place.outlook == USUAL else {}
        return cls(place.name, place.fitted(place.assumptions, disease), forecast=totals, **entered)

    @property
    def title(self) -> str:
        return _shown(self.name)[:80] or "Your region"

    def row(self, key: str) -> ReportedCounts:
        other_name = "" if self.name_in_file == self.title else _shown(self.name_in_file)[:200]
        return ReportedCounts.of(key, self.calibration, self.forecast, patients=self.patients, name_in_file=other_name)


def planner_scenario(regions: Sequence[FittedRegion], setting: Setting | None = None) -> dict[str, Any]:
    """A scenario file in which nothing changes from today, so that it equals its baseline."""
    check_alike(regions)
    first, rows = regions[0].calibration, region_rows(regions, setting or Setting())
    start = first.counts.last_date + timedelta(days=1)
    inputs = PlannerInputs(
        **NO_CHANGE,
        **dict.fromkeys((*MEASURE_DATES, "lift_date"), start),
        **(setting.inputs if setting else first.window.disease.stored()),
        start_from="reported_counts",
        outlook=first.assumptions.outlook,
        start_date=start,
        days=_DAYS,
        lockdown_days=_LOCKDOWN_DAYS,
        contact_cut=lockdowns.STRENGTH,
        ranges=[lockdowns.RANGE],
        mask_compliance=0,
        imports_per_day=0,
        regions=rows,
        reported=[own.row(row["id"]) for row, own in zip(rows, regions, strict=True)],
        links=[],
        returns=[],
        draws=_FEWEST_DRAWS,
    )
    draws = min(max(int(_QUICK_WORK / inputs.work), _FEWEST_DRAWS), DRAWS)
    return Scenario(get_model("planner"), inputs.replace(draws=draws - draws % 50)).to_file()


def region_rows(regions: Sequence[FittedRegion], setting: Setting, taken: Sequence[str] = ()) -> list[dict[str, Any]]:
    """Rows of the planner's table, with keys that are not `taken`."""
    located = setting.located([own.title for own in regions])
    return [
        {"id": key, "name": own.title, "population": own.calibration.counts.population, "beds": own.free_beds}
        | located.get(own.title, {})
        for key, own in zip(_keys(regions, taken), regions, strict=True)
    ]


def check_alike(regions: Sequence[FittedRegion]) -> None:
    if not regions:
        raise InputError("regions", "Pick at least one region to plan for.")
    first = regions[0].calibration
    for region in regions:
        own, names = region.calibration, (regions[0].title, region.title)
        if own.counts.last_date != first.counts.last_date:
            ends = [prose.day(fit.counts.last_date) for fit in (first, own)]
            raise InputError(
                "until",
                f"The weeks of all regions must end on the same date, but those of {names[0]} end on {ends[0]} and "
                f"those of {names[1]} on {ends[1]}. Leave out the days after the earlier date.",
            )
        if (own.assumptions.outlook, own.window.disease) != (first.assumptions.outlook, first.window.disease):
            raise InputError("outlook", f"One plan has one outlook and one disease, but {prose.listing(names)} differ.")


def _shown(name: str) -> str:
    """Unlike `isprintable`, this keeps the joiners that Indian scripts need."""
    return "".join(
        letter for letter in name if unicodedata.category(letter) not in ("Cc", "Cs", "Cn", "Zl", "Zp")
    ).strip()


def _keys(regions: Sequence[FittedRegion], taken: Sequence[str]) -> list[str]:
    """A different key for each region, from as much of its name as is in Latin letters."""
    keys: list[str] = []
    for region in regions:
        plain = unicodedata.normalize("NFKD", region.name).encode("ascii", "ignore").decode().lower()
        stem = "_".join(re.findall("[a-z0-9]+", plain))[:60] or "region"
        candidates = (stem if number == 1 else f"{stem}_{number}" for number in count(1))
        keys.append(next(key for key in candidates if key not in (*keys, *taken)))
    return keys
