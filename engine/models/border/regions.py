"""The two regions and the study's calendar."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, TypeVar

T = TypeVar("T")

DAY_ZERO = date(2021, 3, 1)
LAST_FITTED_DAY = 97  # 6 June 2021: the paper's data end and its projections begin
LONG_RUN_DAYS = 2600


def date_of(day: int) -> date:
    return DAY_ZERO + timedelta(day)


def day_of(when: date) -> int:
    return (when - DAY_ZERO).days


@dataclass(frozen=True)
class Region:
    letter: str  # ends the names of its inputs, series and figures
    name: str
    index: int  # its place in arrays, and its colour

    def key(self, stem: str) -> str:
        return f"{stem}_{self.letter}"

    def of(self, inputs: object, stem: str) -> Any:
        """This region's value of a paired input."""
        return getattr(inputs, self.key(stem))

    @property
    def neighbour(self) -> "Region":
        return REGIONS[1 - self.index]


INDIA, PAKISTAN = REGIONS = (Region("a", "India", 0), Region("b", "Pakistan", 1))


def in_both(stem: str, value: object) -> dict[str, Any]:
    """The same value for both of a pair of inputs."""
    return {region.key(stem): value for region in REGIONS}


def paired(make: Callable[[Region], T]) -> tuple[T, T]:
    return make(INDIA), make(PAKISTAN)
