"""What a disease preset and a country add to a plan from counts. The plan spells it all out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from engine.base.lazy import cached_property
from engine.calibration.blend import Place
from engine.calibration.inputs import Assumptions
from engine.disease.inputs import BY_AGE, Disease
from engine.disease.presets.diseases import DISEASES, DiseasePreset, get_disease
from engine.disease.presets.pooling import pooled
from engine.models.planner.inputs.plan import PlannerInputs
from engine.places.age_tables import age_tables
from engine.places.ages import people_by_age
from engine.places.assumed import rounded
from engine.places.countries import Country, get_country
from engine.places.names import recognise
from engine.places.provinces import Province, provinces
from engine.readers.cells.grid import quoted
from engine.results.result import Changes

_BY_AGE_BY_DEFAULT = DISEASES["covid_ancestral"]  # the default disease has no figures by age of its own
_WITHOUT_A_BED = "fatality_without_bed", "icu_fatality_without_bed"  # reported deaths include any such already


@dataclass(frozen=True)
class Setting:
    year: int = 2020  # that of the country's people
    preset: DiseasePreset | None = None
    country: Country | None = None

    @classmethod
    def of(cls, year: int, disease: str | None, country: str | None) -> Self:
        """Either may be blank. Raises InputError for one that is not known."""
        return cls(year, get_disease(disease) if disease else None, get_country(country) if country else None)

    @cached_property
    def inputs(self) -> Changes:
        """The planner's, as a scenario file holds them."""
        given: Changes = {"disease": self.preset.key, **self.preset.inputs} if self.preset else {}
        inputs = {name: value for name, value in given.items() if name not in _WITHOUT_A_BED}
        if self.country:
            tables = age_tables(self.country, self.preset or _BY_AGE_BY_DEFAULT, self.year)
            return inputs | {"country": self.country.name, **tables}
        return inputs | {name: rounded(self._pooled[name]) for name in BY_AGE if self.preset}

    @cached_property
    def disease(self) -> Disease:
        return PlannerInputs(**self.inputs).average_disease

    def for_a_fit(self, place: Place) -> Place:
        """With the preset's immunity, which counts of cases cannot show."""
        if not (self.preset and self.preset.has_immunity):
            return place
        immune = min(rounded(self._pooled["immune"]), Assumptions.immune_before.allowed[1])
        return replace(place, assumptions=place.assumptions.replace(immune_before=immune))

    def populations(self, names: Sequence[str]) -> dict[str, int]:
        """Of the regions that the country has, or that bear its name."""
        return {name: round(rounded(unit.population)) for name, unit in self._recognised(names).items()}

    def located(self, names: Sequence[str]) -> dict[str, dict[str, Any]]:
        """Cells of the planner's table of regions."""
        return {
            name: {"latitude": round(unit.centre[0], 2), "longitude": round(unit.centre[1], 2)}
            | {"area_km2": rounded(unit.area_km2, 2)}
            for name, unit in self._recognised(names).items()
            if unit.centre
        }

    def notes(self, names: Sequence[str]) -> list[str]:
        notes = [self.preset.caution] if self.preset else []
        if self.country and not self.preset:
            notes.append("Severity by age is that of COVID-19 in 2020. For another disease, choose it.")
        if self.country and (unknown := [name for name in names if name not in self._recognised(names)]):
            notes.append(
                f"No province of {self.country.name} is called {quoted(unknown)}, so nothing is filled in there."
            )
        return notes

    @property
    def _pooled(self) -> dict[str, float]:
        assert self.preset
        return pooled(self.preset.rows, people_by_age(self.country, self.year))[0]

    def _recognised(self, names: Sequence[str]) -> dict[str, Province]:
        if not self.country:
            return {}
        units = provinces(self.country, self.year)
        whole = Province(self.country.name, sum(unit.population for unit in units))
        return {
            name: among[index]
            for among in ([whole], units)  # a province comes last, so it wins where it shares its country's name
            for name, index in recognise(names, [unit.name for unit in among]).items()
        }
