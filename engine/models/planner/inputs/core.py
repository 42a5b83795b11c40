"""What follows from a plan's measures, regions and disease, and the rules between them."""

from datetime import date, timedelta

import numpy as np

from engine.base import prose
from engine.base.errors import InputError
from engine.base.identity import by_identity
from engine.disease.inputs import Age, Disease, averaged
from engine.models.planner.inputs.declared import Declared
from engine.models.planner.inputs.mixing import Contagion, Mixing, contagion_of, disease_values, mixing_of
from engine.models.planner.inputs.tables import Region
from engine.results.result import Array, Points

MOST_SPREAD = 10.0  # infections a day by one person; beyond it the equations turn stiff


class CoreInputs(Declared):
    @property
    def end_date(self) -> date:
        return self.start_date + timedelta(self.days)

    @property
    def population(self) -> float:
        return sum(region.population for region in self.regions)

    @property
    def mixing(self) -> Mixing:
        return mixing_of(self.ages, self.contacts)

    @property
    def contagion(self) -> Contagion:
        return contagion_of(self.mixing, disease_values(self))

    @property
    def spread_per_r0(self) -> float:
        """Infections a day by one infectious person, for each unit of a region's R₀; at most, where ages differ."""
        return self.transmission_scale / self.contagion.radius

    @property
    def average_disease(self) -> Disease:
        """As a fit to reported counts sees it: one age, as severe as the ages that catch it are on average."""
        return _average_disease(self.mixing, self.contagion, Disease.of(self)) if self.ages else Disease.of(self)

    @property
    def all_or_nothing(self) -> bool:
        return self.vaccine_action == "all_or_nothing"

    @property
    def has_ages(self) -> bool:
        return bool(self.ages)

    @property
    def has_intensive_care(self) -> bool:
        return any(age.icu_share for age in self.ages) if self.ages else self.icu_share > 0

    @property
    def has_season(self) -> bool:
        return self.seasonal_swing > 0

    @property
    def has_prices(self) -> bool:
        return bool(self.prices)

    @property
    def has_country(self) -> bool:
        return bool(self.country)

    @property
    def has_coordinates(self) -> bool:
        return all(region.is_placed for region in self.regions)

    @property
    def estimates_travel(self) -> bool:
        return bool(self.estimated_migration or self.estimated_visitors or self.estimated_exodus)

    @property
    def may_estimate_travel(self) -> bool:
        return self.estimates_travel or (len(self.regions) > 1 and self.has_coordinates)

    @property
    def may_lock_down(self) -> bool:
        """By the slider or on the timeline."""
        return self.lockdown_mode != "none" or any(row.kind == "lockdown" for row in self.measures)

    @property
    def has_lockdown(self) -> bool:
        return self.lockdown_mode == "triggered" or (self.lockdown_mode != "none" and self.lockdown_days > 0)

    def has_regions_of(self, other: "CoreInputs") -> bool:
        ours, theirs = ({region.id: region.population for region in side.regions} for side in (self, other))
        return ours == theirs

    def closes(self, region: Region) -> bool:
        return self.has_lockdown and (self.lockdown_everywhere or region.locks_down)

    def check(self) -> None:
        if self.trigger_open > self.trigger_close:
            raise InputError(
                "trigger_open",
                f"Reopen when patients fill (trigger_open) must be at most the {prose.share(self.trigger_close)} "
                f"at which regions close, but it is {prose.share(self.trigger_open)}.",
            )
        _check_tables(self.regions, self.ages, self.estimates_travel)
        if self.contagion.radius < 1e-12:
            problem = "nobody could pass the infection on, as no chain of contacts leads back to the age it left."
            raise InputError("contacts", f"With these Contacts (contacts), {problem}")
        self._check_spread()

    def _check_spread(self) -> None:
        per_r0, variants = self.spread_per_r0, [row for row in self.measures if row.kind == "variant"]
        most_change = (1 + self.seasonal_swing) * (1 + max((row.strength for row in variants), default=0))
        if per_r0 * most_change * _highest_r0(self.regions) <= MOST_SPREAD:
            return
        day = np.arange(max(self.days, *(len(region.transmission_by_day) for region in self.regions)))
        for index, region in enumerate(self.regions):
            here = (row for row in variants if row.covers(region.id))
            levels = [row.level((self.start_date - row.start_date).days + day) for row in here]
            change = (1 + np.max([0 * day, *levels], axis=0)) * (1 + self.season(day))
            spread = per_r0 * region.r0 * (change * np.take(region.transmission_by_day or 1, day, mode="clip")).max()
            if spread > MOST_SPREAD:
                problem = (
                    f"in {region.title} one case would infect {prose.number(spread)} people a day, and the most "
                    f"allowed is {MOST_SPREAD:g}. Lower its R₀ or the transmissibility, or lengthen the illness."
                )
                raise CoreInputs.regions.fault(index, "r0", problem)

    def season(self, day: Points) -> Array:
        """How far transmission is above its average on those days of the run."""
        peak = (self.seasonal_peak_date - self.start_date).days
        return self.seasonal_swing * np.cos(2 * np.pi * (day - peak) / 365.25)


# Sweeps check thousands of copies that share their tables.
@by_identity(1, 8)
def _highest_r0(regions: tuple[Region, ...]) -> float:
    return max(region.r0 * max(region.transmission_by_day, default=1) for region in regions)


@by_identity(2, 8)
def _check_tables(regions: tuple[Region, ...], ages: tuple[Age, ...], estimates_travel: bool) -> None:
    for index, region in enumerate(regions):
        if region.age_shares and len(region.age_shares) != len(ages):
            given, groups = prose.plural(len(region.age_shares), "number"), prose.plural(len(ages), "row")
            problem = f"People by age (age_shares) has {given}, but the table of ages has {groups}."
            raise CoreInputs.regions.fault(index, "age_shares", problem)
        if estimates_travel and not region.is_placed:
            problem = f"estimated travel needs the latitude and longitude of {region.title}. Add them, or set it to 0."
            raise CoreInputs.regions.fault(index, "latitude" if np.isnan(region.latitude) else "longitude", problem)


@by_identity(2, 8)
def _average_disease(mixing: Mixing, contagion: Contagion, disease: Disease) -> Disease:
    return averaged(disease, mixing.ages, (contagion.risks() * mixing.columns["share"]).tolist())
