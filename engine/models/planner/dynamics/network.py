"""A scenario's tables as arrays, made once for all the runs that share them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.base.identity import by_identity
from engine.models.planner.inputs.mixing import Mixing
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.reported import ReportedCounts
from engine.models.planner.inputs.tables import AT_START, Link, Region, Route
from engine.numerics.lanes import columns
from engine.numerics.solver import Indices
from engine.places.travel import attraction
from engine.results.result import Array

_Ends = tuple[tuple[int, int], ...]
_PLACE = "population", "latitude", "longitude", "area_km2"
_OF_REGIONS = (
    *_PLACE, *AT_START, "r0", "import_weight", "dose_weight", "locks_down", "lockdown_delay_days",
    "beds", "free_beds", "icu_beds", "free_icu_beds",
)  # fmt: skip
TRAVEL_SLIDERS = (
    "migration_scale", "visit_scale", "estimated_migration", "estimated_visitors", "estimated_exodus", "exodus_days",
)  # fmt: skip


def ratio(top: ArrayLike, bottom: ArrayLike) -> Array:
    """Division that gives 0 where there is nothing to divide by."""
    usable = np.greater(bottom, 1e-9)
    return np.where(usable, top, 0.0) / np.where(usable, bottom, 1.0)


@dataclass(frozen=True, eq=False)
class Shape:
    """What the runs of one batch must share. Ends are `[link, (origin, destination)]`, as positions of regions."""

    regions: int
    links: Indices
    routes: Indices
    vaccine_order: tuple[int, ...]  # by age


@lru_cache(maxsize=16)
def _shape(regions: int, links: _Ends, routes: _Ends, vaccine_order: tuple[int, ...]) -> Shape:
    link_ends, route_ends = (np.array(ends, np.int64).reshape(-1, 2) for ends in (links, routes))
    return Shape(regions, link_ends, route_ends, vaccine_order)


@dataclass(frozen=True, eq=False)
class Network:
    shape: Shape
    mixing: Mixing
    positions: dict[str, int]  # by the region's key
    columns: dict[str, Array]  # by column name; estimated links follow those of the table
    transmission: Array  # [day, region]; the last day's continues
    reported: dict[int, tuple[Region, ReportedCounts]]  # by position in the table of regions

    def __getitem__(self, column: str) -> Array:
        return self.columns[column]


@dataclass(frozen=True, eq=False)
class Travel:
    """People, as `[origin, destination]`: entered and estimated, under the sliders but no other measure."""

    migrants_per_day: Array
    exodus_per_day: Array
    visitors: Array


def network_of(inputs: PlannerInputs) -> Network:
    return _network(
        inputs.regions, inputs.links, inputs.returns, inputs.reported, inputs.mixing, inputs.estimates_travel
    )


@by_identity(5, 16)
def _network(
    regions: tuple[Region, ...],
    links: tuple[Link, ...],
    routes: tuple[Route, ...],
    counts: tuple[ReportedCounts, ...],
    mixing: Mixing,
    estimates_travel: bool,
) -> Network:
    position = {region.id: index for index, region in enumerate(regions)}

    def ends(rows: tuple[Link, ...] | tuple[Route, ...]) -> _Ends:
        return tuple((position[row.origin], position[row.destination]) for row in rows)

    def named(rows: tuple[object, ...], *names: str) -> dict[str, Array]:
        return dict(zip(names, columns(rows, *names), strict=True))

    values = named(regions, *_OF_REGIONS) | named(routes, "workers", "km", "train_per_day", "bus_per_day")
    population = values["population"]
    weights = attraction(*map(values.__getitem__, _PLACE)) if estimates_travel else np.zeros((len(regions),) * 2)
    joined = weights.nonzero()
    values |= {
        name: np.append(given, np.zeros(len(joined[0])))
        for name, given in named(links, *Travel.__annotations__).items()
    }
    # An estimated link's people, were everyone to travel, and were all of its origin to leave.
    shares = (
        ratio(weights, weights.sum()) * population.sum(),
        ratio(weights.T, weights.sum(axis=1)).T * population[:, None],
    )
    for name, people in zip(("of_everyone", "of_origin"), shares, strict=True):
        values[name] = np.append(np.zeros(len(links)), people[joined])
    by_age = np.array([region.age_shares or mixing.columns["share"] for region in regions])
    values["age_shares"] = by_age / by_age.sum(axis=1, keepdims=True)

    paths = [region.transmission_by_day or (1.0,) for region in regions]
    longest = max(map(len, paths))
    transmission = np.array([path + path[-1:] * (longest - len(path)) for path in paths]).T
    reported = {position[row.region]: (regions[position[row.region]], row) for row in counts}
    link_ends = ends(links) + tuple(zip(joined[0].tolist(), joined[1].tolist(), strict=True))
    shape = _shape(len(regions), link_ends, ends(routes), tuple(age.vaccine_order for age in mixing.ages))
    return Network(shape, mixing, position, values, transmission, reported)


def side_by_side(arrays: Sequence[Array]) -> Array:
    """With a last axis of lanes, which has one lane where all are the same array."""
    return arrays[0][..., None] if all(array is arrays[0] for array in arrays) else np.stack(arrays, axis=-1)


def travellers(table: dict[str, Array], *sliders: Any) -> tuple[Array, Array, Array]:
    """By link, the people in each field of `Travel`, given the values of `TRAVEL_SLIDERS`."""
    migration, visits, moving, visiting, fleeing, exodus_days = sliders
    return (
        migration * (table["migrants_per_day"] + moving / 365 * table["of_everyone"]),
        migration * (table["exodus_per_day"] + ratio(fleeing, exodus_days) * table["of_origin"]),
        visits * (table["visitors"] + visiting * table["of_everyone"]),
    )


def travel_of(inputs: PlannerInputs) -> Travel:
    return travel_with(network_of(inputs), *(getattr(inputs, name) for name in TRAVEL_SLIDERS))


@lru_cache(maxsize=16)
def travel_with(network: Network, *sliders: float) -> Travel:
    count = network.shape.regions
    cells = network.shape.links @ (count, 1)
    flat = (np.bincount(cells, people, count * count) for people in travellers(network.columns, *sliders))
    return Travel(*(people.reshape(count, count).astype(float) for people in flat))
