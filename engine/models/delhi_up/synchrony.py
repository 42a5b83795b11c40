"""How closely the two states' curves keep time as migration grows (the paper's Figure 6)."""

from collections.abc import Sequence

import numpy as np

from engine.analysis.levers import evaluate, lever_in, quantity_of
from engine.analysis.synchrony import EXPLANATION
from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.model.declaration import Case, NoOptions
from engine.models.delhi_up.inputs import DelhiUpInputs
from engine.models.delhi_up.regions import REGIONS
from engine.results.result import Array, Changes, Chart, Line, Note, Quantity, Report, Rule

PAPER_RATES = (0, 0.002, 0.004, 0.006, 0.008, 0.01, 0.02, 0.04, 0.06, 0.08, 0.1, 0.2, 0.4, 0.6, 0.8)
_CURVES = {"psc_asymptomatic": "Cases without symptoms", "psc_symptomatic": "Cases with symptoms"}
_PSC = Quantity("Synchrony (PSC)", "number")
_LOW_RATES = 0.1


def synchrony(case: Case[DelhiUpInputs], options: NoOptions) -> Report:
    here = case.inputs.migration_rate
    rates = sorted({*PAPER_RATES, here})
    settings: list[Changes] = [{"migration_rate": rate} for rate in rates]
    found = evaluate(case.model, case.inputs, settings)
    if all(np.isnan(found[key]).all() for key in _CURVES):
        raise CannotComputeError("One of the states has no cases, so there are no two curves to compare.")

    def chart(title: str, highest: float) -> Chart:
        shown = sum(rate <= highest for rate in rates)
        x, clicks = np.array(rates[:shown]), settings[:shown]
        lines = [
            Line(name, x, found[key][:shown], "dashed" if i else "solid", len(REGIONS) + i, clicks)
            for i, (key, name) in enumerate(_CURVES.items())
        ]
        rules = [Rule("This scenario", here, "x")] if here <= highest else []
        return Chart(title, quantity_of(lever_in(case.inputs, "migration_rate")), _PSC, lines, rules=rules)

    charts = [
        chart(f"Up to {prose.share(_LOW_RATES)} leaving a day", _LOW_RATES),
        chart("Over the paper's whole range", max(rates)),
    ]
    summary = {key: case.run.summary[key] for key in _CURVES}
    return Report(_reading(rates, here, found), [*charts, Note(EXPLANATION)], summary)


def _reading(rates: Sequence[float], here: float, found: dict[str, Array]) -> str:
    def written(rate: float) -> list[str]:
        values = (found[key][rates.index(rate)] for key in _CURVES)
        return ["undefined" if np.isnan(value) else f"{value:.3f}" for value in values]

    silent, ill = written(here)
    reading = (
        f"On a scale where 1 is perfectly in step, the two states' curves score {silent} for cases without symptoms "
        f"and {ill} for cases with them"
    )
    return f"{reading}; with no migration at all they score {prose.listing(written(0))}." if here else f"{reading}."
