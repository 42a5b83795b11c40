"""Where the district settles with no measures, and the threshold at which infection dies out."""

import math
from typing import NamedTuple

import numpy as np

from engine.analysis.reproduction import EXPLANATION
from engine.base import prose
from engine.model.declaration import Case, NoOptions
from engine.models.airborne import equations as model
from engine.models.airborne.equations import State
from engine.models.airborne.inputs import AirborneInputs
from engine.models.airborne.rates import in_effect, parts, unit_parts
from engine.results.result import DAY, Block, Chart, Figure, Line, Note, Quantity, Report, Rule, Table

_COURSE_DAYS = 1095
_LABELS = {
    "susceptible": "Susceptible",
    "exposed": "Exposed",
    "undetected": "Undetected cases",
    "detected": "Detected cases",
    "in_hospital": "In hospital",
    "recovered": "Recovered",
}


class Balance(NamedTuple):
    """What each exposed person stands for when nothing changes any more."""

    undetected: float
    detected: float
    in_hospital: float
    recovered: float
    virus: float
    susceptible: float  # negative: the people missing from the susceptible
    deaths: float  # a day


def balance(inputs: AirborneInputs) -> Balance:
    x = in_effect(inputs)
    mu, gamma = x.turnover, x.onset_rate
    a1 = (1 - x.detected_share) * gamma / (x.admission_undetected + x.recovery_undetected + mu)
    a2 = x.detected_share * gamma / (x.admission_detected + x.recovery_detected + x.death_detected + mu)
    a3 = (x.admission_undetected * a1 + x.admission_detected * a2) / (x.recovery_hospital + x.death_hospital + mu)
    a4 = (x.recovery_undetected * a1 + x.recovery_detected * a2 + x.recovery_hospital * a3) / (x.immunity_loss + mu)
    a5 = (x.shedding_undetected * a1 + x.shedding_detected * a2) / x.air_clearance
    deaths = x.death_detected * a2 + x.death_hospital * a3
    return Balance(a1, a2, a3, a4, a5, (x.immunity_loss * a4 - gamma - mu) / mu, deaths)


def quadratic(inputs: AirborneInputs) -> tuple[float, float, float]:
    """The paper's equation (7) for the number exposed, highest power first."""
    x, each = in_effect(inputs), balance(inputs)
    mu, births, g = x.turnover, x.turnover * x.population, x.onset_rate + x.turnover
    c, air = mu * each.susceptible, x.air_rate * each.virus
    contact = mu * x.contact_rate * (each.undetected + x.detected_contact * each.detected)
    linear = (contact + air * births) * c - air * each.deaths * births + mu * g * each.deaths
    return -air * each.deaths * c, linear, mu * g * births * (sum(parts(x)) - 1)


def settled(inputs: AirborneInputs) -> dict[str, float]:
    """The long-run state, by the keys of a run's series."""
    (q0, q1, q2), each = quadratic(inputs), balance(inputs)
    # This form of the smaller root neither cancels nor divides by q0, which is 0 without air or deaths.
    exposed = 2 * q2 / (math.sqrt(max(q1 * q1 - 4 * q0 * q2, 0)) - q1) if q2 > 0 else 0.0
    state = {
        key: getattr(each, key) * exposed for key in ("undetected", "detected", "in_hospital", "recovered", "virus")
    }
    return {"susceptible": max(inputs.population + each.susceptible * exposed, 0), "exposed": exposed, **state}


def threshold(inputs: AirborneInputs) -> float | None:
    """The contact rate at which R0 is 1; None when the air alone keeps it above."""
    air = parts(inputs).air
    return (1 - air) / unit_parts(inputs).contact if air < 1 else None


def bifurcation(inputs: AirborneInputs, contact_rate: float) -> tuple[float, float]:
    """Castillo-Chavez and Song's a and b at the threshold. With a < 0 < b, getting R0 below 1 is enough."""
    x, each = in_effect(inputs), balance(inputs)
    b = each.undetected + x.detected_contact * each.detected
    infected_ever = 1 + each.undetected + each.detected + each.in_hospital + each.recovered
    return 2 * (x.air_rate * each.virus * each.susceptible - contact_rate * b * infected_ever / x.population), b


def long_run(case: Case[AirborneInputs], options: NoOptions) -> Report:
    inputs = in_effect(case.inputs)
    state, r0, critical = settled(inputs), sum(parts(inputs)), threshold(inputs)
    a, b = (None, None) if critical is None else bifurcation(inputs, critical)
    numbers = {
        "r0": case.run.summary["r0"],
        "threshold_contact_rate": Figure(Quantity("Transmission by contact at which R₀ is 1", "number"), critical),
        "bifurcation_a": Figure(Quantity("Bifurcation coefficient a", "number"), a),
        "bifurcation_b": Figure(Quantity("Bifurcation coefficient b", "number"), b),
    }
    summary = {f"long_run_{key}": Figure(Quantity(label), state[key]) for key, label in _LABELS.items()} | numbers
    if r0 > 1:
        infectious = prose.people(state["undetected"] + state["detected"])
        fate = f"infection stays for good, with {infectious} people infectious outside hospital at any time"
    else:
        fate = "infection dies out"
    table = Table(
        "The long-run state",
        [Quantity("Group", "text"), Quantity("People")],
        [[label, state[key]] for key, label in _LABELS.items()],
        caption="With no masks, vaccine or arrivals. It takes decades to get there.",
    )
    at_threshold = Table(
        "The threshold in numbers",
        [Quantity("Number", "text"), Quantity("Value", "number", digits=4)],
        [[figure.quantity.label, figure.value] for figure in numbers.values()],
        caption="With a below 0 and b above, getting R₀ under 1 is enough. A dash: air alone keeps it above 1.",
        folded=True,
    )
    blocks: list[Block] = [_threshold_diagram(inputs, critical), _course(inputs), table, at_threshold]
    return Report(f"With no measures R₀ is {prose.number(r0)}, so {fate}.", [*blocks, Note(EXPLANATION)], summary)


def _threshold_diagram(inputs: AirborneInputs, critical: float | None) -> Chart:
    routes = parts(inputs)
    r0, lowest = sum(routes), 0 if critical is None else routes.air
    values = np.union1d(np.linspace(lowest, max(2, 1.25 * r0), 61), [1, r0])
    if critical is None:
        rates = [{name: getattr(inputs, name) * r / r0 for name in ("contact_rate", "air_rate")} for r in values]
        varied = "The air alone keeps R₀ above 1, so both routes are scaled together."
    else:
        unit = unit_parts(inputs).contact
        rates = [{"contact_rate": (r - routes.air) / unit} for r in values]
        varied = f"Transmission by contact is varied; R₀ is 1 when it is {prose.number(critical)} a day."
    states = [settled(inputs.unchecked(**rate)) for rate in rates]
    line = Line("Undetected cases", values, np.array([state["undetected"] for state in states]))
    return Chart(
        "The threshold",
        Quantity("R₀", "number"),
        Quantity("Undetected cases, long run"),
        [line],
        rules=[Rule("R₀ = 1", 1, "x"), Rule("This district", r0, "x")],
        caption=f"{varied} Below 1, infection always dies out.",
    )


def _course(inputs: AirborneInputs) -> Chart:
    """For the paper's example district, these are the two runs of its Fig. 3."""
    runs = {"This district": inputs, "Half the contact": inputs.unchecked(contact_rate=inputs.contact_rate / 2)}
    cases = model.without_measures(list(runs.values()), _COURSE_DAYS)[:, State.UNDETECTED].clip(0)
    days = np.arange(_COURSE_DAYS + 1.0)
    lines = [
        Line(f"{name} (R₀ {prose.number(sum(parts(run)))})", days, cases[:, lane], "dashed" if lane else "solid", lane)
        for lane, (name, run) in enumerate(runs.items())
    ]
    return Chart("Three years with no measures", DAY, Quantity("Undetected cases, current"), lines)
