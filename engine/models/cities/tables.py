"""The cities and the travel between them: each mode's two tables, and the arrays made from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError
from engine.inputs import Inputs, Number, Reference, Text
from engine.results.result import Array

MOST_CITIES = 60
_first_cases = partial(Number, allowed=(0, 1e8))


# fmt: off
class _Place(Inputs):
    id = Text("Key", identifier=True, longest=40, help="Names the city in links and files.")
    name = Text("City", "", help="The name shown on the page.")
    population = Number("Population", None, (1e3, 2e9), symbol="N(0)", help="People living there on day 0.")
    initial_exposed = _first_cases("Exposed at the start", 0, symbol="E(0)", help="Infected, not yet infectious.")
    initial_infectious = _first_cases("Infectious at the start", 0, symbol="I(0)", help="Able to infect others.")

    def check(self) -> None:
        if self.initial_exposed + self.initial_infectious > self.population:
            raise InputError(
                "initial_exposed" if self.initial_exposed >= self.initial_infectious else "initial_infectious",
                "The first cases (initial_exposed, initial_infectious) add up to more than the population.")


class City(_Place):
    relative_contact = Number("Relative contact", 1, (0.1, 3), help="1 for a city where R₀ is as set; 0.7 is 30% less.")


class Link(Inputs):
    between = Reference("Between", table="cities", help="One end of the link.")
    other = Reference("And", table="cities", help="The other end.")
    travellers = Number("Travellers a day, each way", 0, (0, 1e8), help="The same number go in each direction.")


class PaperCity(_Place):
    saturation = Number(
        "Distancing when open", 0.5, symbol="η", source="inferred",
        help="Each case infects half as many once there are 1 / this many cases.")
    saturation_closed = Number("Distancing when closed", 0.5, symbol="η", help="Takes its place in a lockdown.")


class PaperRoute(Inputs):
    origin = Reference("From", table="paper_cities", help="The city that people leave.")
    destination = Reference("To", table="paper_cities", help="The city they move to.")
    rate = Number("Daily rate when open", 0, symbol="m", help="0.01 moves about 1% of the city they leave each day.")
    rate_closed = Number("Daily rate when closed", 0, symbol="m", help="Takes its place in a lockdown.")


CITIES = (
    City(id="metropolis", name="Metropolis", population=1e7, initial_exposed=100),
    City(id="town", name="Town", population=2e6, relative_contact=0.85),
    City(id="rural", name="Rural district", population=3e6, relative_contact=0.7),
)
LINKS = (
    Link(between="metropolis", other="town", travellers=10_000),
    Link(between="metropolis", other="rural", travellers=3000),
    Link(between="town", other="rural", travellers=2000),
)
# fmt: on

TWO_CITIES = {"large": ("Large city", 1e8), "small": ("Small city", 1e7)}
THREE_CITIES = {"rural": ("Rural", 1e6), "urban": ("Urban", 1e7), "metropolitan": ("Metropolitan", 1e8)}
Matrix = Sequence[Sequence[float]]


def paper_cities(saturation: Sequence[float], closed: Sequence[float] | None = None) -> tuple[PaperCity, ...]:
    """The paper's two or three cities, with the given distancing."""
    places = TWO_CITIES if len(saturation) == 2 else THREE_CITIES
    seeded = partial(PaperCity, initial_exposed=1000, initial_infectious=1)
    return tuple(
        seeded(id=key, name=name, population=size, saturation=when_open, saturation_closed=when_closed)
        for (key, (name, size)), when_open, when_closed in zip(
            places.items(), saturation, closed or saturation, strict=True
        )
    )


def paper_routes(rates: Matrix, closed: Matrix | None = None, ids: Sequence[str] = ()) -> tuple[PaperRoute, ...]:
    """Routes from the paper's matrix, whose entry `[i][j]` is the rate from city j to city i."""
    ids = ids or list(TWO_CITIES if len(rates) == 2 else THREE_CITIES)
    return tuple(
        PaperRoute(origin=origin, destination=destination, rate=rates[i][j], rate_closed=(closed or rates)[i][j])
        for i, destination in enumerate(ids)
        for j, origin in enumerate(ids)
        if i != j
    )


@dataclass(frozen=True, eq=False)
class Network:
    """Either mode's tables as arrays: by city, then by one-way route."""

    ids: list[str]
    names: list[str]
    population: Array
    exposed: Array
    infectious: Array
    contact: Array
    saturation: Array  # [open or closed, city]
    origins: NDArray[np.int64]
    destinations: NDArray[np.int64]
    rates: Array  # [open or closed, route], before the levers on travel
    faulty_route: tuple[int, str] | None  # the first row that makes no sense, and why

    def outflow(self, rates: Array) -> Array:
        """The rate at which people leave each city."""
        return np.bincount(self.origins, rates, len(self.ids)).astype(np.float64)


@lru_cache(maxsize=16)  # the runs of a sweep share their tables
def network_of(cities: tuple[City | PaperCity, ...], routes: tuple[Link | PaperRoute, ...]) -> Network:
    place = {city.id: index for index, city in enumerate(cities)}
    moves: dict[tuple[int, int], tuple[float, float]] = {}
    fault = None
    for row, route in enumerate(routes):
        added: dict[tuple[int, int], tuple[float, float]]
        if isinstance(route, Link):
            ends = place[route.between], place[route.other]
            added = {way: (route.travellers / cities[way[0]].population,) * 2 for way in (ends, ends[::-1])}
        else:
            ends = place[route.origin], place[route.destination]
            added = {ends: (route.rate, route.rate_closed)}
        if not fault and (ends[0] == ends[1] or ends in moves):
            fault = row, "both ends are the same city." if ends[0] == ends[1] else "an earlier row joins these cities."
        moves |= added

    def column(name: str) -> Array:
        return np.array([getattr(city, name, 1.0) for city in cities], np.float64)

    origins, destinations = np.array(list(moves), np.int64).reshape(-1, 2).T
    return Network(
        ids=list(place),
        names=[city.name or city.id for city in cities],
        population=column("population"),
        exposed=column("initial_exposed"),
        infectious=column("initial_infectious"),
        contact=column("relative_contact"),
        saturation=np.array([column("saturation"), column("saturation_closed")]),
        origins=origins,
        destinations=destinations,
        rates=np.array(list(moves.values()), np.float64).reshape(-1, 2).T,
        faulty_route=fault,
    )
