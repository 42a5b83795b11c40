"""The R₀ tab: its maps over travel and over contact, and its parts."""

import numpy as np

from engine.analysis import contour
from engine.analysis.reproduction import EXPLANATION
from engine.base import prose
from engine.base.prose import Value
from engine.model.declaration import Case, NoOptions
from engine.models.border.inputs import MOST_TIME_ABROAD, PERIODS, BorderInputs
from engine.models.border.outputs import OUTPUTS
from engine.models.border.presets import CONTACT_CHANGES, contact_label
from engine.models.border.regions import REGIONS
from engine.models.border.reproduction import Parts, parts, r0_combined
from engine.results.result import Block, Contour, Figure, Note, Quantity, Report, Table

_R0 = OUTPUTS["r0_combined"]
_STAGES = ("Ahead of symptoms", "With symptoms", "Without symptoms", "In hospital")


def travel_map(inputs: BorderInputs, points: int = 34) -> Contour:
    """The paper's Fig. 6."""
    shares = np.linspace(0, MOST_TIME_ABROAD, points).round(4).tolist()
    caption = "R₀ can fall while deaths in one country rise, so never rank border policies by it."
    return _map(inputs, "time_abroad", shares, "R₀ by time abroad", caption)


def _map(inputs: BorderInputs, stem: str, values: list[float] | None, title: str, caption: str) -> Contour:
    x, y = (contour.axis(inputs, region.key(stem), values, points=25) for region in REGIONS)
    grid = r0_combined(inputs, **{x.input: x.values[None, :], y.input: y.values[:, None]})
    return Contour(title, x, y, _R0, grid, contour.R_IS_ONE, caption)


def r0_report(case: Case[BorderInputs], options: NoOptions) -> Report:
    inputs, travel = case.inputs, travel_map(case.inputs)
    summary = {key: case.run.summary[key] for key in ("r0_combined", "r0_a", "r0_b")}
    for region in REGIONS:
        for period in PERIODS:
            split, label = parts(inputs, region, period), f"R₀ of {region.name} {period} lockdown"
            summary[region.key(f"r0_{period}")] = Figure(Quantity(label, "number"), sum(split))
            for stem, stage, value in zip(Parts._fields, _STAGES, split, strict=True):
                quantity = Quantity(f"{label}, {stage.lower()}", "number")
                summary[region.key(f"r0_{stem}_{period}")] = Figure(quantity, value)
    r0 = case.run.number("r0_combined")
    low, high = (prose.number(float(end)) for end in (min(r0, travel.values.min()), max(r0, travel.values.max())))
    reading = (
        f"In lockdown, R₀ of both countries together is {_R0.written(r0)}, so an outbreak "
        f"{'can grow' if r0 > 1 else 'fades'}; other amounts of travel give {low} to {high}."
    )
    blocks: list[Block] = [
        travel,
        _map(inputs, "contact_change", None, "R₀ by change in contact", "With the travel of this scenario."),
        _parts_table(inputs),
        Note(EXPLANATION),
    ]
    return Report(reading, blocks, summary)


def _parts_table(inputs: BorderInputs) -> Table:
    rows: list[list[Value]] = []
    for region in REGIONS:
        before = parts(inputs, region, "before")
        rows.append([region.name, "Before lockdown", sum(before), *before])
        for change in sorted({*CONTACT_CHANGES, region.of(inputs, "contact_change")}):
            scaled = [(1 + change) * part for part in parts(inputs, region, "during")]
            period = f"In lockdown, {contact_label(change)}" if change else "In lockdown"
            rows.append([region.name, period, sum(scaled), *scaled])
    numbers = (Quantity(label, "number") for label in ("R₀", *_STAGES))
    return Table(
        "R₀ of each country alone, and its parts",
        [Quantity("Country", "text"), Quantity("Period", "text"), *numbers],
        rows,
        caption="Very different splits fit the reported deaths equally well, so the parts are not a finding.",
    )
