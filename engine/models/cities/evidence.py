"""The paper's results, recomputed. Most are peaks; the rest are claims in words, each put to a stated test."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from engine.base import prose
from engine.model.evidence import SIMULATED_MARGIN, Check, Evidence, Published, is_near, published, verdict
from engine.models.cities.equations import State
from engine.models.cities.inputs import CitiesInputs
from engine.models.cities.outputs import simulate
from engine.models.cities.presets import R0_FIGURES, figure
from engine.models.cities.r0_views import SWEPT_RATES
from engine.models.cities.reproduction import METHODS, Method, along_route, paper_r0
from engine.models.cities.solving import samples_a_day, trajectories
from engine.results.result import Array, Block, Note

_WITHIN = prose.share(SIMULATED_MARGIN)
_RULE = (
    f"A number must be within {_WITHIN} of the paper's, and a day within one day. A claim in words agrees when the "
    "run shows it: a first peak at least twice any later one; a swing that shrinks every cycle; infection that stays "
    "above 1% of its peak, or falls below 0.001% of it; an R₀ above 10 for “far too large”; and for a rising R₀, a "
    f"curve within {_WITHIN} of the paper's own formula that gains a tenth from its lowest point."
)


def _run_claim(row: Published, claim: str, setting: dict[str, str], inputs: CitiesInputs, infectious: Array) -> Check:
    """`infectious` is `[sample, city]`."""
    fine, total = samples_a_day(inputs), infectious.sum(axis=1)
    cycle = fine * (inputs.open_days + inputs.closed_days)
    if claim in ("peak", "last_day"):
        curve = infectious[:, int(setting["city"]) - 1]
        value = curve.max() if claim == "peak" else curve[-1]
        agrees = is_near(value, float(row.published))
    elif claim == "crossover":
        value = simulate(inputs).number("overtakes_day")
        agrees = abs(value - float(row.published)) <= 1
    elif claim == "overtakes":
        value = simulate(inputs).number("overtakes_day")
        agrees = value <= inputs.days
    elif claim == "first_peak":
        value = total.max()
        agrees = value >= 2 * total[cycle:].max()
    elif claim == "swing":
        swings = np.array([np.ptp(total[start : start + cycle + 1]) for start in range(0, len(total) - cycle, cycle)])
        value = swings[int(setting["cycle"]) - 1]
        agrees = bool(swings[-1] > 0 and (np.diff(swings) < 0).all())
    else:
        value = total[-1]
        agrees = {"persists": value > 0.01 * total.max(), "dies_down": value < 1e-5 * total.max()}[claim]
    return Check(row, float(value), verdict(bool(agrees), inferred=True))


def _r0_claim(row: Published, claim: str, setting: dict[str, str]) -> Check:
    inputs = R0_FIGURES.get(setting["figure"]) or figure(setting["figure"])
    method = next(method for method in METHODS if method == setting["method"])
    own: Method = "closed_form" if len(inputs.paper_cities) == 2 else "printed"
    if claim == "r0_rises":
        at = np.array([float(setting["rate"])])
        value, printed = (float(along_route(inputs, each, at)[0]) for each in (method, own))
        curve = along_route(inputs, method, SWEPT_RATES)
        agrees = is_near(value, printed) and curve[-1] >= 1.1 * curve.min()
    else:
        value, printed = (paper_r0(inputs, each) for each in (method, own))
        agrees = value > 10 if claim == "r0_large" else is_near(value, printed)
    return Check(row, value, verdict(bool(agrees)), None if method == own else printed)


def _checks() -> list[Check]:
    @cache
    def infectious(inputs: CitiesInputs) -> Array:
        return trajectories([inputs])[:, State.INFECTIOUS, :, 0]

    checks = []
    for row in published("cities"):
        setting = row.asked
        claim = setting["claim"]
        if claim.startswith("r0_"):
            checks.append(_r0_claim(row, claim, setting))
        else:
            inputs = figure(setting["figure"], **{k: v for k, v in setting.items() if k in CitiesInputs.fields})
            checks.append(_run_claim(row, claim, setting, inputs, infectious(inputs)))
    return checks


def _findings(checks: Sequence[Check]) -> list[str]:
    value = {check.row.id: check.computed for check in checks if isinstance(check.computed, float)}
    gaps = [abs(value[c.row.id] / float(c.row.published) - 1) for c in checks if c.row.asked["claim"] == "peak"]
    cycling, never = (simulate(figure("fig6", schedule=schedule)) for schedule in ("punctuated", "none"))
    saved = 1 - cycling.number("deaths") / never.number("deaths")
    fig2 = figure("fig2")
    dead = simulate(fig2).number("deaths") / fig2.network.population.sum()
    return [
        f"All {len(gaps)} published peaks come out within {prose.share(max(gaps), 2)}, but only with distancing that "
        "the paper does not give and that we inferred from some of those peaks.",
        f"The published rates describe no real outbreak: in Fig 2, R₀ is {prose.number(value['fig2_r0_initial'], 2)} "
        f"and {prose.share(dead, 2)} of everyone dies in {fig2.days} days. Compare policies in the practical mode.",
        f"The repeated lockdowns of Fig 6 cost {prose.plural(cycling.number('days_closed'), 'day')} closed and cut "
        f"deaths by {prose.share(saved, 2)}. Infection persists because immunity wears off, not because of births.",
        "The rise of R₀ with migration could not be reproduced: by the paper's two-city formula it falls from "
        f"{prose.number(value['fig1_closed_form_0.01'])} to {prose.number(value['fig1_closed_form_1'])} "
        "as the daily rate goes from 0.01 to 1.",
    ]


def _aftermath() -> list[Block]:
    return [Note("The paper's cities are imaginary and it makes no dated projection, so there is no outcome to check.")]


EVIDENCE = Evidence(_RULE, _checks, _findings, _aftermath)
