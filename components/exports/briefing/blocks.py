"""A report's blocks, and a scenario's inputs, as parts of a briefing."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby
from typing import Any

from components.exports.briefing import calendars, svg
from components.exports.briefing.measuring import WIDTH
from components.exports.briefing.parts import Drawn, Grid, Part, Picture, Text
from components.exports.briefing.scales import Scale
from components.present.reports import report_view
from components.present.tables import table_of, table_view
from engine.base import prose
from engine.base.prose import Value
from engine.inputs import Field, Inputs, Numbers, Rows
from engine.results.drawings import HeatMap, Timeline
from engine.results.result import Block, Chart, Contour, Drawing, Note, Quantity, Report, Table
from engine.scenarios.differences import shown

_CHART_HEIGHT, _MAP_HEIGHT = 125, 220
_MOST_COLUMNS = 12


def grid(table: Table, least: int = 1, most: int = 40) -> Grid:
    """A table too wide for the paper is left to the file."""
    return Grid(table.title, table_view(table), least=least, most=most * (len(table.columns) <= _MOST_COLUMNS))


def _drawn(block: Chart | Contour, taller: int, *, half: bool = False, dates: Scale | None = None) -> Drawn:
    (view,) = report_view(Report("", [block]), tables=False)["blocks"]
    height = svg.height_of(block, taller + (_CHART_HEIGHT if isinstance(block, Chart) else _MAP_HEIGHT))
    picture = svg.drawing(block, WIDTH // 2 - 9 if half else WIDTH, height, view["summary"], dates)
    legend = svg.legend(block) if view["legend"] else []
    return Drawn(picture, height, "" if dates else block.title, legend, block.caption, half)


def charts(title: str, blocks: Sequence[Chart | Contour], least: int = 1, most: int = 40) -> Picture:
    """In pairs, as on the page."""
    drawn = cache(lambda index, taller, half: _drawn(blocks[index], taller, half=half))

    def draw(count: int, taller: int) -> list[list[Drawn]]:
        pairs = [range(start, min(start + 2, count)) for start in range(0, count, 2)]
        return [[drawn(index, taller, len(pair) > 1) for index in pair] for pair in pairs]

    return Picture(title, len(blocks), draw, noun="chart", least=least, most=most)


def over_timelines(chart: Chart, timelines: Sequence[Timeline]) -> Picture:
    """A chart with timelines under it, on its dates. Its items are the lanes of each."""
    dates = calendars.placed(
        [*(line.x for line in chart.lines), *(end for at in timelines for end in (at.first, at.last))]
    )
    top, several = cache(lambda taller: _drawn(chart, taller, dates=dates)), len(timelines) > 1
    lanes = max(len(calendars.lanes_of(timeline)) for timeline in timelines)

    def draw(count: int, taller: int) -> list[list[Drawn]]:
        return [
            [top(taller)],
            *([calendars.timeline(each, dates, count, titled=several)] for each in timelines if lanes),
        ]

    return Picture(chart.title, max(lanes, 1), draw, noun="measure", least=4 if several else 14, firm=True)


def heat_map(drawn: HeatMap, lead: str) -> Picture:
    most = min(max(drawn.marked, 4), 12)
    return Picture(
        drawn.title,
        len(drawn.places),
        lambda count, _: [[calendars.heat_map(drawn, count)]],
        lead,
        noun="region",
        least=2,
        most=most,
    )


def parts_of(blocks: Sequence[Block]) -> Iterator[Part]:
    """Buttons are left out, and a drawing is given as its table."""
    for is_chart, run in groupby(blocks, lambda block: isinstance(block, Chart | Contour)):
        neighbours: list[Any] = list(run)
        if is_chart:
            yield charts("", neighbours)
            continue
        for block in neighbours:
            if isinstance(block, Note):
                yield Text("", [block.text], "warning" if block.warning else "prose")
            elif isinstance(block, Table | Drawing):
                yield grid(table_of(block))


def every_input(scenarios: Mapping[str, Inputs]) -> Iterator[Part]:
    """Those that have an effect. The scenario file that a briefing holds has the rest."""
    first = next(iter(scenarios.values()))
    used = [field for name, field in first.fields.items() if any(own.has_effect(name) for own in scenarios.values())]
    rows: list[list[Value]] = [
        [
            f"{field.group}: {field.label}" if field.group else field.label,
            *(_whole(field, own, own) if own.has_effect(field.name) else "not used" for own in scenarios.values()),
        ]
        for field in used
        if not isinstance(field, Rows)
    ]
    yield grid(Table("Inputs", [Quantity(label, "text") for label in ("Input", *scenarios)], rows))
    for table in (field for field in used if isinstance(field, Rows)):
        sharing: dict[tuple[Inputs, ...], list[str]] = {}
        for name, own in scenarios.items():
            sharing.setdefault(getattr(own, table.name), []).append(name)
        for records, names in sharing.items():
            whose = f": {prose.listing(f'“{name}”' for name in names)}" * (len(sharing) > 1)
            columns = [
                column
                for name, column in table.row.fields.items()
                if any(name in record.changes() or column.default for record in records)
            ]
            cells: list[list[Value]] = [[_whole(at, row, scenarios[names[0]]) for at in columns] for row in records]
            yield grid(Table(table.label + whose, [Quantity(column.label, "text") for column in columns], cells))


def _whole(field: Field[Any], record: Inputs, scenario: Inputs) -> str:
    value = getattr(record, field.name)
    return (
        "; ".join(prose.number(entry, 10) for entry in value)
        if isinstance(field, Numbers)
        else shown(field, value, scenario)
    )
