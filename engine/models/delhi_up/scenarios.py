"""The paper's five lockdown dates, each with and without migration."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.analysis.levers import as_points
from engine.base import prose
from engine.model.declaration import Case, NoOptions
from engine.models.delhi_up.inputs import DelhiUpInputs
from engine.models.delhi_up.outputs import OUTPUTS, outcomes
from engine.models.delhi_up.regions import DELHI, REGIONS, UP, Region
from engine.results.result import Array, Block, Changes, Chart, Figure, Line, Quantity, Report, Rule, Table

PAPER_DATES = tuple(date(2020, *day) for day in ((3, 5), (3, 15), (3, 25), (4, 1), (4, 11)))
_START = Quantity("Lockdown starts", "date")


class Cases(NamedTuple):
    """One state's reported cases, by lockdown date."""

    with_migration: Array
    without: Array

    @property
    def change(self) -> Array:
        """What stopping migration does, in per cent; NaN with under one case to compare with."""
        return 100 * (self.without / np.where(self.with_migration < 1, np.nan, self.with_migration) - 1)


def by_date(inputs: DelhiUpInputs, dates: Sequence[date] = PAPER_DATES) -> dict[Region, Cases]:
    rates = (inputs.migration_rate, 0)
    found = outcomes([inputs.replace(lockdown_date=day, migration_rate=rate) for rate in rates for day in dates])
    return {region: Cases(*found[f"cases_{region.key}"].reshape(2, -1)) for region in REGIONS}


def lockdown_dates(case: Case[DelhiUpInputs], options: NoOptions) -> Report:
    inputs = case.inputs
    dates = sorted({*PAPER_DATES, inputs.lockdown_date})
    cases = by_date(inputs, dates)
    actions: list[Changes] = [{"lockdown_date": day.isoformat()} for day in dates]
    blocks: list[Block] = [
        Chart(
            f"{region.name}: cases by {prose.day(inputs.end_date)}",
            _START,
            Quantity("Reported cases, cumulative"),
            [
                Line("With migration", as_points(dates), each.with_migration, "solid", region.colour, actions),
                Line("Without migration", as_points(dates), each.without, "dashed", region.colour),
            ],
            rules=[Rule("This scenario", inputs.lockdown_date, "x")],
        )
        for region, each in cases.items()
    ]
    columns, summary = [_START], {}
    rows: list[list[prose.Value]] = [[day] for day in dates]
    for region, each in cases.items():
        change = Quantity(f"Change without migration, {region.name}", "percent")
        columns += [OUTPUTS[f"cases_{region.key}"], change]
        for row, day, total, gap in zip(rows, dates, each.with_migration.tolist(), each.change.tolist(), strict=True):
            row += [total, None if np.isnan(gap) else gap]
            labelled = Quantity(f"{change.label}, lockdown on {prose.day(day)}", "percent")
            summary[f"no_migration_pct_{region.key}_{day:%m_%d}"] = Figure(labelled, row[-1])
    caption = "Only the date and migration change; the contact rates are not fitted again."
    blocks.append(Table("What stopping migration changes", columns, rows, caption=caption, actions=list(actions)))
    return Report(_reading(inputs, dates, cases), blocks, summary)


def _reading(inputs: DelhiUpInputs, dates: list[date], cases: dict[Region, Cases]) -> str:
    first, last = (prose.day(day, year=False) for day in (dates[0], dates[-1]))
    early, late = (prose.people(cases[DELHI].with_migration[index]) for index in (0, -1))
    reading = f"Delhi has {early} cases with lockdown on {first} and {late} with lockdown on {last}"
    delhi, up = (float(cases[region].change[dates.index(inputs.lockdown_date)]) for region in (DELHI, UP))
    if not inputs.migration_rate:
        return f"{reading}; this scenario has no migration to stop."
    if np.isnan(delhi + up):
        return f"{reading}."
    return f"{reading}; on your date, stopping migration {_moves(delhi, DELHI)} and {_moves(up, UP)}."


def _moves(change: float, region: Region) -> str:
    if abs(change) < 0.05:
        return f"hardly changes {region.name}'s"
    return f"{'raises' if change > 0 else 'lowers'} {region.name}'s by {prose.percent(abs(change), 2)}"
