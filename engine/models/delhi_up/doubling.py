"""New cases and doubling times in the four phases of the 2020 lockdown."""

import math
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from engine.base import prose
from engine.model.declaration import Case, NoOptions
from engine.models.delhi_up import observed
from engine.models.delhi_up.inputs import LOCKDOWN_END, REAL_LOCKDOWN, DelhiUpInputs
from engine.models.delhi_up.regions import REGIONS
from engine.readers.public.installed import HOW_TO_INSTALL, Reported
from engine.results.result import Block, Figure, Note, Points, Quantity, Report, Table, calendar

_LONGEST_DOUBLING = 1e4  # days; slower than this is no growth


class Phase(NamedTuple):
    first: date
    last: date

    @property
    def label(self) -> str:
        return f"{prose.day(self.first, year=False)} to {prose.day(self.last, year=False)}"

    @property
    def dates(self) -> Points:
        return calendar(self.first, (self.last - self.first).days)


PHASES = (
    Phase(REAL_LOCKDOWN, date(2020, 4, 14)),
    Phase(date(2020, 4, 15), date(2020, 5, 3)),
    Phase(date(2020, 5, 4), date(2020, 5, 17)),
    Phase(date(2020, 5, 18), LOCKDOWN_END),
)


def surge(totals: Reported, phase: Phase) -> float | None:
    """The cases added during a phase; None when the series has a gap at either end."""
    before, after = totals.on(np.array([phase.first - timedelta(1), phase.last], "datetime64[D]")).tolist()
    return None if math.isnan(after - before) else after - before


def doubling_days(totals: Reported, phase: Phase) -> float | None:
    """From a straight line through the logarithm of the running total; None when it does not grow."""
    values = totals.on(phase.dates)
    days = np.flatnonzero(values >= 1)
    if len(days) < 2:
        return None
    doublings_a_day = float(np.polyfit(days, np.log2(values[days]), 1)[0])
    return 1 / doublings_a_day if doublings_a_day > 1 / _LONGEST_DOUBLING else None


def doubling(case: Case[DelhiUpInputs], options: NoOptions) -> Report:
    blocks: list[Block] = []
    summary, trends = {}, []
    for region in REGIONS:
        modelled = Reported(case.run.time, case.run[f"cases_{region.key}"], "")
        sources = {"modelled": modelled, "reported": observed.series(region.name)}
        columns = [Quantity("Phase", "text")]
        rows: list[list[prose.Value]] = [[phase.label] for phase in PHASES]
        for key, label, measure in (("surge", "New cases", surge), ("doubling", "Days to double", doubling_days)):
            for source, totals in sources.items():
                if totals is None:
                    continue
                kind: prose.Kind = "number" if key == "doubling" else "people" if totals is modelled else "count"
                columns.append(Quantity(f"{label}, {source}", kind))
                for number, (row, phase) in enumerate(zip(rows, PHASES, strict=True), start=1):
                    row.append(measure(totals, phase))
                    quantity = Quantity(f"{label}, {source}, {region.name}, {phase.label}", kind)
                    summary[f"{key}_{source}_{region.key}_phase_{number}"] = Figure(quantity, row[-1])
        credit = f"Reported cases: {observed.CREDIT}." if sources["reported"] else ""
        blocks.append(Table(region.name, columns, rows, caption=credit))
        first, last = (doubling_days(modelled, phase) for phase in (PHASES[0], PHASES[-1]))
        trends.append(f"{_pace(first)} to {_pace(last)} in {region.name}")
    blocks.append(Note("The phases are those of the real lockdown. A dash means no growth, or a gap in the reports."))
    if not observed.series(REGIONS[0].name):
        blocks.append(Note(f"Only the model's figures are shown. {HOW_TO_INSTALL}"))
    reading = (
        f"Between the first phase and the last, the modelled doubling time goes from {', and from '.join(trends)}."
    )
    return Report(reading, blocks, summary)


def _pace(days: float | None) -> str:
    return "no growth" if days is None else f"{prose.number(days, 2)} days"
