"""Which inputs move each state's R in lockdown (the paper's Figure 10)."""

from collections.abc import Callable

import numpy as np

from engine.analysis import sensitivity
from engine.analysis.levers import levers
from engine.base import prose
from engine.model.declaration import Case, NoOptions
from engine.models.delhi_up.inputs import DelhiUpInputs
from engine.models.delhi_up.regions import REGIONS, Rates, Region
from engine.models.delhi_up.reproduction import reproduction_number
from engine.results.result import Block, Chart, Figure, Line, Note, Quantity, Report

_SAMPLES, _SPREAD = 300, 0.1
_VARIED = {  # the inputs' own labels also name the state
    "lockdown_contact": "Contact in lockdown",
    "susceptible_share": "People at risk",
    "quarantine_rate": "Quarantine of the exposed",
    "tracing_rate": "Contact tracing",
    "isolation_rate": "Home isolation",
    "death_rate": "Death in isolation",
    "onset_rate": "Becoming infectious",
    "recovery_rate": "Recovery",
    "isolation_leak": "Spread left in home isolation",
    "migration_rate": "People leaving Delhi a day",
}


def coefficients(
    inputs: DelhiUpInputs, region: Region, formula: Callable[[Rates], float] = reproduction_number
) -> dict[str, float]:
    """PRCC by the name of the rate. One that stands at zero cannot vary, and is left out."""
    declared = levers(DelhiUpInputs)
    varied = [declared[region.input(rate)] for rate in _VARIED]
    numbers, settings = sensitivity.nearby(inputs, varied, _SAMPLES, _SPREAD)
    results = np.array([formula(region.rates(inputs.replace(**setting))) for setting in settings])
    found = zip(_VARIED, sensitivity.prcc(numbers, results).tolist(), strict=True)
    return {rate: value for rate, value in found if not np.isnan(value)}


def what_moves_r(case: Case[DelhiUpInputs], options: NoOptions) -> Report:
    blocks: list[Block] = []
    summary, findings = {}, []
    for region in REGIONS:
        ranked = sorted(coefficients(case.inputs, region).items(), key=lambda pair: -abs(pair[1]))
        labels = [_VARIED[rate] for rate, _ in ranked]
        bars = Line("PRCC", np.array(labels), np.array([value for _, value in ranked]), "bars", region.colour)
        caption = (
            f"{_SAMPLES} samples, with each input within {prose.share(_SPREAD)} of its value. "
            f"{sensitivity.chance_level(_SAMPLES, len(ranked))}"
        )
        axes = sensitivity.INPUT, sensitivity.PRCC
        blocks.append(Chart(f"{region.name}: R in lockdown", *axes, [bars], caption=caption))
        for label, (rate, value) in zip(labels, ranked, strict=True):
            summary[f"prcc_{rate}_{region.key}"] = Figure(Quantity(f"{label}, {region.name}", "number"), value)
        strong = sensitivity.influential((_VARIED[rate], value) for rate, value in ranked[:2])
        findings.append(strong or "no single input")
    if len(set(findings)) == 1:
        reading = f"In both states, R moves most with {findings[0]}."
    else:
        by_state = (f"{finding} in {region.name}" for finding, region in zip(findings, REGIONS, strict=True))
        reading = f"R moves most with {'; '.join(by_state)}."
    return Report(reading, [*blocks, Note(sensitivity.EXPLANATION)], summary)
