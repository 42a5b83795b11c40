"""The two states, and the inputs as each of them sees them."""

from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from engine.base.lazy import cached_property
from engine.inputs import Inputs


class Rates(NamedTuple):
    """One state's inputs. Each has the input's name, less any `_delhi` or `_up`."""

    contact_before: float
    lockdown_contact: float
    quarantine_rate: float
    tracing_rate: float
    isolation_rate: float
    death_rate: float
    turnover: float
    population: float
    susceptible_share: float
    initial_asymptomatic: float
    initial_symptomatic: float
    reporting: float
    onset_rate: float
    recovery_rate: float
    isolation_leak: float
    migration_rate: float  # 0 where nobody leaves

    @property
    def pool(self) -> float:
        """The people at risk, who alone take part."""
        return self.susceptible_share * self.population


_SHARED = Rates._fields[Rates._fields.index("onset_rate") :]


@dataclass(frozen=True)
class Region:
    key: str  # the suffix of its inputs, series and figures
    name: str
    colour: int
    sends_migrants: bool

    def input(self, rate: str) -> str:
        """The name of the input behind one of the `Rates`."""
        return rate if rate in _SHARED else f"{rate}_{self.key}"

    def rates(self, inputs: Inputs) -> Rates:
        *values, leaving = self._read(inputs)
        return Rates._make([*values, leaving * self.sends_migrants])

    @cached_property
    def _read(self) -> "attrgetter[tuple[float, ...]]":
        return attrgetter(*map(self.input, Rates._fields))


DELHI = Region("delhi", "Delhi", 0, sends_migrants=True)
UP = Region("up", "Uttar Pradesh", 1, sends_migrants=False)
REGIONS = (DELHI, UP)
