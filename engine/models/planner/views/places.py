"""Where and when: each region's strain week by week, as a heat map and on a map."""

from dataclasses import dataclass, replace

import numpy as np

from engine.base import prose
from engine.base.prose import Value
from engine.model.declaration import Case
from engine.models.planner.dynamics.network import travel_of
from engine.models.planner.figures import strain
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.tables import Region
from engine.results.drawings import BubbleMap, Flow, HeatMap, Place, Shades
from engine.results.result import Action, Array, Quantity

_MOST_FLOWS = 30
_FULL = float(np.nextafter(1, 2))  # beds run out with more patients than beds, not as many
_IN_USE = Shades(
    Quantity("Free beds in use", "share", digits=2), [0.2, 0.5, 0.75, _FULL], ["20%", "50%", "75%", "full"]
)
_CARE_IN_USE = replace(_IN_USE, quantity=replace(_IN_USE.quantity, label="Free intensive-care beds in use"))
_INFECTED = Quantity("Infections per 100,000", "number")


@dataclass(frozen=True)
class _Weekly:
    title: str
    shades: Shades
    values: Array  # `[region, week]`
    end: Quantity
    ends: list[Value]
    order: list[int]  # of the regions, worst first
    marked: int = 0


def _week_starts(inputs: PlannerInputs) -> np.typing.NDArray[np.intp]:
    return np.arange(0, inputs.days, 7)


def _beds(case: Case[PlannerInputs], intensive_care: bool) -> _Weekly:
    inputs, out = case.inputs, strain.runs_out(case.inputs, case.run, intensive_care=intensive_care)
    needing = strain.patients(inputs, case.run, intensive_care=intensive_care)
    free = strain.free_beds(inputs, case.run, intensive_care=intensive_care)
    in_use = needing / np.maximum(free, 0.5)
    in_use = np.where(strain.is_over(needing, free), in_use, np.minimum(in_use, 1))
    weekly = np.maximum.reduceat(in_use, _week_starts(inputs), axis=1)
    peaks, rank = np.nan_to_num(weekly.max(axis=1), nan=-1), {key: index for index, key in enumerate(out)}
    order = sorted(range(len(peaks)), key=lambda at: (rank.get(inputs.regions[at].id, len(rank)), -peaks[at]))
    ends: list[Value] = [
        out.get(region.id, "unknown" if np.isnan(beds) else "no")
        for region, beds in zip(inputs.regions, free[:, 0], strict=True)
    ]
    if intensive_care:
        title = "Where and when intensive care runs out" + (", in the central run" if inputs.has_bands else "")
        return _Weekly(title, _CARE_IN_USE, weekly, Quantity("Runs out on", "date"), ends, order, len(out))
    end = Quantity("The median runs out on" if inputs.has_bands else "Runs out on", "date")
    title = "Where and when ward beds run out" if inputs.has_intensive_care else "Where and when beds run out"
    return _Weekly(title, _IN_USE, weekly, end, ends, order, len(out))


def _infections(case: Case[PlannerInputs]) -> _Weekly:
    """For a plan that cannot say when beds run out."""
    inputs = case.inputs
    daily = np.array([case.run[f"daily_infections_{row.id}"][1:] / max(row.population, 1) for row in inputs.regions])
    weekly = 1e5 * np.add.reduceat(daily, _week_starts(inputs), axis=1)
    levels = [float(f"{share * max(weekly.max(), 1):.1g}") for share in (0.02, 0.1, 0.3, 0.6)]
    ends: list[Value] = [
        "none"
        if not row.any()
        else "rising"
        if row.argmax() == len(row) - 1
        else case.run.time[row.argmax() + 1].item()
        for row in daily
    ]
    shades = Shades(_INFECTED, levels, [prose.number(level) for level in levels])
    order = np.argsort(-weekly.max(axis=1), kind="stable").tolist()
    title = "Where and when infections peak" + (", in the central run" if inputs.has_bands else "")
    return _Weekly(title, shades, weekly, Quantity("Peaks on", "date"), ends, order)


def where_and_when(
    case: Case[PlannerInputs], picked: Region | None = None, *, intensive_care: bool = False
) -> list[BubbleMap | HeatMap]:
    """Nothing for one region, and no map without coordinates."""
    inputs, regions = case.inputs, case.inputs.regions
    if len(regions) == 1:
        return []
    intensive_care &= any(region.icu_beds for region in regions)
    is_known = (intensive_care or inputs.has_beds) and inputs.knows_hospital_load
    found = _beds(case, intensive_care) if is_known else _infections(case)
    # A second click goes back to all regions.
    places = [Place(row.title, {"region": "" if row is picked else row.id}, row is picked) for row in regions]
    weeks, order = case.run.time[_week_starts(inputs)], found.order
    ranked, ends = [places[at] for at in order], [found.ends[at] for at in order]
    other = _other_beds(case, intensive_care) if is_known else None
    heat = HeatMap(found.title, ranked, weeks, found.shades, found.values[order], found.end, ends, found.marked, other)
    if not inputs.has_coordinates:
        return [heat]
    latitudes, longitudes, people = np.array([(row.latitude, row.longitude, row.population) for row in regions]).T
    # It opens on the week in which beds first run out, or else on the worst.
    worst = int((found.values[order[0]] >= _FULL if found.marked else people @ np.nan_to_num(found.values)).argmax())
    title, flows = found.shades.quantity.label, _flows(inputs)
    return [
        BubbleMap(title, places, weeks, found.shades, found.values, latitudes, longitudes, people, flows, worst),
        heat,
    ]


def _other_beds(case: Case[PlannerInputs], intensive_care: bool) -> Action | None:
    """Wards that cope must not hide intensive care that does not."""
    if intensive_care:
        return Action("Show the wards", {"measure": "in_hospital"})
    if out := strain.runs_out(case.inputs, case.run, intensive_care=True):
        return Action(f"Intensive care runs out in {len(out)}", {"measure": "in_icu"})
    return None


def _flows(inputs: PlannerInputs) -> list[Flow]:
    """The busiest pairs, by their visitors and a year's migrants both ways, and every return route."""
    travel, position = travel_of(inputs), {region.id: index for index, region in enumerate(inputs.regions)}
    one_way = travel.visitors + 365 * travel.migrants_per_day
    routes = [(position[route.origin], position[route.destination]) for route in inputs.returns]
    for ends, route in zip(routes, inputs.returns, strict=True):
        one_way[ends] += route.workers
    people = np.triu(one_way + one_way.T)
    busiest = [divmod(int(at), len(people)) for at in np.argsort(-people, axis=None)[:_MOST_FLOWS]]
    pairs = dict.fromkeys([*busiest, *((min(ends), max(ends)) for ends in routes)])
    return [Flow(*pair, float(people[pair])) for pair in pairs if people[pair] > 0]
