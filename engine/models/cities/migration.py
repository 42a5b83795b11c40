"""The same outbreak at several levels of migration, as in the paper's Figs 2 to 5 and 8."""

import contextlib
from typing import Literal

from engine.base import prose
from engine.base.errors import InputError
from engine.inputs import Choice
from engine.model.declaration import Case
from engine.models.cities.inputs import CitiesInputs
from engine.models.cities.outputs import BY_CITY, peak_day_cell, simulate
from engine.models.cities.overview import ViewOptions, cities_shown
from engine.models.cities.presets import PRESETS, figure
from engine.results.result import DAY, Block, Chart, Line, Quantity, Report, Run, Table

_FIGURES = {
    "fig2_fig3": ("Figs 2 and 3", ("fig2", "fig3")),
    "fig4": ("Fig 4", ("fig4_low", "fig4_high")),
    "fig5": ("Fig 5", ("fig5_low", "fig5_high")),
    "fig8": ("Fig 8", ("fig8a", "fig8b")),
}
_STYLES: tuple[Literal["solid", "dashed"], ...] = ("solid", "dashed", "dashed")
_COLUMNS = ("arrival_day", "peak_day", "peak_infectious", "deaths")


class MigrationOptions(ViewOptions):
    compare = Choice(
        "Compare",
        "scenario",
        {"scenario": "Less and more travel"} | {key: f"The paper's {label}" for key, (label, _) in _FIGURES.items()},
        offered=lambda inputs: ["scenario", *(_FIGURES if inputs.is_paper else ())],
        help="The paper's figures use its own settings, not this scenario's.",
    )


def _scaled(inputs: CitiesInputs) -> dict[str, CitiesInputs]:
    here = inputs.travel_multiplier
    others = {"A tenth of the travel": here / 10, "Five times the travel": 5 * here} if here else {"Usual travel": 1}
    variants = {"This scenario": inputs}
    for label, multiplier in others.items():
        with contextlib.suppress(InputError):  # more travel than a city can send
            variants[label] = inputs.replace(travel_multiplier=multiplier)
    return variants


def levels(case: Case[CitiesInputs], options: MigrationOptions) -> Report:
    if options.compare == "scenario":
        variants = _scaled(case.inputs)
    else:
        variants = {PRESETS[name].label: figure(name) for name in _FIGURES[options.compare][1]}
    runs = {label: simulate(inputs) for label, inputs in variants.items()}
    first, inputs = next(iter(runs.values())), next(iter(variants.values()))
    network = inputs.network
    blocks: list[Block] = []
    for city in cities_shown(inputs, first, options):
        key = f"{options.measure}_{network.ids[city]}"
        styled = zip(runs.items(), _STYLES, strict=False)
        lines = [Line(label, run.time, run[key], style, city) for (label, run), style in styled]
        blocks.append(Chart(network.names[city], DAY, first.series[options.measure].quantity, lines))
    rows: list[list[prose.Value]] = []
    for key, name in zip(network.ids, network.names, strict=True):
        for label, run in runs.items():
            arrival, day, *counts = (run.summary[f"{column}_{key}"].value for column in _COLUMNS)
            rows.append(
                [name, label, "not reached" if arrival is None else arrival, peak_day_cell(day, inputs), *counts]
            )
    columns = [Quantity("City", "text"), Quantity("Migration", "text"), *(BY_CITY[column] for column in _COLUMNS)]
    blocks.append(Table("Each city at each level", columns, rows, folded=len(rows) > 12))
    return Report(_reading(inputs, runs), blocks)


def _reading(inputs: CitiesInputs, runs: dict[str, Run]) -> str:
    """The first two runs compared: by a city that only one reaches, the arrival they move most, or else the peak."""
    if len(runs) < 2:
        return "The cities cannot send the travellers in their table, so there is no other level to compare."
    (_, run), (label, other), *_ = runs.items()
    names = dict(zip(inputs.network.ids, inputs.network.names, strict=True))

    def shift(measure: str, key: str) -> float:
        return other.number(f"{measure}_{key}") - run.number(f"{measure}_{key}")

    deaths = f"deaths by day {inputs.days} are {prose.people(other.number('deaths'))}"
    deaths += f" against {prose.people(run.number('deaths'))}"
    for key, name in names.items():
        ours, theirs = (each.summary[f"arrival_day_{key}"].value for each in (run, other))
        if (ours is None) != (theirs is None) and not inputs.is_paper:
            effect = "brings the outbreak to" if ours is None else "keeps the outbreak from"
            return f"{label} {effect} {name} within the run; {deaths}."
    delays = {key: shift("arrival_day", key) for key in names if abs(shift("arrival_day", key)) >= 1}
    if delays and not inputs.is_paper:
        key = max(delays, key=lambda key: abs(delays[key]))
        when = f"{prose.plural(abs(delays[key]), 'day')} {'later' if delays[key] > 0 else 'earlier'}"
        return f"{label} brings the outbreak to {names[key]} {when}; {deaths}."
    key = max(names, key=lambda key: abs(shift("peak_infectious", key)))
    before, after = (prose.people(each.number(f"peak_infectious_{key}")) for each in (run, other))
    if before == after:
        return f"“{label}” leaves the peaks much as they are."
    return f"“{label}” moves the peak most in {names[key]}, from {before} to {after} infectious."
