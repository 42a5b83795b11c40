"""The network's reproduction number under the measures, over any two levers."""

from dataclasses import replace
from functools import partial

import numpy as np

from engine.analysis import contour, reproduction
from engine.analysis.levers import lever_choice
from engine.base import prose
from engine.disease.inputs import Disease
from engine.inputs import Inputs, Switch
from engine.model.declaration import Case
from engine.models.planner.dynamics.today import susceptible_today
from engine.models.planner.figures.outputs import OUTPUTS, check_fits
from engine.models.planner.figures.reproduction import r0_network, r_with_measures
from engine.models.planner.inputs.hints import some_of
from engine.models.planner.inputs.levers import opening_lever
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Block, Contour, Figure, Note, Quantity, Report

_R = Quantity("Network R", "number")
_MEANING = (
    "The network's R is for all regions together, as if masks and any lockdown were in force at once; "
    "it mostly follows the region where spread is fastest."
)


class MapOptions(Inputs):
    x = lever_choice(PlannerInputs, "Across", "mask_compliance")
    y = lever_choice(PlannerInputs, "Up", opening_lever("contact_cut", "mask_efficacy", "strength"))
    after_vaccination = Switch(
        "After vaccination", False, help="Count everyone willing as vaccinated. Otherwise only a fit gives immunity."
    )


def _r(inputs: PlannerInputs, vaccinated: bool, everywhere: bool = False) -> float:
    protected = inputs.vaccine_uptake * inputs.vaccine_efficacy if vaccinated else 0
    return (1 - protected) * r_with_measures(inputs, everywhere=everywhere, susceptible=susceptible_today(inputs))


def r_map(case: Case[PlannerInputs], options: MapOptions) -> Report:
    inputs, vaccinated = case.inputs, options.after_vaccination
    x, y = contour.axis(inputs, options.x), contour.axis(inputs, options.y)
    refits = len(y.values) * (len(x.values) if hasattr(Disease, x.input) else hasattr(Disease, y.input))
    check_fits(2 * refits * len(inputs.fitted))

    def drawn(title: str, everywhere: bool) -> Contour:
        formula = partial(_r, vaccinated=vaccinated, everywhere=everywhere)
        return replace(contour.formula_map(inputs, x, y, _R, formula), title=title)

    here = _r(inputs, vaccinated)
    who = "everyone willing vaccinated" if vaccinated else "today's immunity" if inputs.fitted else "nobody immune"
    reading = f"With these measures and {who}, the network's R is {_R.written(here)}"
    reading += f", against an R₀ of {_R.written(r0_network(inputs))}."
    summary = {"r0_network": Figure(OUTPUTS["r0_network"], r0_network(inputs)), "r_with_measures": Figure(_R, here)}
    maps = [drawn("Network R under this plan", False)]
    still_open = [region.title for region in inputs.regions if not inputs.closes(region)]
    if inputs.has_lockdown and still_open:
        all_closed = _r(inputs, vaccinated, everywhere=True)
        maps.append(drawn("If every region locked down", True))
        summary["r_all_closed"] = Figure(replace(_R, label="Network R with every region closed"), all_closed)
        reading += f" Closing {some_of(still_open)} too would make it {_R.written(all_closed)}."
    elif np.nanmin(maps[0].values) >= 1:
        reading += " It is below 1 nowhere on this map."
    if len(maps) > 1 and np.nanmin(maps[0].values) >= 1:
        maps[0] = replace(maps[0], caption=f"R is below 1 nowhere on this map. {maps[0].caption}".strip())

    blocks: list[Block] = [*maps, Note(f"{reproduction.EXPLANATION} {_MEANING}")]
    sides = (x, 1), (y, 0)
    if idle := [side for side, along in sides if not any(np.ptp(np.nan_to_num(m.values), along).any() for m in maps)]:
        labels = prose.listing((f"“{side.quantity.label}”" for side in idle), "or")
        blocks.append(Note(f"This R does not depend on {labels}. To map deaths or beds, use “Two levers”."))
    return Report(reading, blocks, summary)
