"""Hospital beds, for the few countries with a figure that we can cite."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Beds:
    per_1000: float  # all beds, not free ones
    year: int

    @property
    def source(self) -> str:
        return f"World Bank, {self.year}"

    def is_near(self, per_1000: float) -> bool:
        """Whether a plan's beds, each region's rounded, came from this figure."""
        return abs(per_1000 / self.per_1000 - 1) < 0.003


# Indicator SH.MED.BEDS.ZS (CC BY 4.0), by the country's name.
BEDS = {
    "Brazil": Beds(2.52, 2021),
    "Germany": Beds(7.55, 2023),
    "India": Beds(1.59, 2021),
    "Kenya": Beds(1.33, 2019),
    "Nigeria": Beds(0.5, 2004),
    "Pakistan": Beds(0.63, 2020),
    "United States": Beds(2.68, 2022),
}
WORLD_BEDS = Beds(3.29, 2021)
