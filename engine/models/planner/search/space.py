"""What the search may change in a plan, and the plan that each choice gives."""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from engine.models.planner.inputs.levers import row_titles
from engine.models.planner.inputs.measures import KINDS, Measure
from engine.models.planner.inputs.plan import PlannerInputs
from engine.numerics.solver import Indices
from engine.results.result import Changes, Points

WEAKEST, SHORTEST = 10, 7  # per cent and days. Less is a token: such a lockdown would buy its cut in travel for nothing
START, LENGTH, STRENGTH = range(3)  # a choice is `[measure, these]`: a day of the run, days, and per cent


@dataclass(frozen=True)
class Adjustable:
    """A measure that costs contact: a row of the timeline, or the slider's single lockdown."""

    title: str
    entered: Measure
    row: int | None  # None for the slider's
    longest: float
    delay: int = 0  # of the last region to close


def adjustable(plan: PlannerInputs) -> list[Adjustable]:
    """A row that began before a fitted plan's first day is part of the fit."""
    found = [
        Adjustable(title, row, index, Measure.days.allowed[1])
        for index, (row, title) in enumerate(zip(plan.measures, row_titles(plan), strict=True))
        if KINDS[row.kind].costs_contact and not (plan.from_today and row.start_date < plan.start_date)
    ]
    delays = [region.lockdown_delay_days for region in plan.regions if plan.closes(region)]
    if plan.lockdown_mode == "one_off" and delays:
        blank = Measure(kind="lockdown", start_date=plan.start_date, days=0, strength=0)
        entered = blank.unchecked(start_date=plan.lockdown_date, days=plan.lockdown_days, strength=plan.contact_cut)
        title = "Lockdown (the slider's)" if any(item.entered.kind == "lockdown" for item in found) else entered.title
        found.insert(0, Adjustable(title, entered, None, PlannerInputs.lockdown_days.allowed[1], max(delays)))
    return found


class Space:
    """Every measure lies between `not_before` and the last day, and is no stronger than entered."""

    def __init__(self, plan: PlannerInputs, not_before: date) -> None:
        self.plan, self.measures = plan, adjustable(plan)
        self.first_day = max((not_before - plan.start_date).days, 0)
        self.ends = np.array([plan.days - item.delay for item in self.measures])
        self._entered = np.array([item.entered.strength for item in self.measures])
        self._ramps = np.array([item.entered.ramp_days + 1 for item in self.measures])

        def limits(item: Adjustable, end: int) -> list[list[int]]:
            room, strongest = max(end - self.first_day, 0), math.ceil(100 * item.entered.strength - 1e-9)
            # In a plan from counts, how much a lockdown cuts is an estimate and not a choice.
            weakest = strongest if plan.from_today and item.entered.kind == "lockdown" else 0
            latest = self.first_day + max(room - SHORTEST, 0)
            return [[self.first_day, 0, weakest], [latest, min(room, int(item.longest)), strongest]]

        self.low, self.high = np.array(list(map(limits, self.measures, self.ends))).transpose(1, 0, 2)

    def nearest(self, choices: Points) -> Indices:
        """The allowed choices nearest to any numbers."""
        allowed: Indices = np.clip(np.round(choices), self.low, self.high).astype(np.int64)
        allowed[..., LENGTH] = np.clip(self.ends - allowed[..., START], 0, allowed[..., LENGTH])
        return allowed

    @property
    def entered(self) -> Indices:
        starts = np.array([(item.entered.start_date - self.plan.start_date).days for item in self.measures])
        ends, starts = starts + [item.entered.days for item in self.measures], np.maximum(starts, self.first_day)
        return self.nearest(np.column_stack([starts, ends - starts, self.high[:, STRENGTH]]))

    @property
    def ended(self) -> list[Measure | None]:
        """The measures just as they were entered, but over by the last day."""
        firsts = ((item.entered.start_date - self.plan.start_date).days for item in self.measures)
        return [
            item.entered.unchecked(days=min(item.entered.days, max(end - first, 0)))
            for item, first, end in zip(self.measures, firsts, self.ends.tolist(), strict=True)
        ]

    def kept(self, choice: Indices) -> NDArray[np.bool_]:
        """By measure, whether it is more than a token. One that ends while it builds up counts as far as it got."""
        reached = self._strengths(choice) * np.minimum(choice[:, LENGTH] / self._ramps, 1)
        return (choice[:, LENGTH] >= SHORTEST) & (reached >= WEAKEST / 100)

    def _strengths(self, choice: Indices) -> NDArray[np.float64]:
        return np.minimum(choice[:, STRENGTH] / 100, self._entered)

    def rows(self, choice: Indices) -> list[Measure | None]:
        """Each adjustable measure as it is chosen; None for one that is dropped."""
        first, strengths = self.plan.start_date, self._strengths(choice).tolist()
        chosen = zip(self.measures, choice.tolist(), strengths, self.kept(choice), strict=True)
        return [
            item.entered.unchecked(start_date=first + timedelta(start), days=days, strength=strength) if kept else None
            for item, (start, days, _), strength, kept in chosen
        ]

    def plan_with(self, rows: list[Measure | None]) -> PlannerInputs:
        return self.plan.unchecked(**self._values(rows))

    def changes(self, rows: list[Measure | None]) -> Changes:
        """As a scenario file holds them."""
        return {name: self.plan.fields[name].stored(value) for name, value in self._values(rows).items()}

    def _values(self, rows: list[Measure | None]) -> Changes:
        values: Changes = {}
        timeline: list[Measure | None] = list(self.plan.measures)
        for item, row in zip(self.measures, rows, strict=True):
            if item.row is not None:
                timeline[item.row] = row
                values["measures"] = tuple(filter(None, timeline))
            elif row:
                values |= {"lockdown_date": row.start_date, "lockdown_days": row.days, "contact_cut": row.strength}
            else:
                values["lockdown_mode"] = "none"
        return values
