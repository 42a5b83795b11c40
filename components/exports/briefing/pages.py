"""What stands on a briefing's two pages, for a scenario and for a comparison, and what is only in its file."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from components.exports.briefing import blocks
from components.exports.briefing.blocks import grid
from components.exports.briefing.parts import Part, Picture, Text
from components.exports.contents import ComparisonContents, ScenarioContents
from engine.base.prose import Value
from engine.results.drawings import HeatMap, Timeline
from engine.results.profile import Profile
from engine.results.result import Block, Chart, Quantity, Table
from engine.tasks.side_by_side import SideBySide

_BEDS = "Where and when beds run out"


@dataclass(frozen=True)
class Pages:
    first: list[Part]
    second: list[Part]
    unprinted: list[Part]


def of_scenario(contents: ScenarioContents) -> Pages:
    profile, warnings = contents.profile, [*contents.answer.warnings, *contents.compared.mismatches]
    (_, main), *tabs = contents.reports
    drawn, rest = _main_picture(main.blocks, most=4)
    heat = profile.places
    first = [
        *_opening(warnings, profile.situation, profile.counts),
        Text("The plan" if profile.timeline else "The settings", profile.measures, least=4, overleaf=True),
        drawn,
        grid(_gain_and_cost(contents), least=4, most=10),
        blocks.heat_map(heat, profile.strain) if heat else Text(_BEDS, [*filter(None, [profile.strain])], "prose"),
    ]
    second: list[Part] = [grid(profile.fleet, least=30)] if profile.fleet else []
    unprinted = list(blocks.parts_of([block for block in rest if not isinstance(block, HeatMap)]))
    for title, report in tabs:
        parts = list(blocks.parts_of([block for block in report.blocks if block != profile.fleet]))
        lead = [part for part in parts if not isinstance(part, Text)][:1]
        second.append(Text(title, [report.reading, *report.warnings], "prose"))
        second += [replace(part, most=min(part.most, 2 if isinstance(part, Picture) else 10)) for part in lead]
        unprinted = [*(part for part in parts if part not in lead), *unprinted]
    second += [grid(contents.differences, most=8), *_grounds(profile.assumptions, warnings, profile.limits)]
    return Pages(first, second, [*unprinted, *blocks.every_input(contents.scenarios)])


def of_comparison(contents: ComparisonContents) -> Pages:
    compared, warnings, base = contents.compared, contents.answer.warnings, contents.profile

    def said(part: Callable[[Profile], list[str]]) -> list[str]:
        return compared.attributed({name: part(profile) for name, profile in compared.profiles.items()})

    drawn, rest = _main_picture(contents.sections[0][1].blocks, most=2)
    outcomes, differences = compared.main_outcomes(), compared.differing_inputs()
    first = [
        *_opening(warnings, said(lambda own: own.situation), base.counts),
        drawn,
        grid(outcomes if compared.is_uncertain else replace(outcomes, caption=""), least=4, most=10),
    ]
    plans = [Text(f"“{name}”", own.measures, least=3) for name, own in compared.profiles.items() if own.timeline]
    assumed = {tuple(row): row for own in (base, *compared.profiles.values()) for row in own.assumptions.rows}
    second = [
        Text(_BEDS, said(lambda own: [*filter(None, [own.strain])]), least=4),
        *plans,
        grid(differences, least=0 if plans else 8, most=6 if plans else 20),
        *(grid(table, least=2, most=10) for table in contents.fleets),
        *_grounds(replace(base.assumptions, rows=list(assumed.values())), warnings, said(lambda own: own.limits)),
    ]
    unprinted = blocks.parts_of([block for block in rest if block not in (outcomes, differences)])
    return Pages(first, second, [*unprinted, *blocks.every_input(contents.scenarios)])


def _main_picture(among: list[Block], most: int) -> tuple[Part, list[Block]]:
    """The first chart over its timelines, or else the first few charts; and the blocks that are left."""
    charts = [block for block in among if isinstance(block, Chart)]
    if timelines := [block for block in among if isinstance(block, Timeline)]:
        rest = [block for block in among if block is not charts[0] and not isinstance(block, Timeline)]
        return blocks.over_timelines(charts[0], timelines), rest
    return blocks.charts("Over time", charts, least=2, most=most), [at for at in among if not isinstance(at, Chart)]


def _opening(warnings: list[str], situation: list[str], counts: Table | None) -> list[Part]:
    return [
        Text("", warnings[:1], "warning", firm=True),
        Text("The situation", situation, "prose", least=3, firm=True),
        *([grid(counts, least=3, most=6)] if counts else []),
    ]


def _gain_and_cost(contents: ScenarioContents) -> Table:
    """Against doing nothing, whatever the baseline. A cell's second line, a change or a range, gets its own column."""
    compared, undone = contents.compared, contents.profile.undone
    if undone and undone.label != compared.baseline:
        compared = SideBySide(replace(compared.comparison, baseline=list(compared.runs).index(undone.label)))
    table = compared.main_outcomes()
    columns: list[Quantity] = [table.columns[0]]
    rows: list[list[Value]] = [row[:1] for row in table.rows]
    for at, column in enumerate(table.columns[1:], 1):
        cells = [str(row[at]).partition("\n") for row in table.rows]
        has_notes = any(note for *_, note in cells)
        columns += [replace(column, unit=""), *[Quantity("", "text")] * has_notes]
        for row, (value, _, note) in zip(rows, cells, strict=True):
            row += [value, *[note] * has_notes]
    title = "What it gains and what it costs" if len(compared.runs) > 1 else "What follows"
    return Table(title, columns, rows, caption=table.caption * (compared.is_uncertain or len(compared.runs) > 2))


def _grounds(assumptions: Table, warnings: list[str], limits: list[str]) -> list[Part]:
    return [
        grid(assumptions, least=6, most=20),
        Text("Other warnings", warnings[1:], least=3),
        Text("Limits", [limit for limit in limits if limit not in warnings], least=5),
    ]
