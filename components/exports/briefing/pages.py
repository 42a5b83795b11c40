"""What stands on a briefing's two pages, for a scenario and for a comparison, and what is only in its file."""

from dataclasses import dataclass, replace
from typing import TypeVar

from components.exports.briefing import blocks
from components.exports.briefing.blocks import grid
from components.exports.briefing.parts import Part, Text
from components.exports.contents import ComparisonContents, ScenarioContents
from engine.base.prose import Value
from engine.results.drawings import HeatMap, Timeline
from engine.results.profile import Profile
from engine.results.result import Block, Chart, Contour, Quantity, Table
from engine.scenarios.differences import differing_inputs

B = TypeVar("B")
_BEDS = "Where and when beds run out"


@dataclass(frozen=True)
class Pages:
    first: list[Part]
    second: list[Part]
    unprinted: list[Part]


def of_scenario(contents: ScenarioContents) -> Pages:
    profile, warnings = contents.profile, contents.answer.warnings
    (_, main), *tabs = contents.sections[:-1]
    drawn, used = _main_picture(main.blocks)
    heat = _all(HeatMap, main.blocks)[:1]
    first = [
        Text("", warnings[:1], "warning", firm=True),
        *_situation(profile),
        Text("The plan" if profile.timeline else "The settings", profile.measures, least=4, overleaf=True),
        drawn,
        grid(_gain_and_cost(contents), least=4, most=10),
        blocks.heat_map(heat[0], profile.strain)
        if heat
        else Text(_BEDS, [profile.strain] * bool(profile.strain), "prose"),
    ]
    second: list[Part] = [grid(profile.fleet, least=30)] if profile.fleet else []
    unprinted = list(blocks.parts_of([block for block in main.blocks if not any(block is at for at in [*used, *heat])]))
    for title, report in tabs:
        parts = list(
            blocks.parts_of(
                [block for block in report.blocks if block != profile.fleet or not isinstance(block, Table)]
            )
        )
        second += [
            Text(title, [report.reading or title, *report.warnings], "prose"),
            *(replace(part, least=1, most=min(part.most, 2 if part.kind == "picture" else 10)) for part in parts[:1]),
        ]
        unprinted = parts[1:] + unprinted
    if len(contents.scenarios) > 1:
        second.append(grid(differing_inputs("Inputs that differ from the baseline", contents.scenarios), most=8))
    second += _grounds(profile.assumptions, warnings, profile.limits)
    return Pages(first, second, [*unprinted, *blocks.every_input(contents.scenarios)])


def of_comparison(contents: ComparisonContents) -> Pages:
    compared, warnings = contents.compared, contents.answer.warnings
    profiles, report = compared.profiles, contents.sections[0][1]
    drawn, used = _main_picture(report.blocks, most=2)
    base, outcomes = contents.profile, compared.main_outcomes()
    situation = replace(base, situation=compared.attributed({name: own.situation for name, own in profiles.items()}))
    strains = compared.attributed({name: [own.strain] * bool(own.strain) for name, own in profiles.items()})
    first = [
        Text("", warnings[:1], "warning", firm=True),
        *_situation(situation),
        drawn,
        grid(outcomes if compared.is_uncertain else replace(outcomes, caption=""), least=4, most=10),
    ]
    plans = [Text(f"“{name}”", own.measures, least=3) for name, own in profiles.items() if own.timeline]
    second: list[Part] = [Text(_BEDS, strains, least=len(strains)), *plans]
    differing = grid(compared.differing_inputs(), least=0 if plans else 8, most=6 if plans else 20)
    fleets = [grid(table, least=2, most=10) for table in contents.fleets]
    assumed = {tuple(row): row for own in (base, *profiles.values()) for row in own.assumptions.rows}
    limits = compared.attributed({name: own.limits for name, own in profiles.items()})
    second += [differing, *fleets, *_grounds(replace(base.assumptions, rows=list(assumed.values())), warnings, limits)]
    printed = {part.title for part in (*first, *second)}
    rest = (part for part in blocks.parts_of([at for at in report.blocks if not any(at is one for one in used)]))
    return Pages(
        first,
        second,
        [
            *(part for part in rest if not part.title or part.title not in printed),
            *blocks.every_input(contents.scenarios),
        ],
    )


def _all(kind: type[B], among: list[Block]) -> list[B]:
    return [block for block in among if isinstance(block, kind)]


def _main_picture(among: list[Block], most: int = 4) -> tuple[Part, list[Block]]:
    """The first chart over its timelines, or else the first few charts; and the blocks that went into it."""
    charts, timelines = _all(Chart, among), _all(Timeline, among)
    if timelines:
        return blocks.over_timelines(charts[0], timelines), [charts[0], *timelines]
    drawn = [block for block in among if isinstance(block, Chart | Contour)]
    return blocks.charts("Over time", drawn, least=2, most=most), [*drawn]


def _situation(profile: Profile) -> list[Part]:
    counts = [grid(profile.counts, least=3, most=6)] if profile.counts else []
    return [Text("The situation", profile.situation, "prose", least=3, firm=True), *counts]


def _gain_and_cost(contents: ScenarioContents) -> Table:
    """A cell's second line, its change or its range, gets a column of its own."""
    table = contents.compared.main_outcomes()
    columns: list[Quantity] = [table.columns[0]]
    rows: list[list[Value]] = [row[:1] for row in table.rows]
    for at, column in enumerate(table.columns[1:], 1):
        cells = [str(row[at]).partition("\n") for row in table.rows]
        has_notes = any(note for *_, note in cells)
        columns += [replace(column, unit=""), *[Quantity("", "text")] * has_notes]
        for row, (value, _, note) in zip(rows, cells, strict=True):
            row += [value, *[note] * has_notes]
    title = "What it gains and what it costs" if len(contents.compared.runs) > 1 else "What follows"
    return Table(title, columns, rows, caption=table.caption * contents.compared.is_uncertain)


def _grounds(assumptions: Table, warnings: list[str], limits: list[str]) -> list[Part]:
    return [
        grid(assumptions, least=6, most=20),
        Text("Other warnings", warnings[1:], least=3),
        Text("Limits", [limit for limit in limits if limit not in warnings], least=5),
    ]
