"""The planner's inputs: the core ones, and those that start a plan from reported counts or give it bands."""

from datetime import date, timedelta
from typing import Any

import numpy as np

from engine.analysis.levers import levers
from engine.base import limits, prose
from engine.base.errors import CannotComputeError, InputError, TooLargeError
from engine.calibration.fit import DRAWS
from engine.calibration.hospital_load import is_scaled
from engine.calibration.inputs import NO_NEW_MEASURES, OUTLOOKS, Assumptions
from engine.disease.inputs import Disease
from engine.disease.presets.diseases import DISEASES
from engine.inputs import Choice, Date, Field, Inputs, Rows, Share, Whole
from engine.models.planner.inputs import hints
from engine.models.planner.inputs.core import CoreInputs
from engine.models.planner.inputs.declared import PLACES, PRICES
from engine.models.planner.inputs.levers import is_needed, timeline_cells
from engine.models.planner.inputs.measures import Measure
from engine.models.planner.inputs.reported import ReportedCounts, calibration_of, check_fittable
from engine.models.planner.inputs.tables import Region

REPORTED, UNCERTAINTY = "Reported counts", PRICES  # the last two share a group
_FROM_COUNTS: dict[str, Any] = {"group": REPORTED, "only_when": {"start_from": ("reported_counts",)}}
_TODAY: dict[str, Any] = {"allowed": (0, 0.9), "source": "assumed", **_FROM_COUNTS}
_EXAMPLE = CoreInputs()
_CACHED_LINKS = 1000  # more outgrow the processor's cache, and each then costs as much as a region
_ESTIMATED_LINKS = 8  # from each region, roughly
_SIMPLEST, _ROWS_POWER = 9, 0.75  # rows that lie side by side cost less each
# The two trigger levels are left out, as draws could put them in the wrong order.
_RANGEABLE = {
    name: lever.label
    for name, lever in levers(CoreInputs).items()
    if not isinstance(lever, Date) and not name.startswith("trigger_")
}


# fmt: off
class InputRange(Inputs):
    """Relative to the input's value, so that its slider still acts, and a baseline with another value pairs up."""

    input = Choice("Input", "transmission_scale", _RANGEABLE, help="The input that you are unsure of.")
    low = Share("Lowest, against its value", 0.8, (0, 10), source="assumed", help="80% is a fifth below its value.")
    high = Share("Highest, against its value", 1.2, (0, 10), source="assumed", help="120% is a fifth above it.")

    def check(self) -> None:
        if self.low > self.high:
            ends = f"{prose.share(self.low)} (low) to {prose.share(self.high)} (high)"
            raise InputError("high", f"The range must rise, but it runs from {ends}.")


class PlannerInputs(CoreInputs):
    ranges = Rows(
        "Uncertain inputs", (), row=InputRange, noun="range", allowed=(0, len(_RANGEABLE)), group=UNCERTAINTY,
        source="assumed", help="Give a range for each input that you are unsure of, and results come with bands.")
    draws = Whole(
        "Draws", DRAWS, (50, DRAWS), lever=False, group=UNCERTAINTY,
        help="The runs behind a band, with uncertain inputs or reported counts. Fewer are quicker and rougher.")

    compare_with = Choice(
        "Compare the example with", "example", {"example": "Its own measures", "no_new_measures": "No new measures"},
        group=PLACES, only_when={"is_example": (True,)},
        help="Regions of your own are always compared with no new measures.")

    start_from = Choice(
        "Starting point", "regions", {"regions": "The table of regions", "reported_counts": "Reported counts"},
        group=PLACES, help="With reported counts, measures are changes from today's. “Your data” sets this up.")
    reported = Rows(
        "Weekly totals", (), row=ReportedCounts, noun="region", allowed=(0, 100), source="fitted", **_FROM_COUNTS,
        help="A fit to these takes the place of the region's R₀ and first-day counts. They travel in the link.")
    outlook = Choice(
        "Outlook", "usual", Assumptions.outlook.options, source="assumed", help=Assumptions.outlook.help,
        hint=hints.outlook, **_FROM_COUNTS)
    mask_compliance_today = Share(
        "People wearing masks today", 0.0, **_TODAY,
        help="The fit includes them, so only a change from this share counts.")
    contact_cut_today = Share(
        "Contact that today's restrictions stop", 0.0, **_TODAY,
        help="The fit includes them, so a lockdown counts only as far as it is stricter.")
    restrictions_lifted = Share(
        "Today's restrictions lifted", 0.0, source="assumed", hint=hints.lifting, **_FROM_COUNTS,
        help="How much of the contact that they stop comes back.")
    lift_date = Date(
        "Restrictions lifted on", date(2030, 1, 1), slider=hints.first_months, source="assumed", **_FROM_COUNTS,
        help="The first day without them.")
# fmt: on

    @property
    def from_today(self) -> bool:
        """Whether measures are changes from those in force today."""
        return self.start_from == "reported_counts"

    @property
    def is_example(self) -> bool:
        return self.has_regions_of(_EXAMPLE)

    @property
    def baseline_kind(self) -> str:
        if self.from_today:
            return "today"
        return "example" if self.is_example and self.compare_with == "example" else "nothing"

    @property
    def fitted(self) -> tuple[ReportedCounts, ...]:
        return self.reported if self.from_today else ()

    @property
    def has_bands(self) -> bool:
        return bool(self.fitted or self.ranges)

    @property
    def has_beds(self) -> bool:
        return any(region.beds for region in self.regions)

    @property
    def begun(self) -> list[Measure]:
        """The timeline's rows that a fit includes, each as it stood on the last reported day."""
        return [
            row.unchecked(strength=level, ramp_days=0)
            for row in self.measures
            if self.from_today and (level := float(row.level(np.array((self.start_date - row.start_date).days - 1))))
        ]

    @property
    def with_assumed_load(self) -> list[Region]:
        """The fitted regions whose patients are scaled neither to today's nor to a series of admissions."""
        rows = {row.region: row for row in self.fitted}
        return [
            region
            for region in self.regions
            if (row := rows.get(region.id)) is not None
            for fit in [calibration_of(row, region.population, self.outlook, self.average_disease)]
            if not is_scaled(fit, row.patients, self.contagion.most_severity)
        ]

    @property
    def knows_hospital_load(self) -> bool:
        """Whether running out of beds may be headlined."""
        return not any(region.beds for region in self.with_assumed_load)

    @property
    def deaths_key(self) -> str:
        """The output that headlines use. A fit knows the deaths that are reported; the rest is assumed."""
        return "reported_deaths" if self.fitted else "deaths"

    @property
    def outlook_note(self) -> str:
        return OUTLOOKS[self.outlook].note

    # Each factor is the share of transmission that a measure leaves.
    @property
    def mask_factor(self) -> float:
        return 1 - self.mask_compliance * self.mask_efficacy

    @property
    def mask_factor_today(self) -> float:
        return 1 - self.from_today * self.mask_compliance_today * self.mask_efficacy

    @property
    def contact_factor_today(self) -> float:
        return 1 - self.from_today * self.contact_cut_today

    @property
    def contact_factor_lifted(self) -> float:
        return 1 - self.from_today * self.contact_cut_today * (1 - self.restrictions_lifted)

    @property
    def cuts_further(self) -> bool:
        """Whether a lockdown's cut comes on top of today's restrictions, as it was measured, or includes them."""
        return self.from_today and self.outlook == NO_NEW_MEASURES

    @property
    def rows_per_place(self) -> float:
        """Roughly, the state rows of one region, against those of the simplest illness at one age."""
        mild = bool(self.vaccine_severe) * (self.latent_stages + 2)
        return len(self.mixing.ages) * (len(self.contagion.course.compartments) + 1 + mild) / _SIMPLEST

    @property
    def work(self) -> float:
        """What one run costs, in days of one region alone. The weights are measured times."""
        count, receiving = len(self.regions), len({route.destination for route in self.returns})
        links = len(self.links) + self.estimates_travel * count * min(count - 1, _ESTIMATED_LINKS)
        size = count + links / 4 + 3 / 4 * max(links - _CACHED_LINKS, 0) + 3 * len(self.returns) + 2 * receiving
        stages = self.latent_days / self.latent_stages, self.presymptomatic_days, self.symptomatic_days
        fastest = max(1 / min(*stages, self.asymptomatic_days), self.spread_per_r0 * max(r.r0 for r in self.regions))
        return self.days * size * max(self.rows_per_place, 1) ** _ROWS_POWER * min(max(fastest, 1), 2.5)

    @property
    def most_draws(self) -> int:
        return int(limits.PLANNER_BAND_WORK / self.work)

    def days_in_run(self, row: Measure) -> int:
        return max((min(row.end_date, self.end_date) - max(row.start_date, self.start_date)).days, 0)

    def has_effect(self, name: str) -> bool:
        return self.applies(name) and is_needed(self, name)

    def is_assumed(self, name: str) -> bool:
        preset = DISEASES.get(self.disease)
        if preset and name in preset.inputs and getattr(self, name) == preset.inputs[name]:
            return preset.sources[name].status == "assumed"
        return super().is_assumed(name)

    def cell_levers(self) -> dict[tuple[str, int, str], Field[Any]]:
        return timeline_cells(self)

    def check(self) -> None:
        super().check()
        if self.has_bands:
            self._check_size()
            self._check_ranges()
            self._check_counts()

    def _check_size(self) -> None:
        if self.draws > (most := self.most_draws):
            fewer = f"Use at most {most} draws, or" if most >= PlannerInputs.draws.allowed[0] else "Use"
            raise TooLargeError(
                "draws",
                f"{self.draws} draws (draws) of {prose.plural(len(self.regions), 'region')} over {self.days:,} days "
                f"would take too long. {fewer} a shorter run or fewer links and routes.",
            )

    def _check_ranges(self) -> None:
        names = [row.input for row in self.ranges]
        for index, name in enumerate(names):
            if name in names[:index]:
                raise PlannerInputs.ranges.fault(index, "input", f"“{_RANGEABLE[name]}” already has a range.")
            if self.fitted and hasattr(Disease, name):
                problem = f"the fit to reported counts rests on “{_RANGEABLE[name]}”, so it cannot have a range."
                raise PlannerInputs.ranges.fault(index, "input", problem)

    def _check_counts(self) -> None:
        regions, seen, yesterday = {region.id: region for region in self.regions}, set(), self.start_date - timedelta(1)
        disease = self.average_disease
        for index, row in enumerate(self.fitted):
            region = regions[row.region]
            if row.region in seen:
                raise PlannerInputs.reported.fault(index, "region", f"{region.title} already has weekly totals.")
            seen.add(row.region)
            if row.last_date != yesterday:
                problem = (
                    f"the weeks of {region.title} end on {prose.day(row.last_date)}, so the first day (start_date) "
                    f"must be the day after, but it is {prose.day(self.start_date)}."
                )
                raise PlannerInputs.reported.fault(index, "last_date", problem)
            try:
                check_fittable(row, region.population, self.outlook, disease)
            except CannotComputeError as reason:
                column = "cases" if row.cases else "deaths"
                raise PlannerInputs.reported.fault(index, column, f"{region.title}: {reason}") from None


MEASURE_DATES = ("lockdown_date", "mask_date", "vaccination_date", "treatment_date", "return_date")
