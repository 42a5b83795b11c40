"""A scenario's tables as arrays, made once for all the runs that share them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from engine.models.planner.dynamics.layout import Ends, Layout, layout_of
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.reported import ReportedCounts
from engine.models.planner.inputs.tables import AT_START, Link, Region, Route
from engine.numerics.lanes import columns
from engine.results.result import Array


def ratio(top: ArrayLike, bottom: ArrayLike) -> Array:
    """Division that gives 0 where there is nothing to divide by."""
    usable = np.greater(bottom, 1e-9)
    return np.where(usable, top, 0.0) / np.where(usable, bottom, 1.0)


@dataclass(frozen=True, eq=False)
class Network:
    layout: Layout
    link_ends: Ends
    route_ends: Ends
    columns: dict[str, Array]  # by column name; a link's people are given per head of its origin
    transmission: Array  # [day, region]; the last day's continues
    reported: dict[int, tuple[Region, ReportedCounts]]  # by position in the table of regions

    def __getitem__(self, column: str) -> Array:
        return self.columns[column]


class _SameTables:
    """Equal when the tables are the same objects, as they are across a sweep. Comparing their cells is slow."""

    def __init__(self, inputs: PlannerInputs) -> None:
        self.inputs = inputs
        self.key = id(inputs.regions), id(inputs.links), id(inputs.returns), id(inputs.reported)

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _SameTables) and other.key == self.key


def network_of(inputs: PlannerInputs) -> Network:
    return _network(_SameTables(inputs))


@lru_cache(maxsize=8)
def _network(tables: _SameTables) -> Network:
    regions, links, routes = tables.inputs.regions, tables.inputs.links, tables.inputs.returns
    position = {region.id: index for index, region in enumerate(regions)}

    def ends(rows: tuple[Link, ...] | tuple[Route, ...]) -> Ends:
        return tuple((position[row.origin], position[row.destination]) for row in rows)

    def named(rows: tuple[object, ...], *names: str) -> dict[str, Array]:
        return dict(zip(names, columns(rows, *names), strict=True))

    values = named(regions, "population", "r0", "import_weight", "locks_down", "lockdown_delay_days")
    values |= named(regions, "beds", "free_beds", *AT_START)
    values |= named(routes, "workers", "km", "train_per_day", "bus_per_day")
    link_ends, route_ends = ends(links), ends(routes)
    at_origin = values["population"][[origin for origin, _ in link_ends]]
    for name, people in named(links, "migrants_per_day", "exodus_per_day", "visitors").items():
        values[name] = ratio(people, at_origin)
    paths = [region.transmission_by_day or (1.0,) for region in regions]
    longest = max(map(len, paths))
    transmission = np.array([path + path[-1:] * (longest - len(path)) for path in paths]).T
    reported = {position[row.region]: (regions[position[row.region]], row) for row in tables.inputs.reported}
    layout = layout_of(len(regions), link_ends, route_ends)
    return Network(layout, link_ends, route_ends, values, transmission, reported)
