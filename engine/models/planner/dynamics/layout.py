"""Who can move where: the rows of the state and the parameters, and the tables that the equations walk."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from engine.disease import illness
from engine.disease.course import Course
from engine.disease.illness import Driver, Flow, Reach
from engine.models.planner.dynamics import rows
from engine.models.planner.dynamics.network import Shape
from engine.models.planner.dynamics.rows import Header, Record, Region, RegionAge, Route, RouteAge, Run, by_age
from engine.models.planner.inputs.mixing import SETTINGS
from engine.numerics.flows import STEP, TERM_STEP, UNCOUNTED, Move, Room, Term, Transfer, in_stretches, table
from engine.numerics.solver import Indices

QUARANTINE_STAGES = 4
_PATIENTS = {"in_hospital": Region.PATIENTS, "in_icu": Region.ICU_PATIENTS}


class Members(NamedTuple):
    """The state rows that add up to one figure, with the region and the age that each belongs to."""

    rows: Indices
    regions: Indices
    ages: Indices


@dataclass(frozen=True)
class _Groups:
    """Some regions, journeys or stages of quarantine. Arrays of rows are `[group, age]`."""

    people: dict[str, Indices]  # by compartment; those that can travel come first
    homes: Indices  # the region whose hospital and totals serve each
    drivers: dict[Driver, Any]  # the parameter rows of those that act here
    totals: dict[str, Indices]  # their own, beside their home's

    @property
    def first(self) -> Indices:
        return next(iter(self.people.values()))[:, 0]


class Layout:
    """What the runs of one batch share. Blocks of parameters are `[region, row]`, `[link, row]` and `[route, row]`."""

    def __init__(self, shape: Shape, course: Course, rates_by_region: bool) -> None:
        self.shape, self.course, self.ages = shape, course, len(shape.vaccine_order)
        ages, room = self.ages, Room(rows.contacts(len(SETTINGS), self.ages))
        self.formulas = room.take(len(course.formulas), shape.regions if rates_by_region else 1, ages)
        self.regions = room.take(shape.regions, rows.by_pair(len(rows.RegionPair), ages))
        self.links = room.take(len(shape.links), len(rows.Link))
        self.routes = room.take(len(shape.routes), rows.on_board(len(RouteAge), ages))
        self.parameters, self.one = room.size, self.formulas[0, 0, 0]
        self._place_people()
        self.members = self._members()
        self.tables = self._tables()

    def _place_people(self) -> None:
        count, ages, room, one = self.shape.regions, self.ages, Room(), self.formulas[0, 0]
        destinations = self.shape.routes[:, 1]
        self._receiving = np.unique(destinations)

        def groups(size: int, reach: Reach, before: int, totals: list[str]) -> tuple[Indices, dict[str, Indices], Any]:
            names = [part.name for part in sorted(self.course.within(reach), key=lambda part: part.reach)]
            block = room.take(size, before + (len(names) + len(totals)) * ages)
            by_name = block[:, before:].reshape(size, len(names) + len(totals), ages).transpose(1, 0, 2)
            own = dict(zip(totals, by_name[len(names) :], strict=True))
            return block[:, :before], dict(zip(names, by_name, strict=False)), own

        counted = [name for name in illness.TOTALS if any(flow.total == name for flow in self.course.flows)]
        self.records, people, totals = groups(count, Reach.REGION, rows.COVERAGE + 2 * ages, counted)
        self.coverage, self._doses = np.split(self.records[:, rows.COVERAGE :], 2, axis=1)
        drivers = {Driver[row.name]: self.of_regions(row) for row in RegionAge if row.name in Driver.__members__}
        self.residents = _Groups(people, np.arange(count), {Driver.NONE: one, **drivers}, totals)

        boarded, people, totals = groups(len(destinations), Reach.STAYS_PUT, 1, ["infections"])
        force = self.routes[:, rows.on_board(RouteAge.FORCE, ages) :][:, :ages]
        self._journeys = _Groups(people, destinations, {Driver.NONE: one, Driver.FORCE: force}, totals)
        self._boarded = boarded[:, 0]

        _, people, _ = groups(QUARANTINE_STAGES * len(self._receiving), Reach.STAYS_PUT, 0, [])
        self._quarantine = _Groups(people, self._receiving.repeat(QUARANTINE_STAGES), {Driver.NONE: one}, {})
        self.states, self.groups = room.size, (self.residents, self._journeys, self._quarantine)

    def of_regions(self, name: RegionAge) -> Indices:
        """Its parameter rows, as `[region, age]`."""
        return self.regions[:, by_age(name, self.ages) :][:, : self.ages]

    def _formula(self, formula: str, groups: _Groups) -> Indices:
        return self.formulas[self.course.formulas.index(formula)].take(groups.homes, axis=0, mode="clip")

    def _members(self) -> dict[str, Members]:
        found: dict[str, list[tuple[Indices, Indices]]] = defaultdict(list)
        residents = self.residents
        for part in self.course.compartments:
            for name in (part.part_of, *["living"] * part.alive, *["infected"] * part.infected):
                found[name].append((residents.people[part.name], residents.homes))
        for name, groups in (("in_transit", self._journeys), ("in_quarantine", self._quarantine)):
            found[name] += [(people, groups.homes) for people in groups.people.values()]
            ill = (part.name for part in self.course.within(Reach.STAYS_PUT) if part.infected)
            found["infected"] += [(groups.people[part], groups.homes) for part in ill]
        for groups in (residents, self._journeys):
            for name, total in groups.totals.items():
                found[name].append((total, groups.homes))
        for record in Record:
            found[record.name.lower()].append((self.records[:, [record]], residents.homes))
        found |= {"coverage": [(self.coverage, residents.homes)], "doses": [(self._doses, residents.homes)]}
        on_board = {"boarded": self._boarded[:, None], "caught_on_board": self._journeys.totals["infections"]}
        found |= {name: [(total, self._journeys.homes)] for name, total in on_board.items()}

        def members(parts: list[tuple[Indices, Indices]]) -> Members:
            listed = table((own, homes[:, None], np.arange(own.shape[1])) for own, homes in parts)
            return Members(*listed.reshape(-1, len(Members._fields)).T.copy())

        unreached = (part.name for part in illness.COMPARTMENTS if not part.part_of)
        return {name: members(found[name]) for name in dict.fromkeys((*found, *unreached, *illness.TOTALS))}

    def _tables(self) -> dict[int, Indices]:
        regions = np.column_stack([self.records[:, 0], self.regions[:, 0]])
        doses = any(flow.driver is Driver.DOSING for flow in self.course.flows)

        def joining(blocks: Indices, ends: Indices) -> Indices:
            return np.column_stack([blocks[:, 0], regions[ends[:, 0]], regions[ends[:, 1]]])

        return {
            Header.REGIONS: regions,
            Header.LINKS: joining(self.links, self.shape.links),
            Header.ROUTES: joining(self.routes, self.shape.routes),
            Header.TERMS: in_stretches(table(self._terms()), TERM_STEP, self.ages),
            Header.MORNING_TERMS: in_stretches(table(self._morning_terms()), TERM_STEP, self.ages),
            Header.TRANSFERS: in_stretches(table(self.transfers(self.course.flows)), STEP, self.ages),
            Header.MOVES: table(self._moves()),
            Header.TURNS: np.array(sorted(set(self.shape.vaccine_order) - {0}) if doses else []),
            Header.TURN_BY_AGE: np.array(self.shape.vaccine_order),
        }

    def transfers(self, flows: Iterable[Flow]) -> Iterator[Transfer]:
        """In the order of the illness, which chance runs rely on."""
        residents = self.residents
        for flow in flows:
            for groups in self.groups:
                if flow.source in groups.people and flow.driver in groups.drivers:
                    target = groups.people.get(flow.target, residents.people[flow.target][groups.homes])
                    at_home = residents.totals[flow.total][groups.homes] if flow.total else UNCOUNTED
                    rate, total = self._formula(flow.rate, groups), groups.totals.get(flow.total, at_home)
                    yield Transfer(groups.people[flow.source], target, rate, groups.drivers[flow.driver], total)

    def _moves(self) -> Iterator[Move]:
        mobile, everyone = (len(self.course.within(reach)) * self.ages for reach in (Reach.ANYWHERE, Reach.STAYS_PUT))
        homes, journeys = self.residents.first, self._journeys.first
        stages = self._quarantine.first.reshape(-1, QUARANTINE_STAGES)
        yield Move(*homes[self.shape.links.T], self.links[:, rows.Link.MIGRATION], mobile)  # type: ignore[call-arg]
        origins, destinations = self.shape.routes.T
        arrived, first_stage = self.records[destinations, Record.ARRIVED], self._receiving.searchsorted(destinations)
        yield Move(homes[origins], journeys, self.routes[:, Route.BOARDING], mobile, self._boarded)
        yield Move(journeys, homes[destinations], self.routes[:, Route.TO_HOME], everyone, arrived)
        yield Move(journeys, stages[first_stage, 0], self.routes[:, Route.TO_QUARANTINE], everyone, arrived)
        yield Move(stages, np.column_stack([stages[:, 1:], homes[self._receiving]]), Run.NEXT_STAGE, mobile)

    def _terms(self) -> Iterator[Term]:
        """Who can be met, and who of them can infect."""
        residents, journeys = self.residents, self._journeys
        for part in self.course.compartments:
            travels = part.reach is Reach.ANYWHERE
            sums = (
                ("1" if part.alive else "", RegionAge.MOBILE if travels else RegionAge.HOUSEBOUND, Route.ON_BOARD),
                (part.infects, RegionAge.CARRIERS if travels else RegionAge.ILL, Route.INFECTIOUS),
            )
            for weight, in_region, on_journey in sums:
                if weight:
                    yield Term(
                        residents.people[part.name], self.of_regions(in_region), self._formula(weight, residents)
                    )
                if weight and part.name in journeys.people:
                    yield Term(
                        journeys.people[part.name], self.routes[:, [on_journey]], self._formula(weight, journeys)
                    )

    def _morning_terms(self) -> Iterator[Term]:
        """Who needs a bed; and who can catch it, in the place of those who carry it."""
        residents = self.residents
        for part in self.course.compartments:
            if part.part_of in _PATIENTS:
                patients = self.regions[:, [_PATIENTS[part.part_of]]]
                yield Term(residents.people[part.name], patients, self._formula("1", residents))
        for flow in self.course.flows:
            if flow.driver is Driver.FORCE:
                open_to_it = self.of_regions(RegionAge.CARRIERS)
                yield Term(residents.people[flow.source], open_to_it, self._formula(flow.rate, residents))


layout_of = lru_cache(maxsize=16)(Layout)
