"""The three analyses that every model gets: a map, a sweep and "What matters most"."""

from dataclasses import replace
from typing import Any

import numpy as np

from engine.analysis import contour, sensitivity
from engine.analysis.levers import (
    active_levers,
    as_changes,
    as_points,
    evaluate,
    has_effect,
    is_log,
    lever_choice,
    lever_in,
    quantity_of,
    steps,
    value_of,
)
from engine.analysis.sensitivity import INPUT, PRCC
from engine.base import limits, prose
from engine.base.errors import CannotComputeError
from engine.inputs import Choice, Field, Inputs, Share, Whole
from engine.model.declaration import Analysis, Case, Model
from engine.results.against_baseline import is_same
from engine.results.result import Block, Chart, Figure, Line, Note, Quantity, Report, Rule, Table

# The usual number, then those for a scenario too large for it.
_SAMPLES, _POINTS = (400, 250, 150), (contour.POINTS, 11, 6)
_BARS = 12


def general_analyses(model: Model[Any]) -> list[Analysis[Any]]:
    def options(**fields: Field[Any]) -> type[Inputs]:
        outputs = {key: quantity.heading for key, quantity in model.outputs.items()}
        output = Choice("Result", model.headline or next(iter(outputs)), outputs, help="The result to show.")
        return type("Options", (Inputs,), {"output": output, **fields})

    across, up = model.map_axes
    points = Whole("Steps a side", contour.POINTS, (5, limits.GRID_POINTS), help="More is smoother and slower.")
    spread = Share("Vary each input by", 0.1, (0.01, 0.5), help="Either side of its value; dates by a week.")
    map_options = options(
        x=lever_choice(model.inputs, "Across", across), y=lever_choice(model.inputs, "Up", up), points=points
    )
    analyses: list[Analysis[Any]] = [
        Analysis("sweep", "One lever", _sweep, options(lever=lever_choice(model.inputs, "Lever", across)), True),
        Analysis("contour", "Two levers", _contour, map_options, True),
        Analysis("sensitivity", "What matters most", _sensitivity, options(spread=spread), True),
    ]
    return [replace(analysis, tab=model.levers_tab) for analysis in analyses]


def _contour(case: Case[Any], options: Any) -> Report:
    work, points = case.model.work(case.inputs), options.points
    if points == contour.POINTS:
        points = next((fewer for fewer in _POINTS if work.allows(fewer**2)), points)
    x, y = (contour.axis(case.inputs, name, points=points) for name in (options.x, options.y))
    work.check_runs(len(x.values) * len(y.values))
    threshold = contour.R_IS_ONE if _is_reproduction_number(options.output) else None
    drawn = contour.output_map(case.model, case.inputs, x, y, options.output, threshold)
    fewer = [Note(f"This scenario is large, so the map has {points} steps a side.")] * (points < options.points)
    return Report(contour.reading(drawn), [drawn, *fewer])


def _is_reproduction_number(output: str) -> bool:
    return output.split("_")[0] in ("r", "r0")


def _sweep(case: Case[Any], options: Any) -> Report:
    lever, output = lever_in(case.inputs, options.lever), case.model.outputs[options.output]
    values, here = steps(lever, case.inputs, 41), value_of(case.inputs, lever.name)
    if here not in values and not (is_log(lever) and here == 0):
        values = sorted([*values, here])
    case.model.work(case.inputs).check_runs(len(values))
    settings = [{lever.name: lever.stored(value)} for value in values]
    results = evaluate(case.model, case.inputs, settings)[options.output]
    if np.isnan(results).all():
        raise CannotComputeError(f"“{output.label}” has no value anywhere along this lever.")
    (low, at_low), (high, at_high) = (
        (output.written(float(results[index])), lever.shown(values[index]))
        for index in (int(np.nanargmin(results)), int(np.nanargmax(results)))
    )
    if low == high:
        reading = f"{output.heading}: {low}, wherever “{lever.label}” is set."
    else:
        reading = f"{output.heading}: lowest ({low}) with “{lever.label}” at {at_low}, highest ({high}) at {at_high}."
    rules = [Rule("This scenario", here, "x")] if here in values else []
    if _is_reproduction_number(options.output):
        rules.append(contour.R_IS_ONE)
    line = Line(output.label, as_points(values), results, actions=[as_changes(case.inputs, at) for at in settings])
    chart = Chart(output.heading, quantity_of(lever), output, [line], rules=rules, log_x=is_log(lever))
    return Report(reading, [chart])


def _sensitivity(case: Case[Any], options: Any) -> Report:
    work = case.model.work(case.inputs)
    samples = next(filter(work.allows, _SAMPLES), _SAMPLES[-1])
    work.check_runs(samples)
    varied = [
        lever
        for name, lever in active_levers(case.inputs).items()
        if not lever.off_by_default or getattr(case.inputs, name) != lever.default
    ]
    numbers, settings = sensitivity.nearby(case.inputs, varied, samples, options.spread)
    results = evaluate(case.model, case.inputs, settings)[options.output]
    output, found = case.model.outputs[options.output], results[np.isfinite(results)]
    if len(found) and output.kind == "people" and is_same(found.max(), found.min(), output):
        raise CannotComputeError("Nearby settings barely change this result, so no input stands out.")
    coefficients = sensitivity.prcc(numbers, results)
    pairs = list(zip(varied, coefficients.tolist(), strict=True))
    every = sorted(((lever, value) for lever, value in pairs if not np.isnan(value)), key=lambda pair: -abs(pair[1]))
    ranked = [(lever, value) for lever, value in every if has_effect(case.inputs, lever.name)]  # the rest is chance
    strong = sensitivity.influential((lever.label, value) for lever, value in ranked[:3])
    reading = (
        f"“{output.label}” moves most with {strong}." if strong else f"No single input stands out for “{output.label}”."
    )
    names, sizes = zip(*((lever.label, value) for lever, value in ranked[:_BARS]), strict=True)
    used = len(found)
    caption = (
        f"{used} runs, with each input within {prose.share(options.spread)} of its value and each date "
        f"within a week (a higher date is a later one). {sensitivity.chance_level(used, len(every))}"
    )
    blocks: list[Block] = [
        Chart(
            output.heading,
            INPUT,
            PRCC,
            [Line("PRCC", np.array(names), np.array(sizes), "bars")],
            caption=caption,
        ),
        Note(sensitivity.EXPLANATION),
        Table("Every input", [INPUT, PRCC], [[lever.label, value] for lever, value in ranked], folded=True),
    ]
    if fixed := [lever.label for lever, value in pairs if np.isnan(value) and has_effect(case.inputs, lever.name)]:
        blocks.append(Note(f"Not varied, being at zero or too small a whole number: {'; '.join(fixed)}."))
    summary = {f"prcc_{lever.name}": Figure(Quantity(lever.label, "number"), value) for lever, value in every}
    return Report(reading, blocks, summary)
