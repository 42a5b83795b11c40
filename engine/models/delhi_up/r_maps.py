"""The reproduction numbers, and the paper's maps of them (Figures 7 to 9)."""

from collections.abc import Callable

from engine.analysis import contour
from engine.analysis.reproduction import EXPLANATION
from engine.base import prose
from engine.inputs import Choice, Inputs
from engine.model.declaration import Case
from engine.models.delhi_up.inputs import DelhiUpInputs
from engine.models.delhi_up.outputs import OUTPUTS
from engine.models.delhi_up.regions import DELHI, REGIONS, UP, Region
from engine.models.delhi_up.reproduction import as_printed, before_lockdown, overall, reproduction_number
from engine.results.result import Block, Figure, Note, Quantity, Report, Table


def _in(region: Region) -> Callable[[DelhiUpInputs], float]:
    return lambda inputs: reproduction_number(region.rates(inputs))


_FORMULAS = {"r_delhi": _in(DELHI), "r_up": _in(UP), "r_overall": overall}
_MAPS = {  # the output, then the inputs across and up
    "contact": [
        ("r_delhi", "migration_rate", "lockdown_contact_delhi"),
        ("r_overall", "lockdown_contact_delhi", "lockdown_contact_up"),
    ],
    "finding": [
        ("r_delhi", "migration_rate", "quarantine_rate_delhi"),
        ("r_up", "tracing_rate_up", "lockdown_contact_up"),
        ("r_up", "lockdown_contact_up", "quarantine_rate_up"),
    ],
}
_COLUMNS = {
    "r_before": ("R before lockdown", before_lockdown),
    "r": ("R in lockdown", reproduction_number),
    "r0_as_printed": ("R₀ by the formula as printed", as_printed),
}


class Maps(Inputs):
    maps = Choice(
        "Maps of",
        "contact",
        {"contact": "Contact and migration", "finding": "Quarantine and tracing"},
        help="The inputs to map R over.",
    )


def r_maps(case: Case[DelhiUpInputs], options: Maps) -> Report:
    inputs = case.inputs
    blocks: list[Block] = [
        contour.formula_map(
            inputs, contour.axis(inputs, across), contour.axis(inputs, up), OUTPUTS[key], _FORMULAS[key]
        )
        for key, across, up in _MAPS[options.maps]
    ]
    summary = {
        f"{key}_{region.key}": Figure(Quantity(f"{label}, {region.name}", "number"), formula(region.rates(inputs)))
        for key, (label, formula) in _COLUMNS.items()
        for region in REGIONS
    }
    summary["r_overall"] = Figure(OUTPUTS["r_overall"], overall(inputs))
    table = Table(
        "R with nobody immune",
        [Quantity("State", "text"), *(Quantity(label, "number", digits=4) for label, _ in _COLUMNS.values())],
        [[region.name, *(summary[f"{key}_{region.key}"].value for key in _COLUMNS)] for region in REGIONS],
        caption="The paper's formula has a sign slip and is shown for comparison only. "
        "Travel is one way, so R for both states is the larger of the two.",
    )
    return Report(_reading(inputs), [*blocks, table, Note(EXPLANATION)], summary)


def _reading(inputs: DelhiUpInputs) -> str:
    moves, growing = [], []
    for region in REGIONS:
        before, after = before_lockdown(region.rates(inputs)), reproduction_number(region.rates(inputs))
        moves.append(f"from {prose.number(before)} to {prose.number(after)} in {region.name}")
        growing += [region.name] * (after > 1)
    where = "both" if len(growing) == len(REGIONS) else prose.listing(growing)
    outlook = f"an outbreak can still grow in {where}" if growing else "an outbreak fades in both"
    return f"Lockdown takes R {prose.listing(moves)}, so {outlook}."
