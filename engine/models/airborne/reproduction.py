"""Reproduction numbers: by route of infection, and over two levers."""

from dataclasses import replace

import numpy as np

from engine.analysis import contour
from engine.analysis.curves import against_baseline
from engine.analysis.levers import lever_choice
from engine.analysis.reproduction import EXPLANATION
from engine.base import prose
from engine.inputs import Choice, Inputs
from engine.model.declaration import Case, NoOptions
from engine.models.airborne.inputs import AirborneInputs
from engine.models.airborne.outputs import OUTPUTS
from engine.models.airborne.rates import parts
from engine.results.result import Chart, Figure, Line, Note, Quantity, Report, Table

_PARTS = {
    "r0_contact_undetected": "By contact, undetected cases",
    "r0_contact_detected": "By contact, detected cases",
    "r0_air_undetected": "By air, undetected cases",
    "r0_air_detected": "By air, detected cases",
}
_KINDS = {
    "r_with_masks": "Of the measures, only masks move this R: it describes a new outbreak in which nobody is immune.",
    "r_effective_start": "This R counts the immunity built up before the measures start. Vaccination acts only later.",
    "r_effective_end": "This R counts immunity too, so measures that prevent many infections can leave it higher.",
}


def by_route(case: Case[AirborneInputs], options: NoOptions) -> Report:
    inputs, run, routes = case.inputs, case.run, parts(case.inputs)
    r0 = sum(routes)
    share = routes.air / r0 if r0 else None
    control = run.number("r_with_masks") * inputs.turnover / (inputs.turnover + inputs.vaccination_rate)
    numbers = {key: run.summary[key] for key in ("r0", *_KINDS)}
    numbers["r_control"] = Figure(
        Quantity("R after decades of this vaccination and no arrivals", "number"),
        None if inputs.infected_arrivals else control,
    )
    summary = numbers | {
        key: Figure(Quantity(label, "number"), part) for (key, label), part in zip(_PARTS.items(), routes, strict=True)
    }
    summary["air_share"] = Figure(Quantity("Share of R₀ spread by air", "share"), share)
    bars = Line("Part of R₀", np.array(list(_PARTS.values())), np.array(routes), "bars")
    infections = [
        Line("By contact", run.time, run["infections_by_contact"]),
        Line("By air", run.time, run["infections_by_air"], "dashed", 1),
    ]
    return Report(
        f"With no measures and nobody immune, one case infects {prose.number(r0)} people, "
        f"{prose.share(share, 2)} of them through the air."
        if share is not None
        else "With both transmission rates at zero, a case infects nobody.",
        [
            Chart(
                "The four parts of R₀",
                Quantity("Route", "text"),
                Quantity("People infected by one case", "number"),
                [bars],
                caption="Deaths cannot tell air from contact, so treat the split as an assumption.",
            ),
            Chart("Infections by route", run.time_axis, Quantity("Infections, cumulative"), infections),
            against_baseline(case, "r_effective", "Effective R", rules=[contour.R_IS_ONE]),
            against_baseline(case, "share_protected", "Protected by vaccine"),
            Table(
                "Reproduction numbers",
                [Quantity("Number", "text"), Quantity("Value", "number")],
                [[figure.quantity.label, figure.value] for figure in numbers.values()],
                caption="The last assumes a perfect, lifelong vaccine, and says nothing about the coming months.",
            ),
            Note(EXPLANATION),
        ],
        summary,
    )


class MapOptions(Inputs):
    r_kind = Choice("Which R", "r_with_masks", {key: OUTPUTS[key].label for key in _KINDS}, help="The number to map.")
    r_across = lever_choice(AirborneInputs, "Across", "mask_compliance")
    r_up = lever_choice(AirborneInputs, "Up", "mask_efficacy")


def r_map(case: Case[AirborneInputs], options: MapOptions) -> Report:
    x, y = (contour.axis(case.inputs, name) for name in (options.r_across, options.r_up))
    drawn = contour.output_map(case.model, case.inputs, x, y, options.r_kind, contour.R_IS_ONE)
    below = (drawn.values < 1).sum() / np.isfinite(drawn.values).sum()
    where = {0: "nowhere on", 1: "all over"}.get(below, f"on {prose.share(below, 2)} of")
    here = prose.number(case.run.number(options.r_kind))
    return Report(
        f"{drawn.quantity.label} is {here} in this scenario, and is below 1 {where} this map.",
        [replace(drawn, caption=f"{_KINDS[options.r_kind]} {drawn.caption}".strip()), Note(EXPLANATION)],
        {options.r_kind: case.run.summary[options.r_kind]},
    )
